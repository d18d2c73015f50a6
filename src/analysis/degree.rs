//! Loops that only add up polynomials in their counters, and the degree of each such sum.
//!
//! A sum of a polynomial over a range whose ends are linear is again a polynomial, one degree higher,
//! as long as the range is never empty. It may have fractions as coefficients, but its values are
//! whole, so its differences keep their meaning when they wrap.

use super::affine::constant_slope;
use super::aliasing::Places;
use super::counted::Counted;
use super::dependence::addend;
use crate::ir::BinaryOp::{self, Ge, Le};
use crate::ir::{Expr, Stmt, StmtKind, Type, UnaryOp, Var};

/// The corners to test double with each level.
const MAX_NESTING: usize = 3;

/// A bound is a sum of at most `MAX_NESTING` counters and a fixed part. While it and they are no
/// larger than this, it cannot wrap between two corners.
const SMALL: i32 = 1 << 28;

type Degrees = Vec<(Var, u32)>;

pub struct Sums {
    /// Each variable whose value passes from round to round, and its degree in the round's number.
    /// Every other variable that the loop assigns is set anew in each round.
    pub degrees: Degrees,
    /// How many loops deep the body nests.
    pub nesting: usize,
    /// What must hold for the degrees to be right over a range of rounds, with the loop's counter at
    /// each end of that range: inner loops are entered, and their bounds are too small to wrap.
    pub conditions: Vec<Expr>,
}

impl Sums {
    pub fn new(places: &Places, whole: &Counted<'_>) -> Option<Self> {
        let mut survey =
            Survey { places, whole, ranges: Vec::new(), conditions: Vec::new(), nesting: 0 };
        let degrees = survey.of_loop(whole, Vec::new())?;
        let Survey { mut conditions, nesting, .. } = survey;
        if nesting > 0 {
            conditions.splice(0..0, is_small(whole.counter.get()));
        }
        Some(Self { degrees, nesting, conditions })
    }
}

struct Survey<'a, 'ir> {
    places: &'a Places,
    whole: &'a Counted<'ir>,
    /// The counter of each inner loop around this point, with the ends of its range.
    ranges: Vec<(Var, [Expr; 2])>,
    conditions: Vec<Expr>,
    nesting: usize,
}

impl Survey<'_, '_> {
    /// The degree of what all its rounds add to each sum. `known` has the variables that have been
    /// set in this round of the whole.
    fn of_loop(&mut self, counted: &Counted<'_>, mut known: Degrees) -> Option<Degrees> {
        known.retain(|(var, _)| !counted.footprint.assigns(*var));
        known.push((counted.counter, 1));
        let (mut sums, mut set) = (Degrees::new(), Vec::new());
        for (position, stmt) in counted.round.iter().enumerate() {
            let added = match &stmt.kind {
                StmtKind::Assign(var, value) if self.places.type_of(*var) == Type::INT => {
                    match addend(self.places, stmt, *var) {
                        Some(addend) => vec![(*var, self.degree(&addend, &known)?)],
                        None => {
                            let degree = self.degree(value, &known)?;
                            known.retain(|(own, _)| own != var);
                            known.push((*var, degree));
                            set.push(*var);
                            continue;
                        }
                    }
                }
                StmtKind::While { .. } => {
                    let inner = Counted::new(self.places, stmt, self.whole.footprint.size)?;
                    let added = self.of_inner(&inner, counted.round[..position].last()?, &known)?;
                    let is_sum = |var: Var| added.iter().any(|(sum, _)| *sum == var);
                    known.retain(|(var, _)| !inner.footprint.assigns(*var) || is_sum(*var));
                    set.extend(inner.footprint.assigned.iter().filter(|var| !is_sum(**var)));
                    added
                }
                _ => return None,
            };
            for (var, degree) in added {
                match known.iter_mut().chain(&mut sums).find(|(own, _)| *own == var) {
                    Some((_, own)) => *own = degree.max(*own),
                    None => sums.push((var, degree)),
                }
            }
        }
        sums.into_iter()
            .map(|(var, degree)| (!set.contains(&var)).then_some((var, degree + 1)))
            .collect()
    }

    fn of_inner(&mut self, inner: &Counted<'_>, start: &Stmt, known: &Degrees) -> Option<Degrees> {
        let StmtKind::Assign(var, first) = &start.kind else { return None };
        let counters = || self.ranges.iter().map(|range| range.0).chain([self.whole.counter]);
        let is_linear = |end: &Expr| {
            let is_fixed = inner.step.abs() > 1;
            let rest = counters().fold(end.clone(), |rest, it| rest.replacing(it, &0.into()));
            self.is_fixed(&rest)
                && counters().all(|it| {
                    constant_slope(end, it)
                        .is_some_and(|slope| slope == 0 || !is_fixed && matches!(slope, 1 | -1))
                })
        };
        let is_short = first.node_count() + inner.bound.node_count() <= 8;
        if *var != inner.counter || self.ranges.len() + 1 == MAX_NESTING || !is_short {
            return None;
        }
        if !is_linear(first) || !is_linear(&inner.bound) {
            return None;
        }
        let mut conditions: Vec<Expr> =
            [first, &inner.bound].into_iter().cloned().flat_map(is_small).collect();
        conditions.push(inner.enters(first.clone(), inner.bound.clone()));
        for (counter, ends) in self.ranges.iter().rev() {
            let at_ends = |it: &Expr| ends.each_ref().map(|end| it.replacing(*counter, end));
            conditions = conditions.iter().flat_map(at_ends).collect();
        }
        self.conditions.extend(conditions);

        self.ranges.push((inner.counter, [first.clone(), inner.limit(inner.bound.clone())]));
        self.nesting = self.nesting.max(self.ranges.len());
        let added = self.of_loop(inner, known.clone());
        self.ranges.pop();
        added
    }

    fn is_fixed(&self, expr: &Expr) -> bool {
        // What was proven of an index may hold only inside the loop.
        expr.is_local() && self.whole.footprint.keeps(self.places, expr)
    }

    fn degree(&self, expr: &Expr, known: &Degrees) -> Option<u32> {
        let degree = match (expr, expr.as_binary()) {
            _ if self.is_fixed(expr) => 0,
            (Expr::Var(var), _) => known.iter().find(|(own, _)| own == var)?.1,
            (Expr::Unary(UnaryOp::Negate, operand), _) => self.degree(operand, known)?,
            (_, Some((op, left, right))) => {
                let (degree, other) = (self.degree(left, known)?, self.degree(right, known)?);
                match op {
                    BinaryOp::Add | BinaryOp::Sub => degree.max(other),
                    BinaryOp::Mul => degree + other,
                    BinaryOp::ShiftLeft if self.is_fixed(right) => degree,
                    _ => return None,
                }
            }
            _ => return None,
        };
        // Repeated squaring would overflow.
        (degree < u32::from(u8::MAX)).then_some(degree)
    }
}

fn is_small(expr: Expr) -> [Expr; 2] {
    [expr.clone().with(Ge, -SMALL), expr.with(Le, SMALL)]
}
