//! The intermediate representation: a tree of statements over numbered, typed variables.
//!
//! Invariants, which `lower` establishes, every pass keeps, and [`Program::verify`] checks:
//! - No expression has more than [`MAX_EXPR_NODES`] nodes, so any one fits in a method even after
//!   a pass has turned its variables into `x + c` or `a[c]`. The exception is a *wide* call,
//!   with that many arguments or more. They make no calls, and it is the whole value of an
//!   `Assign`, an `Eval` or a `Return`, so that statements before it can pass them.
//! - The depth of the tree is proportional to the nesting of the source, never to the length of
//!   an operator chain or an `else if` chain.
//! - Expressions assign no variables, and evaluate their operands from left to right.
//! - Control is structured: the only jumps are [`StmtKind::Exit`] and [`StmtKind::Return`].

mod build;
mod effects;
mod expr;
pub mod liveness;
mod naming;
mod print;
mod stmt;
mod temporaries;
mod verify;
pub mod walk;

use std::sync::Arc;

pub use expr::{BinaryOp, Check, Element, Expr, UnaryOp};
pub use stmt::{Abort, Arm, Block, Failure, Label, Stmt, StmtKind, falls_through};
pub use temporaries::Temporaries;
pub use verify::Stage;

/// The most nodes in one expression.
pub const MAX_EXPR_NODES: usize = 250;

/// Is shown the program after each pass, with the name of that pass.
pub type Observer<'a> = dyn FnMut(&'static str, &Program) + 'a;

/// A whole program.
#[derive(Clone, Debug, Hash)]
pub struct Program {
    /// Indexed by `FunctionId`; the top-level statements are `FunctionId::MAIN`.
    pub functions: Vec<Function>,
}

impl Program {
    /// The function with this number.
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    /// For each function, the types of its parameters.
    pub fn signatures(&self) -> Vec<Vec<Type>> {
        self.functions.iter().map(|it| it.params().iter().map(|it| it.ty).collect()).collect()
    }

    /// Adds a function, and gives its number.
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// The type of an expression that stands in `function`.
    pub fn type_of(&self, function: &Function, expr: &Expr) -> Type {
        match expr {
            Expr::Call(callee, _) => self.function(*callee).result.unwrap_or(Type::INT),
            Expr::Element(element) => self.type_of(function, &element.array).element(),
            _ => function.type_of_expr(expr),
        }
    }
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

impl FunctionId {
    pub const MAIN: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function. Falling off its end returns 0.
#[derive(Clone, Debug, Default, Hash)]
pub struct Function {
    pub name: String,
    /// Indexed by [`Var`]. A number starts as 0 and an array as empty.
    pub variables: Vec<Variable>,
    /// The first this many variables are the parameters.
    pub param_count: usize,
    pub body: Block,
    /// Every function of the source returns a number; those the compiler makes may differ.
    pub result: Option<Type>,
    /// Whether the compiler made this function, so that a call of it is no call in the source.
    pub synthetic: bool,
    /// Whether the run-time has a faster method of this name, to be called instead of the body.
    pub intrinsic: bool,
    /// Whether its code has handlers that give the values behind each error, which take room.
    pub explains_errors: bool,
    /// Whether HotSpot should be kept from compiling it.
    pub is_interpreted: bool,
    /// Whether it is in a recursion, and stays on the stack during its tail calls.
    pub is_relay: bool,
    label_count: u32,
}

impl Function {
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), result: Some(Type::INT), ..Self::default() }
    }

    pub fn synthetic(name: impl Into<String>, result: Option<Type>) -> Self {
        Self { name: name.into(), result, synthetic: true, ..Self::default() }
    }

    /// Adds a variable. Names that the compiler invents start with `$`.
    pub fn add_variable(&mut self, name: impl Into<String>, ty: Type) -> Var {
        self.adopt(Variable { name: name.into(), ty, field: None, spilled: None })
    }

    /// Adds a variable whose name is `prefix` and a number that no other has.
    pub fn add_numbered_variable(&mut self, prefix: &str, ty: Type) -> Var {
        self.add_variable(format!("{prefix}{}", self.variables.len()), ty)
    }

    /// Adds a parameter; no other variable may have been added yet.
    pub fn add_param(&mut self, name: impl Into<String>, ty: Type) -> Var {
        debug_assert_eq!(self.param_count, self.variables.len());
        self.param_count += 1;
        self.add_variable(name, ty)
    }

    /// Adds a variable that may come from another function.
    pub fn adopt(&mut self, variable: Variable) -> Var {
        self.variables.push(variable);
        Var(self.variables.len() as u32 - 1)
    }

    pub fn variable(&self, var: Var) -> &Variable {
        &self.variables[var.index()]
    }

    pub fn params(&self) -> &[Variable] {
        &self.variables[..self.param_count]
    }

    pub fn param_vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.param_count as u32).map(Var)
    }

    pub fn add_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.variables[var.index()].ty
    }

    pub fn type_of_element(&self, element: &Element) -> Type {
        self.type_of_expr(&element.array).element()
    }

    /// The type of an expression in which every call returns a number.
    pub fn type_of_expr(&self, expr: &Expr) -> Type {
        match expr {
            Expr::Var(var) => self.type_of(*var),
            Expr::Element(element) => self.type_of_element(element),
            Expr::New(width, sizes) => Type { width: *width, rank: sizes.len() as u8 },
            _ => Type::INT,
        }
    }
}

/// An index into [`Function::variables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Hash)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// The static field that holds the variable, if it is not local.
    pub field: Option<Field>,
    /// For an array whose elements stand in for variables, their names.
    pub spilled: Option<Arc<[String]>>,
}

/// A static field. Variables of any functions that have equal fields and types are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    /// The number of calls that `deep_calls` has had interpreted. No result depends on its value,
    /// so a pass need not know that a call may change it.
    DeepCalls,
    /// Carries a value into or out of a call, and is read once, before any other call is made.
    /// Reading an array takes it out of the field, which so keeps nothing alive.
    Transfer(u32),
}

/// A number (rank 0) or an array of `rank` dimensions, whose cells have this width.
///
/// Only the optimiser makes narrow numbers, to stand in for narrow cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type {
    pub width: Width,
    pub rank: u8,
}

impl Type {
    pub const INT: Self = Self { width: Width::I32, rank: 0 };

    pub fn is_array(self) -> bool {
        self.rank > 0
    }

    /// The value that a variable of this type starts with.
    pub fn initial_value(self) -> Expr {
        match self.rank {
            0 => Expr::Const(0),
            rank => Expr::New(self.width, vec![Expr::Const(0); rank.into()].into()),
        }
    }

    /// The type of one element of this array: a row or a cell.
    pub fn element(self) -> Self {
        Self { rank: self.rank - 1, ..self }
    }

    /// The type that holds such a value once it has been read: any number is then a whole integer.
    pub fn promoted(self) -> Self {
        if self.is_array() { self } else { Self::INT }
    }
}

/// How many bits a store keeps, narrowest first. Narrow values read back as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Width {
    U8,
    U16,
    I32,
}

impl Width {
    pub fn mask(self) -> i32 {
        match self {
            Self::U8 => 0xff,
            Self::U16 => 0xffff,
            Self::I32 => -1,
        }
    }

    /// What reads back after `value` is stored.
    pub fn wrap(self, value: i32) -> i32 {
        value & self.mask()
    }

    /// The number nearest zero that is stored the same as `value`.
    pub fn nearest_zero(self, value: i32) -> i32 {
        let unused = self.mask().leading_zeros();
        value << unused >> unused
    }
}
