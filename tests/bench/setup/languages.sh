#!/bin/sh
# Usage: languages.sh NEED DIRECTORY
# Makes a text in each of ten languages, such as texts/l10n-ja, from the messages of LibreOffice.
# Its packages are only unpacked, since installing them would bring in the whole office suite.
set -u
need=$1
texts=$(cd "$2/texts" && pwd)
export LC_ALL=C

"$need" gettext

# One translation a line, without the marks for menu shortcuts. The first entry is a header.
translations() {
    msgunfmt --no-wrap "$1" 2>/dev/null |
        sed -n '1,/^$/d; /^msgstr/,/^$/s/^[^"]*"\(..*\)"$/\1/p' |
        sed 's/\\[nt]/ /g; s/\\//g; s/([~_].)//g; s/[~_]//g'
}

for language in fr pl vi el ru uk ar hi ko ja; do
    file=$texts/l10n-$language
    [ -s "$file" ] && continue
    work=$(mktemp -d)
    (cd "$work" && apt-get -qq download "libreoffice-l10n-$language" 2>/dev/null &&
        dpkg-deb -x ./*.deb . &&
        for catalog in usr/lib/libreoffice/program/resource/*/LC_MESSAGES/*.mo; do
            translations "$catalog"
        done >text && mv text "$file") || echo "The text 'l10n-$language' could not be made."
    rm -rf "$work"
done
