//! Functions that passes call, added to the program once the pass is done.

use indexmap::IndexSet;

use crate::ir::BinaryOp::{self, And, Div, Ge, Le, Lt, Rem};
use crate::ir::{
    Block, Check, Element, Expr, Function, FunctionId, Program, StmtKind, Type, Var, Width,
};

pub const BYTES: Type = Type { width: Width::U8, rank: 1 };

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Helper {
    /// `(array, from, to, value)`, as `Arrays.fill`.
    Fill(Width),
    /// `(source, from, target, to, count)`, as `System.arraycopy`.
    Copy(Width),
    /// `(divisor)`: what the next two need to know of it. It cannot fail.
    Reciprocal,
    /// `(dividend, divisor, reciprocal)`, for a positive divisor.
    Divide,
    /// The same for `%`.
    Remainder,
    /// `(dividend, divisor)`: `%` for a positive divisor, which is quick if the quotient is 0 or 1.
    Wrap,
    /// `(array, index)`: a lenient read of an array of this type.
    Load(Type),
    /// `(array, index, value)`: a lenient store.
    Store(Type),
    /// `(bytes, index, lanes)`: the index, moved up past some cells that are not zero.
    SkipUp,
    /// The same, downwards.
    SkipDown,
}

#[derive(Default)]
pub struct Helpers {
    first_id: usize,
    needed: IndexSet<Helper>,
}

impl Helpers {
    pub fn new(program: &Program) -> Self {
        Self { first_id: program.functions.len(), needed: IndexSet::new() }
    }

    pub fn call(&mut self, helper: Helper, arguments: Vec<Expr>) -> Expr {
        let position = self.needed.insert_full(helper).0;
        Expr::Call(FunctionId((self.first_id + position) as u32), arguments.into())
    }

    pub fn add_to(self, program: &mut Program) {
        program.functions.extend(self.needed.into_iter().enumerate().map(|(number, helper)| {
            match helper {
                Helper::Fill(width) => fill(Type { width, rank: 1 }),
                Helper::Copy(width) => copy(Type { width, rank: 1 }),
                Helper::Reciprocal => reciprocal(),
                Helper::Divide => by_reciprocal("$divide", Div),
                Helper::Remainder => by_reciprocal("$remainder", Rem),
                Helper::Wrap => wrap(),
                Helper::Load(ty) => lenient_load(number, ty),
                Helper::Store(ty) => lenient_store(number, ty),
                Helper::SkipUp => skip("$skipUp"),
                Helper::SkipDown => skip("$skipDown"),
            }
        }));
    }
}

fn block<const N: usize>(kinds: [StmtKind; N]) -> Block {
    kinds.map(|kind| kind.at(0)).into()
}

fn repeat<const N: usize>(condition: Expr, body: [StmtKind; N]) -> StmtKind {
    StmtKind::While { condition, body: block(body) }
}

fn cell(array: Var, index: Expr) -> Box<Element> {
    Box::new(Element { array: array.get(), index, check: Check::Proven })
}

/// The run-time has the method that is called; the body says what it does.
fn intrinsic(name: &str, result: Option<Type>) -> Function {
    let mut function = Function::synthetic(name, result);
    function.intrinsic = true;
    function
}

fn fill(ty: Type) -> Function {
    let mut function = intrinsic("$fill", None);
    let array = function.add_param("array", ty);
    let [from, to, value] = ["from", "to", "value"].map(|name| function.add_param(name, Type::INT));
    let store = StmtKind::Store(cell(array, from.get()), value.get());
    function.body = block([repeat(from.get().with(Lt, to), [store, StmtKind::advance(from, 1)])]);
    function
}

fn copy(ty: Type) -> Function {
    let mut function = intrinsic("$copy", None);
    let (source, from) = (function.add_param("source", ty), function.add_param("from", Type::INT));
    let (target, to) = (function.add_param("target", ty), function.add_param("to", Type::INT));
    let count = function.add_param("count", Type::INT);
    let [done, at] = ["done", "at"].map(|name| function.add_variable(name, Type::INT));
    // Where the two overlap, each cell is read before it is overwritten.
    let next = Expr::choice(to.get().with(Le, from), done.get(), count.get() - done - 1);
    let store =
        StmtKind::Store(cell(target, to.get() + at), Expr::Element(cell(source, from.get() + at)));
    let body = [at.set(next), store, StmtKind::advance(done, 1)];
    function.body = block([repeat(done.get().with(Lt, count), body)]);
    function
}

/// Skipping no cells is always right, so that is the body.
fn skip(name: &str) -> Function {
    let mut function = intrinsic(name, Some(Type::INT));
    function.add_param("array", BYTES);
    let index = function.add_param("index", Type::INT);
    function.add_param("lanes", Type::INT);
    function.body = block([StmtKind::Return(index.get())]);
    function
}

/// In the IR, which has no 64-bit products, a divisor stands for its own reciprocal.
fn reciprocal() -> Function {
    let mut function = intrinsic("$reciprocal", Some(Type::INT));
    let divisor = function.add_param("divisor", Type::INT);
    function.body = block([StmtKind::Return(divisor.get())]);
    function
}

fn by_reciprocal(name: &str, op: BinaryOp) -> Function {
    let mut function = intrinsic(name, Some(Type::INT));
    let [dividend, _, reciprocal] =
        ["dividend", "divisor", "reciprocal"].map(|name| function.add_param(name, Type::INT));
    function.body = block([StmtKind::Return(dividend.get().with(op, reciprocal))]);
    function
}

fn wrap() -> Function {
    let mut function = Function::synthetic("$wrap", Some(Type::INT));
    let [dividend, divisor] = ["dividend", "divisor"].map(|it| function.add_param(it, Type::INT));
    let less = dividend.get() - divisor;
    let is_small = dividend.get().with(Ge, 0).with(And, less.clone().with(Lt, divisor));
    // The divisor is added back if the difference is negative. A branch on that would be
    // mispredicted.
    let quick = StmtKind::Return(less.clone() + ((less >> 31) & divisor));
    let slow = StmtKind::Return(dividend.get().with(Rem, divisor));
    function.body = block([StmtKind::when(is_small, block([quick])), slow]);
    function
}

/// Adds the parameters for an array and an index. Gives the test of that index, and the element.
fn tested_element(function: &mut Function, ty: Type) -> (Expr, Box<Element>) {
    let (array, index) = (function.add_param("array", ty), function.add_param("index", Type::INT));
    let is_inside =
        index.get().with(Ge, 0).with(And, index.get().with(Lt, Expr::length(array.get())));
    (is_inside, cell(array, index.get()))
}

fn lenient_load(number: usize, ty: Type) -> Function {
    let item = if ty.rank > 1 { ty.element() } else { Type::INT };
    let mut function = Function::synthetic(format!("$load{number}"), Some(item));
    let (is_inside, element) = tested_element(&mut function, ty);
    let found = StmtKind::when(is_inside, block([StmtKind::Return(Expr::Element(element))]));
    function.body = block([found, StmtKind::Return(item.initial_value())]);
    function
}

fn lenient_store(number: usize, ty: Type) -> Function {
    let mut function = Function::synthetic(format!("$store{number}"), None);
    let (is_inside, element) = tested_element(&mut function, ty);
    let store = StmtKind::Store(element, function.add_param("value", ty.element()).get());
    function.body = block([StmtKind::when(is_inside, block([store]))]);
    function
}
