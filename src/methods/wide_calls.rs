//! Passes the arguments of functions with very many parameters in static fields, since a method
//! takes at most 255.

use rustc_hash::FxHashMap;

use crate::ir::walk::rewrite_stmts;
use crate::ir::{Expr, Field, Function, Program, StmtKind, Type, Var, Variable};

/// A call with `wide` arguments or more stands where its arguments can be passed before its
/// statement; see the invariants of the IR.
pub fn pass_in_fields(program: &mut Program, wide: usize) {
    if program.functions.iter().all(|function| function.param_count < wide) {
        return;
    }
    let signatures: Vec<Vec<Type>> =
        program.functions.iter().map(|f| f.params().iter().map(|p| p.ty).collect()).collect();
    for (function, own_signature) in program.functions.iter_mut().zip(&signatures) {
        let mut fields = Transfers::default();
        let mut body = std::mem::take(&mut function.body);
        rewrite_stmts(&mut body, &mut |mut stmt, out| {
            let line = stmt.line;
            stmt.each_expr_mut(|expr| match expr {
                Expr::Call(callee, arguments) if arguments.len() >= wide => {
                    let types = &signatures[callee.index()];
                    for (position, argument) in arguments.drain(..).enumerate() {
                        let field = fields.argument(function, position, types[position]);
                        out.push(StmtKind::Assign(field, argument).at(line));
                    }
                }
                _ => {}
            });
            out.push(stmt);
        });
        if own_signature.len() >= wide {
            function.param_count = 0;
            let receive = own_signature.iter().enumerate().map(|(position, ty)| {
                let field = fields.argument(function, position, *ty);
                StmtKind::Assign(Var(position as u32), Expr::Var(field)).at(0)
            });
            body.splice(0..0, receive);
        }
        function.body = body;
    }
}

/// The variables through which one function reaches the transfer fields.
#[derive(Default)]
pub struct Transfers(FxHashMap<(u32, Type), Var>);

impl Transfers {
    /// The field for an argument. Results use the even numbers: splitting may put a method
    /// boundary between the setting of an argument and its call.
    pub fn argument(&mut self, function: &mut Function, position: usize, ty: Type) -> Var {
        self.numbered(function, 2 * position as u32 + 1, ty)
    }

    /// The field for an extra result of a part of a split function.
    pub fn result(&mut self, function: &mut Function, position: usize, ty: Type) -> Var {
        self.numbered(function, 2 * position as u32, ty)
    }

    fn numbered(&mut self, function: &mut Function, number: u32, ty: Type) -> Var {
        *self.0.entry((number, ty)).or_insert_with(|| {
            let name = format!("$transfer{number}");
            function.adopt(Variable {
                name,
                ty,
                field: Some(Field::Transfer(number)),
                spilled: None,
            })
        })
    }
}
