//! Chooses the frames that a method is written with.
//!
//! The JVM loads the classes that it has to compare with a frame's types. A frame that names the
//! nearest superclass of two classes can therefore make it load one that the program never needed,
//! and that may be absent. So the frames that a method was read with are kept while they are known
//! to fit. Otherwise a slot where classes meet gets the most general type that its later uses allow.
//! That loads no more than any other valid frame, whose type must satisfy the same uses.

use super::classes::Fit;
use super::joins::Merging;
use super::state::{Inference, Inferred};
use super::verdict::{Role, Use};
use super::{Budget, Classes, derive};
use crate::positions::Positions;
use crate::{Class, ErrorKind, Instruction, Method, ValueType, Version};

/// What the methods of one class share.
pub struct Framer<'a, 'b> {
    class: &'a Class,
    classes: &'b mut Classes<'a>,
    /// Whether stated frames may be written as they are, or serve only as hints.
    keeps_stated: bool,
    budget: Budget,
    /// For attempts that can be done without, so that they never make a class too costly.
    spare: Budget,
}

impl<'a, 'b> Framer<'a, 'b> {
    pub fn new(class: &'a Class, classes: &'b mut Classes<'a>, keeps_stated: bool) -> Self {
        let budget = Budget::new(&class.methods);
        Self { class, classes, keeps_stated, budget, spare: budget }
    }

    /// Gives back the memory of the methods so far, before some of them are done again.
    pub fn start_again(&mut self) {
        self.budget.release(Budget::new(&self.class.methods));
    }

    /// The method must be valid and have an instruction.
    pub fn frames(
        &mut self,
        method: &'a Method,
        labels: &Positions,
    ) -> Result<Inferred, ErrorKind> {
        let class = self.class;
        let needs_frames = class.version.major > Version::JAVA_5.major;
        if needs_frames && self.keeps_stated && !method.frames.is_empty() {
            let before = self.spare;
            match self.stated(method, labels) {
                Some(kept) => return Ok(kept),
                None => self.spare.release(before),
            }
        }
        // Mistakes are best described with the nearest superclasses, so those come first.
        let (classes, budget) = (&mut *self.classes, &mut self.budget);
        let nearest = derive(class, method, labels, classes, budget, Merging::Nearest, None)?;
        if !needs_frames || !nearest.has_frames() || !nearest.names_superclass {
            return Ok(nearest);
        }
        match derive(class, method, labels, classes, &mut self.spare, Merging::ByUse, None) {
            Ok(mut general) if general.has_frames() && general.kept == nearest.kept => {
                general.frames_used.extend(nearest.frames_used);
                Ok(general)
            }
            _ => Ok(nearest),
        }
    }

    /// The method's own frames, if the verifier is sure to accept them.
    fn stated(&mut self, method: &'a Method, labels: &Positions) -> Option<Inferred> {
        // No instruction pushes such a value, and the writer has no place for one.
        if method.frames.iter().any(|frame| frame.stack.contains(&ValueType::Top)) {
            return None;
        }
        let mut inference =
            Inference::new(self.class, method, labels, self.classes, &mut self.spare).ok()?;
        inference.found.has_frames().then_some(())?;
        inference.uses = Some(Vec::new());
        inference.check_frames(&method.frames);
        inference.finish().ok()?;
        let uses = inference.uses.take().unwrap_or_default();
        let fits = inference.found.has_frames()
            && !inference.frames_are_in_doubt
            && uses.iter().all(|it| inference.is_sure(it));
        fits.then_some(inference.found)
    }
}

impl Inference<'_, '_> {
    /// Whether a use of an object is known not to suffer from a frame that forgets its class. The
    /// code may have changed since the frame was made.
    fn is_sure(&mut self, &Use { position, found, role }: &Use) -> bool {
        if self.widened.is_empty() || !self.widened.contains(&self.classes.innermost(found).0) {
            return true;
        }
        let needed = match (role, &self.method.code[position]) {
            (Role::Instance(needed), _) => needed,
            (_, Instruction::Field(_, member) | Instruction::Invoke(_, member))
                if self.classes.resolver.needs_own_instance(member) != Some(false) =>
            {
                self.classes.number(&*self.class.name)
            }
            _ => return true,
        };
        self.classes.fit(found, needed) == Fit::Yes
    }
}
