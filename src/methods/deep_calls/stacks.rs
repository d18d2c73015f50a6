//! Frames in arrays that grow: one array for the numbers, and one for each type of array.
//!
//! The arrays outlast the call, since a recursion may go deep again and again. No two calls share
//! them: nothing that the recursion calls can call it back.

use indexmap::IndexMap;

use crate::ir::{
    Abort, BinaryOp, Block, Check, Element, Expr, Field, Function, FunctionId, Program, Stmt,
    StmtKind, Type, Var, Variable,
};
use crate::limits::PROMISED_CALLS;

/// A recursion may always have this many values waiting, however few each call has.
const MIN_CAPACITY: usize = 1 << 24;

/// `main` gives each stack its first array, and must stay short enough to be one method.
const MAX_SETUP_BYTES: usize = 4000;

#[derive(Clone, Copy)]
struct Stack {
    values: Var,
    /// The field that has `values` between calls.
    kept: Var,
    /// How many are in use.
    top: Var,
    /// In a stack of arrays, an empty one. It takes the place of each that is popped, which would
    /// otherwise stay in memory.
    filler: Option<Var>,
    /// The most values in one frame.
    largest_frame: usize,
    /// The function that replaces it with a longer one.
    grow: FunctionId,
}

/// The stacks of one function, by the type of their values.
#[derive(Default)]
pub struct Stacks(IndexMap<Type, Stack>);

impl Stacks {
    /// Makes room for frames of these variables and one more number. All come before any push.
    pub fn allow_for(
        &mut self,
        saved: &[Var],
        function: &mut Function,
        program: &mut Program,
        supplies: &mut Supplies,
    ) {
        for (ty, values) in by_type(function, saved, Expr::Const(0)) {
            let stack = self.0.entry(ty).or_insert_with(|| Stack {
                values: function.add_variable("$stack", Type { rank: ty.rank + 1, ..ty }),
                kept: supplies.field(function, Type { rank: ty.rank + 1, ..ty }),
                top: function.add_variable("$top", Type::INT),
                filler: ty.is_array().then(|| function.add_variable("$empty", ty)),
                largest_frame: 0,
                grow: *supplies.functions.entry(ty).or_insert_with_key(|ty| {
                    program.add_function(grower(*ty, program.functions.len()))
                }),
            });
            stack.largest_frame = stack.largest_frame.max(values.len());
        }
    }

    /// The statements that must start the function.
    pub fn open(&self) -> impl Iterator<Item = Stmt> {
        self.0.values().map(|stack| StmtKind::Assign(stack.values, Expr::Var(stack.kept)).at(0))
    }

    /// Pushes the variables, and on top of them the number of the place to come back to.
    pub fn push(&self, function: &Function, saved: &[Var], place: i32, line: u32, out: &mut Block) {
        for (ty, values) in by_type(function, saved, Expr::Const(place)) {
            let stack = self.0[&ty];
            let (array, count) = (Expr::Var(stack.values), values.len() as i32);
            let needed = Expr::Var(stack.top).plus(count);
            let is_full = Expr::binary(BinaryOp::Gt, needed.clone(), Expr::length(array.clone()));
            // A call into a cycle of tail calls is two calls, and the second saves only its place.
            let limit = MIN_CAPACITY.max((stack.largest_frame + 1) * PROMISED_CALLS as usize);
            let longer = Expr::Call(stack.grow, vec![array, needed, Expr::Const(limit as i32)]);
            let grow = StmtKind::Assign(stack.values, longer).at(line);
            let keep = StmtKind::Assign(stack.kept, Expr::Var(stack.values)).at(line);
            out.push(StmtKind::when(is_full, vec![grow, keep]).at(line));
            for (offset, value) in (0..).zip(values) {
                out.push(StmtKind::Store(stack.at(offset), value).at(line));
            }
            out.push(StmtKind::advance(stack.top, count).at(line));
        }
    }

    /// Undoes the push of these variables.
    pub fn pop(&self, function: &Function, saved: &[Var], out: &mut Block) {
        for (ty, values) in by_type(function, saved, Expr::Const(0)) {
            let stack = self.0[&ty];
            out.push(StmtKind::advance(stack.top, -(values.len() as i32)).at(0));
            for (offset, value) in (0..).zip(values) {
                if let Expr::Var(var) = value {
                    out.push(StmtKind::Assign(var, Expr::Element(stack.at(offset))).at(0));
                }
                if let Some(filler) = stack.filler {
                    out.push(StmtKind::Store(stack.at(offset), Expr::Var(filler)).at(0));
                }
            }
        }
    }

    /// Whether there is no frame.
    pub fn is_empty(&self) -> Expr {
        Expr::binary(BinaryOp::Eq, Expr::Var(self.0[&Type::INT].top), Expr::Const(0))
    }

    /// The place that the top frame comes back to.
    pub fn place(&self) -> Expr {
        Expr::Element(self.0[&Type::INT].at(-1))
    }
}

impl Stack {
    fn at(self, offset: i32) -> Box<Element> {
        let (array, index) = (Expr::Var(self.values), Expr::Var(self.top).plus(offset));
        Box::new(Element { array, index, check: Check::Proven })
    }
}

/// A frame's values for each stack.
fn by_type(function: &Function, saved: &[Var], place: Expr) -> IndexMap<Type, Vec<Expr>> {
    let mut values = IndexMap::<Type, Vec<Expr>>::new();
    for &var in saved {
        let ty = Some(function.type_of(var)).filter(|ty| ty.is_array()).unwrap_or(Type::INT);
        values.entry(ty).or_default().push(Expr::Var(var));
    }
    values.entry(Type::INT).or_default().push(place);
    values
}

/// What the stacks of all functions draw on.
#[derive(Default)]
pub struct Supplies {
    /// Those that grow a stack, by the type of its values.
    functions: IndexMap<Type, FunctionId>,
    field_count: u32,
    setup_bytes: usize,
}

impl Supplies {
    /// Whether another recursion can have stacks.
    pub fn has_room(&self) -> bool {
        self.setup_bytes < MAX_SETUP_BYTES
    }

    fn field(&mut self, function: &mut Function, ty: Type) -> Var {
        self.field_count += 1;
        // A zero for each dimension, `multianewarray` and `putstatic`.
        self.setup_bytes += usize::from(ty.rank) + 7;
        let (name, field) = (format!("$kept{}", self.field_count), Field::Kept(self.field_count));
        function.adopt(Variable { name, ty, field: Some(field), spilled: None })
    }
}

/// `(old, needed, limit)` gives a copy of `old` that has twice the `needed` length, up to `limit`.
fn grower(value: Type, number: usize) -> Function {
    let ty = Type { rank: value.rank + 1, ..value };
    let mut function = Function::synthetic(format!("$grow{number}"), Some(ty));
    let old = Expr::Var(function.add_param("old", ty));
    let [needed, limit] =
        ["needed", "limit"].map(|it| Expr::Var(function.add_param(it, Type::INT)));
    let (new, index) = (function.add_variable("new", ty), function.add_variable("i", Type::INT));

    let twice = Expr::binary(BinaryOp::Mul, needed.clone(), Expr::Const(2));
    let fits = Expr::binary(BinaryOp::Lt, twice.clone(), limit.clone());
    let mut sizes = vec![Expr::Const(0); ty.rank.into()];
    sizes[0] = Expr::choice(fits, twice, limit.clone());
    let element = |array| Element { array, index: Expr::Var(index), check: Check::Proven };
    let copy = StmtKind::Store(
        Box::new(element(Expr::Var(new))),
        Expr::Element(Box::new(element(old.clone()))),
    );
    let is_too_deep = Expr::binary(BinaryOp::Gt, needed, limit);
    let body = [
        StmtKind::when(is_too_deep, vec![StmtKind::Fail(Abort::OutOfStack).at(0)]),
        StmtKind::Assign(new, Expr::New(ty.width, sizes)),
        StmtKind::While {
            condition: Expr::binary(BinaryOp::Lt, Expr::Var(index), Expr::length(old)),
            body: vec![copy.at(0), StmtKind::advance(index, 1).at(0)],
        },
        StmtKind::Return(Expr::Var(new)),
    ];
    function.body = body.map(|kind| kind.at(0)).into();
    function
}
