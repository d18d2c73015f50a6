//! `--emit asm --no-runtime`.

use crate::common::{LEVELS, Sandbox};

fn listing(source: &str, flags: &[&str]) -> String {
    Sandbox::new().whilejvm(&[&["--emit", "asm"], flags].concat(), source).success()
}

fn methods(listing: &str) -> Vec<&str> {
    let starts = listing.match_indices(".method ").map(|(start, _)| &listing[start..]);
    starts.map(|rest| rest.split_once(".end method").unwrap().0).collect()
}

#[test]
fn a_short_program_fits_a_screen() {
    let text = listing("read n;\nwhile n > 0 do\n  n := n - 1", &["-O0", "--no-runtime"]);
    assert_eq!(methods(&text).len(), 1, "{text}");
    assert!(text.contains("isub") && !text.contains(".field"), "{text}");
    assert!(text.lines().count() <= 30, "{text}");
}

#[test]
fn the_methods_are_those_of_the_full_listing() {
    let source = "def f(n) { if n < 2 then return n; return f(n - 1) * f(n - 2) - f(n / 3) }
                  new(a[9]); read n; a[n] := f(n); write a[3]";
    for level in LEVELS {
        let (short, full) = (listing(source, &[level, "--no-runtime"]), listing(source, &[level]));
        let (own, all) = (methods(&short), methods(&full));
        assert!(own.len() >= 2 && all.starts_with(&own), "{short}");
        assert!(all[own.len()..].iter().all(|method| !method.contains("; 1: def")), "{full}");
        assert!(!short.contains("java/io"), "{short}");
    }
}

#[test]
fn only_a_listing_can_do_without_the_run_time() {
    Sandbox::new().whilejvm(&["--no-runtime"], "skip").failure(2, "needs `--emit asm`");
}
