#!/usr/bin/env bash
# The long run of tests/differential: random programs, interpreted and compiled in every way.
#
#   DIFFERENTIAL_COUNT    how many programs each test generates (20,000)
#   DIFFERENTIAL_SEED     the first seed (1,000,000); the rest follow it
#
# Arguments choose among the tests: while_programs, brainfuck_programs, mutants.
set -euo pipefail
cd "$(dirname "$0")/.."

export DIFFERENTIAL_COUNT="${DIFFERENTIAL_COUNT:-20000}"
export DIFFERENTIAL_SEED="${DIFFERENTIAL_SEED:-1000000}"

# The test profile keeps the compiler's assertions and overflow checks. Each test uses every core.
exec cargo test --package whilejvm --test differential -- --nocapture --test-threads 1 "$@"
