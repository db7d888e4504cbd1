// Sends what the user does to worker.js, and shows its answers.

/** @typedef {import("./worker.js").Request} Request */

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const worker = new Worker("worker.js", { type: "module" });

/** What was asked while the worker was busy, so that fast typing costs one search and not many. */
let waiting = /** @type {Partial<Request> | null} */ (null);
let isBusy = false;

/** @param {Partial<Request>} request */
function ask(request) {
  if (isBusy) {
    const earlier = request.clear ? [] : (waiting?.files ?? []);
    waiting = { ...waiting, ...request, files: [...earlier, ...(request.files ?? [])] };
    return;
  }
  isBusy = true;
  element("results").ariaBusy = "true";
  worker.postMessage({ ...request, query: element("query").value });
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
const counted = (count, one, many) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** @param {import("./worker.js").Answer} answer */
function show({ rows, milliseconds, problems, count, bytes, isKept }) {
  const files = `${counted(count, "file", "files")} (${Math.ceil(bytes / 1000).toLocaleString("en")} KB)`;
  const found =
    count > 0
      ? `${rows[0]?.found ?? 0} of ${files} in ${milliseconds.toFixed(1)} ms.`
      : "No files yet.";
  element("status").textContent = isKept
    ? found
    : `${found} Storage is in use or shut, so this tab keeps nothing.`;
  if (problems.length > 0) element("problems").textContent = problems.join("\n");
  // The option `html` has escaped all but the marks.
  element("results").innerHTML = rows
    .map(({ name, snippet, hits }) => {
      const matches = hits ? counted(Number(hits), "match", "matches") : "";
      return `<li><h2>${name}</h2> <small>${matches}</small><p>${snippet}</p></li>`;
    })
    .join("");
}

/** @param {MessageEvent<import("./worker.js").Answer | string>} event */
worker.onmessage = ({ data }) => {
  if (typeof data === "string") element("problems").textContent = data;
  else show(data);
  const next = waiting;
  [waiting, isBusy] = [null, false];
  if (next) ask(next);
  else element("results").ariaBusy = "false";
};
worker.onerror = () => (element("problems").textContent = "The worker did not start.");

/** @param {Partial<Request>} request */
function change(request) {
  element("problems").textContent = "";
  element("status").textContent = "Indexing…";
  element("query").focus();
  ask(request);
}

async function manual() {
  /** @type {string[]} */
  const names = await (await fetch("/manual/")).json();
  const pages = names.filter((name) => name.endsWith(".md"));
  return Promise.all(
    pages.map(async (name) => new File([await (await fetch(`/manual/${name}`)).blob()], name)),
  );
}

element("query").oninput = () => ask({});
element("manual").onclick = async () => change({ files: await manual() });
element("clear").onclick = () => change({ clear: true });
element("choose").onclick = () => element("files").click();
element("files").onchange = () => {
  change({ files: [...(element("files").files ?? [])] });
  element("files").value = "";
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  change({ files: [...(event.dataTransfer?.files ?? [])] });
};
ask({});
