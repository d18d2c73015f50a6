//! Any input gives a program or diagnostics that can be shown: never a panic, never a hang.
//!
//! The seed is fixed. For a longer run set `PROPTEST_CASES`, and `PROPTEST_RNG_SEED` to vary it.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use whilejvm::{Assoc, Options};
use whilejvm::{decode, decode_any};

use crate::{diagnose, seeded};

/// Uses every construct; its tokens have spaces between them, to be mutated one by one.
const PROGRAM: &str = "const N := 2 * 3 ; def f ( x , a [ ] , g [ ] [ ] : u8 ) { if x then return f ( x - 1 , a , g ) ; \
    return } \n new ( a [ 3 ] ) ; new ( g [ 2 ] [ 2 ] : u8 ) ; g [ 0 ] := new [ 1 ] ; read x ; \n \
    for i := 0 upto len ( g [ 1 ] ) do { a [ i ] += f ( i , a , g ) ; continue } \n \
    for ( i := 0 ; i < 3 ; i *= 2 ) { break } do write ( \"a\\n\" , N ) while ! x && - 1 >= ~ x ; \n \
    switch x ? 'a' : 0x1 { case 1 , - N : skip ; default : putchar ( getchar ( ) ) } \n \
    while true { if x = 1 { read ( a [ 0 ] ) } else if false then write x / 2 << 1 else skip }";

const ODD_TOKENS: &[&str] = &[
    "\"",
    "'",
    "\\",
    "“",
    "”",
    "‘",
    "−",
    "≤",
    "=>",
    "#",
    "@",
    "/*",
    "*/",
    "//",
    "\r",
    "\r\n",
    "\t",
    "\0",
    "\u{a0}",
    "\u{feff}",
    "\u{301}",
    "\u{202e}",
    "é",
    "😀",
    "名",
    "If",
    "While",
    "Else",
    "Def",
    "not",
    "elif",
    "print",
    "in",
    "range",
    "step",
    "int",
    "abs",
    "2147483648",
    "1.5",
    "0x",
    "\"a\nb\"",
    "''",
];

fn token() -> impl Strategy<Value = &'static str> {
    prop_oneof![4 => select(PROGRAM.split(' ').collect::<Vec<_>>()), 1 => select(ODD_TOKENS)]
}

fn survives(source: &str) {
    let mut options = Options::default();
    options.assoc = if source.len().is_multiple_of(2) { Assoc::Left } else { Assoc::Right };
    let diagnostics = diagnose(source, &options);
    assert!(diagnostics.len() <= 20);
    for diagnostic in diagnostics {
        assert!(source.get(diagnostic.span()).is_some(), "{diagnostic:?}");
        assert!(diagnostic.render("fuzz.while", source, false).contains("fuzz.while:"));
    }
}

#[test]
fn the_program_to_mutate_is_correct() {
    assert_eq!(diagnose(PROGRAM, &Options::default()), []);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes(bytes in prop::collection::vec(prop_oneof![any::<u8>(), Just(0), 32..127_u8], 0..80)) {
        let text = decode_any(&bytes);
        prop_assert!(!text.contains('\r'));
        prop_assert_eq!(decode(&bytes).is_ok(), !text.contains('\0'));
        survives(&text);
    }

    #[test]
    fn any_tokens(tokens in prop::collection::vec(token(), 0..60), space in select(&["", " "][..])) {
        survives(&tokens.join(space));
    }

    #[test]
    fn a_program_with_a_few_slips(slips in prop::collection::vec((any::<Index>(), 0..3, token()), 1..4)) {
        let mut tokens: Vec<&str> = PROGRAM.split(' ').collect();
        for (index, kind, token) in slips {
            let at = index.index(tokens.len());
            match kind {
                0 => tokens.insert(at, token),
                1 => tokens[at] = token,
                _ => tokens[at] = "",
            }
        }
        survives(&tokens.join(" "));
    }
}
