// Checks the report of the files that run.sh writes, and leaves the verdict in the page.

const markup =
  '</div><script>document.title = "ran"</script> &amp; <img src=x onerror=alert(1)> end';
const accents = 'Le café ouvre très tôt, et déjà la foule s’y presse';

function check(page, expect) {
  const all = (selector, within = page) => [...within.querySelectorAll(selector)];
  const texts = (selector, within) => all(selector, within).map((each) => each.textContent);
  const box = (element) => element.getBoundingClientRect();
  const [hostile, encoded, long] = all('.sides');

  expect('markup stays text', all('script, img, b, i').length, 0);
  expect('no script ran', page.title, 'Shared passages');
  expect('nothing is fetched', all('[src], link, [href]:not([href^="#"])').length, 0);
  expect('the folder is named', texts('p bdi')[0].endsWith("/<b>it's & co"), true);
  expect('the pairs are ranked', texts('td bdi'), [
    '"quoted" &lt;.txt', '<img src=x>.txt',
    'late/1252.txt', 'utf-16.txt',
    'long-1.txt', 'long-2.txt',
  ]);
  expect('what is not text is listed', /^<i>\.docx: .*zip/.test(texts('#unread li')), true);
  expect('the files are whole', texts('.text', hostile), [`Mine:\n${markup}\n`, `${markup}\n`]);
  expect('encodings are read', texts('.text a', encoded), [accents, accents]);

  const bars = all('td .bar').map((bar) => box(bar.firstChild).width / box(bar).width);
  const shares = texts('td .share').map((share) => parseInt(share) / 100);
  expect('both shares are given', shares.slice(2, 4), [0.67, 1]);
  expect('bars are as long', bars.map((bar, i) => Math.abs(bar - shares[i]) < 0.02), Array(6).fill(true));

  const [left, right] = all('.text', long);
  expect('texts stand side by side', box(left).top === box(right).top && box(left).right < box(right).left, true);
  expect('every link leads somewhere', all('a').every((link) => page.querySelector(link.hash)), true);
  for (const mark of all('.text a')) {
    const other = page.querySelector(mark.hash);
    const colours = [mark, other].map((each) => page.defaultView.getComputedStyle(each).backgroundColor);
    expect('a mark links to its copy', [other.textContent, other.hash], [mark.textContent, `#${mark.id}`]);
    expect('the two have one colour', colours[0] === colours[1] && colours[0].startsWith('rgb('), true);
  }

  const mark = left.querySelector('a');
  const copy = page.querySelector(mark.hash);
  const isInView = () => box(copy).top >= Math.max(0, box(right).top) &&
    box(copy).bottom <= Math.min(page.defaultView.innerHeight, box(right).bottom);
  expect('a far copy is out of view', isInView(), false);
  mark.click();
  expect('a click brings it into view', [isInView(), copy.matches(':target')], [true, true]);
}

window.addEventListener('load', () => {
  const failures = [];
  let passed = 0;

  try {
    check(document.querySelector('iframe').contentDocument, (what, actual, expected) => {
      if (JSON.stringify(actual) === JSON.stringify(expected)) passed++;
      else failures.push(`report: FAILED: ${what}: ${JSON.stringify(actual)}`);
    });
  } catch (error) {
    failures.push(`report: FAILED: ${error}`);
  }
  document.querySelector('pre').textContent =
    ['', ...failures, `report: ${passed} passed, ${failures.length} failed`, ''].join('\n');
});
