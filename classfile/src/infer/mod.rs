//! Finds the types on the stack and in the locals at the start of each block, by data flow.
//!
//! One pass gives the frames, the depth of the stack, the reachable code and the first mistake that
//! the verifier would find. It carries on past a mistake, so that the depth is still known. It works
//! on symbolic instructions, as no choice of encoding changes a type. The instruction after a
//! conditional jump starts a block too, since widening the jump makes it a target.

mod execute;
mod operands;
mod subroutines;
mod types;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::descriptor::{self, THROWABLE};
use crate::error::count_u16;
use crate::labels::Labels;
use crate::{Access, Class, ErrorKind, Handler, Instruction, InvokeKind, Method};
use subroutines::{Call, Exit, merged_calls};
pub use types::{Names, Type};

/// Past this many locals times blocks, locals are not tracked, and so there are no frames.
const MAX_TRACKED_SLOTS: usize = 1 << 26;

#[derive(Clone, Default)]
pub struct State {
    /// Slots past the end hold `Top`. Most blocks share their predecessor's.
    pub locals: Rc<Vec<Type>>,
    pub stack: Vec<Type>,
    /// Whether a constructor has yet to call another.
    this_is_uninitialised: bool,
    /// The subroutines in progress, outermost first.
    calls: Vec<Call>,
}

pub struct Mistake {
    pub position: usize,
    pub kind: ErrorKind,
    pub stack: Vec<String>,
}

pub struct Inferred<'a> {
    pub names: Names<'a>,
    /// The locals on entry.
    pub parameters: Rc<Vec<Type>>,
    /// By position, for each reachable start of a block.
    pub states: Vec<Option<Box<State>>>,
    /// By position, whether an instruction is to be written.
    pub kept: Vec<bool>,
    pub max_stack: u16,
    pub max_locals: u16,
    /// Whether the states are frames that the verifier will accept.
    pub has_frames: bool,
    pub mistake: Option<Mistake>,
}

struct Inference<'a, 'b> {
    class: &'a Class,
    method: &'a Method,
    labels: &'b Labels,
    found: Inferred<'a>,
    starts_block: Vec<bool>,
    waiting: BTreeSet<usize>,
    /// By the position of the subroutine's entry.
    exits: FxHashMap<usize, Exit>,
    tracks_locals: bool,
    deepest: usize,
    /// The instruction in hand, and the state there.
    position: usize,
    state: State,
    /// What the instruction in hand has done wrong.
    fault: Option<ErrorKind>,
}

/// The method must be valid and have an instruction.
pub fn infer<'a>(
    class: &'a Class,
    method: &'a Method,
    labels: &Labels,
) -> Result<Inferred<'a>, ErrorKind> {
    let mut names = Names::new();
    let parameters = Rc::new(parameters(class, method, &mut names));
    let max_locals = count_u16(parameters.len().max(slots_used(method)), "local slots")?;
    let starts_block = block_starts(method, labels);
    let blocks = starts_block.iter().filter(|starts| **starts).count();
    let has_subroutines =
        method.code.iter().any(|it| matches!(it, Instruction::Jsr(_) | Instruction::Ret(_)));
    let calls = method.code.iter().filter(|it| matches!(it, Instruction::Jsr(_)));
    let subroutines = calls.flat_map(Instruction::targets).collect::<FxHashSet<_>>().len();
    let slots = usize::from(max_locals);
    // Each subroutine in progress keeps a list of the slots too.
    let per_block = subroutines.saturating_mul(slots + size_of::<Call>()).saturating_add(slots);
    let tracks_locals = blocks.saturating_mul(per_block) <= MAX_TRACKED_SLOTS;
    let state = State {
        locals: parameters.clone(),
        stack: Vec::new(),
        this_is_uninitialised: parameters.first() == Some(&Type::UninitialisedThis),
        calls: Vec::new(),
    };
    let found = Inferred {
        names,
        parameters,
        states: vec![None; method.code.len()],
        kept: vec![false; method.code.len()],
        max_stack: 0,
        max_locals,
        has_frames: tracks_locals && !has_subroutines,
        mistake: None,
    };
    let mut inference = Inference {
        class,
        method,
        labels,
        found,
        starts_block,
        waiting: BTreeSet::new(),
        exits: FxHashMap::default(),
        tracks_locals,
        deepest: 0,
        position: 0,
        state,
        fault: None,
    };
    inference.flow_to(0);
    while let Some(start) = inference.waiting.pop_first() {
        inference.run_block(start);
    }
    if has_subroutines {
        inference.check_recursion();
        inference.check_unreachable_ends();
    }
    let mut found = inference.found;
    found.max_stack = count_u16(inference.deepest, "stack slots")?;
    if has_subroutines || found.mistake.is_some() {
        found.has_frames = false;
        found.kept = method.code.iter().map(|instruction| !instruction.is_marker()).collect();
    }
    Ok(found)
}

fn parameters<'a>(class: &'a Class, method: &'a Method, names: &mut Names<'a>) -> Vec<Type> {
    let mut locals = match &*method.name {
        "<init>" if &*class.name != descriptor::OBJECT => vec![Type::UninitialisedThis],
        name if name == "<clinit>" || method.access.contains(Access::STATIC) => Vec::new(),
        _ => vec![names.object(&*class.name)],
    };
    for parameter in descriptor::split_method(&method.descriptor).unwrap_or_default().0 {
        let ty = names.of_descriptor(parameter);
        locals.push(ty);
        locals.extend(ty.is_wide().then_some(Type::UpperHalf));
    }
    locals
}

fn slots_used(method: &Method) -> usize {
    let in_code = method.code.iter().filter_map(Instruction::local);
    let in_code = in_code.map(|(kind, slot)| usize::from(slot) + usize::from(kind.slots()));
    let named =
        method.variables.iter().map(|it| usize::from(it.slot) + descriptor::slots(&it.descriptor));
    in_code.chain(named).max().unwrap_or(0)
}

fn block_starts(method: &Method, labels: &Labels) -> Vec<bool> {
    let mut starts = vec![false; method.code.len() + 1];
    let mut after_jump = true;
    for (position, instruction) in method.code.iter().enumerate().filter(|(_, it)| !it.is_marker())
    {
        starts[position] |= after_jump || matches!(instruction, Instruction::Jsr(_));
        after_jump = false;
        for target in instruction.targets() {
            starts[labels.position(target)] = true;
            after_jump = true;
        }
    }
    for label in method.handlers.iter().flat_map(|it| [it.start, it.end, it.handler]) {
        starts[labels.position(label)] = true;
    }
    starts
}

impl<'a> Inference<'a, '_> {
    fn next_instruction(&self, from: usize) -> usize {
        from + self.method.code[from..].iter().take_while(|it| it.is_marker()).count()
    }

    fn run_block(&mut self, start: usize) {
        let (method, labels) = (self.method, self.labels);
        let covers =
            |it: &&Handler| (labels.position(it.start)..labels.position(it.end)).contains(&start);
        let handlers: Vec<&Handler> = method.handlers.iter().filter(covers).collect();
        self.state = self.found.states[start].as_deref().cloned().unwrap_or_default();
        self.position = start;
        let mut locals_are_new = true;
        loop {
            let instruction = &method.code[self.position];
            self.found.kept[self.position] = true;
            if locals_are_new {
                self.flow_to_handlers(&handlers);
            }
            self.step(instruction);
            locals_are_new = instruction.local().is_some();
            // HotSpot checks handlers against the locals that a constructor call leaves as well.
            if matches!(instruction, Instruction::Invoke(InvokeKind::Special, _)) {
                self.flow_to_handlers(&handlers);
            }
            instruction.targets().for_each(|target| self.flow_to(labels.position(target)));
            if !instruction.falls_through() || matches!(instruction, Instruction::Jsr(_)) {
                return;
            }
            let next = self.next_instruction(self.position + 1);
            if next == method.code.len() || self.starts_block[next] {
                return self.flow_to(next);
            }
            self.position = next;
        }
    }

    fn step(&mut self, instruction: &'a Instruction) {
        // No instruction takes more slots than this, so the stack before it can be rebuilt.
        const MAX_POPPED: usize = 256;
        let floor = self.state.stack.len().saturating_sub(MAX_POPPED);
        let top = self
            .found
            .mistake
            .is_none()
            .then(|| SmallVec::<[Type; 8]>::from_slice(&self.state.stack[floor..]));
        self.execute(instruction);
        self.deepest = self.deepest.max(self.state.stack.len());
        if let (Some(kind), Some(top)) = (self.fault.take(), top) {
            let before = [&self.state.stack[..floor], &top].concat();
            self.report(self.position, kind, &before);
        }
    }

    fn report(&mut self, position: usize, kind: ErrorKind, stack: &[Type]) {
        let stack = self.found.names.describe_stack(stack);
        self.found.mistake.get_or_insert(Mistake { position, kind, stack });
    }

    fn flow_to_handlers(&mut self, handlers: &[&'a Handler]) {
        for handler in handlers {
            // The verifier that reads frames has further rules for these, which the older one lacks.
            self.found.has_frames &= !self.state.this_is_uninitialised;
            let thrown = self.found.names.object(handler.class.as_deref().unwrap_or(THROWABLE));
            let stack = std::mem::replace(&mut self.state.stack, vec![thrown]);
            self.deepest = self.deepest.max(1);
            self.flow_to(self.labels.position(handler.handler));
            self.state.stack = stack;
        }
    }

    /// Merges the state in hand into that of the block at `target`.
    fn flow_to(&mut self, target: usize) {
        let target = self.next_instruction(target);
        let (state, names) = (&self.state, &self.found.names);
        let Some(known) = self.found.states.get_mut(target) else {
            return self.report(self.position, ErrorKind::FallsOffEnd, &state.stack.clone());
        };
        let mut changed = known.is_none();
        let known = known.get_or_insert_with(|| Box::new(state.clone()));
        let clashes = |(a, b): (&Type, &Type)| a != b && names.merge(*a, *b) == Type::Top;
        if known.stack.len() != state.stack.len()
            || known.stack.iter().zip(&state.stack).any(clashes)
        {
            let kind = ErrorKind::StacksDiffer(names.describe_stack(&known.stack));
            return self.report(target, kind, &state.stack.clone());
        }
        if let Some(stack) = merged(names, &known.stack, &state.stack) {
            (known.stack, changed) = (stack, true);
        }
        if !Rc::ptr_eq(&known.locals, &state.locals)
            && let Some(locals) = merged(names, &known.locals, &state.locals)
        {
            (known.locals, changed) = (Rc::new(locals), true);
        }
        if let Some(calls) = merged_calls(&known.calls, &state.calls) {
            (known.calls, changed) = (calls, true);
        }
        if state.this_is_uninitialised && !known.this_is_uninitialised {
            (known.this_is_uninitialised, changed) = (true, true);
        }
        // A frame can say that `this` is uninitialised only by holding it in a local.
        self.found.has_frames &=
            !known.this_is_uninitialised || known.locals.contains(&Type::UninitialisedThis);
        if changed {
            self.waiting.insert(target);
        }
    }
}

/// The merge of two lists of slots, if it differs from the first.
fn merged(names: &Names<'_>, known: &[Type], arriving: &[Type]) -> Option<Vec<Type>> {
    let slots = known.iter().zip(arriving).map(|(a, b)| names.merge(*a, *b));
    (!slots.clone().eq(known.iter().copied())).then(|| slots.collect())
}
