//! The storage that the optimiser can name: variables, and cells at a fixed distance from one.

use crate::ir::walk::each_stmt;
use crate::ir::{Check, Element, Expr, Function, Stmt, StmtKind, Type, Var, Width};

/// Keeps sums and differences of offsets far from overflow.
pub const MAX_OFFSET: i32 = 1 << 24;

/// `array[base + offset]`, or `array[offset]`, in an array of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub array: Var,
    pub base: Option<Var>,
    pub offset: i32,
}

impl Cell {
    /// Whether the two are a known distance apart.
    pub fn is_beside(self, other: Self) -> bool {
        (self.array, self.base) == (other.array, other.base)
    }

    pub fn depends_on(self, var: Var) -> bool {
        self.array == var || self.base == Some(var)
    }

    /// This cell's name after `var` has grown by `step`, if it still has one.
    pub fn moved(self, var: Var, step: i32) -> Option<Self> {
        let offset = self.offset.checked_sub(if self.base == Some(var) { step } else { 0 })?;
        (-MAX_OFFSET..MAX_OFFSET).contains(&offset).then_some(Self { offset, ..self })
    }

    pub fn index(self) -> Expr {
        self.base.map_or(Expr::Const(0), Expr::Var).plus(self.offset)
    }

    pub fn element(self) -> Box<Element> {
        Box::new(Element { array: Expr::Var(self.array), index: self.index(), check: Check::Trap })
    }

    pub fn read(self) -> Expr {
        Expr::Element(self.element())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Var(Var),
    Cell(Cell),
}

impl Place {
    pub fn read(self) -> Expr {
        match self {
            Self::Var(var) => Expr::Var(var),
            Self::Cell(cell) => cell.read(),
        }
    }

    pub fn assign(self, value: Expr) -> StmtKind {
        match self {
            Self::Var(var) => StmtKind::Assign(var, value),
            Self::Cell(cell) => StmtKind::Store(cell.element(), value),
        }
    }
}

/// The types of one function's variables, and which of its arrays may be the same array.
pub struct Places {
    types: Vec<Type>,
    /// An array that only ever comes from `new` in this function is no other variable's.
    may_alias: Vec<bool>,
}

impl Places {
    pub fn new(function: &Function) -> Self {
        let types: Vec<_> = function.variables.iter().map(|var| var.ty).collect();
        let mut may_alias = vec![false; types.len()];
        may_alias[..function.param_count].fill(true);
        if types.iter().any(|ty| ty.is_array()) {
            each_stmt(&function.body, &mut |stmt| match &stmt.kind {
                StmtKind::Assign(_, Expr::New(..)) => {}
                StmtKind::Assign(var, _) if types[var.index()].is_array() => {
                    stmt.each_var(|var| may_alias[var.index()] = true);
                }
                _ => {}
            });
        }
        Self { types, may_alias }
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.types[var.index()]
    }

    pub fn width(&self, place: Place) -> Width {
        let (Place::Var(var) | Place::Cell(Cell { array: var, .. })) = place;
        self.type_of(var).width
    }

    /// Whether the array may also be reached through another variable, or as a row.
    pub fn may_alias(&self, array: Var) -> bool {
        self.may_alias[array.index()]
    }

    pub fn may_be_same_array(&self, a: Var, b: Var) -> bool {
        a == b || self.may_alias(a) && self.may_alias(b)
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

/// Visits each element that the statement itself reads or writes.
pub fn each_element<'a>(stmt: &'a Stmt, mut visit: impl FnMut(&'a Element)) {
    stmt.each_node(|node| {
        if let Expr::Element(element) = node {
            visit(element);
        }
    });
    if let StmtKind::Store(element, _) = &stmt.kind {
        visit(element);
    }
}

/// Temporaries that one pass uses over and over, each time setting them before reading them.
#[derive(Default)]
pub struct Temporaries {
    vars: Vec<(Var, Width)>,
    taken: Vec<Var>,
}

impl Temporaries {
    /// A temporary that has not been taken since the last [`Temporaries::release`].
    pub fn take(&mut self, function: &mut Function, places: &mut Places, width: Width) -> Var {
        let free = self.vars.iter().find(|(var, own)| *own == width && !self.taken.contains(var));
        let var = free.map(|(var, _)| *var).unwrap_or_else(|| {
            let ty = Type { width, rank: 0 };
            let var = function.add_variable(format!("$t{}", function.variables.len()), ty);
            places.types.push(ty);
            places.may_alias.push(false);
            self.vars.push((var, width));
            var
        });
        self.taken.push(var);
        var
    }

    pub fn release(&mut self) {
        self.taken.clear();
    }

    pub fn contains(&self, place: Place) -> bool {
        self.vars.iter().any(|(var, _)| place == Place::Var(*var))
    }
}
