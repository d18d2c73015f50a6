//! Polynomials over the values of places, with wrapping coefficients.
//!
//! Wrapping arithmetic is a ring, and so is any number of its low bits: a polynomial can be
//! rearranged freely, and wrapped to a cell's width once, at the end.

use smallvec::SmallVec;

use super::place::Place;
use crate::ir::{BinaryOp, Expr, Width};

/// Larger polynomials would cost more to evaluate than the statements they stand for.
const MAX_TERMS: usize = 10;
const MAX_DEGREE: usize = 4;

/// Sorted; empty for the constant term.
type Factors = SmallVec<[Place; 1]>;

/// Terms are sorted by their factors, and no coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<(Factors, i32)>);

impl From<i32> for Polynomial {
    fn from(constant: i32) -> Self {
        Self::from_terms(vec![(Factors::new(), constant)])
    }
}

impl From<Place> for Polynomial {
    fn from(place: Place) -> Self {
        Self(vec![(Factors::from_buf([place]), 1)])
    }
}

impl Polynomial {
    fn from_terms(mut terms: Vec<(Factors, i32)>) -> Self {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 = kept.1.wrapping_add(later.1);
            }
            alike
        });
        terms.retain(|(_, coefficient)| *coefficient != 0);
        Self(terms)
    }

    pub fn is_small(&self) -> bool {
        self.0.len() <= MAX_TERMS && self.0.iter().all(|(factors, _)| factors.len() <= MAX_DEGREE)
    }

    pub fn as_constant(&self) -> Option<i32> {
        match &self.0[..] {
            [] => Some(0),
            [(factors, constant)] if factors.is_empty() => Some(*constant),
            _ => None,
        }
    }

    pub fn as_place(&self) -> Option<Place> {
        match &self.0[..] {
            [(factors, 1)] if factors.len() == 1 => Some(factors[0]),
            _ => None,
        }
    }

    /// Each place, as often as it would be read.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.0.iter().flat_map(|(factors, _)| factors.iter().copied())
    }

    pub fn mentions(&self, place: Place) -> bool {
        self.places().any(|own| own == place)
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        Self::from_terms(self.0)
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.scaled(-1))
    }

    pub fn scaled(self, factor: i32) -> Self {
        self.map_coefficients(|coefficient| coefficient.wrapping_mul(factor))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let mut factors: Factors = left.iter().chain(right).copied().collect();
                factors.sort_unstable();
                terms.push((factors, a.wrapping_mul(*b)));
            }
        }
        Self::from_terms(terms)
    }

    /// The one polynomial with coefficients nearest zero that has the same low bits.
    pub fn wrapped(self, width: Width) -> Self {
        self.map_coefficients(|coefficient| width.nearest_zero(coefficient))
    }

    fn map_coefficients(mut self, map: impl Fn(i32) -> i32) -> Self {
        self.0.retain_mut(|(_, coefficient)| {
            *coefficient = map(*coefficient);
            *coefficient != 0
        });
        self
    }

    /// Puts a polynomial in the stead of each place.
    pub fn substitute(&self, mut value_of: impl FnMut(Place) -> Option<Self>) -> Option<Self> {
        self.0.iter().try_fold(Self::default(), |sum, (factors, coefficient)| {
            let product = factors.iter().try_fold(Self::from(*coefficient), |product, place| {
                Some(product.times(&value_of(*place)?)).filter(Self::is_small)
            });
            Some(sum.plus(product?))
        })
    }

    /// Finds `a` and `b` with `self == a + b * place`, where neither mentions `place`.
    pub fn split_linear(&self, place: Place) -> Option<[Self; 2]> {
        let mut parts = [Vec::new(), Vec::new()];
        for (factors, coefficient) in &self.0 {
            let others: Factors = factors.iter().copied().filter(|own| *own != place).collect();
            parts.get_mut(factors.len() - others.len())?.push((others, *coefficient));
        }
        Some(parts.map(Self::from_terms))
    }

    /// An expression for the value of `target`. It starts with `target` itself where it can, as
    /// an update in place is shorter.
    pub fn to_expr(&self, target: Place, read: impl Fn(Place) -> Expr) -> Expr {
        let mut terms: Vec<_> = self.0.iter().collect();
        terms.sort_by_key(|(factors, coefficient)| {
            (factors[..] != [target] || *coefficient != 1, *coefficient < 0, factors.is_empty())
        });
        let product = |factors: &Factors, coefficient: i32| {
            let constant =
                (coefficient != 1 || factors.is_empty()).then_some(Expr::Const(coefficient));
            let operands = factors.iter().map(|place| read(*place)).chain(constant);
            operands.reduce(|a, b| Expr::binary(BinaryOp::Mul, a, b)).unwrap_or(Expr::Const(1))
        };
        let sum = terms.into_iter().fold(None, |sum, (factors, coefficient)| {
            Some(match sum {
                None => product(factors, *coefficient),
                Some(sum) if *coefficient < 0 && !factors.is_empty() => {
                    Expr::binary(BinaryOp::Sub, sum, product(factors, coefficient.wrapping_neg()))
                }
                Some(sum) => Expr::binary(BinaryOp::Add, sum, product(factors, *coefficient)),
            })
        });
        sum.unwrap_or(Expr::Const(0))
    }
}
