//! Finds chains: one step again and again, each time followed by a loop that may differ.
//!
//! That is how a compiler chooses a branch in Brainfuck. The step counts a cell down and tests it
//! for zero, and the loop is the case for that value. Writing the step once, in a counted loop, is
//! called loop rerolling. It leaves the same commands to run in the same order.

use super::{Kind, Rules, Symbol};
use crate::brainfuck::commands::Command;
use crate::tuning::MIN_CHAIN_STEPS;

/// Bounds the work at each place in a block.
const MAX_STEP_PARTS: usize = 32;

/// Replaces each chain in the block with one symbol.
pub fn reroll(rules: &mut Rules, block: Vec<Symbol>) -> Vec<Symbol> {
    if block.len() < MIN_CHAIN_STEPS {
        return block;
    }
    let (mut rerolled, mut rest) = (Vec::new(), &block[..]);
    while let Some((&first, after)) = rest.split_first() {
        rerolled.push(first);
        rest = after;
        // A chain's first step is often part of the code before it, so the search starts at a case.
        if rules.get(first).kind != Kind::Loop {
            continue;
        }
        let mut lengths = (1..=MAX_STEP_PARTS).map(|parts| (parts, steps(rules, rest, parts)));
        if let Some((step_parts, count)) = lengths.find(|(_, count)| *count >= MIN_CHAIN_STEPS) {
            let chain;
            (chain, rest) = rest.split_at(count * (step_parts + 1));
            let mut parts = chain[..step_parts].to_vec();
            for link in chain.chunks(step_parts + 1) {
                let case = rules.get(link[step_parts]).parts.clone();
                parts.push(rules.add(Kind::Sequence, case));
            }
            rerolled.push(rules.add(Kind::Chain { step_parts }, parts));
        }
    }
    rerolled
}

/// How many times the block starts with the same step of this many parts, and then a loop.
fn steps(rules: &Rules, block: &[Symbol], step_parts: usize) -> usize {
    let mut links = block.chunks_exact(step_parts + 1);
    let Some(step) = links.clone().next().map(|link| &link[..step_parts]) else { return 0 };
    let is_link = |link: &&[Symbol]| {
        rules.get(link[step_parts]).kind == Kind::Loop && link.iter().zip(step).all(|(a, b)| a == b)
    };
    if !links.nth(1).is_some_and(|second| is_link(&second)) || !counts_and_tests(rules, step) {
        return 0;
    }
    block.chunks_exact(step_parts + 1).take_while(is_link).count()
}

/// Other repeated steps, such as those that copy a row of cells, are quicker written out.
fn counts_and_tests(rules: &Rules, step: &[Symbol]) -> bool {
    let mut kinds = step.iter().map(|&part| rules.get(part).kind);
    kinds.clone().any(|kind| matches!(kind, Kind::Command(Command::Add(_))))
        && kinds.any(|kind| kind == Kind::Loop)
}
