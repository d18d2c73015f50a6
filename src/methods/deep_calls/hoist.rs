//! Makes each recursive call a statement of its own, so that a function can be resumed after it.
//!
//! Whatever is evaluated before the call waits in a temporary, so effects and failures keep their
//! order. A constant or a variable needs none, since no expression assigns a variable.

use rustc_hash::FxHashMap;

use crate::ir::walk::rewrite_stmts;
use crate::ir::{
    BinaryOp, Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type, UnaryOp, Var,
};

pub struct Hoister<'a> {
    pub program: &'a Program,
    pub function: &'a mut Function,
    pub members: &'a FxHashMap<FunctionId, usize>,
    /// Whether the program never replaces a row.
    pub rows_stay: bool,
    pub temporaries: Temporaries,
}

/// Each statement is done with its temporaries before any other starts, so all share them.
#[derive(Default)]
pub struct Temporaries {
    in_use: usize,
    made: FxHashMap<(usize, Type, String), Var>,
}

/// Where the statements go that must run before an expression.
struct Before<'a> {
    out: &'a mut Block,
    line: u32,
}

impl Before<'_> {
    fn push(&mut self, kind: StmtKind) {
        self.out.push(kind.at(self.line));
    }
}

impl Hoister<'_> {
    /// Afterwards each call is `Labelled(_, [Assign(_, call)])`, and no other statement has one.
    pub fn block(&mut self, block: &mut Block) {
        rewrite_stmts(block, &mut |stmt, out| {
            self.temporaries.in_use = 0;
            self.statement(stmt, out);
        });
    }

    fn statement(&mut self, mut stmt: Stmt, out: &mut Block) {
        let line = stmt.line;
        if let StmtKind::While { condition, body } = &mut stmt.kind
            && self.recurses(condition)
        {
            let (done, mut test) = (self.function.add_label(), Block::new());
            let mut holds = std::mem::replace(condition, Expr::Const(1));
            self.expr(&mut holds, &mut Before { out: &mut test, line });
            let exit = vec![StmtKind::Exit(done).at(line)];
            test.push(StmtKind::when(Expr::unary(UnaryOp::Not, holds), exit).at(line));
            body.splice(0..0, test);
            return out.push(StmtKind::Labelled(done, vec![stmt]).at(line));
        }
        let mut left = 0;
        stmt.each_expr(|expr| left += usize::from(self.recurses(expr)));
        stmt.each_expr_mut(|expr| self.operand(expr, &mut left, &mut Before { out, line }));
        out.push(stmt);
    }

    fn recurses(&self, expr: &Expr) -> bool {
        expr.any_node(|node| matches!(node, Expr::Call(id, _) if self.members.contains_key(id)))
    }

    /// `left` counts the operands that recurse, from this one on.
    fn operand(&mut self, operand: &mut Expr, left: &mut usize, before: &mut Before) {
        if *left > 0 && self.recurses(operand) {
            *left -= 1;
            self.expr(operand, before);
        }
        if *left > 0 {
            self.settle(operand, before);
        }
    }

    fn expr(&mut self, expr: &mut Expr, before: &mut Before) {
        match expr {
            Expr::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands)
                if self.recurses(&operands[1]) =>
            {
                let right = Expr::binary(BinaryOp::Ne, operands[1].take(), Expr::Const(0));
                *expr = match op {
                    BinaryOp::And => Expr::choice(operands[0].take(), right, Expr::Const(0)),
                    _ => Expr::choice(operands[0].take(), Expr::Const(1), right),
                };
                self.expr(expr, before);
            }
            Expr::Choice(operands) if operands[1..].iter().any(|arm| self.recurses(arm)) => {
                let result = self.temporary(&operands[1], String::new());
                let [mut condition, then, otherwise] = operands.each_mut().map(Expr::take);
                self.expr(&mut condition, before);
                let [then, otherwise] = [then, otherwise].map(|value| {
                    let mut arm = Block::new();
                    self.statement(StmtKind::Assign(result, value).at(before.line), &mut arm);
                    arm
                });
                before.push(StmtKind::If { condition, then, otherwise });
                *expr = Expr::Var(result);
            }
            _ => {
                let mut left = 0;
                expr.each_operand(|operand| left += usize::from(self.recurses(operand)));
                expr.each_operand_mut(|operand| self.operand(operand, &mut left, before));
                if matches!(expr, Expr::Call(id, _) if self.members.contains_key(id)) {
                    let result = self.temporary(expr, String::new());
                    let call = std::mem::replace(expr, Expr::Var(result));
                    let call = StmtKind::Assign(result, call).at(before.line);
                    before.push(StmtKind::Labelled(self.function.add_label(), vec![call]));
                }
            }
        }
    }

    /// Evaluates the expression now, and leaves one that gives the same value after any call.
    fn settle(&mut self, expr: &mut Expr, before: &mut Before) {
        let is_array = self.program.type_of(self.function, expr).is_array();
        let name = match expr {
            Expr::Const(_) | Expr::Var(_) => return,
            // Checked now and read again later, it needs no stack for rows.
            Expr::Element(row) if is_array && self.rows_stay => {
                self.settle(&mut row.array, before);
                self.settle(&mut row.index, before);
                return before.push(StmtKind::Eval(expr.clone()));
            }
            Expr::Element(row) if is_array => self.function.name_of(row).without_indices(),
            _ => String::new(),
        };
        let temporary = self.temporary(expr, name);
        before.push(StmtKind::Assign(temporary, std::mem::replace(expr, Expr::Var(temporary))));
    }

    /// A message about the value, if it is an array, calls it `name`.
    fn temporary(&mut self, value: &Expr, name: String) -> Var {
        let ty = Some(self.program.type_of(self.function, value)).filter(|ty| ty.is_array());
        let Temporaries { in_use, made } = &mut self.temporaries;
        *in_use += 1;
        *made.entry((*in_use, ty.unwrap_or(Type::INT), name)).or_insert_with_key(|(_, ty, name)| {
            self.function.add_variable(format!("{name}$waiting"), *ty)
        })
    }
}
