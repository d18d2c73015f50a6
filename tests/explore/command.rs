//! Where the page goes, and what is refused.

use crate::common::Sandbox;

#[test]
fn the_page_is_named_after_the_file_and_is_always_the_same() {
    let sandbox = Sandbox::with("in/sum.while", include_str!("../../docs/sum.while"));
    sandbox.whilejvm(&["explore", "in/sum.while"], "").failure(0, "wrote sum.html");
    sandbox.whilejvm(&["explore", "in/sum.while", "-o", "b.html"], "").failure(0, "wrote b.html");
    assert_eq!(sandbox.list(""), ["b.html", "in", "sum.html"]);
    assert!(sandbox.read("sum.html") == sandbox.read("b.html"));
}

#[test]
fn a_user_s_text_cannot_end_the_data() {
    let sandbox = Sandbox::with("a.while", "write \"</script><!--@@scripts@@--><script>\"");
    let html = sandbox.whilejvm(&["explore", "a.while", "-o", "-"], "").success();
    assert_eq!([html.matches("<script").count(), html.matches("</script").count()], [2, 2]);
    assert!(!html.contains("<!--"));
}

#[test]
fn bad_input_and_bad_usage_leave_no_page() {
    let sandbox = Sandbox::with("bad.while", "x := ");
    sandbox.write("good.while", "skip");
    sandbox.write("bad.j", ".class A\n.method f()V\ngo Nowhere\n.end method");
    let range = ".class A\n.method f()V\n.catch all from X to Y using Y\nY: goto X\n.end method";
    sandbox.write("range.j", range);
    sandbox.write("good.j", ".class A");
    sandbox.write("bad.class", "text");
    sandbox.write("bad.b", "[");
    let files = sandbox.list("");
    for (arguments, status, words) in [
        (&["bad.while"][..], 1, "bad.while:1"),
        (&["bad.j"], 1, "bad.j:3"),
        (&["range.j"], 1, "label `X` is not defined"),
        (&["bad.b"], 1, "never closed"),
        (&["bad.class"], 1, "cannot read bad.class"),
        (&["none.j"], 1, "cannot read none.j"),
        (&["some.jar"], 1, "one of its .class files"),
        (&["good.while", "-o", "bad.while"], 1, "a name for an input"),
        (&["good.while", "-o", "some.jar"], 1, "a name for an input"),
        (&["bad.j", "-O0"], 2, "is not compiled"),
        (&["bad.j", "-O0"], 2, "explore [OPTIONS] <FILE>"),
        (&["good.j", "-cp", "none.jar"], 1, "cannot read the class path"),
        (&["good.j", "--run"], 1, "has no method `main`"),
        (&["-", "--run"], 2, "needs a FILE"),
        (&["good.while", "--steps", "5"], 2, "--run"),
        (&["good.while", "--classpath", "."], 2, "ends in .j or .class"),
    ] {
        sandbox.whilejvm(&[&["explore"], arguments].concat(), "").failure(status, words);
    }
    assert_eq!(sandbox.list(""), files);
}

#[test]
fn the_source_beside_a_class_is_read_in_the_given_encoding() {
    let sandbox = Sandbox::with(
        "A.j",
        ".source A.java\n.class A\n.method static f()V\n.line 1\nreturn\n.end method",
    );
    sandbox.whilejvm(&["asm", "A.j"], "").success();
    sandbox.write("A.java", b"// \xe4\xe0");
    let page = sandbox.whilejvm(&["explore", "A.class", "-e", "Cp1251", "-o", "-"], "").success();
    assert!(page.contains("да"));
}
