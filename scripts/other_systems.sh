#!/usr/bin/env bash
# Type-checks the workspace and its tests for Windows and macOS, on Debian 12. Nothing is linked or
# run. Arguments name other targets.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- x86_64-pc-windows-msvc aarch64-apple-darwin

source scripts/debian_rust.sh
for target in "$@"; do
    # The allocator's build script would need a C compiler for the target.
    cargo check --workspace --all-targets --locked --target "$target" --target-dir "$work/build" \
        -Zbuild-std=std,test --config "target.$target.mimalloc.rustc-link-lib=[]" \
        --config 'profile.dev.package."*".opt-level=0'
    echo "$target: the types check"
done
