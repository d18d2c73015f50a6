//! The pages of WHILE and Brainfuck programs.

use classfile::inspect::ClassFile;
use serde_json::json;

use crate::common::{LEVELS, Sandbox};
use crate::page::{Page, list, number, text};

#[test]
fn the_page_shows_the_class_that_the_same_options_give() {
    let quicksort = include_str!("../../fixtures/quicksort.while");
    let hello = include_str!("../../fixtures/hello.bf");
    for (name, source, flags) in [
        ("sort.while", quicksort, &[][..]),
        ("sort.while", quicksort, &["-g", "--class", "a.B", "--write", "plain"]),
        ("hello.bf", hello, &["-g", "--cells", "16"]),
    ] {
        let sandbox = Sandbox::with(name, source);
        let page = Page::in_sandbox(&sandbox, name, flags);
        for (build, level) in list(&page.0["builds"]).iter().zip(LEVELS) {
            let bytes = sandbox.whilejvm(&[&[name, level, "-o", "-"], flags].concat(), "").stdout;
            let file = ClassFile::read(&bytes).unwrap();
            assert_eq!((text(&build["level"]), number(&build["size"])), (level, bytes.len()));
            let parts = list(&build["parts"]).iter().map(|part| number(&part["bytes"]));
            assert_eq!(parts.sum::<usize>(), bytes.len());
            for (method, code) in list(&build["methods"]).iter().zip(file.code.iter().flatten()) {
                let code = &bytes[code.start..][..code.instructions.last().unwrap().bytes.end];
                let hex: String = code.iter().map(|byte| format!("{byte:02x}")).collect();
                assert_eq!(text(&method["hex"]), hex, "{name} {level} {flags:?}");
            }
        }
    }
}

#[test]
fn an_instruction_has_its_line_its_stack_and_named_locals() {
    let page = Page::of("sum.while", include_str!("../../docs/sum.while"), &["-O0"]);
    let method = page.method("$program");
    let rows = page.rows(method);
    let add = rows.iter().find(|row| row.mnemonic == "iadd").unwrap();
    assert_eq!((add.line, &add.stack[..]), (5, &["int", "int"][..]));
    assert_eq!(add.locals, ["0 n int", "1 sum int"]);
    assert_eq!((&method["maxStack"], &method["deepest"]), (&json!(2), &json!(2)));
    let framed = list(&method["frames"]).iter().map(|frame| rows[number(&frame["row"])].line);
    assert_eq!(framed.collect::<Vec<_>>(), [4, 8]);
    assert!(!method["isRuntime"].as_bool().unwrap() && page.method("main")["isRuntime"] == true);
}

#[test]
fn a_shared_slot_has_the_name_of_the_variable_that_is_in_it() {
    let source = "read a; write a * a; write a; read b; write b * b; write b";
    for level in ["-O2", "-Os"] {
        let page = Page::of("two.while", source, &[level]);
        let rows = page.rows(page.method("$program"));
        let products = rows.iter().filter(|row| row.mnemonic == "imul");
        let locals: Vec<_> = products.map(|row| row.locals.join(", ")).collect();
        assert_eq!(locals, ["0 a int", "0 b int"], "{level}");
    }
}

#[test]
fn the_passes_changes_lead_from_the_program_to_its_last_form() {
    let page = Page::of("fold.while", "x := 6;\nwrite x * 7", &[]);
    let mut lines: Vec<&str> = Vec::new();
    let mut versions = Vec::new();
    for pass in list(&page.build()["passes"]) {
        for change in list(&pass["changes"]).iter().rev() {
            let added = list(&change[2]).iter().map(|line| text(&page.0["texts"][number(line)]));
            lines.splice(number(&change[0])..number(&change[1]), added);
        }
        versions.push(lines.join(" "));
    }
    let (first, last) = (&versions[0], versions.last().unwrap());
    assert!(first.contains("x := 6") && first.contains("x * 7"), "{first}");
    assert!(last.contains("42") && !last.contains("x"), "{last}");
    assert!(versions.windows(2).all(|pair| pair[0] != pair[1]), "{versions:?}");
    assert!(
        text(&page.build()["passes"][1]["what"]).len() > 10,
        "the table of passes has no description"
    );
}

#[test]
fn a_run_of_brainfuck_commands_is_one_piece_even_across_lines() {
    let page = Page::of("run.b", "𝄞 ++\r\n+ .", &["-O0"]);
    assert_eq!(page.0["sources"][0]["pieces"], json!([[3, 0, 3, 5], [3, 1, 0, 1], [4, 1, 2, 3]]));
    assert_eq!(page.0["sources"][1]["lines"][2], "mem[ptr] += 3;");
}

#[test]
fn past_its_limits_the_page_says_what_it_left_out() {
    let source = format!("read x;\n{}{}", "if x then write x;\n".repeat(200), "\n".repeat(50_000));
    let page = Page::of("long.while", source, &["-O0"]);
    assert!(text(&page.0["omissions"][0]).contains("after line 50000"), "{}", page.0["omissions"]);
    assert!(text(&page.method("$program")["noGraph"]).contains("401 blocks"));

    let method =
        |name| format!(".method static {name}()V\n{}return\n.end method\n", "nop\n".repeat(36_000));
    let page = Page::of("Long.j", format!(".class Long\n{}{}", method("a"), method("b")), &[]);
    assert!(text(&page.build()["omissions"][0]).contains("1 of its 2 methods"));
    assert_eq!((page.rows(page.method("a")).len(), page.rows(page.method("b")).len()), (36_001, 0));
}

#[test]
fn no_command_is_shown_twice_where_a_long_program_has_functions() {
    let passage = ",[->+>++<<]>.[-]>[-<+>]<.<,[->>+++<<]>>.[-]<+[-]<";
    let program: String = (0..700).map(|n| format!("{passage}{}.\n", "+".repeat(n % 7))).collect();
    let page = Page::of("long.b", program, &[]);
    assert!(list(&page.0["sources"][1]["lines"]).iter().any(|line| text(line).starts_with("def ")));
    let pieces = list(&page.0["sources"][0]["pieces"]);
    let place =
        |piece: &serde_json::Value, column: usize| (number(&piece[1]), number(&piece[column]));
    assert!(pieces.windows(2).all(|pair| place(&pair[0], 3) <= place(&pair[1], 2)));
}
