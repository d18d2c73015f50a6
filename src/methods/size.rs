//! Upper bounds on the bytes of code that the IR becomes when it is optimised.
//!
//! They must cover whatever `codegen::selection` emits, and be close: a function is split on their
//! word alone, and a hot loop that is cut in two passes its variables through memory. They allow
//! for the two-byte forms of loads and stores, but not for `wide`, for far jumps, for the clearing of
//! dead slots, or for the longer constants of `-O0`.
//! Where a method is too long all the same, `Plan` tries again.

use crate::ir::walk::each_stmt;
use crate::ir::{
    BinaryOp, Check, Element, Expr, Failure, Function, Stmt, StmtKind, UnaryOp, Var, Width,
};
use crate::tuning::MAX_REPEATED_CONDITION_NODES;

/// What each key adds to a switch: a table is used only where it is at least half full.
pub const SWITCH_KEY: usize = 8;

const JUMP: usize = 3;
const CONSTANT: usize = 3;
const CALL: usize = 3;
/// `sipush 255; iand`, after a narrow value is read.
const MASK: usize = 4;
/// Turning jumping code into 0 or 1.
const MATERIALISE: usize = JUMP + CONSTANT + JUMP + CONSTANT;
/// `dup` and the call of `$escape`, after an array is made.
const ESCAPE: usize = 1 + CALL;
/// A handler's words, the call that makes its exception, and the throw.
const THROW: usize = CONSTANT + CALL + 1;
/// Copying an operand to a slot, and loading it in a handler.
const KEEP: usize = 5;

/// The whole function as one method.
pub fn of_function(function: &Function) -> usize {
    let locals = function.variables[function.param_count..].iter().filter(|it| it.field.is_none());
    let initialisers: usize = locals.map(|it| value(function, &it.ty.initial_value()) + 2).sum();
    let total = initialisers + of_block(function, &function.body) + CONSTANT + 1;
    // Past slot 255, a load or a store takes four bytes instead of two.
    if function.variables.len() > usize::from(u8::MAX) { 2 * total } else { total }
}

pub fn of_block(function: &Function, block: &[Stmt]) -> usize {
    let mut total = 0;
    each_stmt(block, &mut |stmt| total += own(function, stmt));
    total
}

/// The body of the largest loop in the block, at any depth.
pub fn of_largest_loop(function: &Function, block: &[Stmt]) -> usize {
    let mut largest = 0;
    for stmt in block {
        stmt.each_block(|inner| {
            largest = largest.max(match stmt.kind {
                StmtKind::While { .. } => of_block(function, inner),
                _ => of_largest_loop(function, inner),
            });
        });
    }
    largest
}

/// The statement without the blocks inside it.
pub fn own(function: &Function, stmt: &Stmt) -> usize {
    let fixed = match &stmt.kind {
        StmtKind::If { condition, otherwise, .. } => {
            return test(function, condition) + if otherwise.is_empty() { 0 } else { JUMP };
        }
        StmtKind::While { condition, .. } => {
            let test = test(function, condition);
            let first_jump = if function.explains_errors { JUMP } else { 0 };
            return first_jump + test + if is_repeated(condition) { test.max(JUMP) } else { JUMP };
        }
        StmtKind::Switch { arms, .. } => {
            20 + arms.iter().map(|arm| JUMP + SWITCH_KEY * arm.keys.len()).sum::<usize>()
        }
        StmtKind::Labelled(..) => 0,
        StmtKind::Store(element, _) => 1 + index_handler(function, element),
        StmtKind::Eval(_) => 1,
        StmtKind::Assign(var, _) => access(function, *var),
        StmtKind::PutChar(_) | StmtKind::WriteNumber { .. } => CALL,
        StmtKind::WriteText(_) => CONSTANT + CALL,
        // Splitting may put an assignment before these.
        StmtKind::Exit(_) | StmtKind::Return(_) | StmtKind::Fail(_) => CONSTANT + 2 + JUMP,
    };
    let mut total = fixed;
    stmt.each_expr(|expr| total += value(function, expr));
    total
}

/// Whether a loop's condition is emitted twice, before the loop and after its body.
pub fn is_repeated(condition: &Expr) -> bool {
    condition.node_count() <= MAX_REPEATED_CONDITION_NODES
}

/// The expression as a condition.
fn test(function: &Function, expr: &Expr) -> usize {
    match expr {
        Expr::Unary(UnaryOp::Not, operand) => test(function, operand),
        Expr::Binary(BinaryOp::And | BinaryOp::Or, operands) => {
            operands.iter().map(|operand| test(function, operand)).sum()
        }
        Expr::Binary(op, operands) if op.is_comparison() => {
            operands.iter().map(|operand| value(function, operand)).sum::<usize>() + JUMP
        }
        _ => value(function, expr) + JUMP,
    }
}

fn value(function: &Function, expr: &Expr) -> usize {
    let mut total = match expr {
        Expr::Unary(UnaryOp::Not, _) => return test(function, expr) + MATERIALISE,
        Expr::Binary(op, _) if op.is_boolean() => return test(function, expr) + MATERIALISE,
        Expr::Choice(operands) => {
            let [condition, then, otherwise] = &**operands;
            let values = value(function, then) + value(function, otherwise);
            return test(function, condition) + JUMP + values;
        }
        Expr::Const(-1..=5) => 1,
        Expr::Const(-128..=127) => 2,
        Expr::Const(_) => CONSTANT,
        Expr::GetChar | Expr::ReadNumber | Expr::Call(..) => CALL,
        Expr::Var(var) if function.type_of(*var).is_array() => access(function, *var),
        Expr::Var(var) => access(function, *var) + mask(function.type_of(*var).width),
        Expr::Element(element) => 1 + mask(width_of(function, &element.array)),
        Expr::New(..) => 4 + ESCAPE,
        Expr::Unary(..) => CONSTANT + 1,
        Expr::Binary(BinaryOp::Min | BinaryOp::Max, _) => 3,
        Expr::Length(_) | Expr::Binary(..) => 1,
    };
    expr.each_operand(|operand| total += value(function, operand));
    total + if function.explains_errors { handler(function, expr) } else { 0 }
}

/// The code that explains the failure of this node itself.
fn handler(function: &Function, expr: &Expr) -> usize {
    match (expr, expr.own_failure()) {
        (Expr::Element(element), _) => index_handler(function, element),
        (Expr::New(_, sizes), Some(Failure::NegativeSize)) => THROW + sizes.len() * (KEEP + CALL),
        (_, Some(Failure::DivisionByZero)) => THROW,
        _ => 0,
    }
}

fn index_handler(function: &Function, element: &Element) -> usize {
    if !function.explains_errors || element.check != Check::Trap {
        return 0;
    }
    let keep = |operand: &Expr| if matches!(operand, Expr::Var(_)) { CONSTANT } else { KEEP };
    let outer_indices = function.name_of(element).shown_indices - 1;
    THROW + keep(&element.array) + 1 + keep(&element.index) + outer_indices * (KEEP + CALL)
}

/// A load or a store of the variable.
fn access(function: &Function, var: Var) -> usize {
    match function.variable(var).field {
        // The field is cleared when it is read.
        Some(_) if function.type_of(var).is_array() => 7,
        Some(_) => 3,
        None => 2,
    }
}

/// A row that a helper returns may be of any width.
fn width_of(function: &Function, array: &Expr) -> Width {
    match array {
        Expr::Var(var) => function.type_of(*var).width,
        Expr::Element(row) => width_of(function, &row.array),
        _ => Width::U8,
    }
}

fn mask(width: Width) -> usize {
    if width == Width::I32 { 0 } else { MASK }
}
