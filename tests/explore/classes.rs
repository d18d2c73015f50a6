//! The pages of Jasmin files and of other compilers' classes.

use classfile::{Class, Instruction, Kind};
use serde_json::json;
use whilejvm::internal::explore;

use crate::common::{Sandbox, finish, jdk_tool};
use crate::page::{Page, list, number, text};

#[test]
fn a_class_of_javac_has_its_names_and_the_source_beside_it() {
    let sandbox = Sandbox::with("Shapes.java", include_str!("inputs/Shapes.java"));
    finish(sandbox.command(jdk_tool("javac"), &["-g", "Shapes.java"]), "").success();
    let page = Page::in_sandbox(&sandbox, "Shapes.class", &[]);
    assert!(list(&page.build()["mistakes"]).is_empty() && list(&page.0["warnings"]).is_empty());
    let rows = page.rows(page.method("grow"));
    let product = rows.iter().find(|row| row.mnemonic == "lmul").unwrap();
    assert_eq!(product.stack, ["Shapes", "double", "long", "long"]);
    assert_eq!(product.locals[1..3], ["1 names java.util.List", "2 times long"]);
    assert!(text(&page.0["sources"][0]["lines"][product.line - 1]).contains("* times"));
    let keys = list(&page.method("sides")["jumps"]).iter().map(|jump| text(&jump[2]));
    assert_eq!(keys.collect::<Vec<_>>(), ["3", "4, 5", "default"]);

    let outline = &page.build()["outline"];
    assert_eq!(outline["facts"][1], json!(["Flags", ["public super (0x0021)"]]));
    let field = ["flags", "javaType", "name", "value"].map(|key| text(&outline["fields"][0][key]));
    assert_eq!(field, ["static final", "long", "BIG", "1099511627776"]);
    let site = &page.rows(page.method("later"))[1];
    assert_eq!(list(&outline["bootstraps"]).last().unwrap()["sites"], json!([site.form["pool"]]));
    let lambda = &page.build()["methods"][number(&site.form["callee"])];
    assert_eq!(lambda["flags"], "private static synthetic");
}

#[test]
fn a_class_brings_no_file_into_the_page_but_a_source_in_its_folder() {
    let sandbox = Sandbox::with("Other.java", "secret");
    sandbox.write("in/notes.txt", "secret");
    for name in ["../Other.java", "notes.txt"] {
        let mut class = Class::new("A");
        let code = [Instruction::Line(1), classfile::Op::Return.into()];
        let method = classfile::Method::new(classfile::Access::STATIC, "f", "()V").with_code(code);
        (class.source_file, class.methods) = (Some(name.into()), vec![method]);
        sandbox.write("in/A.class", class.to_bytes().unwrap());
        assert!(list(&Page::in_sandbox(&sandbox, "in/A.class", &[]).0["sources"]).is_empty());
    }
}

#[test]
fn every_opcode_is_described() {
    let mut mnemonics = std::collections::BTreeSet::new();
    // Each opcode in turn takes the place of a `nop`; the zeros after it are its operands.
    let nops = std::iter::repeat_n(classfile::Op::Nop.into(), 20);
    let code = [Instruction::Load(Kind::Int, 77)].into_iter().chain(nops);
    let method = classfile::Method::new(classfile::Access::STATIC, "f", "()V").with_code(code);
    let class = Class::new("A").with_method(method).assemble(&Default::default()).unwrap().bytes;
    let start = class.windows(3).position(|bytes| bytes == [0x15, 77, 0]).unwrap() + 2;
    let mut pages = Vec::new();
    for opcode in 0..=201 {
        let mut bytes = class.clone();
        bytes[start] = opcode;
        if let Ok(explored) = explore::class("A", &bytes, &(), |_| None, None) {
            pages.push(Page::in_html(&explored.html));
        }
    }
    // The others name entries of the pool.
    let others = "ldc 1\nldc2_w 2\ngetstatic A/x I\nputstatic A/x I\ngetfield A/x I\nputfield A/x I
        invokevirtual A/f()V\ninvokespecial A/f()V\ninvokestatic A/f()V\ninvokeinterface B/f()V 1
        new A\nnewarray int\nanewarray A\ncheckcast A\ninstanceof A\nmultianewarray [[I 2";
    pages.push(Page::of("A.j", format!(".class A\n.method f()V\n{others}\n.end method"), &[]));
    for page in &pages {
        for row in page.rows(page.method("f")) {
            let what = text(&page.0["texts"][number(&row.form["what"])]);
            assert!(what.ends_with('.') && !what.contains('{'), "{}: {what}", row.mnemonic);
            mnemonics.insert(row.mnemonic.to_owned());
        }
    }
    // All but `wide`, which is a prefix, and `ldc_w` and `invokedynamic`, which take more to make.
    assert_eq!(mnemonics.len(), 199, "{mnemonics:?}");
}

#[test]
fn a_long_form_says_why_it_is_long() {
    let constants: String = (0..260).map(|n| format!("ldc {n}\npop\n")).collect();
    let padding = "iinc 0 999\n".repeat(5500);
    let source = format!(
        ".class A\n.method static f(I)V\n{constants}iload_0\nistore 300\niload_0\nifeq End
         {padding}End:\nreturn\n.end method"
    );
    let page = Page::of("A.j", source, &[]);
    let (method, mut reasons) = (page.method("f"), Vec::new());
    let rows = page.rows(method);
    for widened in list(&method["widened"]) {
        reasons.push(format!("{}: {}", rows[number(&widened[0])].mnemonic, text(&widened[1])));
    }
    for start in [
        "ldc_w: The constant is entry 256 ",
        "istore: One byte cannot hold slot 300",
        "ifne: The real target is 33005 bytes away",
        "goto_w: The target is 33005 bytes away",
        "iinc: One byte cannot hold the step 999",
    ] {
        assert!(
            reasons.iter().any(|reason| reason.starts_with(start)),
            "{start} {:?}",
            &reasons[..9]
        );
    }
}

#[test]
fn damaged_bytes_give_a_page_or_an_error() {
    let source =
        "def f(n) { switch n { case 1, 2: return 3; default: return 7 / n } }\nwrite f(getchar())";
    let class = Sandbox::new().whilejvm(&["-Os", "-g", "-o", "-"], source).stdout;
    let file = classfile::inspect::ClassFile::read(&class).unwrap();
    let code_start = file.code[0].as_ref().unwrap().start;
    let (mut random, mut pages) = (fastrand::Rng::with_seed(1), 0);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for _ in 0..40 * rounds {
        let mut bytes = class.clone();
        for _ in 0..random.usize(1..4) {
            let from = if random.u8(..4) == 0 { 0 } else { code_start - 8 };
            bytes[random.usize(from..class.len())] =
                if random.bool() { random.u8(..4) } else { random.u8(..) };
        }
        pages += usize::from(explore::class("A", &bytes, &(), |_| None, None).is_ok());
    }
    assert!(pages > 0);
}

#[test]
fn a_handler_s_range_starts_and_ends_a_block() {
    let source = ".class A\n.method static f()V\n.catch all from Try to Tried using Caught
        nop\nTry:\nnop\nTried:\nreturn\nCaught:\nathrow\n.end method";
    let page = Page::of("A.j", source, &[]);
    let graph = &page.method("f")["graph"];
    assert_eq!(list(&graph["blocks"]).len(), 4);
    let throws = list(&graph["edges"]).iter().filter(|edge| edge["isThrow"] == true);
    assert_eq!(
        throws.map(|edge| json!([edge["from"], edge["to"]])).collect::<Vec<_>>(),
        [json!([1, 3])]
    );
}
