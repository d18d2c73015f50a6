//! Traversals, so that a pass spells out only the nodes it cares about.

use super::{Abort, Block, Element, Expr, Stmt, StmtKind, Var};

/// Defines a pair of methods from one body: one over `&` references and one over `&mut`.
macro_rules! shared_and_mutable {
    ($(#[$doc:meta])* fn $shared:ident / $mutable:ident($this:ident, $visit:ident: $item:ty) $body:block) => {
        $(#[$doc])*
        pub fn $shared<'a>(&'a $this, mut $visit: impl FnMut(&'a $item)) {
            macro_rules! borrow { ($place:expr) => { &$place }; }
            $body
        }

        $(#[$doc])*
        pub fn $mutable(&mut $this, mut $visit: impl FnMut(&mut $item)) {
            macro_rules! borrow { ($place:expr) => { &mut $place }; }
            $body
        }
    };
}

impl Expr {
    shared_and_mutable! {
        /// Visits the operands in the order of their evaluation.
        fn each_operand / each_operand_mut(self, visit: Expr) {
            let operands = match self {
                Expr::Const(_) | Expr::Var(_) | Expr::GetChar | Expr::ReadNumber => return,
                Expr::Length(operand) | Expr::Unary(_, operand) => return visit(operand),
                Expr::Element(element) => {
                    visit(borrow!(element.array));
                    return visit(borrow!(element.index));
                }
                Expr::New(_, operands) | Expr::Call(_, operands) => borrow!(operands[..]),
                Expr::Binary(_, operands) => borrow!(operands[..]),
                Expr::Choice(operands) => borrow!(operands[..]),
            };
            for operand in operands {
                visit(operand);
            }
        }
    }

    /// Visits every node, operands first.
    pub fn each_node<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.each_operand(|operand| match operand {
            // Half of all nodes are leaves, and are not worth a call.
            Expr::Const(_) | Expr::Var(_) => visit(operand),
            _ => operand.each_node(visit),
        });
        visit(self);
    }

    /// Visits every node, operands first; `visit` may replace the node.
    pub fn each_node_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.each_operand_mut(|operand| operand.each_node_mut(visit));
        visit(self);
    }

    pub fn any_node(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.each_node(&mut |node| found = found || test(node));
        found
    }

    pub fn node_count(&self) -> usize {
        let mut count = 0;
        self.each_node(&mut |_| count += 1);
        count
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.any_node(|node| *node == Expr::Var(var))
    }
}

impl Stmt {
    shared_and_mutable! {
        /// Visits the statement's own expressions, not those of the blocks inside it.
        fn each_expr / each_expr_mut(self, visit: Expr) {
            match borrow!(self.kind) {
                StmtKind::Store(element, value) => {
                    visit(borrow!(element.array));
                    visit(borrow!(element.index));
                    visit(value);
                }
                StmtKind::Assign(_, expr)
                | StmtKind::Eval(expr)
                | StmtKind::WriteNumber { value: expr, .. }
                | StmtKind::PutChar(expr)
                | StmtKind::If { condition: expr, .. }
                | StmtKind::While { condition: expr, .. }
                | StmtKind::Switch { value: expr, .. }
                | StmtKind::Fail(Abort::NoMatchingCase(expr))
                | StmtKind::Return(expr) => visit(expr),
                StmtKind::WriteText(_)
                | StmtKind::Labelled(..)
                | StmtKind::Exit(_)
                | StmtKind::Fail(Abort::OutOfStack) => {}
            }
        }
    }

    shared_and_mutable! {
        /// Visits the blocks directly inside the statement.
        fn each_block / each_block_mut(self, visit: Block) {
            match borrow!(self.kind) {
                StmtKind::If { then, otherwise, .. } => {
                    visit(then);
                    visit(otherwise);
                }
                StmtKind::While { body, .. } | StmtKind::Labelled(_, body) => visit(body),
                StmtKind::Switch { arms, default, .. } => {
                    for arm in arms {
                        visit(borrow!(arm.body));
                    }
                    visit(default);
                }
                _ => {}
            }
        }
    }

    /// Visits every node of the statement's own expressions.
    pub fn each_node<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        self.each_expr(|expr| expr.each_node(&mut visit));
    }

    /// Visits every node of the statement's own expressions; `visit` may replace the node.
    pub fn each_node_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        self.each_expr_mut(|expr| expr.each_node_mut(&mut visit));
    }

    /// Visits each element that the statement itself reads or writes, in the order of their checks.
    pub fn each_element<'a>(&'a self, mut visit: impl FnMut(&'a Element)) {
        self.each_node(|node| {
            if let Expr::Element(element) = node {
                visit(element);
            }
        });
        if let StmtKind::Store(element, _) = &self.kind {
            visit(element);
        }
    }

    /// As [`Stmt::each_element`], to change them.
    pub fn each_element_mut(&mut self, mut visit: impl FnMut(&mut Element)) {
        self.each_node_mut(|node| {
            if let Expr::Element(element) = node {
                visit(element);
            }
        });
        if let StmtKind::Store(element, _) = &mut self.kind {
            visit(element);
        }
    }

    /// Visits each variable that the statement itself reads, and then the one it assigns.
    pub fn each_var(&self, mut visit: impl FnMut(Var)) {
        self.each_node(|node| {
            if let Expr::Var(var) = node {
                visit(*var);
            }
        });
        if let StmtKind::Assign(var, _) = self.kind {
            visit(var);
        }
    }

    /// As [`Stmt::each_var`], to rename them.
    pub fn each_var_mut(&mut self, mut visit: impl FnMut(&mut Var)) {
        self.each_node_mut(|node| {
            if let Expr::Var(var) = node {
                visit(var);
            }
        });
        if let StmtKind::Assign(var, _) = &mut self.kind {
            visit(var);
        }
    }
}

/// Visits every statement at any depth, each before those inside it.
pub fn each_stmt<'a>(block: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.each_block(|inner| each_stmt(inner, visit));
    }
}

/// Visits every statement at any depth, each before those inside it.
pub fn each_stmt_mut(block: &mut [Stmt], visit: &mut impl FnMut(&mut Stmt)) {
    for stmt in block {
        visit(stmt);
        stmt.each_block_mut(|inner| each_stmt_mut(inner, visit));
    }
}

pub fn any_stmt(block: &[Stmt], mut test: impl FnMut(&Stmt) -> bool) -> bool {
    let mut found = false;
    each_stmt(block, &mut |stmt| found = found || test(stmt));
    found
}

/// Replaces every statement, innermost first, with whatever `rewrite` pushes for it.
pub fn rewrite_stmts(block: &mut Block, rewrite: &mut impl FnMut(Stmt, &mut Block)) {
    let mut out = Block::with_capacity(block.len());
    for mut stmt in block.drain(..) {
        stmt.each_block_mut(|inner| rewrite_stmts(inner, rewrite));
        rewrite(stmt, &mut out);
    }
    *block = out;
}
