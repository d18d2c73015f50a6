//! Speeds up scan loops, `while a[p] != 0 do p += step`.
//!
//! HotSpot unrolls only counted loops, so a scan is unrolled here. One over bytes that lie close
//! together, if its first few tests find nothing, goes on eight bytes at a time.

use indexmap::IndexSet;

use super::place::{Cell, Place, Places};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{
    BinaryOp, Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type, Var, Width,
};

const COPIES: i32 = 4;

const BYTES: Type = Type { width: Width::U8, rank: 1 };

pub fn speed_up(program: &mut Program) {
    let mut skips = Skips { first_id: program.functions.len(), needed: IndexSet::new() };
    for function in &mut program.functions {
        let places = Places::new(function);
        let mut body = std::mem::take(&mut function.body);
        rewrite_stmts(&mut body, &mut |stmt, out| {
            out.push(match as_scan(&places, &stmt) {
                Some(scan) => unrolled(function, &scan, &mut skips, stmt),
                None => stmt,
            });
        });
        function.body = body;
    }
    program.functions.extend(skips.needed.into_iter().map(declare_skip));
}

struct Scan {
    cell: Cell,
    pointer: Var,
    step: i32,
}

fn as_scan(places: &Places, stmt: &Stmt) -> Option<Scan> {
    let StmtKind::While { condition, body } = &stmt.kind else { return None };
    let (Place::Cell(cell), [only]) = (places.place(condition)?, &body[..]) else { return None };
    let (pointer, step) = only.kind.as_advance()?;
    (cell.base == Some(pointer)).then_some(Scan { cell, pointer, step })
}

fn unrolled(function: &mut Function, scan: &Scan, skips: &mut Skips, stmt: Stmt) -> Stmt {
    let StmtKind::While { condition, body: step } = stmt.kind else { return stmt };
    let line = stmt.line;
    let found = function.add_label();
    let mut body = Block::new();
    for _ in 1..COPIES {
        body.extend(step.iter().cloned());
        let is_zero = Expr::binary(BinaryOp::Eq, condition.clone(), Expr::Const(0));
        body.push(StmtKind::when(is_zero, vec![StmtKind::Exit(found).at(line)]).at(line));
    }
    body.extend(step);
    if function.type_of(scan.cell.array) == BYTES {
        body.extend(skips.call(scan).map(|skip| StmtKind::Assign(scan.pointer, skip).at(line)));
    }
    StmtKind::Labelled(found, vec![StmtKind::While { condition, body }.at(line)]).at(line)
}

/// The run-time's methods that move an index past cells that are not zero.
struct Skips {
    first_id: usize,
    needed: IndexSet<&'static str>,
}

impl Skips {
    /// The pointer's value after skipping, if the step divides a word of four bytes.
    fn call(&mut self, scan: &Scan) -> Option<Expr> {
        let (name, lanes): (_, u32) = match scan.step {
            1 => ("$skipUp", 0x8080_8080),
            2 => ("$skipUp", 0x8000_8000),
            4 => ("$skipUp", 0x8000_0000),
            -1 => ("$skipDown", 0x8080_8080),
            -2 => ("$skipDown", 0x0080_0080),
            -4 => ("$skipDown", 0x0000_0080),
            _ => return None,
        };
        let id = FunctionId((self.first_id + self.needed.insert_full(name).0) as u32);
        let arguments =
            vec![Expr::Var(scan.cell.array), scan.cell.index(), Expr::Const(lanes as i32)];
        Some(Expr::Call(id, arguments).plus(-scan.cell.offset))
    }
}

/// Skipping no cells is always right, so that is the body. `scan.j` has the real one.
fn declare_skip(name: &str) -> Function {
    let mut function = Function::synthetic(name, Some(Type::INT));
    function.intrinsic = true;
    function.add_param("array", BYTES);
    let index = function.add_param("index", Type::INT);
    function.add_param("lanes", Type::INT);
    function.body = vec![StmtKind::Return(Expr::Var(index)).at(0)];
    function
}
