#!/usr/bin/env bash
# Type-checks the workspace and its tests for Windows and macOS, on Debian 12. Nothing is linked or
# run. Arguments name other targets.
#
# The standard library for each target is checked from source, with Debian's rustc-web. That is
# unpacked under target/, so it needs no root and replaces no installed Rust.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- x86_64-pc-windows-msvc aarch64-apple-darwin

work=$PWD/target/other-systems
if [ ! -d "$work/rust" ]; then
    rm -rf "$work/packages" "$work/unpacked"
    mkdir -p "$work/packages"
    # Those that are not installed, and the ones that make up the toolchain in any case.
    mapfile -t packages < <(
        {
            apt-get --simulate install --no-install-recommends rustc-web | awk '/^Inst/ { print $2 }'
            printf '%s\n' rustc-web libstd-rust-web-dev rust-web-src
        } | sort -u
    )
    (cd "$work/packages" && apt-get download -qq "${packages[@]}")
    for package in "$work"/packages/*.deb; do dpkg --extract "$package" "$work/unpacked"; done
    mv "$work/unpacked" "$work/rust"
fi

root=$work/rust/usr
LD_LIBRARY_PATH=$root/lib:$root/lib/$(gcc -print-multiarch)
export LD_LIBRARY_PATH RUSTC=$root/bin/rustc RUSTC_BOOTSTRAP=1
for target in "$@"; do
    # The allocator's build script would need a C compiler for the target.
    cargo check --workspace --all-targets --locked --target "$target" --target-dir "$work/build" \
        -Zbuild-std=std,test --config "target.$target.mimalloc.rustc-link-lib=[]" \
        --config 'profile.dev.package."*".opt-level=0'
    echo "$target: the types check"
done
