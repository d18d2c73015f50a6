//! Switches, functions and recursion at sizes that the JVM does not take as they are.

use crate::support::{Large, churn, joined};

#[test]
fn a_switch_with_20000_cases() {
    for gap in [1, 100_003] {
        let cases =
            joined(0..20_000, ";", |n| format!("case {}: s += {}", (n - 10_000) * gap, n % 1_000));
        let source = format!(
            "for i := -10001 upto 10001 do {{
               switch i * x * {gap} {{ {cases}; default: if i < 0 then continue else break }}; n += 1
             }};
             write s; write n; write i"
        );
        Large::new(&source).prints([20 * 499_500, 20_000, 10_000]);
    }
}

#[test]
fn a_case_with_20000_keys() {
    let keys = joined(0..20_000, ",", |n| (n * 3).to_string());
    let source = format!(
        "for i := -x upto 70000 do switch i {{ case {keys}: s += 1; default: skip }}; write s"
    );
    Large::new(&source).prints([20_000]);
}

#[test]
fn a_huge_switch_without_a_match_fails() {
    let cases = joined(0..20_000, ";", |n| format!("case {}: write {n}", 2 * n));
    Large::new(&format!("switch x {{ {cases} }}"))
        .debug()
        .fails("Large.while:1: error: no case matches the switch value: 1");
}

#[test]
fn returns_from_a_split_function() {
    let (body, step) = churn(6_000);
    let source = format!(
        "def f(x, way, a[]) {{
           while true do {{ {body} a[0] += 1; if way == 0 then return x; {body}
                            if way == 1 then return -x; if way == 2 then return; break }}
         }}
         new(a[1]); for way := 0 upto 3 do write f(x, way, a); write a[0]"
    );
    Large::new(&source).prints([step(1), -step(step(1)), 0, 0, 4]);
}

#[test]
fn a_split_function_keeps_its_variables_over_recursion() {
    let (body, step) = churn(3_000);
    let sets = joined(0..400, ";", |n| format!("v{n} := x * depth + {n}"));
    let sum = joined(0..400, "+", |n| format!("v{n}"));
    let source = format!(
        "def f(x, depth) {{ if depth == 0 then return 0; {sets}; {body} below := f(x, depth - 1);
                            {body} return below + x + {sum} }}
         write f(x, 3)"
    );
    let (mut x, mut expected) = (1, 0);
    for depth in [3, 2, 1] {
        expected += (0..400).map(|n| x * depth + n).sum::<i32>() + step(step(x));
        x = step(x);
    }
    Large::new(&source).prints([expected]);
}

#[test]
fn hundreds_of_parameters() {
    for count in [254, 255, 256, 300, 3_000] {
        let params = joined(0..count, ",", |n| format!("p{n}"));
        let rotated = joined(0..count, ",", |n| format!("p{}", (n + 1) % count));
        let sum = joined(0..count, "+", |n| format!("p{n} * {}", n % 5));
        let arguments = joined(0..count, ",", |n| format!("x * {n}"));
        let source = format!(
            "def f({params}) {{ if p0 == 2 then return {sum}; return f({rotated}) + p{} }}
             write f({arguments})",
            count - 1
        );
        let innermost: i32 = (0..count).map(|n| (n + 2) % count * (n % 5)).sum();
        Large::new(&source).prints([innermost + count - 1]);
    }
}

#[test]
fn thousands_of_functions() {
    let chain =
        joined(0..5_000, " ", |n| format!("def f{n}(k) {{ return f{}(k) + {} }}", n + 1, n % 3));
    Large::new(&format!("{chain} def f5000(k) {{ return k }} write f0(x)")).prints([5_000]);
}

#[test]
fn a_million_frames() {
    let source = "def down(n) { if n == 0 then return 0; return up(n - 1) + 1 }
                  def up(n) { if n == 0 then return 0; return 2 + down(n - 1) }
                  write down(x * 1000000)";
    Large::new(source).prints([1_500_000]);
}

#[test]
fn tail_calls_use_no_stack() {
    let source = "def sum(n, s) { if n == 0 then return s; return sum(n - 1, s + n % 3) }
                  def one(n, a[]) { if n == 0 then return a[0]; a[0] += 1; return two(a, 5, n - 1) }
                  def two(a[], by, n) { a[0] += by; switch n % 2 { case 0, 1: return one(n, a) } }
                  new(a[1]); write sum(x * 90000000, 0); write one(x * 50000000, a)";
    Large::new(source).prints([90_000_000, 300_000_000]);
}

#[test]
fn tail_calls_between_split_functions_use_no_stack() {
    let (body, step) = churn(6_000);
    let define = |name: &str, next: &str| {
        format!(
            "def {name}(n, x) {{ if n < 2 {{ {body} if n == 0 then return x }}; return {next}(n - 1, x) }}"
        )
    };
    let source = define("ping", "pong") + &define("pong", "ping") + "write ping(x * 30000000, x)";
    Large::new(&source).prints([step(step(1))]);
}

#[test]
fn a_ring_of_2000_tail_calls() {
    let ring = joined(0..2_000, " ", |n| {
        format!("def f{n}(k) {{ if k == 0 then return {n}; return f{}(k - 1) }}", (n + 1) % 2_000)
    });
    Large::new(&format!("{ring} write f0(x * 20000123)")).prints([123]);
}

#[test]
fn running_out_of_memory_is_an_error() {
    Large::new("new(a[x * 2147483647]); write a[x]")
        .debug()
        .fails("Large.while:1: error: out of memory");
}

#[test]
fn running_out_of_stack_is_an_error() {
    Large::new("def f(n) { return f(n + 1) / f(n) } write f(x)")
        .debug()
        .fails("Large.while:1: error: out of stack: recursion is too deep");
}

#[test]
fn a_long_cycle_of_tail_calls_with_one_wide_member() {
    let count = 2_000;
    let links = joined(0..count, "", |n| format!("def f{n}(n) {{ return f{}(n + 1) }}", n + 1));
    let (params, arguments) =
        (joined(0..count, ",", |n| format!("p{n}")), joined(0..count, ",", |n| format!("n + {n}")));
    let entries = joined(0..count, "", |n| format!("s += f{n}(x) & 1;"));
    let source = format!(
        "{links} def f{count}(n) {{ return n > {count} ? n : wide(a, {arguments}); new(a[1]) }}
        def wide(a[], {params}) {{ return f0(p7 + len(a)) }} {entries} write s"
    );
    let expected =
        (0..count).map(|n| 1 + count - n).map(|n| if n > count { n } else { n + 7 + count } & 1);
    Large::new(&source).prints([expected.sum()]);
}

#[test]
fn copies_of_switches_and_strings_stay_within_the_allowance() {
    let keys = joined(0..2_000, ",", |n| (7 * n).to_string());
    let calls = joined(0..400, "", |n| format!("x += f(x + {n});"));
    for body in [
        format!("switch c {{ case {keys}: return 1; default: return 2 }}"),
        format!("write \"{}\"; putchar(c); write \"a\"; write \"b\"", "long ".repeat(2_000)),
    ] {
        let program = Large::new(&format!(
            "def f(c) {{ {body} }} for i := 1 upto x do {{ {calls} }}; write x"
        ));
        assert!(program.class_bytes("-O2") < 2 * program.class_bytes("-O0"));
    }
}

#[test]
fn arrays_of_255_dimensions_in_a_split_function() {
    let (sizes, indices) = ("[1]".repeat(255), "[x - 1]".repeat(255));
    let made = joined(0..70, "", |n| format!("new(z{n}{sizes});"));
    let source =
        format!("{made} {} write z0{indices} + len(z69)", format!("z0{indices} += 1;").repeat(3));
    Large::new(&source).prints([4]);
    Large::new(&source).debug().prints([4]);
}
