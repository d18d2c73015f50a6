//! Symbolic execution: what some statements do, as one assignment of polynomials to places, all at
//! once.
//!
//! The polynomials are over the values that the places had before the first statement. Any two
//! cells involved must be known to be the same or known to differ. Statements for which that cannot
//! be said have no symbolic state, and neither do those that loop, jump, call or write.

use super::aliasing::Aliases;
use super::place::{Cell, Place};
use super::polynomial::Polynomial;
use super::span::Spans;
use crate::ir::{BinaryOp, Check, Element, Expr, Stmt, StmtKind, UnaryOp, Width};

/// Bounds the work done for each statement.
const MAX_PLACES: usize = 24;

#[derive(Clone, Default)]
pub struct SymbolicState {
    /// The places assigned, in the order of their first assignment.
    pub values: Vec<(Place, Polynomial)>,
    /// Every cell that is accessed, or may be.
    pub reach: Spans,
    /// The cells that are accessed whatever the values are.
    pub certain: Spans,
    /// Those of the certain cells whose check may fail.
    pub checked: Spans,
    /// The cells whose check may fail, but that are accessed only for some values.
    pub doubtful: Spans,
    pub lenient: bool,
}

impl SymbolicState {
    /// The state after `stmts` have run too.
    pub fn then(mut self, aliases: &Aliases, stmts: &[Stmt]) -> Option<Self> {
        stmts.iter().try_for_each(|stmt| self.run(aliases, stmt))?;
        Some(self)
    }

    pub fn assigned(&self, place: Place) -> Option<&Polynomial> {
        self.values.iter().find(|(own, _)| *own == place).map(|(_, value)| value)
    }

    pub fn changes(&self, place: Place) -> bool {
        self.assigned(place).is_some_and(|value| value.as_place() != Some(place))
    }

    /// The constant that has been added to the place, if that is what has happened to it.
    pub fn step_of(&self, place: Place) -> Option<i32> {
        self.assigned(place)?.clone().minus(place.into()).as_constant()
    }

    /// The place's value now, right in as many low bits as `width` has.
    pub fn value(&self, aliases: &Aliases, place: Place, width: Width) -> Option<Polynomial> {
        let Some(value) = self.assigned(place) else { return Some(place.into()) };
        let own = aliases.width(place);
        match (value.as_constant(), value.as_place()) {
            _ if width <= own => Some(value.clone()),
            (Some(constant), _) => Some(own.wrap(constant).into()),
            (_, Some(source)) if aliases.width(source) <= own => Some(value.clone()),
            // The store may have wrapped, and no polynomial says how.
            _ => None,
        }
    }

    /// A polynomial over the places' values now, as one over their first values.
    pub fn apply(&self, aliases: &Aliases, value: &Polynomial, width: Width) -> Option<Polynomial> {
        value.substitute(|place| self.value(aliases, place, width))
    }

    /// On failure nothing is assigned.
    pub fn set(&mut self, aliases: &Aliases, place: Place, value: Polynomial) -> Option<()> {
        let value = Some(value.wrapped(aliases.width(place))).filter(Polynomial::is_small)?;
        let is_base =
            matches!(place, Place::Var(var) if self.reach.ends().any(|c| c.depends_on(var)));
        match self.values.iter().position(|(own, _)| *own == place) {
            Some(position) => self.values[position].1 = value,
            None if is_base || self.values.len() == MAX_PLACES => return None,
            None => self.values.push((place, value)),
        }
        Some(())
    }

    /// Adds one statement. On failure nothing is assigned, but accesses may have been noted.
    pub fn run(&mut self, aliases: &Aliases, stmt: &Stmt) -> Option<()> {
        let (place, value) = match &stmt.kind {
            StmtKind::Assign(var, value) if !aliases.type_of(*var).is_array() => {
                (Place::Var(*var), value)
            }
            StmtKind::Store(element, value) => (self.access(aliases, element)?, value),
            StmtKind::Eval(value) => return self.evaluate(aliases, value, Width::U8).map(drop),
            StmtKind::If { condition, then, otherwise } if otherwise.is_empty() => {
                return self.run_guarded(aliases, condition, then);
            }
            _ => return None,
        };
        let value = self.evaluate(aliases, value, aliases.width(place))?;
        self.set(aliases, place, value)
    }

    /// `if x { ... }` can be executed if `x` is constant, or the body does nothing when `x` is 0.
    pub fn run_guarded(
        &mut self,
        aliases: &Aliases,
        condition: &Expr,
        body: &[Stmt],
    ) -> Option<()> {
        let guard = aliases.place(condition)?;
        match self.evaluate(aliases, condition, aliases.width(guard))?.as_constant() {
            Some(0) => return Some(()),
            Some(_) => return self.clone().then(aliases, body).map(|after| *self = after),
            None => {}
        }
        let mut if_zero = self.constants();
        if_zero.set(aliases, guard, 0.into())?;
        let unchanged = |(place, value): &(Place, Polynomial)| {
            if_zero.assigned(*place).map_or(value.as_place() == Some(*place), |old| old == value)
        };
        // Guards inside the body are judged with any value of `x`, not just with 0.
        let inner = self.constants().then(aliases, body)?;
        let mut composed = if_zero.clone();
        for (place, value) in &inner.values {
            composed.set(aliases, *place, if_zero.apply(aliases, value, aliases.width(*place))?)?;
        }
        if !composed.values.iter().all(unchanged) {
            return None;
        }

        let mut after = self.clone().then(aliases, body)?;
        (after.certain, after.checked) = (self.certain.clone(), self.checked.clone());
        after.doubtful.add_all(&inner.doubtful);
        // What was proven of an index may rest on the guard, if that is a variable.
        after.doubtful.add_all(if matches!(guard, Place::Var(_)) {
            &inner.reach
        } else {
            &inner.checked
        });
        *self = after;
        Some(())
    }

    /// A state that assigns only the constants that this one does.
    fn constants(&self) -> Self {
        let constants = self.values.iter().filter(|(_, value)| value.as_constant().is_some());
        Self { values: constants.cloned().collect(), ..Self::default() }
    }

    fn access(&mut self, aliases: &Aliases, element: &Element) -> Option<Place> {
        let cell = aliases.cell(element)?;
        let clashes = |other: Cell| {
            !other.is_beside(cell) && aliases.may_be_same_array(other.array, cell.array)
        };
        if cell.base.is_some_and(|base| self.assigned(Place::Var(base)).is_some())
            || self.reach.ends().any(clashes)
            || self.reach.ends().count() > MAX_PLACES
        {
            return None;
        }
        self.reach.add(cell);
        self.certain.add(cell);
        if element.check != Check::Proven {
            self.checked.add(cell);
        }
        self.lenient |= element.check == Check::Lenient;
        Some(Place::Cell(cell))
    }

    /// The expression's value now, right in as many low bits as `width` has.
    pub fn evaluate(&mut self, aliases: &Aliases, expr: &Expr, width: Width) -> Option<Polynomial> {
        let value = match expr {
            Expr::Const(value) => (*value).into(),
            Expr::Var(_) => self.value(aliases, aliases.place(expr)?, width)?,
            Expr::Element(element) => {
                let place = self.access(aliases, element)?;
                self.value(aliases, place, width)?
            }
            Expr::Unary(UnaryOp::Negate, operand) => {
                self.evaluate(aliases, operand, width)?.scaled(-1)
            }
            Expr::Binary(op, operands) => {
                let left = self.evaluate(aliases, &operands[0], width)?;
                let mut right = || self.evaluate(aliases, &operands[1], width);
                match (op, operands[1].as_const()) {
                    (BinaryOp::Add, _) => left.plus(right()?),
                    (BinaryOp::Sub, _) => left.minus(right()?),
                    (BinaryOp::Mul, _) => left.times(&right()?),
                    (BinaryOp::ShiftLeft, Some(count)) => {
                        left.scaled(1i32.wrapping_shl(count as u32))
                    }
                    (BinaryOp::BitAnd, Some(mask)) if width.wrap(mask) == width.mask() => left,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(value.wrapped(width)).filter(Polynomial::is_small)
    }
}
