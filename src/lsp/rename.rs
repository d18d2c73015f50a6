//! Renaming in WHILE. It is refused unless the program is sure to keep its meaning.

use gen_lsp_types::{Range, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::analysis::{Kind, Mention, Symbol};
use super::document::{Document, Documents, Language, cursor};
use super::server::Answer;
use crate::diagnostic::quote;
use crate::syntax::ast::Builtin;
use crate::syntax::editing;

/// The name that would be renamed.
pub fn prepare(documents: &Documents, place: TextDocumentPositionParams) -> Answer<Range> {
    let (document, offset) = cursor(documents, &place)?;
    Ok(document.text.range(&renamable(document, offset)?.span))
}

pub fn rename(documents: &Documents, params: RenameParams) -> Answer<WorkspaceEdit> {
    let (document, offset) = cursor(documents, &params.text_document_position_params)?;
    let (id, new) = (renamable(document, offset)?.symbol, &*params.new_name);
    let symbols = &document.analysis.symbols;
    let symbol = &symbols[id];
    if !editing::is_name(new) {
        return Err(format!("{} cannot be a name", quote(new)));
    }
    if symbol.kind == Kind::Function && Builtin::named(new).is_some() {
        return Err(format!("{} is a built-in function", quote(new)));
    }
    if symbol.name != new && symbols.iter().any(|other| other.name == new && clash(symbol, other)) {
        return Err(format!("the name {} is in use already", quote(new)));
    }
    Ok(document.edit(document.analysis.mentions_of(id).map(|span| (span, new))))
}

fn renamable(document: &Document, offset: usize) -> Answer<&Mention> {
    let analysis = &document.analysis;
    if document.language != Language::While {
        return Err("only names in WHILE can be renamed".into());
    }
    if analysis.has_syntax_errors {
        return Err("mend the syntax errors first, or some uses of the name may be missed".into());
    }
    let mention = analysis.mention_at(offset).ok_or("there is no name here")?;
    let symbol = &analysis.symbols[mention.symbol];
    match symbol.definition {
        Some(_) => Ok(mention),
        None => Err(format!("{} is not defined in this program", quote(&symbol.name))),
    }
}

/// Whether one could be taken for the other, if they had the same name.
fn clash(one: &Symbol, other: &Symbol) -> bool {
    match (one.kind, other.kind) {
        (Kind::Function, _) | (_, Kind::Function) => one.kind == other.kind,
        (Kind::Variable, Kind::Variable) => one.owner == other.owner,
        _ => true,
    }
}
