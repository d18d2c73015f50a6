//! Keeps values on the stack instead of passing them through a slot.
//!
//! Each block is rebuilt backwards, so it is known of every load whether it is the value's last.

use classfile::{Instruction, Kind, Op};

use super::graph::Graph;
use super::liveness::{Live, step_back};
use super::step::Step;

pub fn rewrite(graph: &mut Graph, live: &Live) {
    for block in &mut graph.blocks {
        let mut live = live.after(block);
        let mut earlier = std::mem::take(&mut block.steps);
        let mut reversed = Vec::with_capacity(earlier.len());
        while let Some(step) = earlier.pop() {
            let previous = earlier.last().map(|step| &step.instruction);
            let is_live = |slot: u16| live.contains(slot.into());
            if let Some(replacement) =
                previous.and_then(|previous| pair(previous, &step.instruction, is_live))
            {
                // A first instruction that stays keeps its line and its handler.
                let stays = replacement.first() == previous;
                earlier.pop_if(|_| !stays);
                let new = replacement.into_iter().skip(stays.into());
                earlier.extend(new.map(|instruction| Step::new(step.line, instruction)));
            } else {
                step_back(&step, &mut live);
                reversed.push(step);
            }
        }
        block.steps = reversed;
        block.steps.reverse();
    }
}

/// Something no longer to replace two instructions with. `is_live` tells of the point after them.
fn pair(
    first: &Instruction,
    second: &Instruction,
    is_live: impl Fn(u16) -> bool,
) -> Option<Vec<Instruction>> {
    use Instruction::{Iinc, Int, Load, Store};
    Some(match (first, second) {
        (Store(_, stored), Load(_, loaded)) if stored == loaded && !is_live(*loaded) => vec![],
        (Store(_, stored), Load(_, loaded)) if stored == loaded => {
            vec![Op::Dup.into(), first.clone()]
        }
        (Iinc(slot, step), Load(_, loaded)) if slot == loaded && !is_live(*loaded) => {
            let (constant, op) =
                if matches!(step, -5..=-2) { (-step, Op::Isub) } else { (*step, Op::Iadd) };
            vec![Load(Kind::Int, *slot), Int(constant.into()), op.into()]
        }
        (Load(_, loaded), Store(_, stored)) if stored == loaded => vec![],
        (Load(..) | Int(_) | Instruction::Op(Op::Dup), Instruction::Op(Op::Pop)) => vec![],
        (_, Store(_, slot)) if !is_live(*slot) => vec![first.clone(), Op::Pop.into()],
        (_, Iinc(slot, _)) if !is_live(*slot) => vec![first.clone()],
        _ => return None,
    })
}
