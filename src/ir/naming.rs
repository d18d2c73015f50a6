//! What a run-time error calls an element: `grid[2][7]`, with the values of its indices.

use super::{Element, Expr, Function, Stmt, StmtKind, Variable};

/// Each index shown takes code at each access, and an array may have hundreds.
const MAX_SHOWN_INDICES: usize = 4;

/// Stands for an index whose value is no longer known.
const UNKNOWN_INDEX: &str = "[..]";

pub struct ElementName {
    /// What comes before the indices that are shown.
    pub array: String,
    /// How many indices are shown. They are the last ones.
    pub shown_indices: usize,
}

impl ElementName {
    /// The name for a variable that holds the element, a row.
    pub fn without_indices(self) -> String {
        self.array + &UNKNOWN_INDEX.repeat(self.shown_indices)
    }
}

impl Variable {
    pub fn source_name(&self) -> &str {
        without_mark(&self.name)
    }
}

/// A pass that moves or copies a variable marks its name, from a `$` on.
fn without_mark(name: &str) -> &str {
    name.split('$').next().filter(|own| !own.is_empty()).unwrap_or(name)
}

impl Function {
    pub fn name_of(&self, element: &Element) -> ElementName {
        let (mut array, mut indices) = (&element.array, 1);
        let name = loop {
            match (self.name_of_variable(array), array) {
                (None, Expr::Element(row)) => (array, indices) = (&row.array, indices + 1),
                (name, _) => break name.unwrap_or("array"),
            }
        };
        let shown_indices = indices.min(MAX_SHOWN_INDICES);
        ElementName {
            array: without_mark(name).to_owned() + &UNKNOWN_INDEX.repeat(indices - shown_indices),
            shown_indices,
        }
    }

    /// Whether the statement sets a variable that the compiler has made up.
    pub fn sets_invented_variable(&self, stmt: &Stmt) -> bool {
        let name = match &stmt.kind {
            StmtKind::Assign(var, _) => Some(&*self.variable(*var).name),
            StmtKind::Store(element, _) => self.name_of_spilled(element),
            _ => None,
        };
        name.is_some_and(|name| name.starts_with('$'))
    }

    /// The name of a variable, also of one that has been spilled into an array.
    fn name_of_variable(&self, expr: &Expr) -> Option<&str> {
        match expr {
            Expr::Var(var) => Some(&self.variable(*var).name),
            Expr::Element(element) => self.name_of_spilled(element),
            _ => None,
        }
    }

    fn name_of_spilled(&self, element: &Element) -> Option<&str> {
        let Expr::Var(frame) = element.array else { return None };
        let names = self.variable(frame).spilled.as_ref()?;
        Some(&names[element.index.as_const()? as usize])
    }
}
