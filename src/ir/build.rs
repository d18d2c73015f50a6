//! Short ways to write the IR, for passes that make code of their own.

use std::ops;

use rustc_hash::FxHashMap;

use super::walk::each_stmt_mut;
use super::{BinaryOp, Block, Element, Expr, Function, MAX_EXPR_NODES, Stmt, StmtKind, Var};

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        Self::Var(var)
    }
}

impl From<i32> for Expr {
    fn from(value: i32) -> Self {
        Self::Const(value)
    }
}

impl Expr {
    /// `self op right`, folded where both are constants or one of them changes nothing.
    pub fn with(self, op: BinaryOp, right: impl Into<Self>) -> Self {
        let right = right.into();
        let constants = self.as_const().zip(right.as_const());
        if let Some(value) = constants.and_then(|(left, right)| op.apply(left, right)) {
            return value.into();
        }
        match (op, self.as_const(), right.as_const()) {
            (BinaryOp::Add | BinaryOp::Sub, _, Some(0))
            | (BinaryOp::Mul | BinaryOp::Div, _, Some(1)) => self,
            (BinaryOp::Add, Some(0), _) | (BinaryOp::Mul, Some(1), _) => right,
            _ => Self::binary(op, self, right),
        }
    }

    /// The expression with `value` in the stead of `var`.
    pub fn replacing(&self, var: Var, value: &Self) -> Self {
        self.replacing_each(|own| (own == var).then_some(value))
    }

    /// The same for each variable that has a value, all at once.
    pub fn replacing_each<'a>(&self, value_of: impl Fn(Var) -> Option<&'a Self>) -> Self {
        let mut result = self.clone();
        result.each_node_mut(&mut |node| {
            if let Self::Var(var) = node
                && let Some(value) = value_of(*var)
            {
                *node = value.clone();
            }
        });
        result
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $op:ident),*) => {$(
        impl<T: Into<Expr>> ops::$name<T> for Expr {
            type Output = Expr;

            fn $method(self, right: T) -> Expr {
                self.with(BinaryOp::$op, right)
            }
        }
    )*};
}

operators!(
    Add add Add, Sub sub Sub, Mul mul Mul, Div div Div, BitAnd bitand BitAnd, BitOr bitor BitOr,
    BitXor bitxor BitXor, Shl shl ShiftLeft, Shr shr ShiftRight
);

impl Var {
    /// `self := value`.
    pub fn set(self, value: impl Into<Expr>) -> StmtKind {
        StmtKind::Assign(self, value.into())
    }

    pub fn get(self) -> Expr {
        Expr::Var(self)
    }
}

impl Stmt {
    /// Moves the statement out, leaving one that does nothing.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, StmtKind::Eval(0.into()).at(self.line))
    }

    /// Writes `value` for `var` in the statement's own expressions, except where one would grow too
    /// large.
    pub fn substitute(&mut self, var: Var, value: &Expr) {
        self.each_expr_mut(|expr| {
            let replaced = expr.replacing(var, value);
            if replaced.node_count() <= MAX_EXPR_NODES / 2 {
                *expr = replaced;
            }
        });
    }

    /// Reads a variable in place of each element that has one. Returns whether any had.
    pub fn replace_loads(&mut self, variable_for: impl Fn(&Element) -> Option<Var>) -> bool {
        let mut replaced = false;
        self.each_node_mut(|node| {
            if let Expr::Element(element) = node
                && let Some(var) = variable_for(element)
            {
                (*node, replaced) = (var.get(), true);
            }
        });
        replaced
    }
}

impl Function {
    /// A copy of some statements, perhaps of another function, with labels of its own.
    pub fn copy_of(&mut self, stmts: &[Stmt]) -> Block {
        let (mut copy, mut labels) = (stmts.to_vec(), FxHashMap::default());
        each_stmt_mut(&mut copy, &mut |stmt| match &mut stmt.kind {
            StmtKind::Labelled(label, _) => {
                let fresh = self.add_label();
                labels.insert(std::mem::replace(label, fresh), fresh);
            }
            StmtKind::Exit(label) => *label = labels.get(label).copied().unwrap_or(*label),
            _ => {}
        });
        copy
    }
}
