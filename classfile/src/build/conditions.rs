//! Booleans, and jumps that depend on them.
//!
//! The JVM can only jump on a comparison, not push its result. So the builder holds a condition
//! back until it sees the next call. A conditional jump then uses it directly, and anything else
//! first turns it into 0 or 1. The jumps of `&&` and `||` get their targets only then, which
//! textbooks call backpatching.

use std::mem::take;
use std::panic::Location;

use super::{CodeBuilder, Entry};
use crate::model::Origin;
use crate::{Comparison, Condition, Instruction, Kind, Label, Op, Type};

/// The target of a jump until it is known.
const UNPATCHED: Label = Label(u32::MAX);

/// A boolean that is not on the stack yet.
#[derive(Debug)]
pub struct Pending {
    /// What decides it on the path that has come to the end of the code.
    test: Test,
    /// The positions of the jumps that have already found it false, and of those that found it true.
    decided: [Vec<usize>; 2],
    origin: Origin,
}

#[derive(Clone, Copy, Debug)]
enum Test {
    Constant(bool),
    Holds(Condition),
}

impl Pending {
    #[track_caller]
    fn new(test: Test) -> Self {
        Self { test, decided: Default::default(), origin: Location::caller() }
    }
}

impl CodeBuilder {
    /// Pushes `true` or `false`.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()Z", |code| {
    ///     code.boolean(true);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn boolean(&mut self, value: bool) {
        self.flush();
        self.pending = Some(Pending::new(Test::Constant(value)));
    }

    /// Pops two values of this type, and pushes whether they compare so. As in Java, only `Ne` holds
    /// of NaN. References have only `Eq` and `Ne`, which ask whether they are the same.
    ///
    /// If a jump or [`if_`](Self::if_) follows, no boolean is made: the comparison itself jumps.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(D)Z", |code| {
    ///     let x = code.parameter(0, "x");
    ///     code.load(&x);
    ///     code.constant(0.0);
    ///     code.compare(Comparison::Lt, &Type::Double);
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn compare(&mut self, comparison: Comparison, ty: &Type) {
        use Comparison::{Eq, Le, Lt, Ne};
        self.flush();
        let condition = match (ty.kind(), comparison) {
            (Some(Kind::Int), _) if self.take_back(Instruction::Int(0)) => {
                Condition::Zero(comparison)
            }
            (Some(Kind::Int), _) => Condition::Ints(comparison),
            (Some(Kind::Reference), Eq | Ne) => {
                let is_null = self.take_back(Op::AconstNull.into());
                let equal = if is_null { Condition::Null } else { Condition::Same };
                if comparison == Eq { equal } else { equal.inverse() }
            }
            (None | Some(Kind::Reference), _) => return self.refuse("compare", "a number", ty),
            (Some(kind), _) => {
                // NaN must count as greater where "less" is asked, and as less where "greater" is.
                self.emit(match (kind, comparison) {
                    (Kind::Float, Lt | Le) => Op::Fcmpg,
                    (Kind::Float, _) => Op::Fcmpl,
                    (Kind::Double, Lt | Le) => Op::Dcmpg,
                    (Kind::Double, _) => Op::Dcmpl,
                    _ => Op::Lcmp,
                });
                Condition::Zero(comparison)
            }
        };
        self.pending = Some(Pending::new(Test::Holds(condition)));
    }

    /// Java's `!`: pops a boolean and pushes its opposite.
    #[track_caller]
    pub fn not(&mut self) {
        let mut condition = self.take_condition();
        condition.decided.reverse();
        condition.test = match condition.test {
            Test::Constant(value) => Test::Constant(!value),
            Test::Holds(holds) => Test::Holds(holds.inverse()),
        };
        self.pending = Some(condition);
    }

    /// Java's `&&`: if the boolean on the stack is true, replaces it with the one that `right`
    /// pushes. If it is false, that code does not run.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(ZZ)Z", |code| {
    ///     let (a, b) = (code.parameter(0, "a"), code.parameter(1, "b"));
    ///     code.load(&a); // a && !b
    ///     code.and(|code| {
    ///         code.load(&b);
    ///         code.not();
    ///     });
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn and<R>(&mut self, right: impl FnOnce(&mut Self) -> R) -> R {
        self.short_circuit(false, right)
    }

    /// Java's `||`: as [`and`](Self::and), but `right` runs only if the boolean is false.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "(Ljava/util/List;)Z", |code| {
    ///     let list = code.parameter(0, "list");
    ///     code.load(&list); // list == null || list.isEmpty()
    ///     code.null();
    ///     code.compare(Comparison::Eq, list.ty());
    ///     code.or(|code| {
    ///         code.load(&list);
    ///         code.invoke_interface("java/util/List", "isEmpty", "()Z");
    ///     });
    ///     code.return_();
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[track_caller]
    pub fn or<R>(&mut self, right: impl FnOnce(&mut Self) -> R) -> R {
        self.short_circuit(true, right)
    }

    /// Jumps to a label. With the labels of a [`loop_`](Self::loop_) this is `break` or `continue`.
    ///
    /// ```
    /// # use classfile::*;
    /// # let mut class = Class::new("A");
    /// class.build_method(Access::STATIC, "f", "()V", |code| {
    ///     code.loop_(|code, outer| {
    ///         code.loop_(|code, _| code.jump(outer.end));
    ///     });
    /// });
    /// # class.to_bytes_strict().unwrap();
    /// ```
    #[doc(alias = "break", alias = "continue", alias = "goto")]
    #[track_caller]
    pub fn jump(&mut self, target: Label) {
        self.emit(Instruction::Goto(target));
    }

    /// Pops a boolean, and jumps if it is true.
    #[track_caller]
    pub fn jump_if(&mut self, target: Label) {
        self.jump_when(true, target);
    }

    /// Pops a boolean, and jumps if it is false.
    #[track_caller]
    pub fn jump_unless(&mut self, target: Label) {
        self.jump_when(false, target);
    }

    #[track_caller]
    fn jump_when(&mut self, value: bool, target: Label) {
        let jumps = self.branch(value);
        self.patch(&jumps, target);
        if self.is_reachable {
            self.targets.insert(target);
        }
    }

    /// `decisive` is the value of the left operand that settles the result.
    #[track_caller]
    fn short_circuit<R>(&mut self, decisive: bool, right: impl FnOnce(&mut Self) -> R) -> R {
        let (mut settled, was_reachable) = (self.branch(decisive), self.is_reachable);
        let outcome = self.scoped(right);
        let mut condition = self.take_condition();
        let decided = &mut condition.decided[usize::from(decisive)];
        settled.append(decided);
        *decided = settled;
        self.pending = Some(condition);
        self.is_reachable |= was_reachable;
        outcome
    }

    /// Takes the boolean, and goes on here unless it has this value. Gives the positions of the
    /// jumps that are taken if it has, which the caller must patch.
    #[track_caller]
    fn branch(&mut self, value: bool) -> Vec<usize> {
        let Pending { test, mut decided, origin } = self.take_condition();
        let mut jumps = take(&mut decided[usize::from(value)]);
        let jump = match test {
            Test::Constant(known) => (known == value).then_some(Instruction::Goto(UNPATCHED)),
            Test::Holds(holds) if value => Some(Instruction::If(holds, UNPATCHED)),
            Test::Holds(holds) => Some(Instruction::If(holds.inverse(), UNPATCHED)),
        };
        if let Some(instruction) = jump {
            jumps.push(self.entries.len());
            self.entries.push(Entry { instruction, origin });
        }
        let others = &decided[usize::from(!value)];
        if !others.is_empty() {
            let here = self.label();
            self.patch(others, here);
            self.entries.push(Entry { instruction: here.into(), origin });
        }
        jumps
    }

    fn patch(&mut self, jumps: &[usize], target: Label) {
        jumps.iter().for_each(|at| self.entries[*at].instruction.retarget(|_| target));
    }

    /// The pending boolean, or else the one on the stack.
    #[track_caller]
    fn take_condition(&mut self) -> Pending {
        let on_stack = Pending::new(Test::Holds(Condition::Zero(Comparison::Ne)));
        self.pending.take().unwrap_or(on_stack)
    }

    /// Puts the pending boolean, if there is one, on the stack.
    pub(super) fn flush(&mut self) {
        use Instruction::{Goto, Int};
        let Some(Pending { test, ref decided, origin }) = self.pending else { return };
        let code = match test {
            Test::Constant(value) if decided.iter().all(Vec::is_empty) => {
                self.pending = None;
                vec![Int(value.into())]
            }
            _ => {
                let (jumps, if_false, end) = (self.branch(false), self.label(), self.label());
                self.patch(&jumps, if_false);
                vec![Int(1), Goto(end), if_false.into(), Int(0), end.into()]
            }
        };
        self.entries.extend(code.into_iter().map(|instruction| Entry { instruction, origin }));
    }

    /// Removes the last entry if it is this one.
    fn take_back(&mut self, instruction: Instruction) -> bool {
        self.entries.pop_if(|last| last.instruction == instruction).is_some()
    }
}
