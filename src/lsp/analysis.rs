//! What is known about a document, in the same form for every language.

use std::ops::Range;

use classfile::MemberRef;

use crate::diagnostic::Diagnostic;

#[derive(Default)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    /// If so, a name may have been missed, or taken for one of another function.
    pub has_syntax_errors: bool,
    pub symbols: Vec<Symbol>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    /// Words to show at an offset, in the order of the text.
    pub inlay_hints: Vec<(usize, String)>,
}

/// An index into [`Analysis::symbols`].
pub type SymbolId = usize;

/// Something that has a name.
pub struct Symbol {
    pub name: String,
    pub kind: Kind,
    /// One line about it, such as a function's head.
    pub detail: String,
    /// The function or method that it belongs to.
    pub owner: Option<SymbolId>,
    /// `None` if it is built in, or is used but not defined.
    pub definition: Option<Definition>,
    /// For a method or a field, what other documents know it by.
    pub member: Option<MemberRef>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Function,
    Constant,
    Variable,
    Method,
    Field,
    Label,
}

pub struct Definition {
    pub name: Range<usize>,
    /// All of it, such as a function with its body.
    pub whole: Range<usize>,
}

/// A place where a symbol is named, its definition included.
pub struct Mention {
    pub span: Range<usize>,
    pub symbol: SymbolId,
}

impl Analysis {
    /// For a document that cannot be read at all.
    pub fn of_error(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], has_syntax_errors: true, ..Self::default() }
    }

    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    /// The name that a cursor is in, or is just after.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let started = self.mentions.partition_point(|mention| mention.span.start <= offset);
        self.mentions[..started].last().filter(|mention| offset <= mention.span.end)
    }

    pub fn mentions_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Range<usize>> {
        self.mentions.iter().filter(move |it| it.symbol == symbol).map(|it| &it.span)
    }

    /// The innermost function that a cursor is in.
    pub fn function_at(&self, offset: usize) -> Option<SymbolId> {
        let holds_cursor = |symbol: &Symbol| {
            let whole = symbol.definition.as_ref().map(|definition| &definition.whole);
            whole.is_some_and(|whole| whole.start < offset && offset <= whole.end)
        };
        self.symbols
            .iter()
            .rposition(|symbol| symbol.kind == Kind::Function && holds_cursor(symbol))
    }
}
