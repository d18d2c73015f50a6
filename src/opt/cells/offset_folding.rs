//! Offset folding: folds the moves of a pointer into the subscripts that use it.
//!
//! ```text
//! p += 1; a[p] := 0; p += 1; a[p] := 7; p -= 2        a[p + 1] := 0; a[p + 2] := 7
//! ```
//!
//! A loop that ends where it started then never assigns its pointer, so the other passes can tell
//! its cells apart by their offsets.
//!
//! A move is not made, but owed: at each point, the pointer's value in the source is its value in
//! the new code plus a known constant, which is added wherever the pointer is read. Addition wraps
//! alike either way. What is owed must be the same wherever paths meet, so the difference is paid
//! at the end of each body and before each jump.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::analysis::MAX_OFFSET;
use crate::ir::walk::each_stmt;
use crate::ir::{
    BinaryOp, Block, Element, Expr, Function, Label, Stmt, StmtKind, Type, Var, falls_through,
};
use crate::opt::Editor;
use crate::tuning::INDEX_READS_PER_OTHER;

const MAX_POINTERS: usize = 4;

/// For each pointer, how far its value in the source is ahead of its value in the new code.
type Owed = [i32; MAX_POINTERS];

/// Where the pointer stands during a loop that tests a cell.
#[derive(Clone, Copy, PartialEq)]
enum Anchor {
    /// Wherever it was, so that cells keep their names in and around the loop.
    Anywhere,
    /// On that cell, which makes the test short and equal loops look equal.
    OnTestedCell,
}

pub fn run(editor: &mut Editor) {
    fold(editor.function, Anchor::Anywhere);
}

/// Also moves the pointer onto the cell that each loop tests.
pub fn run_and_anchor(editor: &mut Editor) {
    fold(editor.function, Anchor::OnTestedCell);
}

fn fold(function: &mut Function, anchor: Anchor) {
    let mut folder =
        Folder { pointers: pointers(function), anchor, at_label: FxHashMap::default() };
    folder.block(&mut function.body, &mut Owed::default());
}

/// The variables that move by constants, and are read mostly as subscripts.
fn pointers(function: &Function) -> Vec<Var> {
    #[derive(Clone, Default)]
    struct Uses {
        moves: u32,
        reads: u32,
        as_index: u32,
    }
    let mut uses = vec![Uses::default(); function.variables.len()];
    each_stmt(&function.body, &mut |stmt| match stmt.kind.as_advance() {
        Some((var, _)) => uses[var.index()].moves += 1,
        None => {
            stmt.each_node(|node| {
                if let Expr::Var(var) = node {
                    uses[var.index()].reads += 1;
                }
            });
            stmt.each_element(|element| {
                if let Some((var, _)) = element.index.as_var_plus() {
                    uses[var.index()].as_index += 1;
                }
            });
        }
    });
    let mut pointers: Vec<Var> = (0..uses.len() as u32).map(Var).collect();
    pointers.retain(|var| {
        let Uses { moves, reads, as_index } = uses[var.index()];
        // A narrow variable wraps where an index with an offset would not.
        function.type_of(*var) == Type::INT
            && moves > 0
            && as_index > 0
            && (reads - as_index) <= as_index / INDEX_READS_PER_OTHER
    });
    pointers.sort_by_key(|var| Reverse(uses[var.index()].as_index));
    pointers.truncate(MAX_POINTERS);
    pointers
}

struct Folder {
    pointers: Vec<Var>,
    anchor: Anchor,
    at_label: FxHashMap<Label, Owed>,
}

impl Folder {
    fn slot(&self, var: Var) -> Option<usize> {
        self.pointers.iter().position(|pointer| *pointer == var)
    }

    fn block(&mut self, block: &mut Block, owed: &mut Owed) {
        for stmt in std::mem::replace(block, Block::with_capacity(block.len())) {
            self.statement(stmt, owed, block);
        }
    }

    fn statement(&mut self, mut stmt: Stmt, owed: &mut Owed, out: &mut Block) {
        let mut target = *owed;
        if let Some((var, step)) = stmt.kind.as_advance()
            && let Some(slot) = self.slot(var)
        {
            owed[slot] = owed[slot].wrapping_add(step);
            if owed[slot].unsigned_abs() > MAX_OFFSET as u32 / 2 {
                target[slot] = 0;
                self.pay(owed, target, stmt.line, out);
            }
            return;
        }
        match &stmt.kind {
            StmtKind::Exit(label) => target = self.at_label[label],
            StmtKind::Labelled(label, _) => _ = self.at_label.insert(*label, target),
            _ => {
                if self.anchor == Anchor::OnTestedCell
                    && let Some((var, offset)) =
                        cell_that_starts_loop(&stmt).and_then(|cell| cell.index.as_var_plus())
                    && let Some(slot) = self.slot(var)
                {
                    target[slot] = offset.wrapping_neg();
                }
            }
        }
        self.pay(owed, target, stmt.line, out);

        stmt.each_expr_mut(|expr| self.add_owed(expr, owed));
        stmt.each_block_mut(|inner| {
            let mut owed_inside = target;
            self.block(inner, &mut owed_inside);
            if falls_through(inner) {
                let line = inner.last().map_or(0, |last| last.line);
                self.pay(&mut owed_inside, target, line, inner);
            }
        });
        if let StmtKind::Assign(var, _) = stmt.kind
            && let Some(slot) = self.slot(var)
        {
            owed[slot] = 0;
        }
        push_merging_increments(stmt, out);
    }

    /// Moves the pointers so that `target` is owed.
    fn pay(&self, owed: &mut Owed, target: Owed, line: u32, out: &mut Block) {
        for (slot, pointer) in self.pointers.iter().enumerate() {
            if owed[slot] != target[slot] {
                out.push(
                    StmtKind::advance(*pointer, owed[slot].wrapping_sub(target[slot])).at(line),
                );
            }
        }
        *owed = target;
    }

    fn add_owed(&self, expr: &mut Expr, owed: &Owed) {
        match expr.as_var_plus().and_then(|(var, offset)| Some((var, offset, self.slot(var)?))) {
            Some((_, _, slot)) if owed[slot] == 0 => {}
            Some((var, offset, slot)) => match (offset.wrapping_add(owed[slot]), expr) {
                // Most subscripts are sums already, and need no new node.
                (sum, Expr::Binary(BinaryOp::Add, operands)) if sum != 0 => {
                    operands[1] = sum.into()
                }
                (sum, expr) => *expr = Expr::Var(var).plus(sum),
            },
            None => expr.each_operand_mut(|operand| self.add_owed(operand, owed)),
        }
    }
}

/// The cell that a loop tests, or that the `if` tests around a loop whose cells are in locals.
fn cell_that_starts_loop(stmt: &Stmt) -> Option<&Element> {
    let tests_local =
        |stmt: &Stmt| matches!(stmt.kind, StmtKind::While { condition: Expr::Var(_), .. });
    match &stmt.kind {
        StmtKind::While { condition: Expr::Element(tested), .. } => Some(tested),
        StmtKind::If { condition: Expr::Element(tested), then, .. }
            if then.iter().any(tests_local) =>
        {
            Some(tested)
        }
        _ => None,
    }
}

/// Makes one statement of `a[p] += 1; a[p] += 1`, early, so that later passes have less to read.
fn push_merging_increments(stmt: Stmt, out: &mut Block) {
    if let Some((element, step)) = as_increment(&stmt)
        && let Some(previous) = out.last_mut()
        && let Some((earlier, earlier_step)) = as_increment(previous)
        && earlier == element
        && let StmtKind::Store(_, Expr::Binary(op, operands)) = &mut previous.kind
    {
        (*op, operands[1]) = (BinaryOp::Add, Expr::Const(earlier_step.wrapping_add(step)));
    } else {
        out.push(stmt);
    }
}

fn as_increment(stmt: &Stmt) -> Option<(&Element, i32)> {
    let StmtKind::Store(element, value) = &stmt.kind else { return None };
    let (op, Expr::Element(read), Expr::Const(step)) = value.as_binary()? else { return None };
    let step = match op {
        BinaryOp::Add => *step,
        BinaryOp::Sub => step.wrapping_neg(),
        _ => return None,
    };
    let simple = matches!(element.array, Expr::Var(_)) && element.index.as_var_plus().is_some();
    (simple && read == element).then_some((element, step))
}
