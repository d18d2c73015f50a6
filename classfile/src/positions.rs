//! Finds where each label of a method stands.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{ErrorKind, Instruction, Label, Method, Place, TypeSite};

/// For each label, the position in the code of the first real instruction after it, or the
/// length of the code if there is none. Every label that the method uses is here.
pub struct Positions(FxHashMap<Label, usize>);

impl Positions {
    /// `number` is the method's, for errors.
    pub fn resolve(method: &Method, number: usize) -> Result<Self, (Place, ErrorKind)> {
        let count = method.code.iter().filter(|it| matches!(it, Instruction::Label(_))).count();
        let mut positions = FxHashMap::with_capacity_and_hasher(count, FxBuildHasher);
        let mut next = method.code.len();
        for (position, instruction) in method.code.iter().enumerate().rev() {
            if !instruction.is_marker() {
                next = position;
            } else if let Instruction::Label(label) = *instruction
                && positions.insert(label, next).is_some()
            {
                return Err((
                    Place::Instruction(number, position),
                    ErrorKind::DuplicateLabel(label),
                ));
            }
        }
        let require = |label: Label, place: Place| match positions.get(&label) {
            Some(position) => Ok(*position),
            None => Err((place, ErrorKind::UndefinedLabel(label))),
        };
        let require_range =
            |(start, end), place| match require(start, place)? <= require(end, place)? {
                true => Ok(()),
                false => Err((place, ErrorKind::Illegal("the range ends before it starts"))),
            };
        for (position, instruction) in method.code.iter().enumerate() {
            for target in instruction.targets() {
                require(target, Place::Instruction(number, position))?;
            }
        }
        for (index, handler) in method.handlers.iter().enumerate() {
            require_range((handler.start, handler.end), Place::Handler(number, index))?;
            require(handler.handler, Place::Handler(number, index))?;
        }
        for (index, variable) in method.variables.iter().enumerate() {
            variable
                .range
                .map_or(Ok(()), |range| require_range(range, Place::Variable(number, index)))?;
        }
        let attributes = &method.attributes;
        for annotation in attributes.visible.types.iter().chain(&attributes.invisible.types) {
            let place = Place::Method(number);
            match &annotation.site {
                TypeSite::Ranges(ranges) => {
                    ranges
                        .iter()
                        .try_for_each(|&(start, end, _)| require_range((start, end), place))?;
                }
                TypeSite::At(label) | TypeSite::Argument(label, _) => _ = require(*label, place)?,
                _ => {}
            }
        }
        Ok(Self(positions))
    }

    /// For the labels of stated frames, which may have been removed.
    pub fn find(&self, label: Label) -> Option<usize> {
        self.0.get(&label).copied()
    }

    pub fn position(&self, label: Label) -> usize {
        self.0[&label]
    }
}
