//! What happens after the data flow: joins get their classes, and the frames that the method was
//! read with are consulted for what the code cannot show.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::joins::{Merging, Site};
use super::protected::Doubt;
use super::state::{Inference, Start, State};
use super::types::{Name, Type};
use crate::error::clip;
use crate::{ErrorKind, Frame, Instruction, Obstacle, ValueType};

/// The most classes that an [`Obstacle`] names.
const MAX_NAMED: usize = 8;

impl<'a> Inference<'a, '_> {
    /// Starts a block at each stated frame that control has not reached.
    pub(super) fn enter_unreachable_code(&mut self) {
        for (index, frame) in self.method.frames.iter().enumerate() {
            let Some(position) = self.labels.find(frame.label) else { continue };
            if self.found.kept.get(position) == Some(&false) && !self.budget.is_spent() {
                let (locals, stack) = (self.slots(&frame.locals), self.slots(&frame.stack));
                let Ok(slots) = u16::try_from(locals.len()) else { continue };
                self.found.max_locals = self.found.max_locals.max(slots);
                self.deepest = self.deepest.max(stack.len());
                self.state = State::new(Rc::new(locals), stack);
                self.starts[position] = Start::Meeting;
                self.found.frames_used.push(index);
                self.flow_to(position, None);
                self.run();
            }
        }
    }

    pub(super) fn slots(&mut self, values: &'a [ValueType]) -> Vec<Type> {
        let mut slots = Vec::with_capacity(values.len());
        for value in values {
            let ty = match value {
                ValueType::Top => Type::Top,
                ValueType::Int => Type::Int,
                ValueType::Float => Type::Float,
                ValueType::Long => Type::Long,
                ValueType::Double => Type::Double,
                ValueType::Null => Type::Null,
                ValueType::UninitialisedThis => Type::UninitialisedThis,
                ValueType::Uninitialised(label) => {
                    let is_new =
                        |at: &usize| matches!(self.method.code.get(*at), Some(Instruction::New(_)));
                    let position = self.labels.find(*label).filter(is_new);
                    position.map_or(Type::Top, |position| Type::Uninitialised(position as u32))
                }
                ValueType::Object(class) if crate::descriptor::is_class_or_array(class) => {
                    self.classes.object(&**class)
                }
                ValueType::Object(_) => Type::Top,
            };
            slots.push(ty);
            slots.extend(ty.is_wide().then_some(Type::UpperHalf));
        }
        self.budget.spend(self.classes.take_steps());
        slots
    }

    /// Replaces every join in the states with a class, or with `Unknown` if none can be chosen.
    pub(super) fn settle_joins(&mut self) {
        if self.joins.len() == 0 {
            return;
        }
        let (own, interfaces) = (self.classes.number(&*self.class.name), self.evident_interfaces());
        self.joins.dispel_doubts(self.classes, own);
        self.joins.spread_uses();
        if let Some((join, found, needed)) = self.joins.misfit(self.classes) {
            let position = self.joins.position(join);
            let [found, needed] = [found, needed].map(|class| clip(self.classes.name(class)));
            let stack = self.found.states[position].as_ref().map(|state| state.stack.clone());
            self.report(
                position,
                ErrorKind::WrongClassArrives { found, needed },
                &stack.unwrap_or_default(),
            );
        }
        let mut chosen = self.joins.choose(self.classes, own, &interfaces, Doubt::None);
        if self.open_join(&chosen).is_some() && !self.method.frames.is_empty() {
            self.take_stated_classes();
            self.joins.spread_uses();
            chosen = self.joins.choose(self.classes, own, &interfaces, Doubt::None);
        }
        // A more general frame is not worth a risk, since the nearest superclasses will do too.
        if self.open_join(&chosen).is_some() && self.joins.merging == Merging::Nearest {
            chosen = self.joins.choose(self.classes, own, &interfaces, Doubt::Slight);
        }
        if let Some(join) = self.open_join(&chosen) {
            let classes = self.joins.classes_of(join).into_iter().take(MAX_NAMED);
            let names = classes.map(|class| clip(self.classes.name(class))).collect();
            self.obstruct(self.joins.position(join), Obstacle::UnknownClasses(names));
        }
        let is_join = |ty: &Type| matches!(ty, Type::Joined(..));
        let mut settle = |slots: &mut [Type]| {
            for slot in slots {
                if let Type::Joined(join, dimensions) = *slot {
                    let class =
                        chosen[join as usize].map(|it| self.classes.array_of(it, dimensions));
                    *slot = class.map_or(Type::Unknown, Type::Object);
                }
            }
        };
        for state in self.found.states.iter_mut().flatten() {
            settle(&mut state.stack);
            if state.locals.iter().any(is_join) {
                settle(&mut Rc::make_mut(&mut state.locals)[..]);
            }
        }
    }

    /// A join without a class that some state still holds.
    fn open_join(&self, chosen: &[Option<Name>]) -> Option<u32> {
        let states = self.found.states.iter().flatten();
        states.flat_map(|state| state.locals.iter().chain(&state.stack)).find_map(|ty| match *ty {
            Type::Joined(join, _) if chosen[join as usize].is_none() => Some(join),
            _ => None,
        })
    }

    /// The classes that the code itself treats as interfaces.
    fn evident_interfaces(&mut self) -> IndexSet<Name, FxBuildHasher> {
        let called = self.method.code.iter().filter_map(|instruction| match instruction {
            Instruction::Invoke(kind, callee) if kind.names_interface() => Some(&callee.class),
            _ => None,
        });
        called.chain(&self.class.interfaces).map(|name| self.classes.number(&**name)).collect()
    }

    fn take_stated_classes(&mut self) {
        let frames = self.method.frames.iter().enumerate();
        let frames: FxHashMap<usize, (usize, &Frame)> = frames
            .filter_map(|(index, frame)| Some((self.labels.find(frame.label)?, (index, frame))))
            .collect();
        for (join, site) in self.joins.sites().into_iter().enumerate() {
            let Some(&(index, frame)) = frames.get(&self.joins.position(join as u32)) else {
                continue;
            };
            let stated = match site {
                Site::Local(_, slot) => at_slot(&frame.locals, slot),
                Site::Stack(_, slot) => at_slot(&frame.stack, slot),
            };
            if let Some(ValueType::Object(name)) = stated
                && crate::descriptor::is_class_or_array(name)
            {
                let name = self.classes.number(&**name);
                let (class, _) = self.classes.innermost(name);
                self.joins.state(join, class, self.classes);
                self.found.frames_used.push(index);
            }
        }
    }
}

fn at_slot(values: &[ValueType], slot: u32) -> Option<&ValueType> {
    let mut next = 0;
    values.iter().find(|value| {
        let own = next;
        next += if matches!(value, ValueType::Long | ValueType::Double) { 2 } else { 1 };
        own == slot
    })
}
