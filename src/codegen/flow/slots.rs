//! Gives variables their first values and their real slots.

use std::cmp::Reverse;

use classfile::Instruction;
use fixedbitset::FixedBitSet;

use super::graph::Graph;
use super::liveness::{Live, step_back};
use super::step::{Local, Step};
use crate::codegen::symbols;
use crate::ir::Type;

/// Sets the variables that may be read unset, which the language allows and the verifier does not.
pub fn initialise(
    graph: &mut Graph,
    live: &Live,
    locals: &[Local<'_>],
    params: usize,
    mut initial_value: impl FnMut(Type) -> Vec<Instruction>,
) {
    let mut code = Vec::new();
    for slot in live.before[0].ones().filter(|slot| *slot >= params) {
        let ty = locals[slot].ty;
        code.extend(initial_value(ty));
        code.push(Instruction::Store(symbols::kind(ty), slot as u16));
    }
    graph.blocks[0]
        .steps
        .splice(0..0, code.into_iter().map(|instruction| Step::new(0, instruction)));
}

/// Variables that are never live together share a slot. The most used choose first, since slots 0
/// to 3 have one-byte instructions. A slot keeps one type, which keeps the frames small.
pub fn allocate(graph: &Graph, live: &Live, locals: &[Local<'_>], params: usize) -> Vec<u16> {
    let mut conflicts = vec![FixedBitSet::with_capacity(locals.len()); locals.len()];
    let mut uses = vec![0u32; locals.len()];
    for block in &graph.blocks {
        let mut live = live.after(block);
        for step @ Step { instruction, .. } in block.steps.iter().rev() {
            if let Instruction::Store(_, slot) | Instruction::Iinc(slot, _) = instruction {
                conflicts[usize::from(*slot)].union_with(&live);
            }
            if let Instruction::Store(_, slot) | Instruction::Load(_, slot) = instruction {
                uses[usize::from(*slot)] += 1;
            }
            step_back(step, &mut live);
        }
    }
    let mut order: Vec<usize> = (params..locals.len()).collect();
    order.sort_by_key(|local| Reverse(uses[*local]));

    let mut tenants: Vec<Vec<usize>> = (0..params).map(|param| vec![param]).collect();
    let mut slots: Vec<u16> = (0..=u16::MAX).take(locals.len()).collect();
    for local in order {
        let (ty, conflicts) = (locals[local].ty, &conflicts);
        let suits = |&tenant: &usize| {
            let other = locals[tenant].ty;
            (other == ty || !other.is_array() && !ty.is_array())
                && !conflicts[local].contains(tenant)
                && !conflicts[tenant].contains(local)
        };
        let slot =
            tenants.iter().position(|sharing| sharing.iter().all(suits)).unwrap_or_else(|| {
                tenants.push(Vec::new());
                tenants.len() - 1
            });
        tenants[slot].push(local);
        slots[local] = slot as u16;
    }
    slots
}
