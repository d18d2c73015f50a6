//! A file that is open in the editor.

use std::ops::Range;

use gen_lsp_types::{
    Location, TextDocumentContentChangeEvent as Change, TextDocumentIdentifier, TextDocumentItem,
    TextDocumentPositionParams, TextEdit, Uri, WorkspaceEdit,
};
use indexmap::IndexMap;

use super::analysis::Analysis;
use super::neighbours::Neighbours;
use super::server::Answer;
use super::text::Text;
use super::{Settings, jasmin, program};
use crate::brainfuck;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_SOURCE_BYTES;
use crate::source::DecodeError;

pub type Documents = IndexMap<Uri, Document>;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    While,
    Jasmin,
    Brainfuck,
}

impl Language {
    /// Editors differ in what they call a language, so the file's name is the second clue.
    fn of(item: &TextDocumentItem) -> Self {
        let named = |name: &str| match &*name.to_ascii_lowercase() {
            "while" => Some(Self::While),
            "jasmin" | "j" => Some(Self::Jasmin),
            "brainfuck" | "bf" | "b" => Some(Self::Brainfuck),
            _ => None,
        };
        let by_extension = || named(item.uri.0.rsplit_once('.')?.1);
        named(&String::from(item.language_id.clone())).or_else(by_extension).unwrap_or(Self::While)
    }
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub language: Language,
    pub text: Text,
    /// Whether the text, or a file that it may use, is newer than the analysis.
    pub has_changed: bool,
    pub analysis: Analysis,
    pub neighbours: Neighbours,
}

pub fn find<'a>(documents: &'a Documents, id: &TextDocumentIdentifier) -> Answer<&'a Document> {
    documents.get(&id.uri).ok_or_else(|| format!("{} is not open", id.uri.0))
}

/// The document that a request is about, and the offset of its cursor.
pub fn cursor<'a>(
    documents: &'a Documents,
    place: &TextDocumentPositionParams,
) -> Answer<(&'a Document, usize)> {
    let document = find(documents, &place.text_document)?;
    Ok((document, document.text.offset(place.position)))
}

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        Self {
            language: Language::of(&item),
            neighbours: Neighbours::of(&item.uri),
            uri: item.uri,
            version: item.version,
            text: Text::new(item.text),
            has_changed: true,
            analysis: Analysis::default(),
        }
    }

    /// The server asks for whole texts, but takes a change of a part too.
    pub fn change(&mut self, version: i32, changes: Vec<Change>) {
        (self.version, self.has_changed) = (version, true);
        for change in changes {
            self.text = Text::new(match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let mut text = self.text.as_str().to_owned();
                    text.replace_range(self.text.span(part.range), &part.text);
                    text
                }
            });
        }
    }

    pub fn analyse(&mut self, settings: &Settings) {
        let source = self.text.as_str();
        self.has_changed = false;
        self.analysis = match self.language {
            _ if source.len() > MAX_SOURCE_BYTES => {
                Analysis::of_error(Diagnostic::error(0..0, DecodeError::TooLarge.to_string()))
            }
            Language::While => program::analyse(source, &settings.options),
            Language::Jasmin => {
                self.neighbours.refresh();
                jasmin::analyse(source, &(&self.neighbours, settings.hierarchy))
            }
            Language::Brainfuck => Analysis {
                diagnostics: brainfuck::unmatched_brackets(source, &settings.dialect),
                ..Analysis::default()
            },
        };
    }

    /// The saved file beside this one that should hold a class, read only for its names.
    pub fn neighbour(&self, class: &str) -> Option<Self> {
        let (uri, text) = self.neighbours.read(class)?;
        Some(Self {
            analysis: jasmin::analyse(&text, &()),
            neighbours: Neighbours::of(&uri),
            uri,
            version: 0,
            language: Language::Jasmin,
            text: Text::new(text),
            has_changed: false,
        })
    }

    pub fn location(&self, span: &Range<usize>) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    pub fn edit<'a>(
        &self,
        replacements: impl Iterator<Item = (&'a Range<usize>, &'a str)>,
    ) -> WorkspaceEdit {
        let edits =
            replacements.map(|(span, new)| TextEdit::new(self.text.range(span), new.into()));
        let changes = [(self.uri.clone(), edits.collect())].into();
        WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }
    }
}
