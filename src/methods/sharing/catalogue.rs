//! Numbers the statements of the whole program, and takes each apart into a shape, its variables
//! and its constants.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::cost;
use crate::ir::walk::each_stmt_mut;
use crate::ir::{
    BinaryOp, Block, Check, Element, Expr, Field, Function, Program, Stmt, StmtKind, Type, Var,
};
use crate::tuning::MAX_TIGHT_LOOP_STATEMENTS;

/// A larger statement is shared in parts. This bounds how often a nested one is copied.
const MAX_INNER_STATEMENTS: usize = 24;

/// A statement whose constants are all 0, and whose variables are numbered as they appear.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape {
    pub stmt: Stmt,
    /// Fields keep their names, by which they are known.
    pub variables: Vec<(Type, Option<(Field, String)>)>,
    pub assigned: Vec<Var>,
}

/// A statement that could move to a helper.
pub struct Item {
    pub shape: usize,
    pub vars: SmallVec<[Var; 4]>,
    pub constants: SmallVec<[i32; 4]>,
    pub cost: i64,
    /// The position after the last statement inside it.
    pub end: usize,
    pub has_sibling_after: bool,
}

#[derive(Default)]
pub struct Catalogue {
    pub shapes: IndexSet<Shape, FxBuildHasher>,
    /// By position: each statement comes before those inside it.
    pub items: Vec<Option<Item>>,
    /// Whether a short loop with no other inside it may move only as a whole.
    spares_tight_loops: bool,
    /// The position of the loop that was seen last.
    last_loop: usize,
}

impl Catalogue {
    pub fn new(program: &Program, spares_tight_loops: bool) -> Self {
        let mut catalogue = Self { spares_tight_loops, ..Self::default() };
        program.functions.iter().for_each(|function| _ = catalogue.block(function, &function.body));
        catalogue
    }

    pub fn statement_count(&self) -> usize {
        self.items.len()
    }

    /// The statement at `start` and those after it in its block, as long as they could move.
    pub fn run(&self, start: usize) -> impl Iterator<Item = &Item> {
        let next =
            |item: &&Item| self.items.get(item.end)?.as_ref().filter(|_| item.has_sibling_after);
        std::iter::successors(self.items[start].as_ref(), next)
    }

    /// Returns whether every statement could move.
    fn block(&mut self, function: &Function, block: &Block) -> bool {
        let mut all_movable = true;
        for (index, stmt) in block.iter().enumerate() {
            let position = self.items.len();
            self.items.push(None);
            let mut movable = !matches!(
                stmt.kind,
                StmtKind::Labelled(..) | StmtKind::Exit(_) | StmtKind::Return(_)
            );
            let is_loop = matches!(stmt.kind, StmtKind::While { .. });
            if is_loop {
                self.last_loop = position;
            }
            stmt.each_block(|inner| movable &= self.block(function, inner));
            if self.spares_tight_loops
                && is_loop
                && self.last_loop == position
                && self.items.len() - position <= MAX_TIGHT_LOOP_STATEMENTS
            {
                self.items[position..].fill_with(|| None);
            }
            movable &= self.items.len() - position <= MAX_INNER_STATEMENTS;
            if movable {
                self.items[position] = Some(self.item(function, stmt, index + 1 < block.len()));
            }
            all_movable &= movable;
        }
        all_movable
    }

    fn item(&mut self, function: &Function, original: &Stmt, has_sibling_after: bool) -> Item {
        let mut stmt = original.clone();
        let (mut vars, mut constants, mut assigned) =
            (SmallVec::new(), SmallVec::new(), Vec::new());
        each_stmt_mut(std::slice::from_mut(&mut stmt), &mut |stmt| {
            stmt.line = 0;
            if let StmtKind::Store(element, _) = &mut stmt.kind {
                generalise(element);
            }
            stmt.each_node_mut(|node| {
                if let Expr::Element(element) = node {
                    generalise(element);
                }
            });
            stmt.each_node_mut(|node| {
                if let Expr::Const(value) = node {
                    constants.push(std::mem::take(value));
                }
            });
            stmt.each_var_mut(|var| *var = Var(position_in(&mut vars, *var) as u32));
            if let StmtKind::Assign(var, _) = stmt.kind {
                assigned.push(var);
            }
        });
        let describe = |var: &Var| {
            let variable = function.variable(*var);
            (variable.ty, variable.field.map(|field| (field, variable.name.clone())))
        };
        let variables = vars.iter().map(describe).collect();
        let (shape, _) = self.shapes.insert_full(Shape { stmt, variables, assigned });
        let cost = cost::statement(function, original);
        Item { shape, vars, constants, cost, end: self.items.len(), has_sibling_after }
    }
}

/// Writes `a[p]` as `a[p + 0]`, so that it has the shape of `a[p + 1]`.
fn generalise(element: &mut Element) {
    element.check = Check::Trap;
    if let Expr::Var(_) = element.index {
        element.index = Expr::binary(BinaryOp::Add, element.index.take(), Expr::Const(0));
    }
}

/// Adds the variable if it is new.
pub fn position_in(vars: &mut SmallVec<[Var; 4]>, var: Var) -> usize {
    vars.iter().position(|own| *own == var).unwrap_or_else(|| {
        vars.push(var);
        vars.len() - 1
    })
}
