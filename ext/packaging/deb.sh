#!/bin/sh
# Usage: deb.sh LIBRARY VERSION STAGE FOLDER
# Builds the Debian package in the empty folder STAGE and writes it to FOLDER.
set -eu
library=$1 version=$2 stage=$3 folder=$4
umask 022

# The loader searches the system's own folder by file name, so no link is needed.
root=$stage/root
libdir=$root/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
docdir=$root/usr/share/doc/sqlite3-rabinkarp
mkdir -p "$root/DEBIAN" "$libdir" "$docdir" "$stage/debian"
install -m 644 "$library" "$libdir"
install -m 644 -D -t "$root/usr/share/rabinkarp" ext/report/report.sql
install -m 644 docs/*.md "$docdir"
{ cat LICENSE && echo && cat ext/packaging/LICENSE-UNICODE; } >"$docdir/copyright"

: >"$stage/debian/control" # dpkg-shlibdeps will not run without one
depends=$(cd "$stage" && dpkg-shlibdeps -O root/usr/lib/*/rabinkarp.so)
address=${DEBEMAIL:-$(git config user.email || echo "$(id -un)@localhost")}
released=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}

gzip -9n >"$docdir/changelog.gz" <<END
sqlite3-rabinkarp ($version) unstable; urgency=medium

  * Package rabinkarp $version.

 -- rabinkarp <$address>  $(date -uR -d "@$released")
END
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k2) >"$root/DEBIAN/md5sums"

cat >"$root/DEBIAN/control" <<END
Package: sqlite3-rabinkarp
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: rabinkarp <$address>
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${depends#*=}, libsqlite3-0 (>= 3.31.0)
Enhances: sqlite3
Section: database
Priority: optional
Description: literal text search for SQLite
 A loadable extension that finds, counts and replaces one pattern or many,
 exactly or nearly, with or without an index, and finds the passages that
 texts share. In sqlite3: .load rabinkarp
END
dpkg-deb --root-owner-group -Zxz --build "$root" "$folder" >/dev/null
