//! The values of constants and of cases, and the rules for them.
//!
//! Every part of a program sees every constant, except that a parameter hides one of its name. The
//! value of a constant may use only those above it, so that none depends on itself.

use rustc_hash::FxHashMap;

use super::validate::Validator;
use crate::diagnostic::Diagnostic;
use crate::ir::BinaryOp;
use crate::options::Assoc;
use crate::syntax::ast::{Chain, Constant, Expr, Name, Span, Switch, Symbol};

/// Why an expression has no value at compile time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoValue {
    DivisionByZero,
    /// It uses something other than constants that have values.
    NotConstant,
}

type Value = Result<i32, NoValue>;

/// The first definition of each constant.
pub struct Constants(FxHashMap<Symbol, (Name, Value)>);

impl Constants {
    pub fn of(definitions: &[Constant]) -> Self {
        let mut constants = Self(FxHashMap::default());
        for Constant { name, value, .. } in definitions {
            let value = constants.evaluate(value);
            constants.0.entry(name.symbol).or_insert((*name, value));
        }
        constants
    }

    pub fn definition(&self, name: Name) -> Option<Name> {
        Some(self.0.get(&name.symbol)?.0)
    }

    pub fn value(&self, name: Name) -> Option<i32> {
        self.0.get(&name.symbol)?.1.ok()
    }

    /// What the expression would give at run time.
    pub fn evaluate(&self, expr: &Expr) -> Value {
        match expr {
            Expr::Number(value) => Ok(*value),
            Expr::Variable(name) => self.value(*name).ok_or(NoValue::NotConstant),
            Expr::Element(_) | Expr::Call(_) => Err(NoValue::NotConstant),
            Expr::Unary(op, operand) => Ok(op.apply(self.evaluate(operand)?)),
            Expr::Chain(chain) if chain.assoc == Assoc::Right => self.grouped_right(chain),
            Expr::Chain(chain) => {
                let join = |left, (op, right): &(BinaryOp, Expr)| match op {
                    BinaryOp::And if left == 0 => Ok(0),
                    BinaryOp::Or if left != 0 => Ok(1),
                    _ => apply(*op, left, self.evaluate(right)?),
                };
                chain.rest.iter().try_fold(self.evaluate(&chain.first)?, join)
            }
            Expr::Choice(choice) => {
                for (condition, value) in &choice.arms {
                    if self.evaluate(condition)? != 0 {
                        return self.evaluate(value);
                    }
                }
                self.evaluate(&choice.otherwise)
            }
        }
    }

    fn grouped_right(&self, chain: &Chain) -> Value {
        let operand = |position: usize| {
            self.evaluate(position.checked_sub(1).map_or(&chain.first, |at| &chain.rest[at].1))
        };
        let join = |right, (position, &(op, _))| apply(op, operand(position)?, right);
        chain.rest.iter().enumerate().try_rfold(operand(chain.rest.len())?, join)
    }
}

fn apply(op: BinaryOp, left: i32, right: i32) -> Value {
    op.apply(left, right).ok_or(NoValue::DivisionByZero)
}

impl Validator<'_> {
    pub fn constant(&mut self, Constant { name, value, value_span }: &Constant) {
        if let Some(first) = self.names.scopes.constants.definition(*name) {
            self.unique("constant", *name, first);
        }
        self.known_value(value, *value_span, Some(*name));
    }

    /// Reports the variables of the current scope, parameters aside, that are named as constants.
    pub fn constants_are_not_set(&mut self, param_count: usize) {
        let names = self.names;
        for variable in names.scope.declarations().skip(param_count) {
            if let Some(constant) = names.scopes.constants.definition(variable.name) {
                self.blame(variable.name, |names| {
                    let message = format!("{} is a constant", names.quoted(variable.name));
                    Diagnostic::error(variable.name.span, message)
                        .with_label("so it cannot be set")
                        .with_related(constant.span, "defined here")
                });
            }
        }
    }

    pub fn cases(&mut self, switch: &Switch) {
        let mut seen = FxHashMap::default();
        for (key, span) in switch.cases.iter().flat_map(|case| &case.keys) {
            let Some(key) = self.known_value(key, *span, None) else { continue };
            let first = *seen.entry(key).or_insert(*span);
            if first != *span {
                self.report(|_| {
                    Diagnostic::error(*span, format!("there are two cases for {key}"))
                        .with_related(first, "first defined here")
                });
            }
        }
    }

    /// Checks a case, or the value of the constant that is being `defined`.
    fn known_value(&mut self, expr: &Expr, span: Span, defined: Option<Name>) -> Option<i32> {
        if !self.uses_only_constants(expr, defined) {
            return None;
        }
        let value = self.names.scopes.constants.evaluate(expr);
        if value == Err(NoValue::DivisionByZero) {
            self.report(|_| Diagnostic::error(span, "this divides by zero"));
        }
        value.ok()
    }

    fn uses_only_constants(&mut self, expr: &Expr, defined: Option<Name>) -> bool {
        let (name, constant) = match expr {
            Expr::Variable(name) => (*name, self.visible_constant(*name)),
            Expr::Element(place) => (place.name, None),
            Expr::Call(call) => (call.name, None),
            _ => {
                let mut all = true;
                expr.each_operand(|operand| all &= self.uses_only_constants(operand, defined));
                return all;
            }
        };
        match (constant, defined) {
            (None, _) => self.blame(name, |names| names.not_constant(name, defined.is_none())),
            (Some(constant), Some(defined)) if constant.span.start >= defined.span.start => {
                self.report(|names| {
                    let message = format!("{} has no value yet", names.quoted(name));
                    Diagnostic::error(name.span, message)
                        .with_related(constant.span, "defined here")
                        .with_help("the value of a constant can use only the constants above it")
                });
            }
            _ => return true,
        }
        false
    }

    /// The definition of the constant of this name, unless a parameter hides it.
    fn visible_constant(&self, name: Name) -> Option<Name> {
        let param_count = self.function.map_or(0, |function| function.params.len());
        let is_param = self.names.scope.variable(name).is_some_and(|it| it.0.index() < param_count);
        self.names.scopes.constants.definition(name).filter(|_| !is_param)
    }
}
