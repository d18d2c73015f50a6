//! Strength reduction of `/` and `%` by a variable. HotSpot does it only for constants, and a
//! division takes as long as a dozen additions.
//!
//! ```text
//! while x > 0 do x /= b        $r := $reciprocal(b); while x > 0 do x := b > 0 ? $divide(x, b, $r) : x / b
//! (i + 1) % n                  n > 0 ? $wrap(i + 1, n) : (i + 1) % n
//! ```
//!
//! A divisor that is invariant in a loop gets a reciprocal before it, so that each division is a
//! 64-bit product and a shift; `runtime/division.j` says why that is exact. It pays only where the
//! next division waits for the result, since the processor overlaps those that do not.
//!
//! The remainder of a sum is mostly that of a number below twice the divisor, as in modular
//! addition or a ring buffer. `$wrap` tests for that and then only subtracts. Otherwise it divides.
//!
//! Both helpers give the exact result for any dividend and any positive divisor, and the original
//! operator still serves the other divisors, so it fails where it did. The divisor is now read
//! before the dividend, which nobody can tell, since it is computed from variables alone and cannot
//! fail.

use crate::analysis::ModRef;
use crate::ir::BinaryOp::{self, Add, Div, Gt, Mul, Rem, Sub};
use crate::ir::walk::{any_stmt, each_stmt};
use crate::ir::{Block, Expr, MAX_EXPR_NODES, Stmt, StmtKind, Type, Var};
use crate::opt::helpers::Helper;
use crate::opt::{Editor, Part};
use crate::tuning::{MAX_DIVISION_NODES, MAX_INNER_LOOP_SIZE};

pub fn run(editor: &mut Editor) {
    let divides = |stmt: &Stmt| {
        let mut found = false;
        stmt.each_node(|node| found |= as_division(node).is_some());
        found
    };
    if any_stmt(&editor.function.body, divides) {
        let repeats = !editor.aliases.context.is_top_level();
        editor.edit_body(|editor, body| visit(editor, body, repeats, &mut Vec::new()));
    }
}

/// `reciprocals` has the variable for each divisor that is invariant here.
fn visit(editor: &mut Editor, block: &mut Block, repeats: bool, reciprocals: &mut Vec<(Var, Var)>) {
    for mut stmt in std::mem::replace(block, Block::with_capacity(block.len())) {
        let outer = reciprocals.len();
        for divisor in awaited_divisors(editor, &stmt) {
            if reciprocals.iter().all(|(known, _)| *known != divisor) {
                let reciprocal = editor.variable("$reciprocal", Type::INT);
                let value = editor.session.helpers.call(Helper::Reciprocal, vec![divisor.get()]);
                block.push(reciprocal.set(value).at(stmt.line));
                reciprocals.push((divisor, reciprocal));
            }
        }
        let repeats = repeats || matches!(stmt.kind, StmtKind::While { .. });
        stmt.each_expr_mut(|expr| {
            // The arguments of a wide call may make no calls.
            let is_wide = expr.is_call_with_at_least(editor.session.options.max_expr_nodes());
            if repeats && !is_wide && expr.node_count() <= MAX_EXPR_NODES / 4 {
                expr.each_node_mut(&mut |node| _ = reduce(editor, node, reciprocals));
            }
        });
        stmt.each_block_mut(|inner| visit(editor, inner, repeats, reciprocals));
        reciprocals.truncate(outer);
        block.push(stmt);
    }
}

fn reduce(editor: &mut Editor, node: &mut Expr, reciprocals: &[(Var, Var)]) -> Option<()> {
    let (op, dividend, divisor) = as_division(node)?;
    let mut arguments = vec![dividend.clone(), divisor.clone()];
    let helper = if wraps(editor, op, dividend) {
        Helper::Wrap
    } else {
        arguments.push(reciprocals.iter().find(|(own, _)| own.get() == *divisor)?.1.get());
        if op == Div { Helper::Divide } else { Helper::Remainder }
    };
    let size = node.node_count();
    (size <= MAX_DIVISION_NODES && editor.session.growth.allows(size)).then_some(())?;
    let is_positive = divisor.clone().with(Gt, 0);
    *node = Expr::choice(is_positive, editor.session.helpers.call(helper, arguments), node.take());
    Some(())
}

/// The operator and its operands, if the divisor is no constant but may be evaluated at any time.
fn as_division(node: &Expr) -> Option<(BinaryOp, &Expr, &Expr)> {
    node.as_binary().filter(|(op, _, divisor)| {
        matches!(op, Div | Rem) && divisor.as_const().is_none() && divisor.is_local()
    })
}

/// Whether it is the remainder of a sum or of a double, in which nothing is multiplied by more.
fn wraps(editor: &Editor, op: BinaryOp, dividend: &Expr) -> bool {
    fn is_small(expr: &Expr) -> bool {
        match expr.as_binary() {
            Some((Add | Sub, left, right)) => is_small(left) && is_small(right),
            Some((Mul, left, Expr::Const(2))) => is_small(left),
            other => other.is_none(),
        }
    }
    op == Rem
        && dividend.as_binary().is_some()
        && is_small(dividend)
        && editor.session.runs(Part::ModularSums)
}

/// The variables that are invariant in this loop, and by which it divides a value that comes from
/// an earlier such division.
fn awaited_divisors(editor: &Editor, stmt: &Stmt) -> Vec<Var> {
    let StmtKind::While { condition, body } = &stmt.kind else { return Vec::new() };
    let mod_ref = ModRef::new(&editor.aliases, body, MAX_INNER_LOOP_SIZE);
    let Some(mod_ref) = mod_ref.filter(|_| editor.session.runs(Part::Reciprocals)) else {
        return Vec::new();
    };
    let mut divisions = Vec::new();
    each_stmt(body, &mut |stmt| {
        stmt.each_node(|node| match as_division(node) {
            Some((op, dividend, Expr::Var(divisor))) if !wraps(editor, op, dividend) => {
                divisions.push((dividend, *divisor));
            }
            _ => {}
        });
    });
    // A loop such as `while n % p == 0` mostly ends at once, before a reciprocal has paid for
    // itself.
    divisions.retain(|(dividend, divisor)| {
        !mod_ref.assigns(*divisor)
            && !condition.any_node(|node| divides_by(node, *divisor))
            && results_of(body, *divisor).into_iter().any(|var| dividend.mentions(var))
    });
    divisions.into_iter().map(|(_, divisor)| divisor).collect()
}

fn divides_by(node: &Expr, divisor: Var) -> bool {
    as_division(node).is_some_and(|(.., own)| *own == divisor.get())
}

/// The variables whose values come from divisions by `divisor`, in this iteration or the one
/// before.
fn results_of(body: &Block, divisor: Var) -> Vec<Var> {
    let mut results = Vec::new();
    for _ in 0..2 {
        each_stmt(body, &mut |stmt| {
            if let StmtKind::Assign(var, value) = &stmt.kind
                && value.any_node(|node| {
                    divides_by(node, divisor)
                        || matches!(node, Expr::Var(it) if results.contains(it))
                })
            {
                results.push(*var);
            }
        });
    }
    results
}
