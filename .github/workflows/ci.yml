# Tests each change. For a tag such as v0.2.0 it also drafts a release, as CONTRIBUTING.md describes.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
        rust: [stable]
        include:
          # The oldest that Cargo.toml allows.
          - { os: ubuntu-24.04, rust: "1.89" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: { distribution: temurin, java-version: "17" }
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo test --locked --no-fail-fast

  all-checks:
    runs-on: ubuntu-24.04
    # Ubuntu has Chromium only as a snap.
    container: rust:1-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run

  command:
    if: github.ref_type == 'tag'
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, system: linux-x86_64 }
          - { os: ubuntu-24.04-arm, system: linux-aarch64 }
          - { os: macos-15-intel, system: macos-x86_64 }
          - { os: macos-15, system: macos-aarch64 }
          - { os: windows-2025, system: windows-x86_64 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      # The command then needs no Visual C++ runtime on the user's machine.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      ARCHIVE: whilejvm-${{ github.ref_name }}-${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - name: Check that the tag is the version
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/setup-python@v6
        with: { python-version: "3.13" }
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --strip --out wheels
          # On Linux this builds against an old C library, so that old systems can run the result.
          manylinux: "2014"
      - name: Test the wheel
        run: WHEEL=$(echo wheels/*.whl) python tests/wheel/test_wheel.py
      - name: Pack the wheel's command on its own too
        run: |
          python -m zipfile --extract wheels/*.whl unpacked
          mkdir dist "$ARCHIVE"
          cp wheels/*.whl dist
          cp unpacked/*.data/scripts/whilejvm* LICENSE "$ARCHIVE"
          chmod +x "$ARCHIVE"/whilejvm*
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/$ARCHIVE.zip" "$ARCHIVE"
          else
            tar -czf "dist/$ARCHIVE.tar.gz" "$ARCHIVE"
          fi
      - uses: actions/upload-artifact@v4
        with: { name: "${{ matrix.system }}", path: dist, if-no-files-found: error }

  extension:
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: "22" }
      - run: npm ci && npm run package
        working-directory: editors/vscode
      - uses: actions/upload-artifact@v4
        with: { name: extension, path: editors/vscode/*.vsix, if-no-files-found: error }

  release:
    needs: [test, all-checks, command, extension]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with: { path: dist, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
