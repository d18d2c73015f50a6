//! One function while a pass rewrites it, with the tools that most passes need.

use super::Session;
use crate::analysis::{Aliases, Context};
use crate::ir::{Block, Expr, Function, Stmt, Temporaries, Type, Var};

pub struct Editor<'a> {
    pub function: &'a mut Function,
    /// It knows the variables that are added through the editor too.
    pub aliases: Aliases,
    pub temporaries: Temporaries,
    pub session: &'a mut Session,
    /// A pass sets this if it has left code that the next row of the table should simplify.
    pub needs_clean_up: bool,
}

impl<'a> Editor<'a> {
    pub fn new(function: &'a mut Function, context: &Context, session: &'a mut Session) -> Self {
        let (aliases, temporaries) = (Aliases::new(function, context), Temporaries::default());
        Self { function, aliases, temporaries, session, needs_clean_up: false }
    }

    /// Lends out the body, so that `edit` can add variables and labels while it walks that.
    pub fn edit_body(&mut self, edit: impl FnOnce(&mut Self, &mut Block)) {
        let mut body = std::mem::take(&mut self.function.body);
        edit(self, &mut body);
        self.function.body = body;
    }

    /// Offers `replace` each statement, outermost first, but none inside one that it has replaced.
    pub fn replace_outermost(&mut self, replace: fn(&mut Self, &Stmt) -> Option<Stmt>) {
        self.edit_body(|editor, body| editor.replace_in(body, replace));
    }

    fn replace_in(&mut self, block: &mut Block, replace: fn(&mut Self, &Stmt) -> Option<Stmt>) {
        for stmt in block {
            match replace(self, stmt) {
                Some(replacement) => *stmt = replacement,
                None => stmt.each_block_mut(|inner| self.replace_in(inner, replace)),
            }
        }
    }

    /// Whether each run-time error must stay as it is, with its line and its values.
    pub fn exact_errors(&self) -> bool {
        self.session.options.debug
    }

    /// A new variable, whose name is `prefix` and a number.
    pub fn variable(&mut self, prefix: &str, ty: Type) -> Var {
        let var = self.function.add_numbered_variable(prefix, ty);
        self.aliases.add_new_variables(self.function);
        var
    }

    /// See [`Temporaries::take`].
    pub fn temporary(&mut self, prefix: &str, ty: Type) -> Var {
        let var = self.temporaries.take(self.function, prefix, ty);
        self.aliases.add_new_variables(self.function);
        var
    }

    /// See [`Temporaries::atom`].
    pub fn atom(&mut self, value: Expr, ty: Type, line: u32, out: &mut Block) -> Expr {
        let atom = self.temporaries.atom(self.function, "$t", ty, value, line, out);
        self.aliases.add_new_variables(self.function);
        atom
    }
}
