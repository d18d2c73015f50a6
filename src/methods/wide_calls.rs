//! Passes the arguments of functions with very many parameters in static fields, since a method
//! takes at most 255.
//!
//! ```text
//! x := f(a, b, ...)        $field1 := a; $field2 := b; ...; x := f()
//! def f(p, q, ...) {       def f() { p := $field1; q := $field2; ...
//! ```
//!
//! The arguments of such a call make no calls themselves, and the callee takes them out of the
//! fields before it does anything else. So no other call can overwrite them, and recursion stays
//! right.

use rustc_hash::FxHashMap;

use crate::ir::walk::rewrite_stmts;
use crate::ir::{Block, Expr, Field, Function, Program, StmtKind, Type, Var, Variable};

/// The most parameters that a method may have.
const MAX_PARAMS: usize = 255;

/// A call with `wide` arguments or more stands where its arguments can be passed before its
/// statement; see the invariants of the IR.
pub fn pass_in_fields(program: &mut Program, wide: usize) {
    pass_through(program, wide, Purpose::Argument);
}

/// The same for the parts of split functions, whose calls stand as wide calls do.
pub fn pass_to_pieces_in_fields(program: &mut Program) {
    pass_through(program, MAX_PARAMS + 1, Purpose::ArgumentOfPiece);
}

fn pass_through(program: &mut Program, wide: usize, purpose: Purpose) {
    if program.functions.iter().all(|function| function.param_count < wide) {
        return;
    }
    let signatures = program.signatures();
    for function in &mut program.functions {
        let mut fields = Transfers::default();
        let mut body = std::mem::take(&mut function.body);
        rewrite_stmts(&mut body, &mut |mut stmt, out| {
            let line = stmt.line;
            stmt.each_expr_mut(|expr| match expr {
                Expr::Call(callee, arguments) if arguments.len() >= wide => {
                    let types = &signatures[callee.index()];
                    for (position, argument) in arguments.drain(..).enumerate() {
                        let field = fields.field(function, purpose, position, types[position]);
                        out.push(StmtKind::Assign(field, argument).at(line));
                    }
                }
                _ => {}
            });
            out.push(stmt);
        });
        function.body = body;
        if function.param_count >= wide {
            receive(function, &mut fields, purpose);
        }
    }
}

/// Makes the function start by reading its parameters from the fields of [`Transfers::argument`].
pub fn receive_in_fields(function: &mut Function) {
    receive(function, &mut Transfers::default(), Purpose::Argument);
}

fn receive(function: &mut Function, fields: &mut Transfers, purpose: Purpose) {
    let params = function.param_vars();
    function.param_count = 0;
    let read = |param: Var| {
        param.set(fields.field(function, purpose, param.index(), function.type_of(param))).at(0)
    };
    let reads: Block = params.map(read).collect();
    function.body.splice(0..0, reads);
}

/// Each purpose has fields of its own, since splitting may put the call of a piece between the
/// setting of an argument and the call that it is for.
#[derive(Clone, Copy)]
enum Purpose {
    Result,
    Argument,
    ArgumentOfPiece,
}

const PURPOSES: u32 = 3;

/// The variables through which one function reaches the transfer fields.
#[derive(Default)]
pub struct Transfers(FxHashMap<(u32, Type), Var>);

impl Transfers {
    /// The field for an argument.
    pub fn argument(&mut self, function: &mut Function, position: usize, ty: Type) -> Var {
        self.field(function, Purpose::Argument, position, ty)
    }

    /// The field for an extra result of a part of a split function.
    pub fn result(&mut self, function: &mut Function, position: usize, ty: Type) -> Var {
        self.field(function, Purpose::Result, position, ty)
    }

    fn field(
        &mut self,
        function: &mut Function,
        purpose: Purpose,
        position: usize,
        ty: Type,
    ) -> Var {
        let number = PURPOSES * position as u32 + purpose as u32;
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
