//! Which array variables must have cells of one width.
//!
//! An array and its rows go from variable to variable only by assignments and calls. The variables
//! that these connect are a family, and the width of a whole family can change without any other
//! code noticing.

use petgraph::unionfind::UnionFind;

use crate::ir::walk::each_stmt;
use crate::ir::{Expr, FunctionId, Program, Stmt, StmtKind, Var};

/// The same number for all members of one family, and below [`Families::bound`].
pub type Family = usize;

pub struct Families {
    /// For each function, the number of its first variable among those of the whole program.
    firsts: Vec<usize>,
    families: Vec<Family>,
}

/// The variable or parameter that gets a value, or in whose array it is stored.
#[derive(Clone, Copy)]
pub struct Holder {
    pub function: FunctionId,
    pub var: Var,
}

impl Families {
    pub fn new(program: &Program) -> Self {
        let mut firsts = Vec::with_capacity(program.functions.len());
        let count = program.functions.iter().fold(0, |first, function| {
            firsts.push(first);
            first + function.variables.len()
        });
        let mut sets = UnionFind::new(count);
        for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
            each_stmt(&function.body, &mut |stmt| {
                each_handover(id, stmt, |holder, value| {
                    if let Some(source) = value.root()
                        && function.type_of_expr(value).is_array()
                    {
                        let target = firsts[holder.function.index()] + holder.var.index();
                        sets.union(firsts[id.index()] + source.index(), target);
                    }
                });
            });
        }
        Self { firsts, families: sets.into_labeling() }
    }

    pub fn bound(&self) -> usize {
        self.families.len()
    }

    /// A number is a family of its own.
    pub fn of(&self, function: FunctionId, var: Var) -> Family {
        self.families[self.firsts[function.index()] + var.index()]
    }
}

/// Visits each value that the statement itself assigns, stores or passes, with its holder.
pub fn each_handover<'a>(id: FunctionId, stmt: &'a Stmt, mut visit: impl FnMut(Holder, &'a Expr)) {
    if let (Some(holder), StmtKind::Assign(_, value) | StmtKind::Store(_, value)) =
        (target(id, stmt), &stmt.kind)
    {
        visit(holder, value);
    }
    stmt.each_node(|node| {
        if let Expr::Call(callee, arguments) = node {
            params(*callee).zip(arguments).for_each(|(param, value)| visit(param, value));
        }
    });
}

/// As [`each_handover`], to change the values.
pub fn each_handover_mut(
    id: FunctionId,
    stmt: &mut Stmt,
    mut visit: impl FnMut(Holder, &mut Expr),
) {
    if let (Some(holder), StmtKind::Assign(_, value) | StmtKind::Store(_, value)) =
        (target(id, stmt), &mut stmt.kind)
    {
        visit(holder, value);
    }
    stmt.each_node_mut(|node| {
        if let Expr::Call(callee, arguments) = node {
            params(*callee).zip(arguments).for_each(|(param, value)| visit(param, value));
        }
    });
}

fn target(function: FunctionId, stmt: &Stmt) -> Option<Holder> {
    match &stmt.kind {
        StmtKind::Assign(var, _) => Some(Holder { function, var: *var }),
        StmtKind::Store(element, _) => element.array.root().map(|var| Holder { function, var }),
        _ => None,
    }
}

fn params(function: FunctionId) -> impl Iterator<Item = Holder> {
    (0..).map(move |param| Holder { function, var: Var(param) })
}
