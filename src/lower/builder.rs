//! The function being built: its variables, its temporaries, and the block that statements go to.

use std::mem;

use crate::check::{Scope, Scopes};
use crate::ir::{self, Expr, Label, StmtKind, Temporaries, Type, Var};
use crate::options::{Bounds, Options, WriteMode};
use crate::syntax::ast;

/// Builds one function.
pub struct Lowerer<'a> {
    pub scopes: &'a Scopes,
    pub scope: &'a Scope,
    pub check: ir::Check,
    /// The most nodes in one expression.
    pub max_nodes: usize,
    pub function: ir::Function,
    pub temporaries: Temporaries,
    pub write: WriteMode,
    /// Whether run-time errors give their values.
    pub explains: bool,
    /// Those of the innermost loop, if there is one.
    pub jumps: Option<Jumps>,
    pub out: ir::Block,
    pub line: u32,
}

/// The labels of a loop, each made when it is first needed.
#[derive(Clone, Copy, Default)]
pub struct Jumps {
    pub after_loop: Option<Label>,
    pub after_body: Option<Label>,
}

impl<'a> Lowerer<'a> {
    pub fn new(
        function: ir::Function,
        scope: &'a Scope,
        scopes: &'a Scopes,
        options: &Options,
    ) -> Self {
        Self {
            scopes,
            scope,
            check: match options.bounds {
                Bounds::Trap => ir::Check::Trap,
                Bounds::Lenient => ir::Check::Lenient,
            },
            write: options.write.unwrap_or_default(),
            max_nodes: options.max_expr_nodes(),
            explains: options.debug,
            function,
            temporaries: Temporaries::default(),
            jumps: None,
            out: Vec::new(),
            line: 0,
        }
    }

    pub fn variable(&self, name: ast::Name) -> Var {
        self.scope.variable(name).expect("validated to be set").0
    }

    pub fn type_of(&self, place: &ast::Place) -> Type {
        let ty = self.function.type_of(self.variable(place.name));
        Type { rank: ty.rank - place.indices.len() as u8, ..ty }
    }

    /// The temporary for a number at height `base`, releasing all above it.
    pub fn temporary(&mut self, base: usize) -> Var {
        self.temporaries.release_to(base);
        self.temporaries.take(&mut self.function, "$", Type::INT)
    }

    pub fn emit(&mut self, kind: StmtKind) {
        self.out.push(kind.at(self.line));
    }

    /// The statements that `build` emits, as a block of their own.
    pub fn collect(&mut self, build: impl FnOnce(&mut Self)) -> ir::Block {
        let (outer, line) = (mem::take(&mut self.out), self.line);
        build(self);
        self.line = line;
        let mut block = mem::replace(&mut self.out, outer);
        block.shrink_to_fit();
        block
    }

    pub fn emit_if(&mut self, condition: Expr, then: ir::Block) {
        self.emit(StmtKind::If { condition, then, otherwise: Vec::new() });
    }
}
