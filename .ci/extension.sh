#!/usr/bin/env bash
# Type-checks, tests and packages the VS Code extension. The argument is the compiler.
set -euo pipefail
cd "$(dirname "$0")/.."
whilejvm=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd editors/vscode
npm ci --no-audit --no-fund
WHILEJVM=$whilejvm npm test
npm run package -- --out "$scratch/whilejvm.vsix"

# The package must hold what the extension loads, since VS Code installs no dependencies.
python3 -m zipfile --extract "$scratch/whilejvm.vsix" "$scratch"
cd "$scratch/extension"
node -e 'require.resolve("./"); require.resolve("vscode-languageclient/node")'
echo "The extension is packaged"
