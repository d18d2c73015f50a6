//! `try`, `catch` and `finally`.
//!
//! The `finally` part is written once, taken out, and copied for each way to leave the other parts.
//! Those ways are found in the instructions, so it does not matter how they were emitted.
//!
//! ```text
//! start:    the try part;   goto done     the catch parts cover this
//!           a catch part;   goto done     `thrown` covers this too
//! thrown:   store; FINALLY; load; athrow
//! return:   store; FINALLY; load; return  one for each return, which jumps here instead
//! leave:    FINALLY; goto outside         one for each label outside that is jumped to
//! done:     FINALLY
//! ```
//!
//! No copy lies in a range of this `try`, so what it throws is not caught there. All lie in the range
//! of an outer `try`, which in turn finds their jumps and returns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Construct;
use super::values::RETURNS;
use super::{CodeBuilder, Entry, Local};
use crate::descriptor::THROWABLE;
use crate::{ErrorKind, Handler, Instruction, Kind, Label, LocalVariable, Op, Text, Type};

/// Far more than a method can hold. Each `finally` inside a `finally` multiplies the code.
const MAX_ENTRIES: usize = 1 << 19;

#[derive(Debug)]
pub struct Try {
    start: Label,
    /// The end of the try part, once that has ended.
    end: Option<Label>,
    done: Label,
    catches: Vec<Handler>,
    finally: Option<Finally>,
}

/// Where the `finally` part starts: among the entries, the handlers and the named variables.
#[derive(Debug)]
struct Finally {
    entries: usize,
    handlers: usize,
    variables: usize,
    /// The slot that keeps an exception or a result while the part runs.
    keeper: u16,
}

/// Code that has been taken out of the method.
struct Excerpt {
    entries: Vec<Entry>,
    handlers: Vec<Handler>,
    variables: Vec<LocalVariable>,
}

/// A way to leave, which must go on after the `finally` part.
enum Exit {
    /// This `athrow` or return, with the kind of value that it takes.
    End(Entry, Option<Kind>),
    Jump(Label),
}

fn placed(entries: &[Entry]) -> impl Iterator<Item = Label> {
    entries.iter().filter_map(|entry| match entry.instruction {
        Instruction::Label(label) => Some(label),
        _ => None,
    })
}

impl CodeBuilder {
    /// Runs `body`, which any number of [`catch`](Self::catch) parts and then one
    /// [`finally`](Self::finally) part may end. As in Java, the `finally` part runs however the
    /// others are left: at their end, by an exception, by a jump or by a return.
    ///
    /// An exception empties the stack, so keep nothing there across a `catch`. The try part and the
    /// `catch` parts may each leave a value.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Ljava/lang/String;)I", |code| {
    ///     let text = code.parameter(0, "text");
    ///     code.try_(|code| {
    ///         code.load(&text);
    ///         code.invoke_static("java/lang/Integer", "parseInt", "(Ljava/lang/String;)I");
    ///         code.return_();
    ///         let error = code.catch(["java/lang/NumberFormatException"], "error");
    ///         code.load(&error);
    ///         code.invoke_virtual("java/lang/Throwable", "printStackTrace", "()V");
    ///         code.finally();
    ///         code.invoke_static("java/lang/System", "gc", "()V");
    ///     });
    ///     code.constant(-1);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn try_<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        self.flush();
        let (position, start, done) = (self.entries.len(), self.mark(), self.label());
        let open = Try { start, end: None, done, catches: Vec::new(), finally: None };
        let (outcome, construct) = self.nested(Construct::Try(open), body);
        let Construct::Try(Try { catches, finally, .. }) = construct else { return outcome };
        self.flush();
        let Some(finally) = finally else {
            self.method.handlers.extend(catches);
            self.land(done);
            return outcome;
        };

        let excerpt = Excerpt {
            entries: self.entries.split_off(finally.entries),
            handlers: self.method.handlers.split_off(finally.handlers),
            variables: self.method.variables.split_off(finally.variables),
        };
        let exits = self.divert_exits(position, done);
        let thrown = self.mark();
        self.method.handlers.extend(catches);
        self.method.handlers.push(Handler { start, end: thrown, handler: thrown, class: None });
        let rethrow =
            Entry { instruction: Op::Athrow.into(), origin: std::panic::Location::caller() };
        self.leave(Exit::End(rethrow, Some(Kind::Reference)), &excerpt, finally.keeper);
        for (label, exit) in exits {
            self.push(label);
            self.leave(exit, &excerpt, finally.keeper);
        }
        self.push(done);
        self.copy(&excerpt);
        self.is_reachable &= self.targets.contains(&done);
        outcome
    }

    /// Starts the part of a [`try_`](Self::try_) that catches exceptions of any of these classes.
    /// Gives a variable that holds the exception; with several classes, its type is `Throwable`.
    #[track_caller]
    pub fn catch(
        &mut self,
        classes: impl IntoIterator<Item = impl Into<Text>>,
        name: &str,
    ) -> Local {
        let classes: Vec<Text> = classes.into_iter().map(Into::into).collect();
        if classes.is_empty() {
            self.misplaced("`catch` needs a class");
        }
        let ty = Type::class(if let [only] = &classes[..] { only } else { THROWABLE });
        let handler = self.label();
        if let Some(open) =
            self.next_part("`catch` stands directly inside `try_`, before `finally`")
        {
            let (start, end) = (open.start, open.end.unwrap_or(open.start));
            let catch = |class| Handler { start, end, handler, class: Some(class) };
            open.catches.extend(classes.into_iter().map(catch));
        }
        self.emit(handler);
        self.variable(name, &ty)
    }

    /// Starts the last part of a [`try_`](Self::try_), which always runs.
    #[track_caller]
    pub fn finally(&mut self) {
        if self.next_part("`finally` stands once, directly inside `try_`").is_none() {
            return;
        }
        let widest = if self.result.slots() == 2 { Type::Long } else { Type::Int };
        let finally = Finally {
            entries: self.entries.len(),
            handlers: self.method.handlers.len(),
            variables: self.method.variables.len(),
            keeper: self.allocate("", &widest).slot(),
        };
        if let Some(Construct::Try(open)) = self.innermost() {
            open.finally = Some(finally);
        }
        self.is_reachable = true;
        // Each copy follows other code, and so must state its line.
        if let Some(line) = self.line {
            self.push(Instruction::Line(line));
        }
    }

    /// Pops an exception and throws it.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()I", |code| {
    ///     code.new_object("java/lang/IllegalStateException", "()V", |_| {});
    ///     code.throw();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn throw(&mut self) {
        self.emit(Op::Athrow);
    }

    /// Adds a handler with labels of your own. Handlers are tried in the order in which they are
    /// added, and a [`try_`](Self::try_) adds its own when it ends.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     let (start, end) = (code.label(), code.label());
    ///     code.emit(start);
    ///     code.return_();
    ///     code.emit(end);
    ///     code.throw();
    ///     code.handler(Handler { start, end, handler: end, class: None });
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    pub fn handler(&mut self, handler: Handler) {
        self.method.handlers.push(handler);
    }

    /// Ends the try part or a catch part. If there is none to end, `rule` has been broken.
    #[track_caller]
    fn next_part(&mut self, rule: &'static str) -> Option<&mut Try> {
        let Some(&mut Construct::Try(Try { done, finally: None, .. })) = self.innermost() else {
            self.misplaced(rule);
            return None;
        };
        self.end_part();
        let here = self.mark();
        self.jump(done);
        let Construct::Try(open) = self.innermost()? else { return None };
        open.end.get_or_insert(here);
        Some(open)
    }

    /// Turns every return from `start` on, and every jump out of that code, into a jump to a new
    /// label. Gives those labels, each with what must happen there.
    fn divert_exits(&mut self, start: usize, done: Label) -> Vec<(Label, Exit)> {
        let mut entries = self.entries.split_off(start);
        let inside: FxHashSet<Label> = placed(&entries).chain([done]).collect();
        let (mut exits, mut detours) = (Vec::new(), FxHashMap::default());
        for entry in &mut entries {
            if let Some((kind, _)) =
                RETURNS.iter().find(|(_, op)| entry.instruction == (*op).into())
            {
                // Two returns cannot share a copy, as they may leave different stacks behind.
                let detour = self.label();
                exits.push((detour, Exit::End(entry.clone(), *kind)));
                entry.instruction = Instruction::Goto(detour);
            } else if !matches!(entry.instruction, Instruction::Jsr(_)) {
                entry.instruction.retarget(|target| match inside.contains(&target) {
                    true => target,
                    false => *detours.entry(target).or_insert_with(|| {
                        let detour = self.label();
                        exits.push((detour, Exit::Jump(target)));
                        detour
                    }),
                });
            }
        }
        self.entries.append(&mut entries);
        exits
    }

    #[track_caller]
    fn leave(&mut self, exit: Exit, finally: &Excerpt, keeper: u16) {
        match exit {
            Exit::Jump(target) => {
                self.copy(finally);
                self.push(Instruction::Goto(target));
            }
            Exit::End(end, kind) => {
                let keep = |access: fn(Kind, u16) -> Instruction| {
                    kind.map(|kind| Entry { instruction: access(kind, keeper), origin: end.origin })
                };
                self.entries.extend(keep(Instruction::Store));
                self.copy(finally);
                self.entries.extend(keep(Instruction::Load));
                self.entries.push(end);
            }
        }
    }

    /// Appends the excerpt, with new labels for those that it places.
    #[track_caller]
    fn copy(&mut self, excerpt: &Excerpt) {
        if self.entries.len() > MAX_ENTRIES || self.misuse.is_some() {
            return self.fail(ErrorKind::CodeTooLong);
        }
        let fresh: FxHashMap<Label, Label> =
            placed(&excerpt.entries).map(|label| (label, self.label())).collect();
        let rename = |label| *fresh.get(&label).unwrap_or(&label);
        for mut entry in excerpt.entries.iter().cloned() {
            match &mut entry.instruction {
                Instruction::Label(label) => *label = rename(*label),
                other => other.retarget(rename),
            }
            self.entries.push(entry);
        }
        self.method.handlers.extend(excerpt.handlers.iter().map(|it| Handler {
            start: rename(it.start),
            end: rename(it.end),
            handler: rename(it.handler),
            class: it.class.clone(),
        }));
        self.method.variables.extend(excerpt.variables.iter().map(|it| LocalVariable {
            range: it.range.map(|(start, end)| (rename(start), rename(end))),
            ..it.clone()
        }));
    }
}
