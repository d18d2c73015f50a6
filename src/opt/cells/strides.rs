//! Unrolls short loops that stride along an array: `while a[p] != 0 do { ...; p += step }`.
//!
//! HotSpot unrolls only counted loops, and polls for a safepoint on each pass through the others.
//! A scan, which only strides, over bytes that lie close together goes on eight bytes at a time if
//! its first tests find nothing.
//!
//! The copies make the same tests and moves in the same order. The run-time's skip passes only
//! cells that are inside the array and not zero, and the loop then tests the cell where it stopped.

use indexmap::IndexSet;

use crate::analysis::{Places, Stride, Summaries};
use crate::ir::walk::rewrite_stmts;
use crate::ir::{
    BinaryOp, Block, Expr, Function, FunctionId, Program, Stmt, StmtKind, Type, Width,
};
use crate::tuning::{MAX_STRIDE_NODES, SCAN_COPIES, STRIDE_COPIES, TESTS_BEFORE_WORDS};

const BYTES: Type = Type { width: Width::U8, rank: 1 };

pub fn unroll(program: &mut Program) {
    let mut skips = Skips { first_id: program.functions.len(), needed: IndexSet::new() };
    let summaries = Summaries::new(program);
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        let places = Places::new(function, &summaries.of_function(id));
        let mut body = std::mem::take(&mut function.body);
        rewrite_stmts(&mut body, &mut |stmt, out| {
            out.push(match Stride::new(&places, &stmt) {
                Some(stride) if is_short(&stmt) => unrolled(function, &stride, &mut skips, stmt),
                _ => stmt,
            });
        });
        function.body = body;
    }
    program.functions.extend(skips.needed.into_iter().map(declare_skip));
}

fn is_short(stride: &Stmt) -> bool {
    matches!(&stride.kind, StmtKind::While { body, .. } if fits(body, &mut { MAX_STRIDE_NODES }))
}

/// Whether the block only computes, with no more nodes than there is `room` for.
fn fits(block: &Block, room: &mut usize) -> bool {
    block.iter().all(|stmt| {
        let mut short =
            matches!(stmt.kind, StmtKind::Assign(..) | StmtKind::Store(..) | StmtKind::If { .. });
        stmt.each_node(|node| {
            short &= *room > 0 && !node.is_action();
            *room = room.saturating_sub(1);
        });
        stmt.each_block(|inner| short = short && fits(inner, room));
        short
    })
}

fn unrolled(function: &mut Function, stride: &Stride, skips: &mut Skips, stmt: Stmt) -> Stmt {
    let StmtKind::While { condition, body: pass } = stmt.kind else { return stmt };
    let (line, is_scan) = (stmt.line, stride.is_scan);
    let skip = (is_scan && !stride.is_masked && function.type_of(stride.cell.array) == BYTES)
        .then(|| skips.call(stride))
        .flatten();
    let copies = match (is_scan, &skip) {
        (true, None) => SCAN_COPIES,
        (true, Some(_)) => TESTS_BEFORE_WORDS,
        (false, _) => STRIDE_COPIES,
    };
    let found = function.add_label();
    let mut body = Block::new();
    for _ in 1..copies {
        body.extend(pass.iter().cloned());
        let is_zero = Expr::binary(BinaryOp::Eq, condition.clone(), Expr::Const(0));
        body.push(StmtKind::when(is_zero, vec![StmtKind::Exit(found).at(line)]).at(line));
    }
    body.extend(pass);
    body.extend(skip.map(|skip| StmtKind::Assign(stride.pointer, skip).at(line)));
    StmtKind::Labelled(found, vec![StmtKind::While { condition, body }.at(line)]).at(line)
}

/// The run-time's methods that move an index past cells that are not zero.
struct Skips {
    first_id: usize,
    needed: IndexSet<&'static str>,
}

impl Skips {
    /// The pointer's value after skipping, if the step divides a word of four bytes.
    fn call(&mut self, scan: &Stride) -> Option<Expr> {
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
