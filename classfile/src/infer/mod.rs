//! Finds the types on the stack and in the locals at the start of each block, by data flow.
//!
//! One pass gives the frames, the depth of the stack, the reachable code and the first mistake that
//! the verifier would find. It carries on past a mistake, so that the depth is still known. It works
//! on symbolic instructions, as no choice of encoding changes a type. The instruction after a
//! conditional jump starts a block too, since widening the jump makes it a target.

mod budget;
mod checking;
mod classes;
mod execute;
mod flow;
mod frames;
mod joins;
mod operands;
mod protected;
mod state;
mod stated;
mod subroutines;
mod types;
mod verdict;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::descriptor::{self, THROWABLE};
use crate::error::count_u16;
use crate::positions::Positions;
use crate::{Access, Class, ErrorKind, Instruction, Method, Obstacle, Version};
pub use budget::Budget;
pub use classes::{Classes, Fit};
pub use frames::Framer;
use joins::{Joins, Merging};
use state::{Call, Catch, Inference, Start};
pub use state::{Inferred, State};
pub use types::Type;
pub use verdict::{Role, Use, Verdict, Verifier, verify};

/// Which side of an instruction a state is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Before,
    After,
}

/// Is shown a position, and the states before and after the instruction there.
pub type Visitor<'v> = &'v mut dyn FnMut(usize, Side, &State, &Classes<'_>);

/// The method must be valid and have an instruction.
pub fn infer<'a>(
    class: &'a Class,
    method: &'a Method,
    labels: &Positions,
    classes: &mut Classes<'a>,
    budget: &mut Budget,
    visit: Option<Visitor<'_>>,
) -> Result<Inferred, ErrorKind> {
    derive(class, method, labels, classes, budget, Merging::Nearest, visit)
}

fn derive<'a>(
    class: &'a Class,
    method: &'a Method,
    labels: &Positions,
    classes: &mut Classes<'a>,
    budget: &mut Budget,
    merging: Merging,
    visit: Option<Visitor<'_>>,
) -> Result<Inferred, ErrorKind> {
    let before = *budget;
    let mut inference = Inference::reachable(class, method, labels, classes, budget, merging)?;
    if inference.found.has_frames() {
        inference.enter_unreachable_code();
    }
    let has_entered = !inference.found.frames_used.is_empty();
    inference.finish()?;
    // The stated frames no longer suit the code, so what they would have kept is dropped.
    if has_entered && !inference.found.has_frames() {
        budget.release(before);
        inference = Inference::reachable(class, method, labels, classes, budget, merging)?;
        inference.finish()?;
    }
    if let Some(visit) = visit {
        inference.replay(visit);
    }
    let mut found = inference.found;
    if found.mistake.is_some()
        || matches!(found.obstacle, Some((_, Obstacle::Subroutine)))
        || class.verbatim
            && class.version.major <= Version::JAVA_5.major
            && !leaves_code(method, labels)
    {
        found.kept = method.code.iter().map(|instruction| !instruction.is_marker()).collect();
    }
    Ok(found)
}

/// Whether something jumps to the end, which the JVM rejects even in unreachable code.
fn leaves_code(method: &Method, labels: &Positions) -> bool {
    let jumps = method.code.iter().flat_map(Instruction::targets);
    jumps
        .chain(method.handlers.iter().map(|it| it.handler))
        .any(|label| labels.position(label) == method.code.len())
}

impl<'a, 'b> Inference<'a, 'b> {
    /// The inference, run over all the code that control reaches.
    fn reachable(
        class: &'a Class,
        method: &'a Method,
        labels: &'b Positions,
        classes: &'b mut Classes<'a>,
        budget: &'b mut Budget,
        merging: Merging,
    ) -> Result<Self, ErrorKind> {
        let mut inference = Self::new(class, method, labels, classes, budget)?;
        inference.joins.merging = merging;
        inference.flow_to(0, None);
        inference.run();
        inference.check_catches();
        if matches!(inference.found.obstacle, Some((_, Obstacle::Subroutine))) {
            inference.check_recursion();
            inference.check_unreachable_ends();
        }
        Ok(inference)
    }

    /// The inference at the method's entry.
    fn new(
        class: &'a Class,
        method: &'a Method,
        labels: &'b Positions,
        classes: &'b mut Classes<'a>,
        budget: &'b mut Budget,
    ) -> Result<Self, ErrorKind> {
        let parameters = Rc::new(parameters(class, method, classes));
        let survey = Survey::of(method, labels);
        let slots = parameters.len().max(survey.slots);
        let max_locals = count_u16(slots, "local slots")?;
        let blocks = survey.starts.iter().filter(|start| **start != Start::No).count();
        // Unreachable code is entered with the locals of its stated frame.
        let blocks = blocks.max(method.frames.len());
        let slots = method.frames.iter().map(|it| it.locals.len()).fold(slots, usize::max);
        // Each subroutine in progress keeps a list of the slots too.
        let per_block = survey
            .subroutines
            .len()
            .saturating_mul(slots + size_of::<Call>())
            .saturating_add(slots);
        let tracks_locals = budget.reserve_locals(blocks.saturating_mul(per_block));
        let subroutine =
            survey.first_subroutine_use.map(|position| (position, Obstacle::Subroutine));
        let catches = method.handlers.iter().map(|it| Catch {
            covers: labels.position(it.start)..labels.position(it.end),
            target: labels.position(it.handler),
            thrown: classes.object(it.class.as_deref().unwrap_or(THROWABLE)),
        });
        let catches = catches.collect();
        Ok(Self {
            class,
            method,
            labels,
            classes,
            state: State::new(parameters.clone(), Vec::with_capacity(16)),
            found: Inferred {
                parameters,
                states: vec![None; method.code.len()],
                kept: vec![false; method.code.len()],
                max_stack: 0,
                max_locals,
                obstacle: subroutine.or((!tracks_locals).then_some((0, Obstacle::TooLarge))),
                mistake: None,
                frames_used: Vec::new(),
                names_superclass: false,
            },
            starts: survey.starts,
            catches,
            waiting: BTreeSet::new(),
            joins: Joins::default(),
            exits: FxHashMap::default(),
            tracks_locals,
            deepest: 0,
            deepest_at: 0,
            checks_frames: false,
            widened: FxHashSet::default(),
            frames_are_in_doubt: false,
            uses: None,
            budget,
            position: 0,
            fault: None,
        })
    }

    fn finish(&mut self) -> Result<(), ErrorKind> {
        self.budget.check()?;
        self.found.max_stack = count_u16(self.deepest, "stack slots")?;
        self.found.names_superclass = self.joins.has_named_superclass;
        self.settle_joins();
        Ok(())
    }

    /// Runs each block once more, from its final state.
    fn replay(&mut self, visit: Visitor<'_>) {
        for (position, instruction) in self.method.code.iter().enumerate() {
            if self.found.kept[position] {
                self.load_state(position);
                visit(position, Side::Before, &self.state, self.classes);
                // These end their blocks, and would pass states on.
                if !matches!(instruction, Instruction::Jsr(_) | Instruction::Ret(_)) {
                    self.execute(instruction);
                    visit(position, Side::After, &self.state, self.classes);
                }
            }
        }
    }
}

fn parameters<'a>(class: &'a Class, method: &'a Method, classes: &mut Classes<'a>) -> Vec<Type> {
    let mut locals = match &*method.name {
        "<init>" if &*class.name != descriptor::OBJECT => vec![Type::UninitialisedThis],
        name if name == "<clinit>" || method.access.contains(Access::STATIC) => Vec::new(),
        _ => vec![classes.object(&*class.name)],
    };
    for parameter in descriptor::parts(&method.descriptor).0 {
        let ty = classes.of_descriptor(parameter);
        locals.push(ty);
        locals.extend(ty.is_wide().then_some(Type::UpperHalf));
    }
    locals
}

/// What one look at the code tells.
struct Survey {
    /// By position, and one more for the end.
    starts: Vec<Start>,
    /// The local slots that are used or named.
    slots: usize,
    subroutines: FxHashSet<usize>,
    first_subroutine_use: Option<usize>,
}

impl Survey {
    fn of(method: &Method, labels: &Positions) -> Self {
        let named = method
            .variables
            .iter()
            .map(|it| usize::from(it.slot) + descriptor::slots(&it.descriptor));
        let mut slots = named.max().unwrap_or(0);
        let (mut subroutines, mut first_subroutine_use) = (FxHashSet::default(), None);
        let mut starts = vec![Start::No; method.code.len() + 1];
        let mut mark =
            |position: usize, start: Start| starts[position] = starts[position].max(start);
        let mut next = Start::Meeting;
        for (position, instruction) in
            method.code.iter().enumerate().filter(|(_, it)| !it.is_marker())
        {
            mark(position, std::mem::replace(&mut next, Start::No));
            for target in instruction.targets() {
                mark(labels.position(target), Start::Meeting);
                next = Start::Sequel;
            }
            if let Some((kind, slot)) = instruction.local() {
                slots = slots.max(usize::from(slot) + usize::from(kind.slots()));
            }
            if let Instruction::Jsr(target) = instruction {
                subroutines.insert(labels.position(*target));
                mark(position, Start::Sequel);
                next = Start::Meeting;
            }
            if matches!(instruction, Instruction::Jsr(_) | Instruction::Ret(_)) {
                first_subroutine_use.get_or_insert(position);
            }
        }
        for handler in &method.handlers {
            mark(labels.position(handler.start), Start::Sequel);
            mark(labels.position(handler.end), Start::Sequel);
            mark(labels.position(handler.handler), Start::Meeting);
        }
        Self { starts, slots, subroutines, first_subroutine_use }
    }
}
