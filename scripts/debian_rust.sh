# shellcheck shell=bash
# Sourced by the scripts that compile for another system, on Debian 12. It lets cargo's -Zbuild-std
# compile that system's standard library from source, with Debian's rustc-web. That is unpacked
# under target/, so it needs no root and replaces no installed Rust.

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
