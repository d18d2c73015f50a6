//! Removes the guard from `if x { ... }` where the body does nothing when `x` is 0.
//!
//! Solved loops look like that, and their guards are badly predicted. But the body must not fail
//! where it would have been skipped. So a guard goes only if each cell is in range, or if the
//! program would fail anyway before it next reads, writes or loops. Where only an edge of the
//! array is in the way, a test of the index, which is well predicted, goes before the guard.

use rustc_hash::FxHashMap;

use super::algebra::Effect;
use super::place::{Cell, MAX_OFFSET, Place, Places};
use super::span::Spans;
use crate::ir::walk::each_stmt;
use crate::ir::{BinaryOp, Block, Check, Element, Expr, Function, Stmt, StmtKind, Var};

/// A longer body is worth skipping, even at the price of a mispredicted branch.
const MAX_BODY_STATEMENTS: usize = 8;

/// With `exact_errors`, no run-time error may move to another line.
pub fn remove(function: &mut Function, exact_errors: bool) {
    let lengths = fixed_lengths(function);
    let remover = Remover { places: Places::new(function), lengths, exact_errors };
    remover.block(&mut function.body, Spans::default(), Spans::default());
}

/// The arrays that are either empty or of one known length.
fn fixed_lengths(function: &Function) -> FxHashMap<Var, Option<i32>> {
    let mut lengths = FxHashMap::default();
    each_stmt(&function.body, &mut |stmt| {
        if let StmtKind::Assign(var, value) = &stmt.kind
            && function.type_of(*var).is_array()
        {
            let length = match value {
                Expr::New(_, sizes) if var.index() >= function.param_count => sizes[0].as_const(),
                _ => None,
            };
            lengths.entry(*var).and_modify(|known| *known = None).or_insert(length);
        }
    });
    lengths
}

struct Remover {
    places: Places,
    lengths: FxHashMap<Var, Option<i32>>,
    exact_errors: bool,
}

impl Remover {
    /// `behind` holds cells known to be in range before the block, and `ahead` cells that are
    /// accessed right after it. Returns those known to be in range after it.
    fn block(&self, block: &mut Block, mut behind: Spans, mut ahead: Spans) -> Spans {
        let mut aheads = Vec::new();
        for stmt in block.iter().rev() {
            if matches!(stmt.kind, StmtKind::If { .. }) {
                aheads.push(ahead.clone());
            }
            self.step_back(stmt, &mut ahead);
        }
        for mut stmt in std::mem::replace(block, Block::with_capacity(block.len())) {
            let mut own = Spans::default();
            self.add_certain(&stmt, &mut own);
            behind.add_all(&own);
            behind.trim();
            match &mut stmt.kind {
                StmtKind::If { condition, then, otherwise } => {
                    let ahead = aheads.pop().unwrap_or_default();
                    self.block(then, behind.clone(), ahead.clone());
                    self.block(otherwise, behind.clone(), ahead.clone());
                    let mut safe = behind.clone();
                    safe.add_all(&ahead);
                    if otherwise.is_empty() && self.unguard(condition, then, &safe) {
                        block.push(StmtKind::Eval(condition.take()).at(stmt.line));
                        block.append(then);
                        continue;
                    }
                    if !is_quiet(&stmt) {
                        behind = Spans::default();
                    }
                }
                StmtKind::While { body, .. } => {
                    let ahead = if self.exact_errors { Spans::default() } else { own.clone() };
                    self.block(body, own.clone(), ahead);
                    behind = own;
                }
                StmtKind::Assign(var, _) => match (*var, stmt.kind.as_advance()) {
                    (_, Some((var, step))) => behind.follow(var, step),
                    (var, None) => behind.forget(var),
                },
                StmtKind::Switch { .. } | StmtKind::Labelled(..) => {
                    stmt.each_block_mut(|inner| {
                        _ = self.block(inner, behind.clone(), Spans::default())
                    });
                    behind = Spans::default();
                }
                _ => {}
            }
            block.push(stmt);
        }
        behind
    }

    /// Turns the cells accessed right after the statement into those accessed from its start.
    fn step_back(&self, stmt: &Stmt, ahead: &mut Spans) {
        let mut acts = self.exact_errors;
        stmt.each_expr(|expr| acts |= expr.has_action());
        match (&stmt.kind, stmt.kind.as_advance()) {
            _ if acts => return *ahead = Spans::default(),
            (_, Some((var, step))) => ahead.follow(var, step.wrapping_neg()),
            (StmtKind::Assign(var, _), _) => ahead.forget(*var),
            _ if is_quiet(stmt) => {}
            _ => *ahead = Spans::default(),
        }
        self.add_certain(stmt, ahead);
        ahead.trim();
    }

    /// Adds the cells that the statement's own expressions are sure to check.
    fn add_certain(&self, stmt: &Stmt, spans: &mut Spans) {
        fn visit(expr: &Expr, found: &mut impl FnMut(&Element)) {
            match expr {
                Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => visit(&operands[0], found),
                Expr::Choice(operands) => visit(&operands[0], found),
                _ => expr.each_operand(|operand| visit(operand, found)),
            }
            if let Expr::Element(element) = expr {
                found(element);
            }
        }
        let mut found = |element: &Element| {
            if let Some(cell) =
                self.places.cell(element).filter(|_| element.check != Check::Lenient)
            {
                spans.add(cell);
            }
        };
        stmt.each_expr(|expr| visit(expr, &mut found));
        if let StmtKind::Store(element, _) = &stmt.kind {
            found(element);
        }
    }

    /// Returns whether the body may run without its guard. If only an edge of the array is in
    /// the way, it may weaken the guard instead.
    fn unguard(&self, condition: &mut Expr, body: &Block, safe: &Spans) -> bool {
        let is_short = body.len() <= MAX_BODY_STATEMENTS && body.iter().all(is_simple);
        let mut effect = Effect::default();
        if !is_short
            || effect.run_guarded(&self.places, condition, body).is_none()
            || effect.lenient
        {
            return false;
        }
        if safe.contains_all(&effect.doubtful) {
            return true;
        }
        if let Some(Place::Cell(tested)) = self.places.place(condition)
            && body.iter().any(|stmt| self.stores_to(stmt, tested))
            && let Some(away) = self.away_from_edge(tested, &effect.doubtful, safe)
        {
            *condition = Expr::binary(BinaryOp::Or, away, condition.take());
        }
        false
    }

    fn stores_to(&self, stmt: &Stmt, cell: Cell) -> bool {
        matches!(&stmt.kind, StmtKind::Store(element, _) if self.places.cell(element) == Some(cell))
    }

    /// A comparison under which the `needed` cells are in range if the `safe` ones are.
    fn away_from_edge(&self, tested: Cell, needed: &Spans, safe: &Spans) -> Option<Expr> {
        let length = (*self.lengths.get(&tested.array)?)
            .filter(|n| (0..i32::MAX - 2 * MAX_OFFSET).contains(n))?;
        let mut beyond = needed.ends().filter(|cell| !safe.contains(*cell));
        let mut edge = beyond.next().filter(|cell| cell.is_beside(tested))?;
        for other in beyond {
            // The ends come lowest first, and both may lie on the same side.
            if !other.is_beside(tested)
                || (other.offset > tested.offset) != (edge.offset > tested.offset)
            {
                return None;
            }
            if other.offset > tested.offset {
                edge = other;
            }
        }
        Some(if edge.offset > tested.offset {
            Expr::binary(BinaryOp::Lt, edge.index(), Expr::Const(length))
        } else {
            Expr::binary(BinaryOp::Ge, edge.index(), Expr::Const(0))
        })
    }
}

fn is_simple(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Assign(..) | StmtKind::Store(..) | StmtKind::Eval(_))
}

/// Whether the statement only stores to cells, so that it surely ends and moves no pointer.
fn is_quiet(stmt: &Stmt) -> bool {
    let only_stores = |stmt: &Stmt| {
        let mut quiet = matches!(stmt.kind, StmtKind::Store(..) | StmtKind::Eval(_));
        stmt.each_expr(|expr| quiet &= !expr.has_action());
        quiet
    };
    match &stmt.kind {
        StmtKind::If { then, otherwise, .. } => then.iter().chain(otherwise).all(only_stores),
        _ => only_stores(stmt),
    }
}
