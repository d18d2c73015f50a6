use thin_vec::thin_vec;

use super::Stage;
use crate::ir::{
    Arm, Check, Expr, Function, FunctionId, Label, Program, StmtKind, Type, UnaryOp, Var, Width,
};

const WIDE: usize = 3;
const NUMBER: Expr = Expr::Var(Var(0));
const ARRAY: Expr = Expr::Var(Var(1));
const VOID: FunctionId = FunctionId(1);
const TAKES_THREE: FunctionId = FunctionId(2);

/// What is wrong with a program whose top level is this statement.
fn flaw(stage: Stage, kind: StmtKind) -> String {
    let mut main = Function::new("main");
    main.add_variable("x", Type::INT);
    main.add_variable("a", Type { width: Width::U8, rank: 1 });
    main.body.push(kind.at(1));
    let mut takes_three = Function::new("f");
    (0..WIDE).for_each(|_| _ = takes_three.add_param("p", Type::INT));
    let program = Program { functions: vec![main, Function::synthetic("void", None), takes_three] };
    program.verify(stage, WIDE).err().unwrap_or_default()
}

fn wide_call(last: Expr) -> Expr {
    Expr::Call(TAKES_THREE, thin_vec![NUMBER, NUMBER, last])
}

#[test]
fn each_flaw_is_named() {
    use StmtKind::{Assign, Eval, Exit, PutChar, Return, Switch};
    let arm = Arm { keys: vec![1], body: Vec::new() };
    let huge = (0..2000).fold(NUMBER, |operand, _| Expr::unary(UnaryOp::Not, operand));
    let cases = [
        (Eval(Expr::Var(Var(2))), "no such variable"),
        (Eval(Expr::Call(FunctionId(9), thin_vec![])), "no such function"),
        (Eval(Expr::Call(VOID, thin_vec![NUMBER])), "wrong number of arguments"),
        (PutChar(Expr::Call(VOID, thin_vec![])), "no result"),
        (PutChar(ARRAY), "types differ"),
        (Return(ARRAY), "types differ"),
        (Eval(wide_call(ARRAY)), "types differ"),
        (Eval(Expr::choice(NUMBER, ARRAY, ARRAY)), "types differ"),
        (Assign(Var(1), Expr::New(Width::I32, thin_vec![NUMBER])), "types differ"),
        (Eval(Expr::length(NUMBER)), "used as an array"),
        (Eval(Expr::New(Width::U8, thin_vec![])), "rank"),
        (Exit(Label(0)), "exit from no block"),
        (Switch { value: NUMBER, arms: vec![arm.clone(), arm], default: vec![] }, "twice"),
        (StmtKind::when(wide_call(NUMBER), vec![]), "part of something larger"),
        (Eval(wide_call(wide_call(NUMBER))), "makes a call"),
        (Eval(huge), "too large"),
    ];
    crate::limits::with_deep_stack(|| {
        for (kind, words) in cases {
            let flaw = flaw(Stage::Optimising, kind);
            assert!(flaw.contains(words), "{words:?} is not in {flaw:?}");
        }
    })
    .unwrap();
}

#[test]
fn shaping_must_leave_less() {
    let cases = [
        (StmtKind::Eval(Expr::element(ARRAY, NUMBER, Check::Lenient)), "lenient"),
        (StmtKind::WriteText("x".repeat(40_000)), "too long"),
        (StmtKind::Return(Expr::Call(FunctionId::MAIN, thin_vec![])), "tail calls"),
    ];
    for (kind, words) in cases {
        assert_eq!(flaw(Stage::Optimising, kind.clone()), "");
        assert!(flaw(Stage::Shaped, kind).contains(words), "{words}");
    }
}
