//! Verification by type checking (JVM specification 4.10.1).
//!
//! From version 50 on, a class file states the types wherever paths meet. Each block then starts
//! from its stated frame and runs once. Nothing is merged: what a path brings to a frame must be
//! assignable to what the frame says.

use std::rc::Rc;
use std::sync::Arc;

use super::classes::Fit;
use super::state::{Inference, Mistake, Start, State};
use super::types::Type;
use crate::error::clip;
use crate::{ErrorKind, Frame, Instruction, Obstacle, ValueType};

impl<'a> Inference<'a, '_> {
    /// Runs all the code, reachable or not, from these frames.
    pub(super) fn check_frames(&mut self, frames: &'a [Frame]) {
        if let Some((position, Obstacle::Subroutine)) = self.found.obstacle {
            let kind = ErrorKind::Illegal("from version 51 on, `jsr` and `ret` are not allowed");
            return self.report(position, kind, &[]);
        }
        self.checks_frames = true;
        let (entry, first) = (self.state.clone(), self.next_instruction(0));
        self.place_frames(frames);
        (self.state, self.position) = (entry, first);
        if self.found.states[first].is_some() {
            self.arrive_at_frame(first, None);
        } else {
            self.found.states[first] = Some(Box::new(self.state.clone()));
            self.waiting.insert(first);
        }
        self.run();
        self.check_catches();
        let mut code = self.method.code.iter().zip(&self.found.kept);
        if let Some(position) = code.position(|(it, has_run)| !has_run && !it.is_marker()) {
            self.report_at_frame(position, None, ErrorKind::MissingFrame);
        }
    }

    fn place_frames(&mut self, frames: &'a [Frame]) {
        let mut previous: Option<(&Frame, Rc<Vec<Type>>)> = None;
        for frame in frames {
            let position = self.labels.find(frame.label).filter(|it| *it < self.method.code.len());
            let Some(position) = position else { continue };
            let locals = match &previous {
                Some((last, locals)) if Arc::ptr_eq(&last.locals, &frame.locals) => locals.clone(),
                _ => Rc::new(self.slots(&frame.locals)),
            };
            previous = Some((frame, locals.clone()));
            let mut state = State::new(locals, self.slots(&frame.stack));
            state.this_is_uninitialised |= state.stack.contains(&Type::UninitialisedThis);
            state.is_stated = true;
            self.position = position;
            self.reach_depth(state.stack.len());
            self.budget.keep_values(state.stack.len());
            let slots = u16::try_from(state.locals.len()).unwrap_or(u16::MAX);
            self.found.max_locals = self.found.max_locals.max(slots);
            self.found.states[position] = Some(Box::new(state));
            self.starts[position] = Start::Meeting;
            self.waiting.insert(position);
            if frame.locals.iter().chain(&frame.stack).any(|ty| !self.is_well_formed(ty)) {
                let rule = "the stack map frame here has a malformed class name, or an \
                            uninitialised object that no `new` makes";
                self.report_at_frame(position, None, ErrorKind::Illegal(rule));
            }
        }
    }

    fn is_well_formed(&self, ty: &ValueType) -> bool {
        match ty {
            ValueType::Uninitialised(label) => {
                let made_by = self.labels.find(*label).and_then(|at| self.method.code.get(at));
                matches!(made_by, Some(Instruction::New(_)))
            }
            ValueType::Object(class) => crate::descriptor::is_class_or_array(class),
            _ => true,
        }
    }

    /// Checks the state in hand, which the instruction at `from` has left, against a frame.
    pub(super) fn arrive_at_frame(&mut self, target: usize, from: Option<usize>) {
        let frame = self.found.states[target].take();
        let fault = match frame.as_deref().filter(|frame| frame.is_stated) {
            Some(frame) => {
                self.misfit(frame).map(|(stated, found)| ErrorKind::WrongFrame { stated, found })
            }
            None => Some(ErrorKind::MissingFrame),
        };
        self.found.states[target] = frame;
        if let Some(kind) = fault {
            self.report_at_frame(target, from, kind);
        }
    }

    fn report_at_frame(&mut self, position: usize, from: Option<usize>, kind: ErrorKind) {
        let paths = matches!(kind, ErrorKind::WrongFrame { .. }).then_some([from; 2]);
        let stack = paths.map(|_| self.classes.describe_stack(&self.state.stack));
        self.found.mistake.get_or_insert(Mistake { position, kind, stack, paths });
    }

    /// What the frame says and what the state in hand has, where the two first disagree.
    fn misfit(&mut self, frame: &State) -> Option<(String, String)> {
        let mut stack = frame.stack.iter().enumerate();
        if frame.stack.len() != self.state.stack.len()
            || stack.any(|(slot, ty)| !self.is_assignable(self.state.stack[slot], *ty))
        {
            let [stated, found] = [&frame.stack, &self.state.stack]
                .map(|stack| format!("[{}]", self.classes.describe_stack(stack).join(", ")));
            return Some((format!("the stack is {stated}"), found));
        }
        if !Rc::ptr_eq(&frame.locals, &self.state.locals) {
            self.budget.spend(frame.locals.len() / 8);
            for (slot, &stated) in frame.locals.iter().enumerate() {
                let found = self.state.locals.get(slot).copied().unwrap_or(Type::Top);
                if !self.is_assignable(found, stated) {
                    let [stated, found] = [stated, found].map(|ty| clip(self.classes.describe(ty)));
                    return Some((format!("local {slot} is {stated}"), found + " there"));
                }
            }
        }
        (self.state.this_is_uninitialised && !frame.this_is_uninitialised)
            .then(|| ("`this` is initialised".into(), "no constructor called on it".into()))
    }

    fn is_assignable(&mut self, found: Type, stated: Type) -> bool {
        match (found, stated) {
            _ if found == stated => true,
            (Type::Unknown, _) | (_, Type::Top) => true,
            (Type::Null | Type::Object(_), Type::Object(stated)) => {
                let fit = match found {
                    Type::Object(found) => self.classes.fit(found, stated),
                    _ => Fit::Yes,
                };
                self.widened.insert(self.classes.innermost(stated).0);
                self.frames_are_in_doubt |= fit == Fit::NotKnown;
                matches!(fit, Fit::Yes | Fit::NotKnown)
            }
            _ => false,
        }
    }
}
