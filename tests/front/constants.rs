//! A constant has the value that its expression would have at run time.

use proptest::prelude::*;
use proptest::sample::select;
use whilejvm::{Assoc, Options};

use crate::{diagnose, interpret, seeded};

const OPERATORS: &[&str] =
    &["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "&&", "||", "? 5 :"];

fn expression() -> impl Strategy<Value = String> {
    let leaves = ["0", "1", "-1", "7", "33", "'a'", "true", "-2147483648", "EARLIER"];
    select(leaves.to_vec()).prop_map(String::from).prop_recursive(3, 16, 4, |inner| {
        let rest = prop::collection::vec((select(OPERATORS), inner.clone()), 0..4);
        let (prefixes, comparisons) = (["", "", "-", "!", "~"], ["", "", " < 7", " == 0"]);
        (select(prefixes.to_vec()), inner, rest, select(comparisons.to_vec())).prop_map(
            |(prefix, first, rest, comparison)| {
                let rest: String = rest.iter().map(|(op, next)| format!(" {op} {next}")).collect();
                format!("{prefix}({first}{rest}{comparison})")
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_constant_or_a_case_is_its_expression(
        value in expression(),
        assoc in select(&[Assoc::Left, Assoc::Right][..]),
    ) {
        let mut options = Options::default();
        options.assoc = assoc;
        let computed = interpret(&format!("EARLIER := 12; write {value}"), &options, "");
        let source =
            format!("const EARLIER := 12; const N := {value}; switch N {{ case {value}: write N }}");
        if computed.failure.is_some() {
            let errors = diagnose(&source, &options);
            prop_assert_eq!(errors.len(), 2);
            prop_assert!(errors.iter().all(|error| error.message() == "this divides by zero"));
        } else {
            prop_assert_eq!(interpret(&source, &options, ""), computed);
        }
    }
}
