//! The rules that the grammar cannot express: names, types, calls, cases and jumps.
//!
//! A program that passes can be lowered without any further test. Each name is blamed at most
//! once in a function, as its other uses would only repeat the error.

use rustc_hash::FxHashSet;

use super::scope::{Declaration, Scopes};
use super::suggest::{Names, count, describe};
use crate::diagnostic::{Diagnostic, MAX_MESSAGES, mark_if_full};
use crate::ir::Type;
use crate::syntax::ast::{
    Block, Builtin, Expr, Function, Name, Place, Program, Stmt, StmtKind, Symbol,
};

/// Gives the errors in the order of the source.
pub fn validate(program: &Program, scopes: &Scopes, source: &str) -> Result<(), Vec<Diagnostic>> {
    let top_level = &scopes.all()[0];
    let mut validator = Validator {
        names: Names { source, program, scopes, scope: top_level },
        function: None,
        in_loop: false,
        blamed: FxHashSet::default(),
        mistyped: FxHashSet::default(),
        errors: Vec::new(),
    };
    // Functions go first, so that a parameter of the wrong type is not blamed on its callers too.
    for (function, scope) in program.functions.iter().zip(&scopes.all()[1..]) {
        validator.names.scope = scope;
        validator.function(function);
    }
    (validator.names.scope, validator.function) = (top_level, None);
    validator.blamed.clear();
    validator.constants_are_not_set(0);
    program.constants.iter().for_each(|constant| validator.constant(constant));
    validator.block(&program.main);

    let mut errors = validator.errors;
    errors.sort_by_key(|error| error.span().start);
    mark_if_full(&mut errors);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

pub struct Validator<'a> {
    pub names: Names<'a>,
    pub function: Option<&'a Function>,
    in_loop: bool,
    pub blamed: FxHashSet<Symbol>,
    /// Where the declarations start that a use has been found to contradict.
    pub mistyped: FxHashSet<u32>,
    errors: Vec<Diagnostic>,
}

impl<'a> Validator<'a> {
    /// Words an error only if it will be shown.
    #[cold]
    pub fn report(&mut self, error: impl FnOnce(Names) -> Diagnostic) {
        if self.errors.len() < MAX_MESSAGES {
            self.errors.push(error(self.names));
        }
    }

    pub fn blame(&mut self, name: Name, error: impl FnOnce(Names) -> Diagnostic) {
        if self.errors.len() < MAX_MESSAGES && self.blamed.insert(name.symbol) {
            self.report(error);
        }
    }

    fn function(&mut self, function: &'a Function) {
        self.function = Some(function);
        self.blamed.clear();
        let name = function.name;
        if Builtin::named(self.names.text(name)).is_some() {
            self.report(|names| {
                let message = format!("{} is a built-in function", names.quoted(name));
                Diagnostic::error(name.span, message).with_help("choose another name for this one")
            });
        } else if let Some(first) = self.names.function(name) {
            self.unique("function", name, first.name);
        }
        for &(name, _) in &function.params {
            if let Some((_, first)) = self.names.scope.variable(name) {
                self.unique("parameter", name, first.name);
            }
        }
        self.constants_are_not_set(function.params.len());
        self.block(&function.body);
    }

    pub fn unique(&mut self, what: &str, name: Name, first: Name) {
        if name.span != first.span {
            self.report(|names| {
                let message = format!("the {what} {} is defined twice", names.quoted(name));
                Diagnostic::error(name.span, message).with_related(first.span, "first defined here")
            });
        }
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|stmt| self.statement(stmt));
    }

    fn statement(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Assign(assign) => {
                self.cell(&assign.target);
                self.number(&assign.value);
            }
            StmtKind::Read(target) => self.cell(target),
            &StmtKind::New(ref array, width) => {
                let ty = Type { width, rank: array.indices.len() as u8 };
                if let Some(declared) = self.place(array).filter(|declared| declared.ty != ty) {
                    self.mismatch(array.name, declared, &format!("created as {}", describe(ty)));
                }
            }
            StmtKind::NewRow(row) => self.new_row(&row.0, &row.1),
            StmtKind::WriteNumber { value, .. } | StmtKind::Return(Some(value)) => {
                self.number(value)
            }
            StmtKind::WriteText(_) | StmtKind::Return(None) => {}
            StmtKind::Call(call) => self.call(call),
            StmtKind::If(branch) => {
                for (condition, body) in &branch.arms {
                    self.number(&condition.value);
                    self.block(body);
                }
                self.block(&branch.otherwise);
            }
            StmtKind::Loop(repeat) => {
                self.number(&repeat.condition.value);
                let was_in_loop = std::mem::replace(&mut self.in_loop, true);
                self.block(&repeat.body);
                self.block(&repeat.step);
                self.in_loop = was_in_loop;
            }
            StmtKind::Switch(switch) => {
                self.number(&switch.value);
                self.cases(switch);
                switch.bodies().for_each(|body| self.block(body));
            }
            &StmtKind::Break(span, _) if self.function.is_some() && !self.in_loop => {
                self.report(|_| {
                    Diagnostic::error(span, "`break` outside a loop")
                        .with_help("`return` leaves a function, and a `case` needs no `break`")
                })
            }
            &StmtKind::Continue(span) if !self.in_loop => {
                self.report(|_| Diagnostic::error(span, "`continue` outside a loop"));
            }
            StmtKind::Break(..) | StmtKind::Continue(_) => {}
        }
    }

    fn new_row(&mut self, row: &Place, size: &Expr) {
        if row.indices.is_empty() {
            self.blame(row.name, |_| {
                Diagnostic::error(row.name.span, "`:= new[...]` replaces a row, not a variable")
                    .with_help("a whole array is created by `new(a[10])`")
            });
        } else if let Some(declared) = self.place(row)
            && usize::from(declared.ty.rank) != row.indices.len() + 1
        {
            let wanted = format!("needs {} dimensions for this new row", row.indices.len() + 1);
            self.mismatch(row.name, declared, &wanted);
        }
        self.number(size);
    }

    /// Checks an expression that must give a number.
    pub fn number(&mut self, expr: &Expr) {
        match expr {
            Expr::Number(_) => {}
            Expr::Variable(name) => self.cell(&Place::variable(*name)),
            Expr::Element(place) => self.cell(place),
            Expr::Call(call) => {
                if call.builtin == Some(Builtin::PutChar) {
                    self.report(|_| {
                        Diagnostic::error(call.name.span, "`putchar` gives no value")
                            .with_help("make it a statement of its own")
                    });
                }
                self.call(call);
            }
            Expr::Unary(..) | Expr::Chain(_) | Expr::Choice(_) => {
                expr.each_operand(|operand| self.number(operand));
            }
        }
    }

    /// Checks a place that must hold a number.
    fn cell(&mut self, place: &Place) {
        let wrong = |declared: &Declaration| usize::from(declared.ty.rank) != place.indices.len();
        if let Some(declared) = self.place(place).filter(wrong) {
            self.wrong_indices(place, declared);
        }
    }

    /// Checks a place that should hold an array, and gives its type if it has one.
    pub fn array(&mut self, place: &Place) -> Option<Type> {
        if self.names.declaration(place.name).is_none() {
            self.blame(place.name, |names| names.unknown_variable(place.name, true));
        }
        let declared = self.place(place)?;
        let rank = usize::from(declared.ty.rank).checked_sub(place.indices.len());
        if rank.is_none() {
            self.wrong_indices(place, declared);
        }
        Some(Type { rank: rank? as u8, ..declared.ty })
    }

    /// Checks a place's indices, and finds its variable or constant.
    fn place(&mut self, place: &Place) -> Option<Declaration> {
        let variable = self.names.declaration(place.name);
        if variable.is_none() {
            let is_array = !place.indices.is_empty();
            self.blame(place.name, |names| names.unknown_variable(place.name, is_array));
        }
        place.indices.iter().for_each(|index| self.number(index));
        variable
    }

    #[cold]
    fn wrong_indices(&mut self, place: &Place, declared: Declaration) {
        let usage = match place.indices.len() {
            0 => "used as a number".into(),
            _ if !declared.ty.is_array() => "used as an array".into(),
            indices => format!("used with {}", count(indices, "index", "indices")),
        };
        self.mismatch(place.name, declared, &usage);
    }

    #[cold]
    fn mismatch(&mut self, name: Name, declared: Declaration, usage: &str) {
        self.mistyped.insert(declared.name.span.start);
        let mut params = self.function.into_iter().flat_map(|function| &function.params);
        let needs_brackets =
            !declared.ty.is_array() && params.any(|param| param.0.symbol == name.symbol);
        self.blame(name, |names| {
            let ty = describe(declared.ty);
            let error = Diagnostic::error(name.span, format!("{} is {ty}", names.quoted(name)))
                .with_label(usage)
                .with_related(declared.name.span, format!("this makes it {ty}"));
            if needs_brackets {
                error.with_help("an array parameter has brackets: `def f(a[])`")
            } else {
                error
            }
        });
    }
}
