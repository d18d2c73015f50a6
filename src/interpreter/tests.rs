//! What only the interpreter has. The language's own cases run through the command line.

use super::{Stop, run};
use crate::ir::{Abort, Check, Expr, Function, FunctionId, Program, StmtKind, Type, Width};
use crate::options::{Bounds, Options};
use crate::pipeline::{front_end, observe_passes};

fn program(source: &str, bounds: Bounds) -> Program {
    let options = Options { bounds, ..Options::default() };
    front_end(source, &options).unwrap().0
}

/// The output, and then the way the program stopped unless it finished.
fn transcript(program: &Program, input: &str, step_budget: Option<u64>) -> String {
    let mut output = Vec::new();
    let ending = match run(program, input.as_bytes(), &mut output, step_budget) {
        Ok(()) => String::new(),
        Err(Stop::Failed { failure, line, .. }) => format!("{failure:?} at {line}"),
        Err(stop) => format!("{stop:?}"),
    };
    String::from_utf8(output).unwrap().replace('\n', " ") + &ending
}

#[track_caller]
fn check(source: &str, input: &str, expected: &str) {
    assert_eq!(transcript(&program(source, Bounds::Trap), input, None), expected);
}

#[test]
fn read_takes_exactly_the_32_bit_decimals() {
    let echo = "read x; write x; write getchar()";
    check(echo, "\0\t\r\n +007x", "7 120 ");
    check(echo, "2147483647", "2147483647 -1 ");
    check(echo, "-2147483648\n", "-2147483648 10 ");
    check(echo, "00000000000000000000001-", "1 45 ");
    for bad in ["", " ", "-", "+-1", "- 1", "x", "2147483648", "-2147483649", "42949672961"] {
        check(echo, bad, "BadInput at 1");
    }
}

#[test]
fn a_failure_names_the_line_of_its_statement() {
    check("n := 2;\nwhile 4 / n do {\nwrite n;\nn -= 1 }", "", "2 1 DivisionByZero at 2");
    check("def f(a[]) {\nreturn a[1] }\nnew(b[1]);\nwrite f(b)", "", "BadIndex at 2");
    check("def f() {\nreturn 0 }\nwrite 1 / f()", "", "DivisionByZero at 3");
    check("\nnew(g[0][-1])", "", "NegativeSize at 2");
}

#[test]
fn a_store_checks_its_index_last() {
    check("def say() { write 1 } new(a[0]); a[0] := say()", "", "1 BadIndex at 1");
}

#[test]
fn a_lenient_miss_gives_an_empty_row() {
    let source = "new(g[1][1]); g[1][0] := 5; g[-1] := new[3]; write len(g[1]); write g[1][0]";
    assert_eq!(transcript(&program(source, Bounds::Lenient), "", None), "0 0 ");
}

#[test]
fn tail_calls_take_no_frames() {
    let source = "def f(a[], n) { return n == 0 ? a[0] : g(n - 1, 1, a) }
        def g(n, step, b[]) { b[0] += step; return f(b, n) }
        new(a[1]); write 1 + f(a, 2500000)";
    check(source, "", "2500001 ");
}

#[test]
fn recursion_is_deep_but_not_endless() {
    let depth = "def f(n) { return n == 0 ? 0 : 1 + f(n - 1) }\nread n; write f(n)";
    check(depth, "1000000", "1000000 ");
    check(depth, "-1", "OutOfStack at 1");
}

#[test]
fn arrays_too_large_for_memory_are_a_run_time_error() {
    for sizes in ["[n]", "[n] : u8", "[n][n][n][n]", "[100000][100000]"] {
        check(&format!("read n; new(a{sizes})"), "2147483647", "OutOfMemory at 1");
    }
    check("read n; new(a[0][n][n]); write len(a)", "2147483647", "0 ");
}

#[test]
fn the_budget_stops_a_program_and_keeps_its_output() {
    for endless in ["while true do skip", "f()", "while true do new(a[1000000])"] {
        let program =
            program(&format!("def f() {{ return f() }} write 1; {endless}"), Bounds::Trap);
        assert_eq!(transcript(&program, "", Some(1_000_000)), "1 OutOfSteps");
    }
}

#[test]
fn narrow_numbers_wrap_when_set_or_passed() {
    let narrow = |width| Type { width, rank: 0 };
    let write = |var| StmtKind::WriteNumber { value: Expr::Var(var), newline: true }.at(1);
    let mut callee = Function::new("callee");
    let param = callee.add_variable("param", narrow(Width::U8));
    let local = callee.add_variable("local", narrow(Width::U16));
    callee.param_count = 1;
    callee.body = vec![
        StmtKind::Assign(local, Expr::Const(-1)).at(1),
        write(param),
        write(local),
        StmtKind::Fail(Abort::NoMatchingCase(Expr::Const(0))).at(9),
    ];
    let mut main = Function::new("main");
    main.body = vec![StmtKind::Eval(Expr::Call(FunctionId(1), [Expr::Const(300)].into())).at(1)];
    let program = Program { functions: vec![main, callee] };
    assert_eq!(transcript(&program, "", None), "44 65535 NoMatchingCase at 9");
}

#[test]
fn a_false_proof_is_no_ordinary_failure() {
    let mut main = Function::new("main");
    let array = Expr::Var(main.add_variable("a", Type { width: Width::I32, rank: 1 }));
    main.body = vec![StmtKind::Eval(Expr::element(array, Expr::Const(0), Check::Proven)).at(3)];
    assert_eq!(transcript(&Program { functions: vec![main] }, "", None), "FalseProof { line: 3 }");
}

#[test]
fn fields_and_functions_that_the_compiler_makes_run_too() {
    let source = "new(g[2][3] : u8); read n; new(a[n]);
        for i := 0 upto n do { g[1][i] := 255 + i; x += g[i][2]; y += g[1][0]; new(a[i]) }
        write x; write y; write len(a); write len(g[n])";
    let mut options = Options { bounds: Bounds::Lenient, ..Options::default() };
    options.stress.method_budget = Some(40);
    let mut last = String::new();
    observe_passes(source, &options, &mut |pass, program| {
        assert_eq!(transcript(program, "3", None), "0 1020 3 0 ", "after {pass}");
        last = program.to_string();
    })
    .unwrap();
    assert!(["$transfer", "$load"].iter().all(|name| last.contains(name)), "{last}");
}
