//! Ranges, affine forms and polynomials must agree with the arithmetic that they describe.

use proptest::prelude::*;
use proptest::sample::select;

use super::induction::inverse;
use super::{Place, Polynomial, Range, affine};
use crate::ir::BinaryOp::{self, *};
use crate::ir::{Expr, UnaryOp, Var, Width};

const OPERATORS: &[BinaryOp] = &[
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    Min,
    Max,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    And,
    Or,
];
const UNARY_OPERATORS: &[UnaryOp] = &[UnaryOp::Negate, UnaryOp::Not, UnaryOp::Complement];
const WIDTHS: &[Width] = &[Width::U8, Width::U16, Width::I32];
const X: Var = Var(0);

/// Mostly near the places where arithmetic changes its behaviour.
fn number() -> impl Strategy<Value = i32> {
    let edges = select(&[0, 0, 0, 31, 255, 65_535, i32::MIN][..]);
    prop_oneof![4 => (edges, -3..4).prop_map(|(edge, near): (i32, i32)| edge.wrapping_add(near)), 1 => any::<i32>()]
}

/// A number, and a range that holds it.
fn member() -> impl Strategy<Value = (i32, Range)> {
    (number(), number(), number(), any::<[bool; 2]>()).prop_map(
        |(value, a, b, [not_zero, even])| {
            let mut range = Range::wrapping(value.min(a).into(), value.max(b).into());
            if not_zero && value != 0 {
                range = range.satisfying(Ne, Range::exactly(0)).unwrap();
            }
            if even && value % 4 == 0 {
                range = range.without_bits(3);
            }
            (value, range)
        },
    )
}

fn holds(range: Range, value: i32) -> bool {
    (range.low..=range.high).contains(&value.into())
        && range.truth().is_none_or(|truth| truth == (value != 0))
        && value.trailing_zeros() >= range.zero_bits.into()
}

/// Over three variables, with these operators and negation.
fn expression(operators: &'static [BinaryOp]) -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![number().prop_map(Expr::Const), (0..3u32).prop_map(|it| Var(it).get())];
    leaf.prop_recursive(4, 16, 2, move |inner| {
        prop_oneof![
            5 => (select(operators), inner.clone(), inner.clone())
                .prop_map(|(op, left, right)| Expr::binary(op, left, right)),
            1 => inner.prop_map(|operand| Expr::unary(UnaryOp::Negate, operand)),
        ]
    })
}

fn linear_or_not() -> impl Strategy<Value = Expr> {
    expression(&[Add, Add, Sub, Sub, Mul, ShiftLeft, BitXor])
}

fn polynomial_expression() -> impl Strategy<Value = Expr> {
    expression(&[Add, Sub, Mul])
}

fn values() -> impl Strategy<Value = [i32; 3]> {
    [number(), number(), number()]
}

fn evaluate(expr: &Expr, values: [i32; 3]) -> i32 {
    match expr {
        Expr::Const(value) => *value,
        Expr::Var(var) => values[var.index()],
        Expr::Unary(op, operand) => op.apply(evaluate(operand, values)),
        Expr::Binary(op, it) => {
            op.apply(evaluate(&it[0], values), evaluate(&it[1], values)).unwrap()
        }
        _ => unreachable!("no such expression is generated"),
    }
}

fn polynomial(expr: &Expr) -> Polynomial {
    match (expr, expr.as_binary()) {
        (Expr::Const(value), _) => (*value).into(),
        (Expr::Var(var), _) => Place::Var(*var).into(),
        (Expr::Unary(_, operand), _) => polynomial(operand).scaled(-1),
        (_, Some((Add, left, right))) => polynomial(left).plus(polynomial(right)),
        (_, Some((Sub, left, right))) => polynomial(left).minus(polynomial(right)),
        (_, Some((Mul, left, right))) => polynomial(left).times(&polynomial(right)),
        _ => unreachable!("no such expression is generated"),
    }
}

fn value_of(polynomial: &Polynomial, values: [i32; 3]) -> i32 {
    evaluate(&polynomial.to_expr(Place::Var(X), Place::read), values)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        cases: ProptestConfig::default().cases.max(4000),
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_result_lies_in_the_range_of_results((a, left) in member(), (b, right) in member()) {
        for &op in OPERATORS {
            let range = Range::binary(op, left, right);
            prop_assert!(op.apply(a, b).is_none_or(|result| holds(range, result)), "{op:?} {range:?}");
        }
        for &op in UNARY_OPERATORS {
            prop_assert!(holds(Range::unary(op, left), op.apply(a)), "{op:?}");
        }
    }

    #[test]
    fn a_test_keeps_the_values_that_pass_it((a, left) in member(), (b, right) in member()) {
        for op in [Eq, Ne, Lt, Le, Gt, Ge].into_iter().filter(|op| op.apply(a, b) == Some(1)) {
            prop_assert!(left.satisfying(op, right).is_some_and(|range| holds(range, a)), "{op:?}");
        }
    }

    #[test]
    fn a_union_and_a_store_lose_no_value((a, left) in member(), (b, right) in member()) {
        prop_assert!(holds(left.union(right), a) && holds(left.union(right), b));
        for &width in WIDTHS {
            prop_assert!(holds(left.stored(width), width.wrap(a)), "{width:?}");
        }
    }

    #[test]
    fn a_slope_gives_the_value_anywhere(expr in linear_or_not(), [x, y, z] in values(), by in number()) {
        if let Some(slope) = affine::slope(&expr, X) {
            prop_assert!(!slope.mentions(X));
            let growth = evaluate(&slope, [x, y, z]).wrapping_mul(by);
            let moved = evaluate(&expr, [i32::wrapping_add(x, by), y, z]);
            prop_assert_eq!(moved, evaluate(&expr, [x, y, z]).wrapping_add(growth));
        }
    }

    #[test]
    fn a_base_and_its_offset_add_up(expr in linear_or_not(), values in values(), by in number()) {
        let (base, offset) = affine::split_offset(&expr);
        prop_assert_eq!(evaluate(&base, values).wrapping_add(offset), evaluate(&expr, values));
        let further = Expr::binary(Add, by.into(), expr.clone());
        prop_assert_eq!(affine::distance(&expr, &further, &|_| true), Some(by));
    }

    #[test]
    fn a_polynomial_has_the_value_of_its_expression(expr in polynomial_expression(), values in values()) {
        for &width in WIDTHS {
            let wrapped = value_of(&polynomial(&expr).wrapped(width), values);
            prop_assert_eq!(width.wrap(wrapped), width.wrap(evaluate(&expr, values)));
        }
    }

    #[test]
    fn polynomials_split_and_compose(
        outer in polynomial_expression(),
        inner in polynomial_expression(),
        [x, y, z] in values(),
    ) {
        let values = [x, y, z];
        let (whole, place) = (polynomial(&outer), Place::Var(X));
        if let Some([fixed, factor]) = whole.split_linear(place) {
            let sum = value_of(&fixed, values).wrapping_add(value_of(&factor, values).wrapping_mul(x));
            prop_assert_eq!(sum, evaluate(&outer, values));
        }
        let value_for = |it: Place| Some(if it == place { polynomial(&inner) } else { it.into() });
        if let Some(composed) = whole.substitute(value_for) {
            let expected = evaluate(&outer, [evaluate(&inner, values), y, z]);
            prop_assert_eq!(value_of(&composed, values), expected);
        }
    }

    #[test]
    fn an_odd_number_has_an_inverse(value in number()) {
        prop_assert_eq!(i32::wrapping_mul(value | 1, inverse(value | 1)), 1);
    }
}
