//! The ways through one iteration of a loop, each with the tests that choose it and what it does.
//!
//! A path starts at the top of the body and ends once the condition has been found true again. It
//! goes through an inner loop at most once, or a few times if that only moves. Any path that is
//! found is right, but not all are found: one that jumps, calls, or has input or output is dropped,
//! and so are all but the first few.

use crate::analysis::{Aliases, Place, Polynomial, SymbolicState};
use crate::ir::walk::each_stmt_mut;
use crate::ir::{BinaryOp, Expr, Stmt, StmtKind, Type, UnaryOp, Var, Width};

/// These bound the work for each statement.
const MAX_PATHS: usize = 16;
const MAX_TESTS: usize = 12;
const MAX_SCAN_ITERATIONS: usize = 3;

/// That a polynomial over the places' values at the start of the iteration is zero, or is not.
#[derive(Clone, PartialEq)]
pub struct Test {
    pub value: Polynomial,
    pub is_zero: bool,
}

/// All its places are equally wide, and its polynomials are right in that many bits.
#[derive(Clone, Default)]
pub struct Path {
    pub state: SymbolicState,
    pub tests: Vec<Test>,
    /// Conditions that hold on the path, cannot fail, and read nothing that it changes.
    pub given: Vec<Expr>,
    /// How far the pointer is from where it started. Cells keep the names that they had there.
    moved: i32,
}

pub struct PathFinder<'a> {
    aliases: &'a Aliases,
    pointer: Option<Var>,
    pub width: Width,
}

impl<'a> PathFinder<'a> {
    pub fn new(aliases: &'a Aliases, condition: &Expr) -> Self {
        let mut tested = None;
        condition.each_node(&mut |node| tested = aliases.place(node).or(tested));
        let pointer = match tested {
            Some(Place::Cell(cell)) => cell.base.filter(|base| aliases.type_of(*base) == Type::INT),
            _ => None,
        };
        Self { aliases, pointer, width: tested.map_or(Width::I32, |place| aliases.width(place)) }
    }

    /// The paths that leave the pointer where it was.
    pub fn paths(&self, condition: &Expr, body: &[Stmt]) -> Vec<Path> {
        let ends = self.block(vec![Path::default()], body);
        let back = ends.into_iter().filter(|path| path.moved == 0);
        let again = back.filter_map(|path| self.assume(path, condition, true));
        again.filter(|path| self.is_uniform(path)).collect()
    }

    fn block(&self, paths: Vec<Path>, stmts: &[Stmt]) -> Vec<Path> {
        stmts.iter().fold(paths, |paths, stmt| {
            let mut after = if paths.is_empty() { paths } else { self.statement(paths, stmt) };
            after.truncate(MAX_PATHS);
            after
        })
    }

    fn statement(&self, mut paths: Vec<Path>, stmt: &Stmt) -> Vec<Path> {
        let assuming = |paths: Vec<Path>, condition, truth| -> Vec<Path> {
            paths.into_iter().filter_map(|path| self.assume(path, condition, truth)).collect()
        };
        match &stmt.kind {
            StmtKind::If { condition, then, otherwise } => {
                // A solved loop needs no test, since it does nothing where it is not entered.
                let mut after: Vec<_> = paths.extract_if(.., |it| self.run(it, stmt)).collect();
                after.extend(self.block(assuming(paths.clone(), condition, true), then));
                after.extend(self.block(assuming(paths, condition, false), otherwise));
                after
            }
            StmtKind::While { condition, body } => {
                let is_scan = matches!(&body[..], [only] if only.kind.as_advance().is_some());
                let mut after = assuming(paths.clone(), condition, false);
                for _ in 0..if is_scan { MAX_SCAN_ITERATIONS } else { 1 } {
                    paths = self.block(assuming(paths, condition, true), body);
                    after.extend(assuming(paths.clone(), condition, false));
                }
                after
            }
            StmtKind::Labelled(_, body) => self.block(paths, body),
            _ => {
                paths.retain_mut(|path| self.run(path, stmt));
                paths
            }
        }
    }

    /// Returns whether the statement could be added to the path's state.
    fn run(&self, path: &mut Path, stmt: &Stmt) -> bool {
        match (&stmt.kind, stmt.kind.as_advance()) {
            (_, Some((var, step))) if Some(var) == self.pointer => {
                path.moved = path.moved.wrapping_add(step);
                true
            }
            _ if !self.is_straight(stmt) => false,
            _ if path.moved == 0 => path.state.run(self.aliases, stmt).is_some(),
            _ => {
                let mut renamed = [stmt.clone()];
                each_stmt_mut(&mut renamed, &mut |stmt| {
                    stmt.each_expr_mut(|expr| self.rename(expr, path.moved));
                });
                path.state.run(self.aliases, &renamed[0]).is_some()
            }
        }
    }

    /// Whether it is an assignment, or an `if` around some, and leaves the pointer alone.
    fn is_straight(&self, stmt: &Stmt) -> bool {
        let is_plain = |stmt: &Stmt| match stmt.kind {
            StmtKind::Assign(var, _) => Some(var) != self.pointer,
            _ => stmt.kind.is_simple(),
        };
        match &stmt.kind {
            StmtKind::If { then, otherwise, .. } => {
                otherwise.is_empty() && then.iter().all(is_plain)
            }
            _ => is_plain(stmt),
        }
    }

    /// Puts the expression in terms of the pointer's value at the start of the iteration.
    fn rename(&self, expr: &mut Expr, moved: i32) {
        match expr.as_var_plus() {
            Some((var, offset)) if Some(var) == self.pointer => {
                *expr = Expr::Var(var).plus(offset.wrapping_add(moved));
            }
            _ => expr.each_operand_mut(|operand| self.rename(operand, moved)),
        }
    }

    /// The path on which the condition has this truth, if there can be one.
    fn assume(&self, mut path: Path, condition: &Expr, truth: bool) -> Option<Path> {
        let (left, right, is_zero) = match (condition, condition.as_binary()) {
            (Expr::Unary(UnaryOp::Not, operand), _) => return self.assume(path, operand, !truth),
            _ if self.is_about_position(condition) => {
                let mut given = condition.clone();
                self.rename(&mut given, path.moved);
                if !path.given.contains(&given) {
                    path.given.push(given);
                }
                return (truth && path.given.len() <= MAX_TESTS).then_some(path);
            }
            (_, Some((BinaryOp::And, left, right))) if truth => {
                return self.assume(self.assume(path, left, true)?, right, true);
            }
            (_, Some((BinaryOp::Eq, left, right))) => (left, right, truth),
            (_, Some((BinaryOp::Ne, left, right))) => (left, right, !truth),
            _ => (condition, &Expr::Const(0), !truth),
        };
        let value = self.whole_value(&mut path, left)?.minus(self.whole_value(&mut path, right)?);
        path.add(Test { value: value.wrapped(self.width), is_zero })?;
        (path.tests.len() <= MAX_TESTS).then_some(path)
    }

    /// Whether it only compares the pointer with constants and lengths, as a test of range does.
    fn is_about_position(&self, condition: &Expr) -> bool {
        let is_other =
            |var: &Var| Some(*var) != self.pointer && !self.aliases.type_of(*var).is_array();
        condition.as_const().is_none()
            && condition.is_removable()
            && !condition.any_node(|node| match node {
                Expr::Var(var) => is_other(var),
                _ => matches!(node, Expr::Element(_)),
            })
    }

    /// The expression's value, if it has no bits beyond the iteration's width.
    fn whole_value(&self, path: &mut Path, expr: &Expr) -> Option<Polynomial> {
        let fits = self.width == Width::I32
            || self
                .aliases
                .place(expr)
                .is_some_and(|place| self.aliases.width(place) == self.width)
            || expr.as_const().is_some_and(|value| self.width.wrap(value) == value);
        let mut renamed = fits.then(|| expr.clone())?;
        self.rename(&mut renamed, path.moved);
        path.state.evaluate(self.aliases, &renamed, self.width)
    }

    fn is_uniform(&self, path: &Path) -> bool {
        let assigned = path.state.values.iter().map(|(place, _)| *place);
        path.reads().chain(assigned).all(|place| self.aliases.width(place) == self.width)
    }
}

impl Path {
    /// `None` if the test cannot come out so on this path.
    pub fn add(&mut self, test: Test) -> Option<()> {
        let earlier = self.tests.iter().find(|own| own.value == test.value).map(|own| own.is_zero);
        match test.value.as_constant().map(|value| value == 0).or(earlier) {
            Some(is_zero) => (is_zero == test.is_zero).then_some(()),
            None => {
                self.tests.push(test);
                Some(())
            }
        }
    }

    /// Whether anything on the path depends on the variable.
    pub fn mentions(&self, var: Var) -> bool {
        self.reads().any(|place| place == Place::Var(var))
            || self.state.reach.ends().any(|cell| cell.depends_on(var))
            || self.given.iter().any(|condition| condition.mentions(var))
    }

    /// The places whose values at the start matter.
    pub fn reads(&self) -> impl Iterator<Item = Place> {
        let values = self.state.values.iter().map(|(_, value)| value);
        values.chain(self.tests.iter().map(|test| &test.value)).flat_map(Polynomial::places)
    }
}
