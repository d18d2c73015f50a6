//! The rules for calls: that the function exists, and gets the arguments that it takes.

use super::suggest::{count, describe};
use super::validate::Validator;
use crate::diagnostic::Diagnostic;
use crate::ir::Type;
use crate::syntax::ast::{Builtin, Call, Expr, Function, Name, Place, Span};

impl Validator<'_> {
    pub fn call(&mut self, call: &Call) {
        let defined = self.names.function(call.name);
        let (arity, defined) = match (call.builtin, defined) {
            (Some(builtin), _) => (usize::from(builtin != Builtin::GetChar), None),
            (None, Some(function)) => (function.params.len(), defined),
            (None, None) => {
                return self.blame(call.name, |names| names.unknown_function(call.name));
            }
        };
        if call.args.len() != arity {
            return self.wrong_arity(call, arity, defined);
        }
        for (position, (argument, span)) in call.args.iter().enumerate() {
            let param = defined.map(|function| function.params[position]);
            if param.is_some_and(|(name, _)| self.mistyped.contains(&name.span.start)) {
                continue;
            }
            if call.builtin == Some(Builtin::Len) || param.is_some_and(|(_, ty)| ty.is_array()) {
                self.array_argument(argument, *span, param);
            } else {
                self.number(argument);
            }
        }
    }

    #[cold]
    fn wrong_arity(&mut self, call: &Call, arity: usize, defined: Option<&Function>) {
        self.report(|names| {
            let wanted = count(arity, "argument", "arguments");
            let message = format!("{} takes {wanted}", names.quoted(call.name));
            let error = Diagnostic::error(call.name.span, message)
                .with_label(format!("called with {}", call.args.len()));
            match defined {
                Some(function) => error.with_related(function.name.span, "defined here"),
                None => error,
            }
        });
    }

    /// Checks an array passed for `param`, or without one to `len`, which takes any.
    fn array_argument(&mut self, argument: &Expr, span: Span, param: Option<(Name, Type)>) {
        let found = match argument {
            Expr::Variable(name) if self.blamed.contains(&name.symbol) => None,
            Expr::Variable(name) => self.array(&Place::variable(*name)),
            Expr::Element(place) => self.array(place),
            _ => {
                self.number(argument);
                Some(Type::INT)
            }
        };
        let Some(found) = found else { return };
        if !param.map_or(found.is_array(), |(_, wanted)| wanted == found) {
            self.report(|_| {
                let wanted = param.map_or("an array".into(), |(_, ty)| describe(ty));
                let message = format!("expected {wanted}, found {}", describe(found));
                let error = Diagnostic::error(span, message);
                match param {
                    Some((name, _)) => error.with_related(name.span, "for this parameter"),
                    None => error,
                }
            });
        }
    }
}
