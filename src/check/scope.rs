//! Which functions, constants and variables there are.
//!
//! A variable is declared by being a parameter or by being set, anywhere in its function. The
//! first declaration decides its type; `validate` reports the uses that disagree.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::constants::Constants;
use crate::ir::{FunctionId, Type, Var};
use crate::syntax::ast::{Block, Name, Place, Program, StmtKind, Symbol};

pub struct Scopes {
    /// Indexed by [`FunctionId`].
    scopes: Vec<Scope>,
    functions: FxHashMap<Symbol, FunctionId>,
    pub constants: Constants,
}

impl Scopes {
    pub fn of(program: &Program) -> Self {
        let mut scopes = vec![Scope::of(&[], &program.main)];
        let mut functions = FxHashMap::default();
        for function in &program.functions {
            functions.entry(function.name.symbol).or_insert(FunctionId(scopes.len() as u32));
            scopes.push(Scope::of(&function.params, &function.body));
        }
        Self { scopes, functions, constants: Constants::of(&program.constants) }
    }

    /// The first function with this name.
    pub fn function(&self, name: Name) -> Option<FunctionId> {
        self.functions.get(&name.symbol).copied()
    }

    /// The top level's scope, and then each function's.
    pub fn all(&self) -> &[Scope] {
        &self.scopes
    }
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: Name,
    pub ty: Type,
}

/// The variables of one function, in the order of their [`Var`]s.
#[derive(Default)]
pub struct Scope(IndexMap<Symbol, Declaration, FxBuildHasher>);

impl Scope {
    fn of(params: &[(Name, Type)], body: &Block) -> Self {
        let mut scope = Self::default();
        for &(name, ty) in params {
            scope.declare(name, ty);
        }
        scope.declare_all(body);
        scope
    }

    pub fn variable(&self, name: Name) -> Option<(Var, Declaration)> {
        let (index, _, &declaration) = self.0.get_full(&name.symbol)?;
        Some((Var(index as u32), declaration))
    }

    pub fn declarations(&self) -> impl Iterator<Item = Declaration> {
        self.0.values().copied()
    }

    fn declare(&mut self, name: Name, ty: Type) {
        self.0.entry(name.symbol).or_insert(Declaration { name, ty });
    }

    /// A store into a cell declares nothing: with no `new` it could only fail.
    fn declare_target(&mut self, target: &Place) {
        if target.indices.is_empty() {
            self.declare(target.name, Type::INT);
        }
    }

    fn declare_all(&mut self, block: &Block) {
        for stmt in block {
            match &stmt.kind {
                StmtKind::Assign(assign) => self.declare_target(&assign.target),
                StmtKind::Read(target) => self.declare_target(target),
                &StmtKind::New(ref array, width) => {
                    self.declare(array.name, Type { width, rank: array.indices.len() as u8 });
                }
                _ => stmt.each_block(|inner| self.declare_all(inner)),
            }
        }
    }
}
