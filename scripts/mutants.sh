#!/usr/bin/env bash
# Measures the pass-by-pass campaign: cargo-mutants breaks the code that decides what the optimiser
# may do, one small change at a time, and the campaign should notice.
#
#   scripts/mutants.sh                   every mutant, which takes many hours
#   scripts/mutants.sh --shard 7/40      every 40th mutant, from the one numbered 7
#   scripts/mutants.sh --re induction    those whose description matches
#   scripts/mutants.sh --list            only name them
#
# Arguments go to cargo-mutants. DIFFERENTIAL_COUNT is how many programs judge each mutant (20,000);
# see differential.sh for the other settings. The results are in target/mutants.out.
#
# Read each diff that missed.txt names. A mutant that only makes the optimiser more timid is
# harmless here. One that can change what a program does needs a shape or a case.
set -euo pipefail
cd "$(dirname "$0")/.."

tools=$PWD/target/tools
export PATH=$PATH:$tools/bin
command -v cargo-mutants >/dev/null ||
    cargo install --locked --debug --version '^27' --root "$tools" cargo-mutants

export DIFFERENTIAL_COUNT="${DIFFERENTIAL_COUNT:-20000}"
export DIFFERENTIAL_SEED="${DIFFERENTIAL_SEED:-1000000}"
export DIFFERENTIAL_FAULTS=1 DIFFERENTIAL_SHOWN=0

# Neighbours in the list are alike, so a shard is a fair sample only if it takes every nth.
if [[ " $* " == *" --shard"* ]]; then set -- --sharding round-robin "$@"; fi

exec cargo mutants --package whilejvm --output target \
    --file 'src/analysis/**/*.rs' --file 'src/opt/**/*.rs' --file src/ir/effects.rs --file src/ir/liveness.rs \
    --exclude '**/tests.rs' \
    --cargo-arg=--config=profile.dev.package.whilejvm.opt-level=2 --cargo-arg=--test=differential \
    "$@" -- -- --exact each_pass
