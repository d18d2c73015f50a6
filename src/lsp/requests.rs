//! The answers to questions about a document.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, DocumentSymbol, DocumentSymbolParams, Hover, InlayHint,
    InlayHintParams, Location, MarkupContent, MarkupKind, ReferenceParams, SymbolKind,
    TextDocumentPositionParams,
};
use rustc_hash::FxHashSet;

use super::analysis::{Kind, Symbol, SymbolId};
use super::document::{Document, Documents, Language, cursor, find};
use super::jasmin;
use super::program::builtin_head;
use super::server::Answer;
use crate::syntax::ast::Builtin;
use crate::syntax::editing;

pub fn definition(
    documents: &Documents,
    place: TextDocumentPositionParams,
) -> Answer<Option<Location>> {
    let (document, offset) = cursor(documents, &place)?;
    let Some(mention) = document.analysis.mention_at(offset) else { return Ok(None) };
    let symbol = &document.analysis.symbols[mention.symbol];
    let location = |document: &Document, symbol: &Symbol| {
        Some(document.location(&symbol.definition.as_ref()?.name))
    };
    let in_another_class = || {
        let member = symbol.member.as_ref()?;
        let find_in = |other: &Document| {
            let same = other.analysis.symbols.iter().find(|it| it.member.as_ref() == Some(member));
            location(other, same?)
        };
        let saved = || find_in(&document.neighbour(&member.class)?);
        documents.values().find_map(find_in).or_else(saved)
    };
    Ok(location(document, symbol).or_else(in_another_class))
}

pub fn references(documents: &Documents, params: ReferenceParams) -> Answer<Vec<Location>> {
    let (document, offset) = cursor(documents, &params.text_document_position_params)?;
    let analysis = &document.analysis;
    let Some(mention) = analysis.mention_at(offset) else { return Ok(Vec::new()) };
    let definition = analysis.symbols[mention.symbol].definition.as_ref().map(|it| &it.name);
    let left_out = definition.filter(|_| !params.context.include_declaration);
    let spans = analysis.mentions_of(mention.symbol).filter(|&span| Some(span) != left_out);
    Ok(spans.map(|span| document.location(span)).collect())
}

pub fn hover(documents: &Documents, place: TextDocumentPositionParams) -> Answer<Option<Hover>> {
    let (document, offset) = cursor(documents, &place)?;
    let about_symbol = || {
        let mention = document.analysis.mention_at(offset)?;
        let Symbol { name, kind, detail, .. } = &document.analysis.symbols[mention.symbol];
        let words = match kind {
            _ if detail.is_empty() => return None,
            Kind::Variable => format!("`{name}` is {detail}."),
            _ => format!("`{detail}`"),
        };
        Some((mention.span.clone(), words))
    };
    let about_instruction = || {
        let is_jasmin = document.language == Language::Jasmin;
        is_jasmin.then(|| jasmin::instruction_at(document.text.as_str(), offset)).flatten()
    };
    Ok(about_symbol().or_else(about_instruction).map(|(span, words)| {
        let contents = MarkupContent::new(MarkupKind::Markdown, words).into();
        Hover::new(contents, Some(document.text.range(&span)))
    }))
}

pub fn inlay_hints(documents: &Documents, params: InlayHintParams) -> Answer<Vec<InlayHint>> {
    let document = find(documents, &params.text_document)?;
    let shown = document.text.span(params.range);
    let hints = document.analysis.inlay_hints.iter();
    let hints = hints.filter(|(offset, _)| (shown.start..=shown.end).contains(offset));
    let convert = |(offset, label): &(usize, String)| InlayHint {
        position: document.text.position(*offset),
        label: label.clone().into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    Ok(hints.map(convert).collect())
}

/// Everything that the document defines, with what belongs to a function under that function.
pub fn outline(documents: &Documents, params: DocumentSymbolParams) -> Answer<Vec<DocumentSymbol>> {
    let document = find(documents, &params.text_document)?;
    let symbols = &document.analysis.symbols;
    let mut children = vec![Vec::new(); symbols.len()];
    let mut roots = Vec::new();
    // A symbol comes after its owner, so going backward finds an owner's children first.
    for (id, symbol) in symbols.iter().enumerate().rev() {
        let entry = outline_entry(document, symbol, std::mem::take(&mut children[id]));
        symbol.owner.map_or(&mut roots, |owner| &mut children[owner]).extend(entry);
    }
    roots.sort_by_key(|entry| entry.range.start);
    Ok(roots)
}

fn outline_entry(
    document: &Document,
    symbol: &Symbol,
    mut children: Vec<DocumentSymbol>,
) -> Option<DocumentSymbol> {
    let definition = symbol.definition.as_ref().filter(|_| !symbol.name.is_empty())?;
    children.sort_by_key(|child| child.range.start);
    let kind = match symbol.kind {
        Kind::Function => SymbolKind::Function,
        Kind::Constant => SymbolKind::Constant,
        Kind::Variable => SymbolKind::Variable,
        Kind::Method => SymbolKind::Method,
        Kind::Field => SymbolKind::Field,
        Kind::Label => SymbolKind::Key,
    };
    let [whole, name] = [&definition.whole, &definition.name].map(|it| document.text.range(it));
    let children = Some(children).filter(|children| !children.is_empty());
    let detail = Some(symbol.detail.clone());
    Some(DocumentSymbol::new(symbol.name.clone(), detail, kind, None, None, whole, name, children))
}

/// The names in sight, and the keywords. The editor picks those that fit what has been typed.
pub fn completion(
    documents: &Documents,
    place: TextDocumentPositionParams,
) -> Answer<Vec<CompletionItem>> {
    let (document, offset) = cursor(documents, &place)?;
    let analysis = &document.analysis;
    if document.language != Language::While
        || !editing::name_may_follow(&document.text.as_str()[..offset])
    {
        return Ok(Vec::new());
    }
    let item = |label: &str, kind, detail: &str| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        detail: (!detail.is_empty()).then(|| detail.into()),
        ..CompletionItem::default()
    };
    // The word being typed is no suggestion, unless it also stands somewhere else.
    let typed = analysis.mention_at(offset).map(|mention| mention.symbol);
    let typed = typed.filter(|&id| analysis.mentions_of(id).count() == 1);
    let function = analysis.function_at(offset);
    let locals = analysis.symbols.iter().filter(|it| it.owner.is_some() && it.owner == function);
    let locals: FxHashSet<&str> = locals.map(|local| &*local.name).collect();
    let suggestion = |(id, symbol): (SymbolId, &Symbol)| {
        let kind = match symbol.kind {
            _ if Some(id) == typed || symbol.definition.is_none() => return None,
            Kind::Function => CompletionItemKind::Function,
            Kind::Constant if locals.contains(&*symbol.name) => return None,
            Kind::Constant => CompletionItemKind::Constant,
            _ if symbol.owner == function => CompletionItemKind::Variable,
            _ => return None,
        };
        Some(item(&symbol.name, kind, &symbol.detail))
    };
    let builtins =
        Builtin::ALL.map(|(name, it)| item(name, CompletionItemKind::Function, builtin_head(it)));
    let keywords = editing::KEYWORDS.into_iter().chain(["const"]);
    let keywords = keywords.map(|keyword| item(keyword, CompletionItemKind::Keyword, ""));
    let names = analysis.symbols.iter().enumerate().filter_map(suggestion);
    Ok(names.chain(builtins).chain(keywords).collect())
}
