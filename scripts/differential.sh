#!/usr/bin/env bash
# The long runs of tests/differential. Arguments choose among them:
#
#   each_pass    interprets each program after every pass (1,000,000 programs)
#   on_the_jvm   also runs its class (100,000)
#   under_c2     runs each class until C2 has compiled it, on the Java of JAVA_HOME (20,000)
#   damaged      the same, after a few random edits to the source (50,000)
#
#   DIFFERENTIAL_COUNT     how many programs, instead
#   DIFFERENTIAL_SEED      the first seed (1,000,000); the rest follow it
#   DIFFERENTIAL_FAMILY    only these families, with commas between them
#   DIFFERENTIAL_FAULTS    stop after this many faulty programs (10)
#   DIFFERENTIAL_SHOWN     shrink and show this many for each pass and kind of fault (1)
#   DIFFERENTIAL_THREADS   how many cores to use (all)
set -euo pipefail
cd "$(dirname "$0")/.."

export DIFFERENTIAL_SEED="${DIFFERENTIAL_SEED:-1000000}"
[ $# -gt 0 ] || set -- each_pass on_the_jvm under_c2 damaged

for test in "$@"; do
    case $test in
        each_pass) count=1000000 ;;
        on_the_jvm) count=100000 ;;
        under_c2) count=20000 ;;
        damaged) count=50000 ;;
        *) echo "no test is named $test: try each_pass, on_the_jvm, under_c2 or damaged" >&2; exit 2 ;;
    esac
    # The test profile keeps the compiler's assertions and overflow checks.
    DIFFERENTIAL_COUNT="${DIFFERENTIAL_COUNT:-$count}" cargo test --package whilejvm --test differential \
        --config 'profile.dev.package.whilejvm.opt-level=2' -- --nocapture --exact "$test"
done
