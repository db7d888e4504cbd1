#!/bin/sh
# Usage: WARNINGS=... run.sh VERSION DIST EXTENSION BETTER_SQLITE3 NEWER_NODE
# Installs each package of DIST outside the checkout, and runs the main job through it.
# shellcheck disable=SC2317 # check calls the functions
set -u
version=$1 dist=$2 extension=$3 better_sqlite=$4 newer_node=$5
. tests/packages/check.sh
here=$checkout/tests/packages
python=/usr/bin/python3 # Debian's can load extensions
unset MAKEFLAGS MAKELEVEL BUILD PREFIX DESTDIR LD_LIBRARY_PATH
cd "$scratch" || exit 1

exports() {
    nm --defined-only --extern-only "$@" | awk '{print $3}'
}

compile_strictly() {
    compiler=$1
    shift
    # shellcheck disable=SC2086 # a list of options
    "$compiler" $WARNINGS -Werror "$@"
}

amalgamation_with() {
    mkdir "$1" && cd "$1"
    cp "$dist/rabinkarp.c" .
    compile_strictly "$1" -O2 -shared -fPIC rabinkarp.c -o rabinkarp.so
    in_sqlite3 ./rabinkarp
}

linked_statically() {
    mkdir static && cd static
    cp "$dist/rabinkarp.c" "$dist/rabinkarp.h" "$here/host.c" .
    compile_strictly cc -std=c11 -O1 -DSQLITE_CORE -c rabinkarp.c host.c
    cc rabinkarp.o host.o -lsqlite3 -o host
    echo "$main_job" | ./host
}

in_private_system() {
    unshare --mount "$here/private-system.sh" "$(mktemp -d -p "$scratch")" "$@"
}

# bare_load NAME PREFIX INSTALL UNINSTALL
# The library loads by name and writes a report between the two, and does not load after.
bare_load() {
    if ! in_private_system true 2>/dev/null; then
        skip "$1: needs root and a mount namespace"
        return
    fi
    mkdir -p essays && echo "$main_job" | tee essays/one.txt >essays/two.txt
    check "$1" "$main_answer" in_private_system sh -ec "
        $3 >&2
        sqlite3 -init /dev/null :memory: '.load rabinkarp' \"\$1\"
        sqlite3 -init /dev/null -cmd '.load rabinkarp' -cmd '.parameter set :folder essays' \\
            <$2/share/rabinkarp/report.sql >report.html
        grep -q two.txt report.html
        $4 >&2
        ! sqlite3 -init /dev/null :memory: '.load rabinkarp'" sh "$main_job"
}

# Prints the main job's answer, and any file that `make uninstall` leaves.
installed_in_prefix() {
    make -C "$1" install PREFIX="$scratch/my prefix" >&2
    (export LD_LIBRARY_PATH="$scratch/my prefix/lib" && in_sqlite3 rabinkarp)
    make -C "$1" uninstall PREFIX="$scratch/my prefix" >&2
    find "my prefix" ! -type d
}

from_tarball() {
    tar -xzf "$dist/rabinkarp-$version.tar.gz"
    installed_in_prefix "rabinkarp-$version"
}

staged_files() {
    make -C "rabinkarp-$version" install DESTDIR="$scratch/staged" PREFIX=/opt >&2
    find staged ! -type d -printf '%P %l\n' | sed 's/ $//' | LC_ALL=C sort
}

from_clone() {
    git clone -q "file://$checkout" clone
    installed_in_prefix clone
}

through_pip() {
    venv=$(mktemp -d -p "$scratch")
    $python -m venv --without-pip "$venv"
    $python -m pip --python "$venv/bin/python" install --no-index --no-cache-dir "$1" >&2
    "$venv/bin/python" -I "$here/wheel_user.py" "$main_job"
}

through_npm() {
    mkdir node && cd node
    echo '{}' >package.json
    npm install --offline --no-audit --cache "$scratch/npm-cache" "$1" >&2
    ln -s "$better_sqlite" node_modules/
    cp "$here/npm_user.mjs" .
    node npm_user.mjs "$main_job"
}

through_node_sqlite() {
    cd node
    "$newer_node" --input-type=module -e '
        import { DatabaseSync } from "node:sqlite";
        import { load } from "sqlite-rabinkarp";
        const db = new DatabaseSync(":memory:", { allowExtension: true });
        load(db);
        console.log(...Object.values(db.prepare(process.argv[1]).get()));' "$main_job"
}

# npm lets another libc be named only for an optional dependency, which it then leaves out.
libcs_that_get() {
    for libc in glibc musl; do
        mkdir $libc
        echo "{\"optionalDependencies\": {\"sqlite-rabinkarp\": \"file:$1\"}}" >$libc/package.json
        npm install --prefix $libc --libc=$libc --offline --no-audit --cache npm-cache >&2
        [ ! -e $libc/node_modules/sqlite-rabinkarp ] || echo $libc
    done
}

# The system's Python packages, with the wheel's files on their path.
with_wheel() {
    [ -d wheel ] || $python -m zipfile -e "$wheel" wheel
    PYTHONPATH=$scratch/wheel "$@"
}

through_sqlite_utils() {
    library=$(with_wheel $python -c 'import sqlite_rabinkarp as rk; print(rk.loadable_path())')
    sqlite-utils query :memory: "$main_job" --raw --load-extension "$library"
}

# count_notices COMMAND...: how many of the two licences the command prints.
count_notices() {
    "$@" | grep -acE 'The rabinkarp developers|notice appear with all copies'
}

deb_copyright() {
    dpkg-deb --fsys-tarfile "$deb" | tar -xO ./usr/share/doc/sqlite3-rabinkarp/copyright
}

deb_is_sound() {
    lintian --fail-on error "$deb" >&2
    dpkg-deb --raw-extract "$deb" deb
    (cd deb && md5sum --quiet -c DEBIAN/md5sums)
    dpkg-deb --field "$deb" Depends | grep -o 'libsqlite3.*'
}

deb=$(echo "$dist/sqlite3-rabinkarp_$version"_*.deb)
wheel=$(echo "$dist/sqlite_rabinkarp-$version"-py3-none-manylinux_2_*_"$(uname -m)".whl)
npm_package=$dist/sqlite-rabinkarp-$version.tgz
entry=sqlite3_rabinkarp_init
check "the library exports only its entry point" $entry exports -D "$extension"
check "rk_version() is the packages' version" "$version" in_sqlite3 "$extension" 'SELECT rk_version()'

for cc in gcc clang; do
    check "rabinkarp.c, $cc: builds without a warning and searches" "$main_answer" amalgamation_with $cc
    check "rabinkarp.c, $cc: exports only its entry point" $entry exports -D $cc/rabinkarp.so
    check "rabinkarp.c, $cc: has every tier" "$(kernels_of "$extension")" kernels_of $cc/rabinkarp
done
check "rabinkarp.c: has both licences" 2 count_notices cat "$dist/rabinkarp.c"
check "rabinkarp.c, static: searches" "$main_answer" linked_statically
check "rabinkarp.c, static: defines only its entry point" $entry exports static/rabinkarp.o

check "tarball: make install and uninstall with PREFIX" "$main_answer" from_tarball
check "tarball: has both licences" 2 \
    count_notices tar -xzOf "$dist/rabinkarp-$version.tar.gz" --wildcards '*/LICENSE*'
check "tarball: make install with DESTDIR" "opt/include/rabinkarp.h
opt/lib/librabinkarp.so
opt/lib/rabinkarp.so librabinkarp.so
opt/share/rabinkarp/report.sql" staged_files
bare_load "tarball: make install, then the bare .load" /usr/local \
    "make -C rabinkarp-$version install" "make -C rabinkarp-$version uninstall"

if command -v dpkg-deb >/dev/null; then
    bare_load "deb: dpkg -i, then the bare .load" /usr "dpkg -i '$deb'" "dpkg -r sqlite3-rabinkarp"
    check "deb: passes lintian, has checksums, names its SQLite" \
        'libsqlite3-0 (>= 3.31.0)' deb_is_sound
    check "deb: has both licences" 2 count_notices deb_copyright
else
    skip "deb: this is not Debian"
fi

check "wheel: tagged manylinux, installs and searches" "$version $main_answer" through_pip "$wheel"
for driver in apsw sqlalchemy; do
    check "wheel: searches in $driver" "$main_answer" \
        with_wheel $python "$here/drivers.py" $driver "$main_job"
done
check "wheel: searches in sqlite-utils" "$main_answer" through_sqlite_utils
check "wheel: has both licences" 2 count_notices sh -c 'cat wheel/*.dist-info/LICENSE*'

check "npm: installs and searches in better-sqlite3" "$version $main_answer" \
    through_npm "$npm_package"
[ -x "$newer_node" ] || newer_node=node
if [ "$("$newer_node" -p 'parseInt(process.versions.node)')" -ge 24 ]; then
    check "npm: searches in node:sqlite" "$main_answer" through_node_sqlite
else
    skip "npm: searches in node:sqlite: needs Node 24, or micromamba to fetch it"
fi
check "npm: is not for a musl system" glibc libcs_that_get "$npm_package"
check "npm: has both licences" 2 count_notices tar -xzOf "$npm_package"

if [ -e "$checkout/.git" ]; then
    export CFLAGS=-O0 # the tarball has shown the optimised build, which is slow to make
    check "git clone, then make install" "$main_answer" from_clone
    check "pip install from the git URL" "$version $main_answer" \
        through_pip "git+file://$checkout#subdirectory=ext/packaging/python"
else
    skip "git clone and pip install from git: this is not a git checkout"
fi
finish
