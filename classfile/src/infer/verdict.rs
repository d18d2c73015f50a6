//! The code of one method, judged as one of the JVM's two verifiers would judge it.

use super::joins::Merging;
use super::state::{Inference, Mistake};
use super::types::{Name, Type};
use super::{Budget, Classes};
use crate::descriptor::OBJECT;
use crate::positions::Positions;
use crate::{Class, Frame, Method};

#[derive(Clone, Copy)]
pub enum Verifier<'a> {
    /// The one that infers types, for old classes (JVM specification 4.10.2).
    Inferring,
    /// The one that checks these frames (JVM specification 4.10.1).
    Checking(&'a [Frame]),
}

pub struct Verdict {
    pub mistake: Option<Mistake>,
    pub max_stack: usize,
    /// The first instruction that leaves the stack so deep.
    pub deepest_at: usize,
    /// By position, whether the verifier looks at an instruction.
    pub reached: Vec<bool>,
    pub uses: Vec<Use>,
}

/// An instruction takes an object. Whether it may depends on more than the superclasses.
pub struct Use {
    pub position: usize,
    /// The class that the verifier knows the object to be of.
    pub found: Name,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// The instruction uses one of its fields or methods.
    Receiver,
    /// It stands for this other class.
    Instance(Name),
}

/// `None` if the method is too large to judge. It must be valid and have an instruction.
pub fn verify<'a>(
    class: &'a Class,
    method: &'a Method,
    labels: &Positions,
    classes: &mut Classes<'a>,
    budget: &mut Budget,
    verifier: Verifier<'a>,
) -> Option<Verdict> {
    let mut inference = match verifier {
        Verifier::Inferring => {
            Inference::reachable(class, method, labels, classes, budget, Merging::Nearest)
        }
        Verifier::Checking(_) => Inference::new(class, method, labels, classes, budget),
    }
    .ok()?;
    inference.uses = Some(Vec::new());
    match verifier {
        Verifier::Checking(_) if !inference.tracks_locals => return None,
        Verifier::Checking(frames) => inference.check_frames(frames),
        Verifier::Inferring => {
            inference.settle_joins();
            inference.replay(&mut |_, _, _, _| {});
        }
    }
    let Inference { found, deepest, deepest_at, uses, budget, .. } = inference;
    (!budget.is_spent()).then(|| Verdict {
        mistake: found.mistake,
        max_stack: deepest,
        deepest_at,
        reached: found.kept,
        uses: uses.unwrap_or_default(),
    })
}

impl<'a> Inference<'a, '_> {
    pub(super) fn record_use(&mut self, found: Type, needed: &'a str) {
        if let (Some(uses), Type::Object(found)) = (&mut self.uses, found)
            && needed != OBJECT
            && needed != self.classes.name(found)
        {
            let role = Role::Instance(self.classes.number(needed));
            uses.push(Use { position: self.position, found, role });
        }
    }

    pub(super) fn record_receiver(&mut self, found: Type) {
        if let (Some(uses), Type::Object(found)) = (&mut self.uses, found) {
            uses.push(Use { position: self.position, found, role: Role::Receiver });
        }
    }
}
