#!/bin/sh
# Usage: near.sh NEED DIRECTORY
# Installs the peer for approximate search that no other section uses.
"$1" libedlib-dev || echo "edlib could not be installed."
