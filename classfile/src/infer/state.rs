//! What the inference knows while it runs, and what it leaves.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::budget::Budget;
use super::classes::Classes;
use super::joins::Joins;
use super::types::{Name, Type};
use super::verdict::Use;
use crate::positions::Positions;
use crate::{Class, Error, ErrorKind, Method, Obstacle, Place};

#[derive(Clone, Default, PartialEq)]
pub struct State {
    /// Slots past the end hold `Top`. Most blocks share their predecessor's.
    pub locals: Rc<Vec<Type>>,
    pub stack: Vec<Type>,
    /// Whether a constructor has yet to call another.
    pub this_is_uninitialised: bool,
    /// The subroutines in progress, outermost first.
    pub calls: Vec<Call>,
    /// At the start of a block, the instruction that first led there.
    pub reached_from: Option<usize>,
    /// At the start of a block, whether this is a stated frame that paths are checked against.
    pub is_stated: bool,
}

impl State {
    pub fn new(locals: Rc<Vec<Type>>, stack: Vec<Type>) -> Self {
        let this_is_uninitialised = locals.contains(&Type::UninitialisedThis);
        Self { locals, stack, this_is_uninitialised, ..Self::default() }
    }
}

/// A subroutine that every path to some place has entered, and not returned from.
#[derive(Clone, PartialEq)]
pub struct Call {
    pub entry: usize,
    /// By slot, whether some path has written it since.
    pub written: Vec<bool>,
}

/// What a subroutine leaves at its `ret`.
pub struct Exit {
    pub position: usize,
    pub state: State,
    pub written: Vec<bool>,
}

pub struct Mistake {
    pub position: usize,
    pub kind: ErrorKind,
    pub stack: Option<Vec<String>>,
    pub paths: Option<[Option<usize>; 2]>,
}

impl Mistake {
    /// `method` is the number of the method that it is in.
    pub fn into_error(self, class: &Class, method: usize) -> Error {
        Error::new(class, Place::Instruction(method, self.position), self.kind)
            .with_stack(self.stack, self.paths)
    }
}

pub struct Inferred {
    /// The locals on entry.
    pub parameters: Rc<Vec<Type>>,
    /// By position, for each reachable start of a block.
    pub states: Vec<Option<Box<State>>>,
    /// By position, whether an instruction is to be written.
    pub kept: Vec<bool>,
    pub max_stack: u16,
    pub max_locals: u16,
    /// Why the states are not frames that the verifier will accept, and the position that shows it.
    pub obstacle: Option<(usize, Obstacle)>,
    pub mistake: Option<Mistake>,
    /// The method's stated frames that were needed, by index.
    pub frames_used: Vec<usize>,
    /// Whether classes have merged into a superclass other than `Object`.
    pub names_superclass: bool,
}

impl Inferred {
    pub fn has_frames(&self) -> bool {
        self.obstacle.is_none() && self.mistake.is_none()
    }
}

/// Whether a block starts at a position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    No,
    /// Only the instruction before leads here.
    Sequel,
    Meeting,
}

/// An exception handler, by positions.
pub struct Catch {
    pub covers: Range<usize>,
    pub target: usize,
    pub thrown: Type,
}

pub struct Inference<'a, 'b> {
    pub class: &'a Class,
    pub method: &'a Method,
    pub labels: &'b Positions,
    pub classes: &'b mut Classes<'a>,
    pub found: Inferred,
    pub starts: Vec<Start>,
    pub catches: Vec<Catch>,
    pub waiting: BTreeSet<usize>,
    pub joins: Joins,
    /// By the position of the subroutine's entry.
    pub exits: FxHashMap<usize, Exit>,
    pub tracks_locals: bool,
    /// The most slots that the stack has taken, and the first instruction that left it so deep.
    pub deepest: usize,
    pub deepest_at: usize,
    /// Whether the method's stated frames are checked, and nothing is merged.
    pub checks_frames: bool,
    /// The classes that stated frames name where a path brings another type.
    pub widened: FxHashSet<Name>,
    /// Whether some path brings a class of which it is not known that it fits the stated frame.
    pub frames_are_in_doubt: bool,
    /// The objects that instructions take, while that is being recorded.
    pub uses: Option<Vec<Use>>,
    pub budget: &'b mut Budget,
    /// The instruction in hand, and the state there.
    pub position: usize,
    pub state: State,
    /// What the instruction in hand has done wrong.
    pub fault: Option<ErrorKind>,
}

impl Inference<'_, '_> {
    pub fn report(&mut self, position: usize, kind: ErrorKind, stack: &[Type]) {
        if self.found.mistake.is_none() {
            let stack = Some(self.classes.describe_stack(stack));
            self.found.mistake = Some(Mistake { position, kind, stack, paths: None });
        }
    }

    /// Notes that the stack takes this many slots at the instruction in hand.
    pub fn reach_depth(&mut self, depth: usize) {
        if depth > self.deepest {
            (self.deepest, self.deepest_at) = (depth, self.position);
        }
    }

    pub fn obstruct(&mut self, position: usize, obstacle: Obstacle) {
        self.found.obstacle.get_or_insert((position, obstacle));
    }

    pub fn next_instruction(&mut self, from: usize) -> usize {
        let markers = self.method.code[from..].iter().take_while(|it| it.is_marker()).count();
        self.budget.spend(markers / 8);
        from + markers
    }
}
