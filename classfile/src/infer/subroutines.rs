//! `jsr` and `ret` (JVM specification 4.10.2.5).
//!
//! A subroutine returns with its own types in the locals that it has written, and with those of
//! each caller in the rest. A `jsr` starts a block, so that its locals can be looked up.

use std::rc::Rc;

use super::state::{Call, Exit, Inference, State};
use super::types::Type;
use crate::{ErrorKind, Instruction};

/// The calls in both lists, if that differs from the first.
pub fn merged_calls(known: &[Call], arriving: &[Call]) -> Option<Vec<Call>> {
    let merge = |call: &Call| {
        let other = arriving.iter().find(|other| other.entry == call.entry)?;
        let written = call.written.iter().zip(&other.written).map(|(a, b)| a | b).collect();
        Some(Call { entry: call.entry, written })
    };
    Some(known.iter().filter_map(merge).collect()).filter(|calls| calls != known)
}

impl Inference<'_, '_> {
    pub(super) fn call_subroutine(&mut self, entry: usize) {
        self.forget_new_objects();
        self.push(Type::ReturnAddress(entry as u32));
        if self.tracks_locals {
            self.state.calls.retain(|call| call.entry != entry);
            let written = vec![false; self.found.max_locals.into()];
            self.state.calls.push(Call { entry, written });
        }
        self.resume(self.position, entry);
    }

    pub(super) fn return_from_subroutine(&mut self, slot: u16) {
        self.budget.spend(self.method.code.len() / 8);
        let address = self.local(slot);
        let Type::ReturnAddress(entry) = address else {
            self.require(false, "a return address", address);
            return self.return_anywhere();
        };
        let entry = entry as usize;
        let Some(depth) = self.state.calls.iter().position(|call| call.entry == entry) else {
            self.fault = Some(ErrorKind::Illegal("on some path `ret` is outside its subroutine"));
            return;
        };
        if self.exits.get(&entry).is_some_and(|exit| exit.position != self.position) {
            self.fault = Some(ErrorKind::Illegal("a subroutine can have only one `ret`"));
        }
        self.forget_new_objects();
        let written = self.state.calls.split_off(depth).swap_remove(0).written;
        let exit = Exit { position: self.position, state: self.state.clone(), written };
        self.exits.insert(entry, exit);
        for (position, instruction) in self.method.code.iter().enumerate() {
            if matches!(instruction, Instruction::Jsr(to) if self.labels.position(*to) == entry) {
                self.resume(position, entry);
            }
        }
    }

    /// Goes on after the `jsr` at `position`, once both it and the subroutine's `ret` are reached.
    fn resume(&mut self, position: usize, entry: usize) {
        if let (Some(caller), Some(exit)) = (&self.found.states[position], self.exits.get(&entry)) {
            let locals = Rc::new(locals_after(&caller.locals, &exit.state.locals, &exit.written));
            self.budget.spend(locals.len() / 8);
            let in_hand =
                std::mem::replace(&mut self.state, State { locals, ..exit.state.clone() });
            self.flow_to(position + 1, Some(position));
            self.state = in_hand;
        }
    }

    /// Without an address, goes on after every `jsr`, so that the stack's depth is still known.
    fn return_anywhere(&mut self) {
        let slots = if self.tracks_locals { self.found.max_locals.into() } else { 0 };
        self.state.locals = Rc::new(vec![Type::Unknown; slots]);
        for (position, instruction) in self.method.code.iter().enumerate() {
            if matches!(instruction, Instruction::Jsr(_))
                && let next = self.next_instruction(position + 1)
                && matches!(self.found.states.get(next), Some(None))
            {
                self.flow_to(position + 1, Some(position));
            }
        }
    }

    /// An object cannot pass into or out of a subroutine before its constructor is called.
    fn forget_new_objects(&mut self) {
        let is_new = |ty: &Type| matches!(ty, Type::Uninitialised(_));
        let forget = |slots: &mut [Type]| {
            slots.iter_mut().filter(|ty| is_new(ty)).for_each(|ty| *ty = Type::Top)
        };
        forget(&mut self.state.stack);
        if self.state.locals.iter().any(is_new) {
            forget(&mut Rc::make_mut(&mut self.state.locals)[..]);
        }
    }

    /// Runs last, as a path found late may show that a `jsr` is outside its subroutine after all.
    pub(super) fn check_recursion(&mut self) {
        for (position, instruction) in self.method.code.iter().enumerate() {
            if let (Instruction::Jsr(to), Some(state)) = (instruction, &self.found.states[position])
                && state.calls.iter().any(|call| call.entry == self.labels.position(*to))
            {
                let kind = ErrorKind::Illegal("a subroutine cannot call itself");
                return self.report(position, kind, &state.stack.clone());
            }
        }
    }

    /// The JVM checks the jumps of unreachable code too, and a method with subroutines keeps that.
    pub(super) fn check_unreachable_ends(&mut self) {
        let (method, labels) = (self.method, self.labels);
        let is_end = |label| labels.position(label) == method.code.len();
        for (position, instruction) in method.code.iter().enumerate() {
            if instruction.targets().any(is_end)
                || matches!(instruction, Instruction::Jsr(_))
                    && self.next_instruction(position + 1) == method.code.len()
            {
                self.report(position, ErrorKind::FallsOffEnd, &[]);
            }
        }
        for handler in method.handlers.iter().filter(|it| is_end(it.handler)) {
            let start = labels.position(handler.start);
            if start < labels.position(handler.end) {
                self.report(start, ErrorKind::FallsOffEnd, &[]);
            }
        }
    }
}

fn locals_after(caller: &[Type], inside: &[Type], written: &[bool]) -> Vec<Type> {
    let at = |slots: &[Type], slot: usize| slots.get(slot).copied().unwrap_or(Type::Top);
    let after = |slot: usize| match at(caller, slot) {
        _ if written[slot] => at(inside, slot),
        // The subroutine has called the constructor.
        Type::UninitialisedThis if at(inside, slot).is_object() => at(inside, slot),
        ty if ty.is_wide() && written[slot + 1] => Type::Top,
        ty => ty,
    };
    (0..written.len()).map(after).collect()
}
