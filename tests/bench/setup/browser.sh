#!/bin/sh
# Usage: browser.sh NEED DIRECTORY
# Builds and installs the WebAssembly package, in the build folder that holds DIRECTORY.
make --no-print-directory -s BUILD="$(dirname "$2")" wasm-bench ||
    echo "The WebAssembly package could not be built."
