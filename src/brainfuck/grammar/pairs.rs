//! Gives each pair of neighbours that recurs a symbol of its own, as the Re-Pair algorithm does.
//!
//! Pairs of pairs grow into whole passages. The most frequent pairs go first, so a passage tends to
//! end where an idiom does. Re-Pair replaces one pair at a time; here each sweep replaces all that
//! are nearly as frequent as the best, which needs no priority queue.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Grammar, Kind, Rule, Symbol};

/// Bounds the work. The sweeps after these would find little.
const MAX_SWEEPS: usize = 24;

/// A sweep takes the pairs that are within this factor of the most frequent.
const SPREAD: u32 = 4;

#[derive(Default)]
struct Pair {
    count: u32,
    symbol: Option<Symbol>,
}

pub fn replace(grammar: &mut Grammar) {
    let uses = grammar.uses();
    let is_block = |rule: &Rule| !rule.is_indivisible() && !rule.is_chain();
    let blocks: Vec<usize> =
        (0..uses.len()).filter(|&at| uses[at] > 0 && is_block(&grammar.rules[at])).collect();
    let mut pairs = FxHashMap::<(Symbol, Symbol), Pair>::default();
    let mut least = u32::MAX;
    for _ in 0..MAX_SWEEPS {
        pairs.clear();
        for pair in blocks.iter().flat_map(|&at| grammar.rules[at].parts.windows(2)) {
            pairs.entry((pair[0], pair[1])).or_default().count += 1;
        }
        let Some(most @ 2..) = pairs.values().map(|pair| pair.count).max() else { return };
        least = (most / SPREAD).min(least / 2).max(2);
        pairs.retain(|_, pair| pair.count >= least);
        for &at in &blocks {
            let block = mem::take(&mut grammar.rules[at].parts);
            grammar.rules[at].parts = sweep(grammar, &block, &mut pairs);
        }
    }
}

fn sweep(
    grammar: &mut Grammar,
    block: &[Symbol],
    pairs: &mut FxHashMap<(Symbol, Symbol), Pair>,
) -> Vec<Symbol> {
    let (mut shorter, mut rest) = (Vec::with_capacity(block.len()), block);
    while let [first, second, after @ ..] = rest {
        let count = |pair| pairs.get(&pair).map_or(0, |pair| pair.count);
        let own = count((*first, *second));
        // Of two pairs that overlap, the more frequent is taken.
        let is_best = own > 0 && after.first().is_none_or(|third| own >= count((*second, *third)));
        if is_best && let Some(pair) = pairs.get_mut(&(*first, *second)) {
            shorter.push(*pair.symbol.get_or_insert_with(|| add_pair(grammar, *first, *second)));
            rest = after;
        } else {
            shorter.push(*first);
            rest = &rest[1..];
        }
    }
    shorter.extend(rest);
    shorter
}

fn add_pair(grammar: &mut Grammar, first: Symbol, second: Symbol) -> Symbol {
    let length = grammar[first].length + grammar[second].length;
    grammar.rules.push(Rule { kind: Kind::Sequence, parts: vec![first, second], length });
    grammar.rules.len() as Symbol - 1
}
