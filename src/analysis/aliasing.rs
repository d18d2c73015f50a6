//! Alias analysis: which arrays, rows and cells may be the same.
//!
//! Arrays are shared only by passing them to functions. A row is made by `new` for one index of one
//! array and is never stored anywhere else, so the rows at two indices are two arrays.
//!
//! A matrix is always kept as rows. With each index still checked, one flat array was slower in
//! eight of nine trials, by up to three times.

use super::context::Context;
use super::place::{Cell, MAX_OFFSET, Place};
use crate::ir::walk::each_stmt;
use crate::ir::{Element, Expr, Function, StmtKind, Type, Var, Width};

/// The types of one function's variables, and which of its arrays may be the same array.
pub struct Aliases {
    types: Vec<Type>,
    /// An array that only ever comes from `new` in this function is no other variable's.
    may_alias: Vec<bool>,
    pub context: Context,
}

impl Aliases {
    pub fn new(function: &Function, context: &Context) -> Self {
        let types: Vec<_> = function.variables.iter().map(|var| var.ty).collect();
        let mut may_alias = vec![false; types.len()];
        may_alias[..function.param_count].fill(true);
        if types.iter().filter(|ty| ty.is_array()).nth(1).is_some() {
            each_stmt(&function.body, &mut |stmt| {
                if let StmtKind::Assign(var, value) = &stmt.kind
                    && types[var.index()].is_array()
                    && let Some(source) = value.root()
                {
                    may_alias[var.index()] = true;
                    may_alias[source.index()] = true;
                }
            });
        }
        Self { types, may_alias, context: context.clone() }
    }

    /// Learns of the variables that have been added. A new array may be any other that has two
    /// names.
    pub fn add_new_variables(&mut self, function: &Function) {
        for variable in &function.variables[self.types.len()..] {
            self.types.push(variable.ty);
            self.may_alias.push(variable.ty.is_array());
        }
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.types[var.index()]
    }

    pub fn width(&self, place: Place) -> Width {
        let (Place::Var(var) | Place::Cell(Cell { array: var, .. })) = place;
        self.type_of(var).width
    }

    /// The variable that an array or a row is reached from; `None` for a number or a new array.
    pub fn array_root(&self, expr: &Expr) -> Option<Var> {
        expr.root().filter(|root| usize::from(self.type_of(*root).rank) > expr.subscript_count())
    }

    /// Whether the array may also be reached through another variable, or as a row.
    pub fn may_alias(&self, array: Var) -> bool {
        self.may_alias[array.index()]
    }

    /// Whether the two may be the same array, or one a row of the other.
    pub fn may_be_same_array(&self, a: Var, b: Var) -> bool {
        a == b
            || self.may_alias(a)
                && self.may_alias(b)
                && self.context.origins(a) & self.context.origins(b) != 0
    }

    /// Whether the element may lie in this array, or in a row of it.
    pub fn may_be_in(&self, element: &Element, array: Var) -> bool {
        element.array.root().is_none_or(|root| self.may_be_same_array(root, array))
    }

    pub fn may_be_same_cell(&self, a: Cell, b: Cell) -> bool {
        self.may_be_same_array(a.array, b.array) && (a.base != b.base || a.offset == b.offset)
    }

    pub fn cell(&self, element: &Element) -> Option<Cell> {
        let Expr::Var(array) = element.array else { return None };
        let (base, offset) = match element.index {
            Expr::Const(offset) => (None, offset),
            _ => element.index.as_var_plus().map(|(base, offset)| (Some(base), offset))?,
        };
        let nameable = self.type_of(array).rank == 1 && (-MAX_OFFSET..MAX_OFFSET).contains(&offset);
        nameable.then_some(Cell { array, base, offset })
    }

    /// The place that the expression reads, if it is no more than that.
    pub fn place(&self, expr: &Expr) -> Option<Place> {
        match expr {
            Expr::Var(var) if !self.type_of(*var).is_array() => Some(Place::Var(*var)),
            Expr::Element(element) => self.cell(element).map(Place::Cell),
            _ => None,
        }
    }
}
