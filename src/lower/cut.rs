//! Cuts an expression of more than [`crate::ir::MAX_EXPR_NODES`] nodes into statements over temporaries.
//!
//! Effects and failures keep their order by one rule: before an operand emits a statement, every
//! operand to its left is an *atom*, which is a constant or a variable. An atom can wait, since no
//! expression assigns a variable.

use super::builder::Lowerer;
use super::size::{fits, room_after};
use crate::ir::{BinaryOp, Expr, StmtKind, Type, UnaryOp, Var};
use crate::options::Assoc;
use crate::syntax::ast;

/// The left part of a chain so far.
struct Partial {
    expr: Expr,
    /// At least its number of nodes.
    nodes: usize,
    /// The temporaries from this height up are its own.
    base: usize,
}

impl Lowerer<'_> {
    /// The IR for an expression of any size, after emitting what must run before it.
    pub fn value(&mut self, expr: &ast::Expr) -> Expr {
        let base = self.temporaries.height();
        match self.value_or_wide_call(expr) {
            call if call.is_call_with_at_least(self.max_nodes) => {
                self.settle(call, Type::INT, base)
            }
            value => value,
        }
    }

    /// As [`Self::value`], but with at most `room` nodes, to be part of a larger expression.
    pub fn operand(&mut self, expr: &ast::Expr, room: usize) -> Expr {
        if fits(expr, room) { self.whole(expr) } else { self.atom(expr) }
    }

    /// The operands of a call or of a `new`.
    pub fn operands<'e>(&mut self, all: impl Iterator<Item = &'e ast::Expr> + Clone) -> Vec<Expr> {
        if all.clone().try_fold(self.max_nodes - 1, room_after).is_some() {
            all.map(|operand| self.whole(operand)).collect()
        } else {
            all.map(|operand| self.atom(operand)).collect()
        }
    }

    /// Makes an atom of an expression whose temporaries start at `base`.
    fn settle(&mut self, expr: Expr, ty: Type, base: usize) -> Expr {
        let prefix = match &expr {
            _ if expr.is_atom() => return expr,
            Expr::Element(row) if ty.is_array() => {
                self.function.name_of(row).without_indices() + "$"
            }
            _ => "$".into(),
        };
        self.temporaries.release_to(base);
        self.temporaries.atom(&mut self.function, &prefix, ty, expr, self.line, &mut self.out)
    }

    /// Evaluates an expression now, and gives an atom for its value.
    pub fn atom(&mut self, expr: &ast::Expr) -> Expr {
        let base = self.temporaries.height();
        let ty = match expr {
            ast::Expr::Element(place) if self.type_of(place).is_array() => self.type_of(place),
            _ => Type::INT,
        };
        let value = self.value(expr);
        self.settle(value, ty, base)
    }

    /// Evaluates a place's rows and indices now, leaving only the last access for later.
    pub fn pinned(&mut self, place: &ast::Place) -> Expr {
        let base = self.temporaries.height();
        let variable = self.variable(place.name);
        let (mut expr, mut ty) = (Expr::Var(variable), self.function.type_of(variable));
        for index in &place.indices {
            let array = self.settle(expr, ty, base);
            expr = Expr::element(array, self.atom(index), self.check);
            ty = ty.element();
        }
        expr
    }

    /// `place op right`, keeping the temporaries of the pinned place for a store into it.
    pub fn apply_to_pinned(&mut self, place: Expr, op: BinaryOp, right: &ast::Expr) -> Expr {
        self.extend(Partial { expr: place, nodes: 3, base: self.temporaries.height() }, op, right)
            .expr
    }

    /// As [`Self::value`], for a statement in which a wide call may stand: a `return`, or
    /// the call alone. Anywhere else, its result goes through a temporary.
    pub fn value_or_wide_call(&mut self, expr: &ast::Expr) -> Expr {
        if fits(expr, self.max_nodes) { self.whole(expr) } else { self.cut(expr) }
    }

    /// Emits most of a large expression, and gives what is left of it.
    fn cut(&mut self, expr: &ast::Expr) -> Expr {
        match expr {
            ast::Expr::Number(_) | ast::Expr::Variable(_) => self.whole(expr),
            ast::Expr::Element(place) => self.pinned(place),
            ast::Expr::Call(call) => {
                let args = self.operands(call.args.iter().map(|(arg, _)| arg));
                self.call(call, args)
            }
            ast::Expr::Unary(op, operand) => Expr::unary(*op, self.atom(operand)),
            ast::Expr::Chain(chain) => self.chain(chain),
            ast::Expr::Choice(choice) => self.choice(choice),
        }
    }

    fn chain(&mut self, chain: &ast::Chain) -> Expr {
        let from_right = chain.assoc == Assoc::Right;
        if from_right
            && chain.rest.iter().any(|(op, _)| matches!(op, BinaryOp::Div | BinaryOp::Rem))
        {
            return self.divide_from_right(chain);
        }
        let base = self.temporaries.height();
        let mut left = Partial { expr: self.atom(&chain.first), nodes: 1, base };
        // Wrapping sums and products regroup freely: `a - (b + c)` is `a - b - c`.
        let mut negated = false;
        for (op, right) in &chain.rest {
            let op = match op {
                BinaryOp::Add | BinaryOp::Sub if from_right => {
                    negated ^= *op == BinaryOp::Sub;
                    if negated { BinaryOp::Sub } else { BinaryOp::Add }
                }
                _ => *op,
            };
            left = self.extend(left, op, right);
        }
        left.expr
    }

    /// `left op right`, settling `left` first if both do not fit in one expression.
    fn extend(&mut self, left: Partial, op: BinaryOp, right: &ast::Expr) -> Partial {
        let Partial { mut expr, mut nodes, base } = left;
        let room = self.max_nodes - 2;
        let right_nodes = room_after(room, right).map(|left_over| room - left_over);
        if right_nodes.is_none_or(|right_nodes| nodes + 1 + right_nodes > self.max_nodes) {
            (expr, nodes) = (self.settle(expr, Type::INT, base), 1);
        }
        let expr = match (right_nodes, op) {
            (Some(_), _) => Expr::binary(op, expr, self.whole(right)),
            (None, BinaryOp::And | BinaryOp::Or) => self.short_circuit(expr, op, right, base),
            (None, _) => Expr::binary(op, expr, self.atom(right)),
        };
        Partial { expr, nodes: nodes + 1 + right_nodes.unwrap_or(1), base }
    }

    /// `left && right` or `left || right`, where `right` needs statements, which only run if the
    /// atom `left` does not decide.
    fn short_circuit(&mut self, left: Expr, op: BinaryOp, right: &ast::Expr, base: usize) -> Expr {
        let result = self.temporary(base);
        if left != Expr::Var(result) {
            self.emit(StmtKind::Assign(result, left));
        }
        let then = self.collect(|lowerer| lowerer.evaluate_into(result, base, right));
        let undecided = match op {
            BinaryOp::And => Expr::Var(result),
            _ => Expr::unary(UnaryOp::Not, Expr::Var(result)),
        };
        self.emit_if(undecided, then);
        Expr::binary(BinaryOp::Ne, Expr::Var(result), Expr::Const(0))
    }

    /// Sets `result`, the temporary at `base`, which `value` may use on the way.
    fn evaluate_into(&mut self, result: Var, base: usize, value: &ast::Expr) {
        self.temporaries.release_to(base);
        let value = self.value(value);
        self.emit(StmtKind::Assign(result, value));
        self.temporary(base);
    }

    /// `a / (b * (c % d))` does not regroup, so every operand waits for the last.
    fn divide_from_right(&mut self, chain: &ast::Chain) -> Expr {
        let mut waiting = Vec::with_capacity(chain.rest.len());
        let mut expr = self.atom(&chain.first);
        for (op, right) in &chain.rest {
            waiting.push((expr, *op));
            expr = self.atom(right);
        }
        let base = self.temporaries.height();
        let mut nodes = 1;
        for (left, op) in waiting.into_iter().rev() {
            if nodes + 2 > self.max_nodes {
                (expr, nodes) = (self.settle(expr, Type::INT, base), 1);
            }
            (expr, nodes) = (Expr::binary(op, left, expr), nodes + 2);
        }
        expr
    }

    fn choice(&mut self, choice: &ast::Choice) -> Expr {
        let base = self.temporaries.height();
        let result = self.temporary(base);
        let done = self.function.add_label();
        let arms = self.collect(|lowerer| {
            lowerer.arms(choice, base, |lowerer, value| {
                lowerer.evaluate_into(result, base, value);
                lowerer.emit(StmtKind::Exit(done));
            });
            lowerer.evaluate_into(result, base, &choice.otherwise);
        });
        self.emit(StmtKind::Labelled(done, arms));
        Expr::Var(result)
    }

    /// Each branch of a choice returns for itself, so that a call there stays a tail call.
    pub fn return_value(&mut self, value: &ast::Expr) {
        self.temporaries.release_all();
        match value {
            ast::Expr::Choice(choice) if !fits(value, self.max_nodes) => {
                self.arms(choice, 0, Self::return_value);
                self.return_value(&choice.otherwise);
            }
            _ => {
                let value = self.value_or_wide_call(value);
                self.emit(StmtKind::Return(value));
            }
        }
    }

    /// An `if` for each arm of a choice, in a row; `leave` must jump past the rest.
    fn arms(&mut self, choice: &ast::Choice, base: usize, leave: impl Fn(&mut Self, &ast::Expr)) {
        for (condition, value) in &choice.arms {
            self.temporaries.release_to(base);
            let condition = self.value(condition);
            let then = self.collect(|lowerer| leave(lowerer, value));
            self.emit_if(condition, then);
        }
    }
}
