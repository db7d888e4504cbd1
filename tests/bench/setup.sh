#!/bin/sh
# Usage: setup.sh NEED DIRECTORY
# Installs the peers and unpacks the texts into DIRECTORY. Whatever cannot be had is left out, and
# the benchmark reports its rows as skipped.
set -u
need=$(realpath "$1") # some scripts change the directory
directory=$2
export LC_ALL=C

"$need" libsqlite3-dev bible-kjv dict-gcide fortunes-ru fortunes-zh bowtie-examples \
    wamerican-huge seqkit similarity-tester librust-memchr-dev ||
    echo "Some Debian packages could not be installed."
# Apart from the others, as it exists for x86 only.
"$need" libhyperscan-dev || echo "Hyperscan could not be installed."

mkdir -p "$directory/npm" "$directory/texts"
for package in stringzilla@5.1.2 sqlite-regex-linux-x64@0.2.3; do
    [ -d "$directory/npm/node_modules/${package%@*}" ] ||
        npm install --prefix "$directory/npm" --ignore-scripts --silent "$package" ||
        echo "npm could not fetch $package."
done

# Prints the files whose names come on standard input, in an order that is the same everywhere.
join_files() {
    sort | tr '\n' '\0' | xargs -0 -r cat
}

text() {
    case $1 in
    english) bible -l100000 gen1:1-rev22:21 ;;
    dictionary) gzip -dc /usr/share/dictd/gcide.dict.dz | tr -cd '\n -~' | tr -s '\n ' ' ' ;;
    russian) find /usr/share/games/fortunes/ru -type f ! -name '*.dat' | join_files ;;
    chinese) cat /usr/share/games/fortunes/chinese ;;
    source) find /usr/include/linux -name '*.h' | join_files ;;
    words) grep -x '[A-Za-z]*' /usr/share/dict/american-english-huge ;;
    genome) gzip -dc /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz | sed 1d | tr -d '\n' ;;
    esac
}

for name in english dictionary russian chinese source words genome; do
    file=$directory/texts/$name
    [ -s "$file" ] && continue
    text "$name" >"$file.part" </dev/null && mv "$file.part" "$file"
    [ -s "$file" ] || echo "The text '$name' could not be made."
done

# What only one section needs.
for script in "$(dirname "$0")"/setup/*.sh; do
    [ ! -f "$script" ] || sh "$script" "$need" "$directory"
done
exit 0
