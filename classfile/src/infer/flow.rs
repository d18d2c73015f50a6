//! Runs blocks until the states at their starts no longer change.

use std::rc::Rc;

use smallvec::SmallVec;

use super::joins::Site;
use super::state::{Inference, Mistake, Start};
use super::subroutines::merged_calls;
use super::types::Type;
use crate::{ErrorKind, Instruction, InvokeKind, Obstacle};

impl<'a> Inference<'a, '_> {
    pub(super) fn run(&mut self) {
        while let Some(start) = self.waiting.pop_first().filter(|_| !self.budget.is_spent()) {
            self.run_block(start);
        }
    }

    fn run_block(&mut self, start: usize) {
        let (method, labels) = (self.method, self.labels);
        let catches: SmallVec<[usize; 8]> = (0..self.catches.len())
            .filter(|it| self.catches[*it].covers.contains(&start))
            .collect();
        self.budget.spend(self.catches.len() / 8);
        self.load_state(start);
        let mut locals_are_new = true;
        while !self.budget.is_spent() {
            let instruction = &method.code[self.position];
            self.found.kept[self.position] = true;
            if locals_are_new {
                self.flow_to_handlers(&catches);
            }
            let was_uninitialised = self.state.this_is_uninitialised;
            self.step(instruction);
            locals_are_new =
                matches!(instruction, Instruction::Store(..) | Instruction::StoreIndexed(..));
            // HotSpot checks handlers against the locals that a constructor call leaves as well.
            if !catches.is_empty()
                && matches!(instruction, Instruction::Invoke(InvokeKind::Special, _))
            {
                if was_uninitialised && !self.state.this_is_uninitialised {
                    self.obstruct(self.position, Obstacle::UnfinishedConstructor);
                }
                self.flow_to_handlers(&catches);
            }
            let from = Some(self.position);
            instruction.targets().for_each(|target| self.flow_to(labels.position(target), from));
            if !instruction.falls_through() || matches!(instruction, Instruction::Jsr(_)) {
                return;
            }
            let next = self.next_instruction(self.position + 1);
            if next == method.code.len() || self.starts[next] != Start::No {
                return self.flow_to(next, from);
            }
            self.position = next;
        }
    }

    pub(super) fn load_state(&mut self, start: usize) {
        if let Some(known) = self.found.states[start].as_deref() {
            // This keeps the stack's room from block to block.
            let mut stack = std::mem::take(&mut self.state.stack);
            stack.clone_from(&known.stack);
            let (locals, calls) = (known.locals.clone(), known.calls.clone());
            self.state = super::State { locals, stack, calls, is_stated: false, ..*known };
        }
        self.position = start;
    }

    fn step(&mut self, instruction: &'a Instruction) {
        self.execute(instruction);
        self.budget.spend(1 + self.classes.take_steps());
        self.reach_depth(self.state.stack.len());
        if let Some(kind) = self.fault.take().filter(|_| self.found.mistake.is_none()) {
            let before = self.stack_before();
            self.report(self.position, kind, &before);
        }
    }

    /// The stack before the instruction in hand, which is found by running its block again.
    fn stack_before(&mut self) -> Vec<Type> {
        let (end, after, uses) = (self.position, self.state.clone(), self.uses.take());
        let start = (0..=end).rfind(|at| self.found.states[*at].is_some()).unwrap_or_default();
        self.load_state(start);
        for position in start..end {
            self.position = position;
            self.execute(&self.method.code[position]);
        }
        (self.position, self.fault, self.uses) = (end, None, uses);
        std::mem::replace(&mut self.state, after).stack
    }

    fn flow_to_handlers(&mut self, catches: &[usize]) {
        for &index in catches {
            let (target, thrown) = (self.catches[index].target, self.catches[index].thrown);
            let stack = std::mem::replace(&mut self.state.stack, vec![thrown]);
            self.reach_depth(1);
            self.flow_to(target, Some(self.position));
            self.state.stack = stack;
        }
    }

    /// Merges the state in hand, which the instruction at `from` has left, into that of the block
    /// at `target`.
    pub(super) fn flow_to(&mut self, target: usize, from: Option<usize>) {
        if self.budget.is_spent() {
            return;
        }
        let target = self.next_instruction(target);
        let written: usize = self.state.calls.iter().map(|call| call.written.len()).sum();
        self.budget.spend(1 + self.state.stack.len() + written);
        let Some(known) = self.found.states.get_mut(target) else {
            return self.report(self.position, ErrorKind::FallsOffEnd, &self.state.stack.clone());
        };
        let state = &self.state;
        let changed = match known {
            _ if self.checks_frames && self.starts[target] == Start::Meeting => {
                return self.arrive_at_frame(target, from);
            }
            Some(_) if self.starts[target] == Start::Meeting => self.merge_into(target, from),
            _ => {
                self.budget.keep_values(if known.is_none() { state.stack.len() } else { 0 });
                let arriving = super::State { reached_from: from, ..state.clone() };
                let changed = known.as_deref() != Some(&arriving);
                *known = Some(Box::new(arriving));
                changed
            }
        };
        if changed {
            self.waiting.insert(target);
            // A frame can say that `this` is uninitialised only by holding it in a local.
            if let Some(known) = &self.found.states[target]
                && known.this_is_uninitialised
                && !known.locals.contains(&Type::UninitialisedThis)
            {
                self.obstruct(target, Obstacle::UnfinishedConstructor);
            }
        }
    }

    /// Whether that changes the state there.
    fn merge_into(&mut self, target: usize, from: Option<usize>) -> bool {
        let Self { found, state, classes, joins, budget, .. } = self;
        let Some(known) = found.states[target].as_deref_mut() else { return false };
        let clashes = |(a, b): (&Type, &Type)| {
            a != b && ![a, b].contains(&&Type::Unknown) && !(a.is_object() && b.is_object())
        };
        if known.stack.len() != state.stack.len()
            || known.stack.iter().zip(&state.stack).any(clashes)
        {
            found.mistake.get_or_insert_with(|| Mistake {
                position: target,
                kind: ErrorKind::StacksDiffer(classes.describe_stack(&known.stack)),
                stack: Some(classes.describe_stack(&state.stack)),
                paths: Some([from, known.reached_from]),
            });
            return false;
        }
        let join_slots = joins.slots();
        // The merge of two lists of slots, if it differs from the first.
        let mut merged = |known: &[Type], arriving: &[Type], site: fn(u32, u32) -> Site| {
            let mut slots =
                (arriving.len() < known.len()).then(|| known[..arriving.len()].to_vec());
            for (slot, (&a, &b)) in
                known.iter().zip(arriving).enumerate().filter(|(_, (a, b))| a != b)
            {
                budget.spend(1 + classes.take_steps());
                let ty = joins.merge(classes, site(target as u32, slot as u32), a, b);
                if ty != a {
                    slots.get_or_insert_with(|| known.to_vec())[slot] = ty;
                }
            }
            slots
        };
        let (mut changed, mut effort) = (false, 0);
        if let Some(stack) = merged(&known.stack, &state.stack, Site::Stack) {
            (known.stack, changed) = (stack, true);
        }
        if !Rc::ptr_eq(&known.locals, &state.locals) {
            effort = known.locals.len() / 8;
            if let Some(locals) = merged(&known.locals, &state.locals, Site::Local) {
                (known.locals, changed) = (Rc::new(locals), true);
            }
        }
        if let Some(calls) = merged_calls(&known.calls, &state.calls) {
            (known.calls, changed) = (calls, true);
        }
        if state.this_is_uninitialised && !known.this_is_uninitialised {
            (known.this_is_uninitialised, changed) = (true, true);
        }
        budget.spend(effort);
        budget.keep_values(joins.slots() - join_slots);
        changed
    }
}
