#!/usr/bin/env bash
# Tests `whilejvm lsp` through Neovim, set up with the very lines that the manual gives.
# Usage: .ci/neovim.sh WHILEJVM
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
PATH=$(cd "$(dirname "$1")" && pwd):$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

awk '/^```/ { inside = /lua$/; next } inside' "$root/docs/editors.md" >init.lua
cp "$root/tests/neovim/test.lua" .
XDG_CONFIG_HOME=$work XDG_CACHE_HOME=$work XDG_DATA_HOME=$work XDG_STATE_HOME=$work \
    timeout 300 nvim --headless -n -u init.lua -c 'luafile test.lua' </dev/null
