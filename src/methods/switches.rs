//! Breaks a switch that is too large for one method into a tree of `if`s over small switches.
//!
//! ```text
//! switch f(x) {                     $selector := f(x); $arm := 0;
//!   case 1: A;                      if $selector < 500 then {
//!   ...                               switch $selector { case 1: A; ...; default: $arm := 1 }
//!   case 999: B;                    } else {
//!   default: C                        switch $selector { ...; case 999: B; default: $arm := 1 }
//! }                                 };
//!                                   switch $arm { case 1: C }
//! ```
//!
//! The value is evaluated once. Each small switch has all the keys of one range, and the `if`s lead
//! to the switch whose range holds the value, so the same body is chosen as before. A body whose keys
//! all fall into one small switch stays there. Any other, and the default, is given a number there,
//! and runs from a second switch on that number. So no body is copied, and exactly one of them runs.

use super::size;
use crate::ir::walk::any_stmt;
use crate::ir::{Arm, BinaryOp, Block, Expr, Function, Stmt, StmtKind, Type, Var};

pub fn split_large(function: &mut Function, budget: usize) {
    if !any_stmt(&function.body, |stmt| matches!(stmt.kind, StmtKind::Switch { .. })) {
        return;
    }
    let mut body = std::mem::take(&mut function.body);
    Splitter { function, split_above: budget, budget: budget / 2 }.block(&mut body);
    function.body = body;
}

struct Splitter<'a> {
    function: &'a mut Function,
    split_above: usize,
    /// The size of the small switches.
    budget: usize,
}

/// An arm, and the size of its body.
type SizedArm = (Arm, usize);

/// The keys of one small switch in ascending order, each with the position of its arm.
type Group = Vec<(i32, usize)>;

/// About the size of a body that only records a number.
const DEFERRAL_SIZE: usize = 9;

impl Splitter<'_> {
    /// Returns the size of the block.
    fn block(&mut self, block: &mut Block) -> usize {
        let mut total = 0;
        for mut stmt in std::mem::take(block) {
            let mut inner = Vec::new();
            stmt.each_block_mut(|body| inner.push(self.block(body)));
            let size = size::own(self.function, &stmt) + inner.iter().sum::<usize>();
            total += size;
            match stmt.kind {
                StmtKind::Switch { value, arms, default }
                    if size > self.split_above && !arms.is_empty() =>
                {
                    let selector = self.function.add_variable("$selector", Type::INT);
                    block.push(StmtKind::Assign(selector, value).at(stmt.line));
                    self.split(selector, arms.into_iter().zip(inner).collect(), default, block);
                }
                _ => block.push(stmt),
            }
        }
        total
    }

    fn split(&mut self, selector: Var, mut arms: Vec<SizedArm>, default: Block, out: &mut Block) {
        let groups = self.groups(&arms);
        let mut deferred = Deferred { number: None, arms: Vec::new() };
        let miss = deferred.defer(self.function, default, self.budget);
        let mut stand_ins: Vec<Option<Block>> = vec![None; arms.len()];
        let mut leaves = Vec::new();
        for mut group in groups {
            let lowest = group[0].0;
            group.sort_by_key(|(_, position)| *position);
            let own_arm = |entries: &[(i32, usize)]| {
                let position = entries[0].1;
                let (arm, size) = &mut arms[position];
                let mut body = std::mem::take(&mut arm.body);
                if entries.len() < arm.keys.len() {
                    let defer = || deferred.defer(self.function, body, *size);
                    body = stand_ins[position].get_or_insert_with(defer).clone();
                }
                Arm { keys: entries.iter().map(|(key, _)| *key).collect(), body }
            };
            let arms = group.chunk_by(|a, b| a.1 == b.1).map(own_arm).collect();
            let leaf = StmtKind::Switch { value: Expr::Var(selector), arms, default: miss.clone() };
            leaves.push((lowest, leaf.at(0)));
        }
        out.extend(deferred.number.map(|var| StmtKind::Assign(var, Expr::Const(0)).at(0)));
        out.extend(search_tree(selector, leaves));
        if let Some(number) = deferred.number {
            // These arms have one key each and no default, so nothing is deferred again.
            self.split(number, deferred.arms, Block::new(), out);
        }
    }

    fn groups(&self, arms: &[SizedArm]) -> Vec<Group> {
        let mut keys: Group = Vec::new();
        for (position, (arm, _)) in arms.iter().enumerate() {
            keys.extend(arm.keys.iter().map(|key| (*key, position)));
        }
        keys.sort_unstable();
        let mut groups: Vec<Group> = Vec::new();
        let mut counted_in = vec![usize::MAX; arms.len()];
        let mut room = 0;
        for (key, position) in keys {
            let body = arms[position].1.max(DEFERRAL_SIZE);
            let mut cost =
                size::SWITCH_KEY + if counted_in[position] == groups.len() { 0 } else { body };
            if cost > room {
                groups.push(Group::new());
                // A body over the budget will be one call, so its other keys may join it.
                cost = size::SWITCH_KEY + body.min(self.budget / 2);
                room = self.budget;
            }
            room = room.saturating_sub(cost);
            counted_in[position] = groups.len();
            groups.last_mut().into_iter().for_each(|group| group.push((key, position)));
        }
        groups
    }
}

/// The bodies that run from the second switch.
struct Deferred {
    number: Option<Var>,
    arms: Vec<SizedArm>,
}

impl Deferred {
    /// Returns what stands for `body` in the first switch, and may be copied.
    fn defer(&mut self, function: &mut Function, body: Block, size: usize) -> Block {
        if body.is_empty() {
            return body;
        }
        let number = *self.number.get_or_insert_with(|| function.add_variable("$arm", Type::INT));
        let key = self.arms.len() as i32 + 1;
        self.arms.push((Arm { keys: vec![key], body }, size));
        vec![StmtKind::Assign(number, Expr::Const(key)).at(0)]
    }
}

/// Each leaf comes with the lowest value that it handles.
fn search_tree(selector: Var, mut leaves: Vec<(i32, Stmt)>) -> Block {
    if leaves.len() <= 1 {
        return leaves.into_iter().map(|(_, leaf)| leaf).collect();
    }
    let upper = leaves.split_off(leaves.len() / 2);
    let condition = Expr::binary(BinaryOp::Lt, Expr::Var(selector), Expr::Const(upper[0].0));
    let (then, otherwise) = (search_tree(selector, leaves), search_tree(selector, upper));
    vec![StmtKind::If { condition, then, otherwise }.at(0)]
}
