#!/bin/sh
# Usage: run.sh check|picture BUILD
# Opens a report in Chromium: one of awkward files for check.js, or the essays' for a picture.
set -eu
work=$2/report-$1
rm -rf "$work"
mkdir -p "$work"

browse() {
    [ "$(id -u)" -ne 0 ] || set -- --no-sandbox "$@"
    timeout 120 "${CHROMIUM:-chromium}" --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --user-data-dir="$work/profile" "$@" 2>"$work/chromium.log"
}

report() {
    "${MAKE:-make}" -s report REPORT="$work/report.html" "$@" >/dev/null
}

if [ "$1" = picture ]; then
    report FOLDER=tests/report/essays TEMPLATE=tests/report/task.txt
    browse --hide-scrollbars --window-size=1000,650 --screenshot="$work/full.png" \
        "file://$work/report.html"
    pngquant --force --nofs --strip 64 --output docs/report.png "$work/full.png"
    exit
fi

folder="$work/<b>it's & co"
mkdir -p "$folder/late"
markup='</div><script>document.title = "ran"</script> &amp; <img src=x onerror=alert(1)> end'
accents="Le café ouvre très tôt, et déjà la foule s’y presse"

printf '%s\n' "$markup" >"$folder/<img src=x>.txt"
printf 'Mine:\r\n%s\r\n' "$markup" >"$folder/\"quoted\" &lt;.txt"
printf '%s.' "$accents" | iconv -f utf-8 -t utf-16 >"$folder/utf-16.txt"
printf 'Voilà qui est bien vrai. %s !' "$accents" | iconv -f utf-8 -t windows-1252 >"$folder/late/1252.txt"
first='a passage that stands at the top of one file'
second='another that stands at its very bottom'
{ echo "$first"; seq 1000 1300; echo "$second"; } >"$folder/long-1.txt"
{ echo "$second"; seq 5000 5300; echo "$first"; } >"$folder/long-2.txt"
printf 'PK\003\004\024\000\006\000\010\000' >"$folder/<i>.docx"

# The ~ comes as zsh passes it. The runs that fail must name the cause, and leave the page.
HOME=$work report FOLDER=\~/"${folder##*/}"
report FOLDER="$work/absent" 2>&1 | grep -q 'There is no folder .*/absent'

# Root reads every folder, unless it gives that up, which not every container allows.
as_user() {
    [ "$(id -u)" -ne 0 ] || set -- setpriv --bounding-set=-dac_override,-dac_read_search "$@"
    "$@"
}
if as_user true; then
    mkdir -p "$work/open"
    mkdir -m 000 "$work/open/locked"
    refusal=$(as_user "${MAKE:-make}" -s report FOLDER="$work/open" 2>&1 || true)
    rmdir "$work/open/locked"
    echo "$refusal" | grep -q 'find: .*locked'
fi

cp tests/report/check.html tests/report/check.js "$work"
browse --allow-file-access-from-files --virtual-time-budget=10000 --window-size=1100,800 \
    --dump-dom "file://$work/check.html" | sed -n 's/^\(report: .*\)/\1/p' >"$work/verdict"
cat "$work/verdict"
grep -q '^report: [1-9][0-9]* passed, 0 failed$' "$work/verdict"
