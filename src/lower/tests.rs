//! The shape of the IR. What it does when run is tested in `tests/front`.

use crate::ir::{
    BinaryOp, Block, Check, Expr, Function, MAX_EXPR_NODES, Stage, Stmt, StmtKind, Var,
};
use crate::limits::{MAX_NESTING, with_deep_stack};
use crate::options::{Assoc, Options};
use crate::pipeline::front_end;

/// The last function in the source, or else the top level.
fn lower_with(source: &str, assoc: Assoc) -> Function {
    let options = Options { assoc, ..Options::default() };
    front_end(source, &options).unwrap().0.functions.pop().unwrap()
}

fn lower(source: &str) -> Function {
    lower_with(source, Assoc::Left)
}

fn nodes(expr: &Expr) -> usize {
    1 + match expr {
        Expr::Const(_) | Expr::Var(_) | Expr::GetChar | Expr::ReadNumber => 0,
        Expr::Element(element) => nodes(&element.array) + nodes(&element.index),
        Expr::Length(operand) | Expr::Unary(_, operand) => nodes(operand),
        Expr::New(_, operands) | Expr::Call(_, operands) => operands.iter().map(nodes).sum(),
        Expr::Binary(_, operands) => operands.iter().map(nodes).sum(),
        Expr::Choice(operands) => operands.iter().map(nodes).sum(),
    }
}

/// The depth of a block, whose expressions must all be within the limit.
fn depth(block: &Block) -> usize {
    let of_statement = |kind: &StmtKind| {
        let (size, inner) = match kind {
            StmtKind::Store(cell, value) => {
                (nodes(value).max(1 + nodes(&cell.array) + nodes(&cell.index)), 0)
            }
            StmtKind::Assign(_, value)
            | StmtKind::Eval(value)
            | StmtKind::WriteNumber { value, .. }
            | StmtKind::PutChar(value)
            | StmtKind::Return(value) => (nodes(value), 0),
            StmtKind::If { condition, then, otherwise } => {
                (nodes(condition), depth(then).max(depth(otherwise)))
            }
            StmtKind::While { condition, body } => (nodes(condition), depth(body)),
            StmtKind::Switch { value, default, .. } => (nodes(value), depth(default)),
            StmtKind::Labelled(_, body) => (0, depth(body)),
            _ => (0, 0),
        };
        assert!(size <= MAX_EXPR_NODES, "an expression has {size} nodes");
        1 + inner
    };
    block.iter().map(|stmt| of_statement(&stmt.kind)).max().unwrap_or(0)
}

#[test]
fn nothing_is_folded_but_the_sign_of_a_literal() {
    let sum = Expr::binary(BinaryOp::Add, Expr::Const(-1), Expr::Const(2));
    assert_eq!(lower("{ skip; {x := -1 + 2} }").body, [StmtKind::Assign(Var(0), sum).at(1)]);
}

#[test]
fn an_update_repeats_a_plain_index() {
    let cell = Expr::element(Expr::Var(Var(0)), Expr::Var(Var(1)), Check::Trap);
    let Expr::Element(target) = cell.clone() else { unreachable!() };
    let store = StmtKind::Store(target, Expr::binary(BinaryOp::Add, cell, Expr::Const(1)));
    assert_eq!(lower("def f(a[], i) { a[i] += 1 }").body, [store.at(1)]);
}

#[test]
fn labels_are_made_only_when_used() {
    assert_eq!(depth(&lower("while 1 do write 1").body), 2);
    assert_eq!(depth(&lower("while 1 do break").body), 3);
    assert_eq!(depth(&lower("while 1 do { continue; break }").body), 4);
}

#[test]
fn statements_know_their_lines() {
    let source = "/*\n*/ write \"\n\";\r\nfor i := 1 upto 2 do\rwrite i;\ndo skip\nwhile i";
    let lines = |block: &Block| block.iter().map(|stmt| stmt.line).collect::<Vec<_>>();
    let main = lower(source).body;
    assert_eq!(lines(&main), [2, 4, 4, 6]);
    let StmtKind::While { body, .. } = &main[2].kind else { panic!("{main:?}") };
    assert_eq!(lines(body), [5, 4]);
    let StmtKind::Labelled(_, repeat) = &main[3].kind else { panic!("{main:?}") };
    let StmtKind::While { body, .. } = &repeat[0].kind else { panic!("{main:?}") };
    assert_eq!(lines(body), [7]);
}

#[test]
fn chains_stay_flat_and_reuse_their_temporaries() {
    let links = ["x + ", "x * x - ", "x || ", "x == 1 && ", "x ? 1 : ", "getchar() - "];
    for (link, assoc) in links.iter().flat_map(|link| [(link, Assoc::Left), (link, Assoc::Right)]) {
        let chain = link.repeat(2 * MAX_NESTING);
        let main = lower_with(&format!("x := {chain} x; x := {chain} x"), assoc);
        assert!(depth(&main.body) <= 3, "{link}");
        assert_eq!(main.variables.len(), 2, "{link}");
    }
    let arms = "if x then x := 1 else ".repeat(2 * MAX_NESTING);
    assert_eq!(depth(&lower(&format!("{arms} skip")).body), 3);
}

#[test]
fn expressions_are_whole_up_to_the_limit_and_cut_beyond_it() {
    let of_size = |nodes: usize| "~".repeat(nodes - 1) + "x";
    assert_eq!(lower(&format!("x := {}", of_size(MAX_EXPR_NODES))).body.len(), 1);
    let uses = "x := E; x += E; a[E] := E; a[E] += 1; a[0] += E; g[E][E] -= E; read a[E]; \
        g[E] := new[E]; new(a[E]); write len(g[E]); f(g[E], E); putchar(E); write E && E; \
        while E do skip; do skip while E; for x := E upto E do skip; switch E { default: skip }; \
        write 1 / (E) / (E); return E ? E : E";
    for size in MAX_EXPR_NODES - 6..MAX_EXPR_NODES + 3 {
        let source =
            format!("def f(a[], x) {{ new(g[1][1]); {uses} }}").replace('E', &of_size(size));
        for assoc in [Assoc::Left, Assoc::Right] {
            assert!(depth(&lower_with(&source, assoc).body) <= 4);
        }
    }
}

#[test]
fn a_cut_choice_keeps_its_tail_calls() {
    let body = lower(&format!("def f(x) {{ return {} f(0) }}", "x ? f(1) : ".repeat(100))).body;
    let is_tail_call =
        |block: &[_]| matches!(block, [Stmt { kind: StmtKind::Return(Expr::Call(..)), .. }]);
    let (arms, last) = body.split_at(100);
    assert!(is_tail_call(last));
    for arm in arms {
        assert!(matches!(&arm.kind, StmtKind::If { then, .. } if is_tail_call(then)));
    }
}

#[test]
fn the_deepest_program_fits_the_stack() {
    let arms = "if x then skip else ".repeat(7) + "if x {";
    let operators = "x ? x : x || x && x == x | x ^ x & x << x + x * f(";
    let [arms, operators, calls_end, arms_end] =
        [&*arms, operators, ")", "}"].map(|piece| piece.repeat(MAX_NESTING - 1));
    let source = format!("def f(x) {{ {arms} write {operators} (x) {calls_end} {arms_end} }}");
    assert!(with_deep_stack(|| depth(&lower(&source).body)).unwrap() > MAX_NESTING);
}

#[test]
fn a_wide_call_stands_only_where_its_arguments_can_go_first() {
    let params: Vec<_> = (0..MAX_EXPR_NODES).map(|n| format!("p{n}")).collect();
    let call = format!("f({})", ["x"; MAX_EXPR_NODES].join(", "));
    let uses = "x := C; x += C; a[C] := C; write C; putchar(C); if C then skip; while C do skip; \
        do skip while C; switch C { case 0: skip }; new(a[C]); write x ? C : !C && C; C; return C";
    let source = format!("def f({}) {{ skip }} {}", params.join(", "), uses.replace('C', &call));
    let program = front_end(&source, &Options::default()).unwrap().0;
    assert_eq!(program.verify(Stage::Optimising, MAX_EXPR_NODES), Ok(()));
}
