#!/bin/sh
# Usage: run.sh NATIVE_LIBRARY LIBRARY EMULATOR TIERS PERCENT
# Tests another platform's LIBRARY through the programs that stand beside it. TIERS lists those that
# the emulated CPU has, the best last, or is `native` if the emulator runs on this CPU. PERCENT
# scales the rounds of the property tests.
# shellcheck disable=SC2317 # check calls the functions
set -u
native=$1 library=$2 emulator=$3 tiers=$4 percent=$5
. tests/packages/check.sh
folder=$(cd "$(dirname "$library")" && pwd)
platform=${folder##*/}

# Runs the SQL on standard input, with the given settings in the environment.
emulated_sql() {
    # shellcheck disable=SC2086 # the emulator has options
    (cd "$folder" && env "$@" $emulator ./host.exe ./rabinkarp) >"$scratch/rows"
    tr -d '\r' <"$scratch/rows"
}

emulated_query() {
    echo "$1" | emulated_sql
}

emulated_answers() {
    { echo 'SELECT rk_kernel();' && cat tests/cross/answers.sql; } | emulated_sql "$@"
}

# The published vectors are the examples of docs/fingerprints.md.
vector_blocks() {
    awk -v kind="$1" '/^```/ {inside = $0 == "```" kind; line = 0; next}
                      inside && (kind == "sql" || ++line > 2)' docs/fingerprints.md
}

emulated_vectors() {
    vector_blocks sql | emulated_sql | tr '|' ' '
}

property_tests() {
    $emulator "$folder/unit" "$percent" >"$scratch/unit" || { cat "$scratch/unit" && false; }
    sed -n '$s/^[1-9][0-9]* passed, //p' "$scratch/unit"
}

# on_file PLATFORM SCRIPT: runs tests/cross/SCRIPT.sql on stored.db, natively or under emulation.
on_file() {
    if [ "$1" = native ]; then
        sqlite3 -bail -init /dev/null "$folder/stored.db" ".load '$native'" ".read tests/cross/$2.sql"
    else
        emulated_sql HOST_DATABASE=stored.db <"tests/cross/$2.sql"
    fi
}

# hand_over WRITER READER
hand_over() {
    rm -f "$folder/stored.db"
    on_file "$1" write && on_file "$2" read
}

dll_table() {
    x86_64-w64-mingw32-objdump -p "$library" | sed -n "$1"
}

count_aligned_stack_moves() {
    x86_64-w64-mingw32-objdump -d "$library" >"$scratch/code"
    grep -E 'vmov(aps|apd|dqa)' "$scratch/code" | grep -cE '%[yz]mm.*\(|\(.*%[yz]mm' || true
}

if [ "$platform" = windows ]; then
    check "windows: needs only system DLLs" "KERNEL32.dll
msvcrt.dll" dll_table 's/.*DLL Name: //p'
    check "windows: exports only its entry point" sqlite3_rabinkarp_init \
        dll_table '/Name Pointer\] Table/,/^$/s/.*[0-9]\] //p'
    check "windows: no wide move needs aligned memory" 0 count_aligned_stack_moves

    export WINEPREFIX="$folder/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
    at_exit() { wineserver --wait; }
    if ! wine cmd /c exit >/dev/null 2>&1; then
        skip "windows: Wine does not run here, so the DLL was only compiled"
        finish
        exit
    fi
fi

[ "$tiers" != native ] || tiers=$(kernels_of "$native" | uniq)
answers=$(in_sqlite3 "$native" '.read tests/cross/answers.sql') || exit 1

check "$platform: loads and runs the main job" "$main_answer" emulated_query "$main_job"
check "$platform: gives the published fingerprints" "$(vector_blocks text | tr -s ' ')" emulated_vectors
for tier in $tiers; do
    for sieve in on off; do
        check "$platform: $tier with the sieve $sieve answers as this machine does" "$tier
$answers" emulated_answers RABINKARP_KERNEL="$tier" RABINKARP_SIEVE=$sieve
    done
done
stored=$(hand_over native native) || exit 1
check "$platform: searches an index that this machine wrote" "$stored" hand_over native emulated
check "$platform: writes an index that this machine searches" "$stored" hand_over emulated native
check "$platform: chooses $tier by itself" "$tier" emulated_query 'SELECT rk_kernel()'
[ "$platform" = windows ] || check "$platform: the core's property tests" '0 failed' property_tests
finish
