//! Gives variables their slots, and ends them with their scopes.
//!
//! Slots are handed out like a stack, so those of a closed scope are used again. A variable without
//! a first value is the exception. It gets a slot that nothing has used, so that a read before its
//! first store is an error, and does not see what an earlier variable left there.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::{CodeBuilder, Local};
use crate::{ErrorKind, Kind, Label, LocalVariable, Type};

#[derive(Debug, Default)]
pub struct Locals {
    /// Each with the label at which its name starts to hold; a parameter has none.
    pub in_scope: Vec<(Local, Option<Label>)>,
    /// Where the parameters are in `in_scope`. Only `this` can come before them.
    pub parameters: std::ops::Range<usize>,
    next_slot: usize,
    /// The slots from here on have never been used.
    unused_from: usize,
    /// The slots below this may be those of the caller's own instructions.
    reserved_below: usize,
}

/// What to go back to when a scope closes.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    variables: usize,
    next_slot: usize,
}

impl Locals {
    pub fn scope(&self) -> Scope {
        Scope { variables: self.in_scope.len(), next_slot: self.next_slot }
    }

    /// The next variable will get a slot that nothing has used.
    pub fn skip_used_slots(&mut self) {
        self.next_slot = self.unused_from;
    }

    /// Keeps later variables out of a slot that an instruction uses, if no variable has it.
    pub fn note_use(&mut self, slot: u16, kind: Kind) {
        let end = usize::from(slot) + usize::from(kind.slots());
        if end > self.next_slot {
            self.reserved_below = self.reserved_below.max(end);
            self.unused_from = self.unused_from.max(end);
        }
    }
}

impl CodeBuilder {
    /// Gives `this` and the parameters their slots.
    #[track_caller]
    pub(super) fn receive(&mut self, this: Option<Type>, parameters: Vec<Type>) {
        if let Some(class) = &this {
            self.allocate("this", class);
        }
        let first = self.locals.in_scope.len();
        for ty in &parameters {
            self.allocate("", ty);
        }
        self.locals.parameters = first..first + parameters.len();
    }

    /// A new variable in the first free slot.
    #[track_caller]
    pub(super) fn allocate(&mut self, name: &str, ty: &Type) -> Local {
        static SERIALS: AtomicUsize = AtomicUsize::new(0);
        if *ty == Type::Void {
            self.fail(ErrorKind::Misuse("a variable cannot be `void`"));
        }
        let slot = self.locals.next_slot.max(self.locals.reserved_below);
        self.locals.next_slot = slot + usize::from(ty.slots());
        self.locals.unused_from = self.locals.unused_from.max(self.locals.next_slot);
        if self.locals.next_slot > u16::MAX.into() {
            self.fail(ErrorKind::TooMany { what: "local slots", limit: u16::MAX.into() });
        }
        let local = Local {
            ty: ty.clone(),
            slot: slot.try_into().unwrap_or(u16::MAX),
            name: name.into(),
            depth: self.locals.in_scope.len(),
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
        };
        self.locals.in_scope.push((local.clone(), None));
        local
    }

    #[track_caller]
    pub(super) fn start_name(&mut self, local: &Local) {
        if !local.name.is_empty() {
            self.locals.in_scope[local.depth].1 = Some(self.mark());
        }
    }

    #[track_caller]
    pub(super) fn check_scope(&mut self, local: &Local) {
        if self.locals.in_scope.get(local.depth).is_none_or(|(it, _)| it.serial != local.serial) {
            self.fail(ErrorKind::OutOfScope(local.name.to_string()));
        }
    }

    /// Ends the variables that are newer than `scope`, and names them for debuggers.
    #[track_caller]
    pub(super) fn close_scope(&mut self, scope: Scope) {
        let mut closed = self.locals.in_scope.split_off(scope.variables);
        self.locals.next_slot = scope.next_slot;
        closed.retain(|(local, _)| !local.name.is_empty());
        if closed.is_empty() {
            return;
        }
        let end = self.mark();
        self.method.variables.extend(closed.into_iter().map(|(local, start)| LocalVariable {
            slot: local.slot,
            name: local.name,
            descriptor: local.ty.descriptor(),
            signature: None,
            range: start.map(|start| (start, end)),
        }));
    }

    #[track_caller]
    pub(super) fn name_last_variables(&mut self) {
        self.close_scope(Scope { variables: 0, next_slot: 0 });
        // Where nothing else has a name, `this` is not worth a table.
        if self.method.variables.len() == self.locals.parameters.start {
            self.method.variables.clear();
        }
    }
}
