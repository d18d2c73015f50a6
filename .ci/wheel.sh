#!/usr/bin/env bash
# Builds a wheel and installs it in fresh environments. The argument is a Python that has maturin.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The tests have compiled nearly all dependencies in this profile; a release would take minutes more.
"$(dirname "$python")/maturin" build --profile dev --out "$scratch"
WHEEL=$(echo "$scratch"/*.whl) "$python" tests/wheel/test_wheel.py
