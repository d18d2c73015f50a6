//! What the cells of each family of arrays can ever hold.
//!
//! Every variable, family and function result starts as 0, and its range grows by whatever any
//! statement may give it, until nothing grows. A range that keeps growing is rounded up, so each
//! grows a bounded number of times.

use super::families::{Families, Family};
use super::range::{MAX, MIN, Range};
use crate::ir::walk::each_stmt;
use crate::ir::{Expr, FunctionId, Program, StmtKind, Var, Width};

/// How often a range may grow before it is rounded up.
const EXACT_STEPS: u8 = 4;

/// A store of a number somewhere in an array, with what is known of the number just there.
pub struct Stored {
    pub array: Var,
    pub value: Expr,
    pub range: Range,
}

pub struct Contents<'a> {
    program: &'a Program,
    families: &'a Families,
    /// By family, and after them by the function whose result it is.
    ranges: Vec<Range>,
}

/// A value that may reach the range at `target`.
struct Source<'a> {
    target: usize,
    function: FunctionId,
    value: &'a Expr,
    known: Range,
}

impl<'a> Contents<'a> {
    /// `stores` has, for each function, every store that can change a cell.
    pub fn new(program: &'a Program, families: &'a Families, stores: &[Vec<Stored>]) -> Self {
        let count = families.bound() + program.functions.len();
        let mut contents = Self { program, families, ranges: vec![Range::exactly(0); count] };
        let sources = contents.sources(stores);
        let mut readers = vec![Vec::new(); count];
        for (position, source) in sources.iter().enumerate() {
            source.value.each_node(&mut |node| {
                let read = contents.position(source.function, node);
                read.into_iter().for_each(|read| readers[read].push(position));
            });
        }
        let mut steps = vec![0; count];
        let mut pending: Vec<usize> = (0..sources.len()).rev().collect();
        while let Some(Source { target, function, value, known }) =
            pending.pop().map(|position| &sources[position])
        {
            let old = contents.ranges[*target];
            let new = contents.range(*function, value).clamp(known.low, known.high);
            if let Some(new) = new.filter(|new| !new.is_within(old)) {
                steps[*target] += 1;
                let both = old.union(new);
                contents.ranges[*target] =
                    if steps[*target] > EXACT_STEPS { rounded_up(both) } else { both };
                pending.extend(&readers[*target]);
            }
        }
        contents
    }

    /// The range of the values that are stored, before they are wrapped to the cells' width.
    pub fn of(&self, family: Family) -> Range {
        self.ranges[family]
    }

    fn sources<'s>(&self, stores: &'s [Vec<Stored>]) -> Vec<Source<'s>>
    where
        'a: 's,
    {
        let mut sources = Vec::new();
        for ((id, function), stores) in
            (0..).map(FunctionId).zip(&self.program.functions).zip(stores)
        {
            let mut add = |target, value: &'s Expr, known| {
                if !function.type_of_expr(value).is_array() {
                    sources.push(Source { target, function: id, value, known });
                }
            };
            for store in stores {
                add(self.families.of(id, store.array), &store.value, store.range);
            }
            each_stmt(&function.body, &mut |stmt| {
                match &stmt.kind {
                    StmtKind::Assign(var, value) => {
                        add(self.families.of(id, *var), value, Range::ANY)
                    }
                    StmtKind::Return(value) => add(self.result(id), value, Range::ANY),
                    _ => {}
                }
                stmt.each_node(|node| {
                    let Expr::Call(callee, arguments) = node else { return };
                    for (param, value) in (0..).map(Var).zip(arguments) {
                        add(self.families.of(*callee, param), value, Range::ANY);
                    }
                });
            });
        }
        sources
    }

    fn result(&self, function: FunctionId) -> usize {
        self.families.bound() + function.index()
    }

    /// The range that the node itself reads. An array stands for all its cells.
    fn position(&self, function: FunctionId, node: &Expr) -> Option<usize> {
        match node {
            Expr::Var(var) => Some(self.families.of(function, *var)),
            Expr::Call(callee, _) => Some(self.result(*callee)),
            _ => None,
        }
    }

    fn range(&self, function: FunctionId, expr: &Expr) -> Range {
        let of = |operand| self.range(function, operand);
        match expr {
            Expr::Const(value) => Range::exactly(*value),
            Expr::Var(var) => {
                let width = self.program.function(function).type_of(*var).width;
                self.ranges[self.families.of(function, *var)].stored(width)
            }
            Expr::Element(element) => of(&element.array),
            Expr::New(..) => Range::exactly(0),
            Expr::Length(_) => Range::NATURAL,
            Expr::Unary(op, operand) => Range::unary(*op, of(operand)),
            Expr::Binary(op, operands) => Range::binary(*op, of(&operands[0]), of(&operands[1])),
            Expr::Choice(operands) => of(&operands[1]).union(of(&operands[2])),
            Expr::Call(callee, _) => self.ranges[self.result(*callee)],
            Expr::GetChar => Range::wrapping(-1, 255),
            Expr::ReadNumber => Range::ANY,
        }
    }
}

fn rounded_up(range: Range) -> Range {
    let byte = Range::of_width(Width::U8).high;
    Range::wrapping(if range.low < 0 { MIN } else { 0 }, if range.high > byte { MAX } else { byte })
}
