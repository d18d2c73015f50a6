//! "Check once, then run free": tests before a loop, a fast form for when they hold, and the
//! original for when they do not.

use crate::analysis::{Count, Footprint, Places, RangeTest, Sweep};
use crate::ir::BinaryOp::{Ge, Gt, Le, Lt};
use crate::ir::walk::{any_stmt, each_stmt_mut};
use crate::ir::{Block, Check, Expr, Function, Label, Stmt, StmtKind, Var};
use crate::opt::values::negation;

/// The statements before a fast form. None may change anything but variables of their own.
pub struct Preamble {
    failed: Label,
    stmts: Block,
    pub line: u32,
}

impl Preamble {
    pub fn new(function: &mut Function, line: u32) -> Self {
        Self { failed: function.add_label(), stmts: Block::new(), line }
    }

    pub fn set(&mut self, var: Var, value: Expr) {
        self.stmts.push(var.set(value).at(self.line));
    }

    pub fn require(&mut self, condition: Expr) {
        if condition.as_const().is_none_or(|value| value == 0) {
            let leave = vec![StmtKind::Exit(self.failed).at(self.line)];
            let test = StmtKind::when(negation(condition), leave).at(self.line);
            if !self.stmts.contains(&test) {
                self.stmts.push(test);
            }
        }
    }

    /// Requires that a loop whose counter starts at `start` has a round, and ends without wrapping.
    /// Its bound is evaluated once, which fails where the loop's first test would. `first` and `last`
    /// get the counter's values in those rounds.
    pub fn sweep(
        &mut self,
        counted: &Count,
        start: Expr,
        bound: Expr,
        [first, last]: [Var; 2],
    ) -> Sweep {
        self.set(first, start);
        self.set(last, bound);
        self.require_end(counted, [first, last])
    }

    /// As [`Preamble::sweep`], from the counter's present value. A loop of fewer than about this many
    /// rounds is left to the original, after a single test.
    pub fn long_sweep(&mut self, counted: &Count, rounds: i32, [first, last]: [Var; 2]) -> Sweep {
        self.set(first, counted.counter.get());
        self.set(last, counted.bound.clone());
        let (low, high) = if counted.step > 0 { (first, last) } else { (last, first) };
        self.require((high.get() - low).with(Ge, rounds * counted.step.abs()));
        self.require_end(counted, [first, last])
    }

    /// `last` holds the bound, and gets the counter's last value.
    fn require_end(&mut self, counted: &Count, [first, last]: [Var; 2]) -> Sweep {
        let (counter, step) = (counted.counter, counted.step);
        let sweep = Sweep { counter, step, first, last };
        self.require(counted.enters(first.get(), last.get()));
        if !counted.inclusive {
            self.set(last, counted.limit(last.get()));
        }
        if step.abs() > 1 {
            self.require(sweep.extent().with(Ge, 0));
            self.set(last, first.get() + sweep.extent() / step.abs() * step);
        }
        if counted.inclusive || step.abs() > 1 {
            self.require(match step {
                1.. => last.get().with(Le, i32::MAX - step),
                _ => last.get().with(Ge, i32::MIN - step),
            });
        }
        sweep
    }

    /// Requires that the statements cannot fail in any round of these sweeps, if a test can show that,
    /// and marks their accesses. `nest` is what the loops touch.
    pub fn require_safe(
        &mut self,
        places: &Places,
        nest: &Footprint<'_>,
        sweeps: Vec<Sweep>,
        stmts: &mut [Stmt],
    ) -> Option<()> {
        let mut test = RangeTest::new(sweeps);
        each_stmt_mut(stmts, &mut |stmt| {
            stmt.each_element_mut(|element| {
                element.check = Check::Trap;
                test.cover(places, nest, element);
            });
        });
        test.conditions().into_iter().for_each(|condition| self.require(condition));
        (!any_stmt(stmts, Stmt::may_fail)).then_some(())
    }

    /// The same for two values that the loops do not change, so that they can be evaluated here.
    pub fn require_safe_values(
        &mut self,
        places: &Places,
        nest: &Footprint<'_>,
        values: [Expr; 2],
    ) -> Option<[Expr; 2]> {
        let mut stmts = values.map(|value| StmtKind::Eval(value).at(self.line));
        self.require_safe(places, nest, Vec::new(), &mut stmts)?;
        let [StmtKind::Eval(first), StmtKind::Eval(second)] = stmts.map(|stmt| stmt.kind) else {
            return None;
        };
        Some([first, second])
    }

    /// A statement that runs `fast` if all the requirements hold, and otherwise `original`.
    pub fn choose(mut self, function: &mut Function, mut fast: Block, original: Stmt) -> Stmt {
        let (done, line) = (function.add_label(), self.line);
        fast.push(StmtKind::Exit(done).at(line));
        self.stmts.extend(fast);
        let attempt = StmtKind::Labelled(self.failed, self.stmts).at(line);
        StmtKind::Labelled(done, vec![attempt, original]).at(line)
    }

    /// A statement that runs `fast` if all the requirements hold, and then `original` in any case.
    pub fn before(mut self, fast: Block, original: Stmt) -> Stmt {
        self.stmts.extend(fast);
        let attempt = StmtKind::Labelled(self.failed, self.stmts).at(self.line);
        StmtKind::when(1.into(), vec![attempt, original]).at(self.line)
    }
}

/// The value just past the sweep's last, which does not wrap.
pub fn end(sweep: Sweep) -> Expr {
    sweep.last.get().plus(sweep.step.signum())
}

/// Whether the counter has yet to reach `end`.
pub fn is_before(sweep: Sweep, end: Expr) -> Expr {
    sweep.counter.get().with(if sweep.step > 0 { Lt } else { Gt }, end)
}

/// Runs rounds from the counter's present value up to `end`, in the shape that HotSpot counts.
pub fn rounds(sweep: Sweep, end: Expr, mut round: Block, line: u32) -> Stmt {
    round.push(StmtKind::advance(sweep.counter, sweep.step).at(line));
    StmtKind::While { condition: is_before(sweep, end), body: round }.at(line)
}

/// Offers `replace` each loop that may run many times, outermost first, and returns whether it has
/// taken any. `repeats` says whether that goes for the function's own outermost loops.
pub fn replace_loops(
    function: &mut Function,
    repeats: bool,
    replace: &mut impl FnMut(&mut Function, &Stmt) -> Option<Stmt>,
) -> bool {
    fn visit(
        block: &mut Block,
        repeats: bool,
        replace: &mut impl FnMut(&Stmt) -> Option<Stmt>,
    ) -> bool {
        let mut changed = false;
        for stmt in block {
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            match (is_loop && repeats).then(|| replace(stmt)).flatten() {
                Some(replacement) => (*stmt, changed) = (replacement, true),
                None => stmt
                    .each_block_mut(|inner| changed |= visit(inner, repeats || is_loop, replace)),
            }
        }
        changed
    }
    let mut body = std::mem::take(&mut function.body);
    let changed = visit(&mut body, repeats, &mut |stmt| replace(function, stmt));
    function.body = body;
    changed
}
