#!/bin/sh
# Usage: index.sh NEED DIRECTORY
# Makes the tables that the index is measured on, such as texts/rows-kernel. Each row ends in the
# ASCII record separator.
set -u
need=$1
texts=$(cd "$2/texts" && pwd)
export LC_ALL=C

paragraphs() {
    awk -v RS= -v ORS='\036' 1
}

kernel_files() {
    "$need" linux-source-6.1 xz-utils >&2 &&
        tar -xf /usr/src/linux-source-6.1.tar.xz --strip-components=1 --wildcards --no-wildcards-match-slash \
            '*/fs' '*/kernel' '*/lib' '*/mm' '*/net' &&
        find . -type f -name '*.[ch]' | sort |
        xargs awk 'FNR == 1 { printf "\036" } { print } END { printf "\036" }'
}

# The translated lines of the manual pages, without their markup. The packages are only unpacked,
# since many systems drop manual pages when they install them.
manual() {
    apt-get -qq download "manpages-$1" "manpages-$1-dev" 2>/dev/null &&
        for package in ./*.deb; do dpkg-deb -x "$package" .; done &&
        find usr/share/man -type f -name '*.gz' | sort | xargs gzip -dc |
        sed 's/^\.\(SH\|SS\|[PLT]P\|IP\).*//; /^\./d; /^[[:print:]\t]\{1,\}$/d' |
            sed 's/\\f.//g; s/\\(..//g; s/\\&//g; s/\\//g' | paragraphs
}

rows() {
    case $1 in
    dictionary) gzip -dc /usr/share/dictd/gcide.dict.dz | paragraphs ;;
    packages) apt-cache dumpavail | paragraphs ;;
    kernel) kernel_files ;;
    russian) manual ru ;;
    japanese) manual ja ;;
    esac
}

for name in dictionary packages kernel russian japanese; do
    file=$texts/rows-$name
    [ -s "$file" ] && continue
    work=$(mktemp -d)
    (cd "$work" && rows "$name" | iconv -c -f UTF-8 -t UTF-8 >"$file.part")
    mv "$file.part" "$file"
    [ -s "$file" ] || echo "The text 'rows-$name' could not be made."
    rm -rf "$work"
done
