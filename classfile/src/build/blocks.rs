//! Blocks, `if` and loops, and the nesting that all constructs share.

use std::panic::Location;

use super::exceptions::Try;
use super::scopes::Scope;
use super::switches::Switch;
use super::{CodeBuilder, Entry};
use crate::{ErrorKind, Label};

/// The labels of a [`loop_`](CodeBuilder::loop_).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Loop {
    /// Where `continue` jumps to: the loop's [`step`](CodeBuilder::step), or else its start.
    pub next: Label,
    /// Where `break` jumps to.
    pub end: Label,
}

/// A construct whose closure is running.
#[derive(Debug)]
pub struct Block {
    construct: Construct,
    scope: Scope,
}

#[derive(Debug)]
pub enum Construct {
    Plain,
    /// The label of the `otherwise` part until that starts, and the label of the end.
    If(Option<Label>, Label),
    /// The label of the `step` part until that starts.
    Loop(Option<Label>),
    Switch(Switch),
    Try(Try),
}

impl CodeBuilder {
    /// A scope for variables. `body` gets the label of its end, to leave it early.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Z)V", |code| {
    ///     let is_quiet = code.parameter(0, "quiet");
    ///     code.block(|code, end| {
    ///         code.load(&is_quiet);
    ///         code.jump_if(end);
    ///         code.invoke_static("java/lang/Thread", "dumpStack", "()V");
    ///     });
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn block<R>(&mut self, body: impl FnOnce(&mut Self, Label) -> R) -> R {
        let end = self.label();
        let outcome = self.scoped(|code| body(code, end));
        self.land(end);
        outcome
    }

    /// Pops a boolean. If it is true, runs `body` up to [`otherwise`](Self::otherwise); if it is
    /// false, runs the rest. Both parts may leave a value, as in Java's `?:`.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Z)Ljava/lang/String;", |code| {
    ///     let answer = code.parameter(0, "answer");
    ///     code.load(&answer);
    ///     code.if_(|code| {
    ///         code.constant("yes");
    ///         code.otherwise();
    ///         code.constant("no");
    ///     });
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn if_<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_unless(otherwise);
        let (outcome, construct) = self.nested(Construct::If(Some(otherwise), end), body);
        if let Construct::If(Some(unplaced), _) = construct {
            self.land(unplaced);
        }
        self.land(end);
        outcome
    }

    /// Starts the `else` part of an [`if_`](Self::if_), or the `default` part of a
    /// [`switch`](Self::switch).
    #[doc(alias = "else", alias = "default")]
    #[track_caller]
    pub fn otherwise(&mut self) {
        match self.innermost() {
            Some(Construct::Switch(switch)) if switch.default.is_none() => self.start_default(),
            Some(Construct::If(unplaced, end)) if unplaced.is_some() => {
                let (otherwise, end) = (unplaced.take(), *end);
                self.end_part();
                self.jump(end);
                self.land(otherwise.unwrap_or(end));
            }
            _ => self.misplaced("`otherwise` stands once, directly inside `if_` or `switch`"),
        }
    }

    /// Repeats `body` until it jumps out. A test at its start makes a `while` loop, and one after
    /// [`step`](Self::step) a `do` loop.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.constant(0); // for (int i = 0; i < 10; i++) Thread.yield();
    ///     let i = code.variable("i", &Type::Int);
    ///     code.loop_(|code, each| {
    ///         code.load(&i);
    ///         code.constant(10);
    ///         code.compare(Comparison::Lt, &Type::Int);
    ///         code.jump_unless(each.end);
    ///         code.invoke_static("java/lang/Thread", "yield", "()V");
    ///         code.step();
    ///         code.increment(&i, 1);
    ///     });
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[doc(alias = "while", alias = "for")]
    #[track_caller]
    pub fn loop_<R>(&mut self, body: impl FnOnce(&mut Self, Loop) -> R) -> R {
        self.flush();
        let (was_reachable, position) = (self.is_reachable, self.entries.len());
        let (start, labels) = (self.mark(), Loop { next: self.label(), end: self.label() });
        let (outcome, construct) =
            self.nested(Construct::Loop(Some(labels.next)), |code| body(code, labels));
        self.jump(start);
        if let Construct::Loop(Some(unplaced)) = construct {
            let entry = Entry { instruction: unplaced.into(), origin: Location::caller() };
            self.entries.insert(position, entry);
        }
        // A loop that is entered only in its middle was written as if its start could not run, so
        // the jumps there have not been noted.
        if !was_reachable && [start, labels.next].iter().any(|it| self.targets.contains(it)) {
            let jumps = self.entries[position..].iter().flat_map(|it| it.instruction.targets());
            self.targets.extend(jumps);
        }
        self.land(labels.end);
        outcome
    }

    /// Starts the last part of a [`loop_`](Self::loop_), which a jump to [`Loop::next`] does not
    /// skip: the `i++` of a `for` loop.
    #[track_caller]
    pub fn step(&mut self) {
        let unplaced = match self.innermost() {
            Some(Construct::Loop(next)) => next.take(),
            _ => None,
        };
        let Some(next) = unplaced else {
            return self.misplaced("`step` stands once, directly inside `loop_`");
        };
        self.end_part();
        self.land(next);
    }

    /// Runs `body` in a scope of its own.
    #[track_caller]
    pub(super) fn scoped<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        self.nested(Construct::Plain, body).0
    }

    /// Runs `body` inside a construct, and gives that back as the parts have left it.
    #[track_caller]
    pub(super) fn nested<R>(
        &mut self,
        construct: Construct,
        body: impl FnOnce(&mut Self) -> R,
    ) -> (R, Construct) {
        let scope = self.locals.scope();
        self.blocks.push(Block { construct, scope });
        let outcome = body(self);
        self.close_scope(scope);
        (outcome, self.blocks.pop().map_or(Construct::Plain, |block| block.construct))
    }

    pub(super) fn innermost(&mut self) -> Option<&mut Construct> {
        self.blocks.last_mut().map(|block| &mut block.construct)
    }

    /// Ends the current part of the innermost construct, and its variables.
    #[track_caller]
    pub(super) fn end_part(&mut self) {
        self.flush();
        if let Some(Block { scope, .. }) = self.blocks.last() {
            self.close_scope(*scope);
        }
    }

    #[track_caller]
    pub(super) fn misplaced(&mut self, rule: &'static str) {
        self.fail(ErrorKind::Misuse(rule));
    }
}
