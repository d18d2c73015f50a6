//! What the JDK's own disassembler sees in a textbook class.

use crate::support::{Large, churn};

/// The listing of the one method that has this instruction.
fn method_with(listing: &str, instruction: &str) -> String {
    let methods: Vec<_> =
        listing.split("Code:").filter(|code| code.contains(instruction)).collect();
    assert_eq!(methods.len(), 1, "methods with {instruction}");
    methods[0].into()
}

#[test]
fn only_a_far_jump_is_wide() {
    let listing = |statements| {
        let (body, _) = churn(statements);
        Large::new(&format!("while x > 0 do {{ if x == 5 then x := 6; {body} }}")).javap()
    };
    assert_eq!(listing(100).matches("goto_w").count(), 0);
    // Out of the loop, and back to its test; the `if` stays short.
    assert_eq!(listing(3_500).matches("goto_w").count(), 2);
}

#[test]
fn stack_and_locals_are_exact() {
    let source = "def f(a, b) { c := a ^ (b ^ (a ^ (b ^ 77777))); return c } write f(x, x)";
    let method = method_with(&Large::new(source).javap(), "int 77777");
    assert!(method.contains("stack=5, locals=3,"), "{method}");
}
