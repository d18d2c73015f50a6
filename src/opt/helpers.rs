//! Functions that passes call, added to the program once the pass is done.

use indexmap::IndexSet;

use crate::ir::BinaryOp::{Le, Lt};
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
        Expr::Call(FunctionId((self.first_id + position) as u32), arguments)
    }

    pub fn add_to(self, program: &mut Program) {
        program.functions.extend(self.needed.into_iter().map(|helper| match helper {
            Helper::Fill(width) => fill(Type { width, rank: 1 }),
            Helper::Copy(width) => copy(Type { width, rank: 1 }),
            Helper::SkipUp => skip("$skipUp"),
            Helper::SkipDown => skip("$skipDown"),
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
