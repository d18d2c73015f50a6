//! Subscripts as linear functions of a counter, and how two elements of any rank lie to each other.
//!
//! Wrapping arithmetic is a ring, so all of this is exact, whatever overflows.

use super::aliasing::Aliases;
use crate::ir::{BinaryOp, Element, Expr, UnaryOp, Var};

/// By how much the expression grows when `var` grows by 1, if that does not depend on `var`.
pub fn slope(expr: &Expr, var: Var) -> Option<Expr> {
    match (expr, expr.as_binary()) {
        _ if !expr.mentions(var) => Some(0.into()),
        (Expr::Var(_), _) => Some(1.into()),
        (Expr::Unary(UnaryOp::Negate, operand), _) => Some(Expr::from(0) - slope(operand, var)?),
        (_, Some((op @ (BinaryOp::Add | BinaryOp::Sub), left, right))) => {
            Some(slope(left, var)?.with(op, slope(right, var)?))
        }
        (_, Some((op @ (BinaryOp::Mul | BinaryOp::ShiftLeft), left, right)))
            if !right.mentions(var) =>
        {
            Some(slope(left, var)?.with(op, right.clone()))
        }
        (_, Some((BinaryOp::Mul, left, right))) if !left.mentions(var) => {
            Some(left.clone() * slope(right, var)?)
        }
        _ => None,
    }
}

pub fn constant_slope(expr: &Expr, var: Var) -> Option<i32> {
    slope(expr, var)?.as_const()
}

/// Reads the expression as a base plus a constant, so that `i + 1 + j` and `i + j - 1` compare.
pub fn split_offset(expr: &Expr) -> (Expr, i32) {
    match (expr, expr.as_binary()) {
        (Expr::Const(offset), _) => (0.into(), *offset),
        (_, Some((op @ (BinaryOp::Add | BinaryOp::Sub), left, right))) => {
            let ((left, first), (right, second)) = (split_offset(left), split_offset(right));
            let second = if op == BinaryOp::Add { second } else { second.wrapping_neg() };
            (left.with(op, right), first.wrapping_add(second))
        }
        _ => (expr.clone(), 0),
    }
}

/// `to - from`, if it is a constant wherever the variables that `is_steady` accepts are the same.
pub fn distance(from: &Expr, to: &Expr, is_steady: &impl Fn(Var) -> bool) -> Option<i32> {
    // The common case needs no copies.
    if let Some(((base, first), (other_base, second))) = from.as_var_plus().zip(to.as_var_plus()) {
        return (base == other_base && is_steady(base)).then(|| second.wrapping_sub(first));
    }
    let ((base, first), (other_base, second)) = (split_offset(from), split_offset(to));
    let may_vary = |node: &Expr| match node {
        Expr::Var(var) => !is_steady(*var),
        _ => matches!(node, Expr::Element(_) | Expr::New(..)) || node.is_action(),
    };
    (base == other_base && !base.any_node(may_vary)).then(|| second.wrapping_sub(first))
}

/// The subscripts of an element, last first.
pub fn subscripts(element: &Element) -> impl Iterator<Item = &Expr> {
    let rows = std::iter::successors(Some(element), |element| match &element.array {
        Expr::Element(row) => Some(&**row),
        _ => None,
    });
    rows.map(|element| &element.index)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overlap {
    Same,
    Apart,
    Unknown,
}

impl Aliases {
    /// 0 for a cell, 1 for a row of cells, and so on.
    pub fn rank(&self, element: &Element) -> usize {
        let of_root = element.array.root().map_or(1, |root| self.type_of(root).rank);
        usize::from(of_root).saturating_sub(subscripts(element).count())
    }

    /// Whether two accesses reach the same cell or row, if no row is replaced between them and the
    /// variables that `is_steady` accepts are the same at both.
    pub fn overlap(&self, a: &Element, b: &Element, is_steady: &impl Fn(Var) -> bool) -> Overlap {
        let (Some(root), Some(other_root)) = (a.array.root(), b.array.root()) else {
            return Overlap::Unknown;
        };
        if self.rank(a) != self.rank(b) || !self.may_be_same_array(root, other_root) {
            return Overlap::Apart;
        }
        let mut same = root == other_root && is_steady(root);
        for (index, other_index) in subscripts(a).zip(subscripts(b)) {
            match distance(index, other_index, is_steady) {
                Some(0) => {}
                Some(_) => return Overlap::Apart,
                None => same = false,
            }
        }
        if same { Overlap::Same } else { Overlap::Unknown }
    }
}
