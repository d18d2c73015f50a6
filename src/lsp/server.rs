//! The state of a conversation with an editor, and which message goes where.

use std::io::{self, Write};

use gen_lsp_types::{
    self as lsp, DidChangeTextDocumentNotification as DidChange,
    DidCloseTextDocumentNotification as DidClose, DidOpenTextDocumentNotification as DidOpen,
    DidSaveTextDocumentNotification as DidSave, Notification as _,
    PublishDiagnosticsNotification as Publish, PublishDiagnosticsParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, ResponseError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use super::document::{Document, Documents, Language};
use super::wire::{self, Reply};
use super::{Ending, Settings, diagnostics, rename, requests};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub struct Server<'a> {
    output: &'a mut dyn Write,
    settings: &'a Settings<'a>,
    phase: Phase,
    documents: Documents,
}

/// The result of a request, or words for the user on why there is none.
pub type Answer<T> = Result<T, String>;

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "whilejvm", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": {
                "openClose": true,
                "change": lsp::TextDocumentSyncKind::Full,
                "save": true,
            },
            "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "inlayHintProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
        },
    })
}

fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError { code: code as i32, message: message.to_string(), data: None }
}

impl<'a> Server<'a> {
    pub fn new(output: &'a mut dyn Write, settings: &'a Settings<'a>) -> Self {
        Self { output, settings, phase: Phase::Starting, documents: Documents::default() }
    }

    pub fn ending(&self) -> Ending {
        if self.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }
    }

    pub fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let reply = match (self.phase, &*method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                Ok(introduction().to_string())
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.documents.clear();
                Ok(Value::Null.to_string())
            }
            (Phase::Serving, _) => {
                self.check_changed_documents()?;
                self.question(&method, params)
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server has shut down"))
            }
        };
        wire::respond(&mut self.output, id, reply)
    }

    fn question(&self, method: &str, params: Value) -> Reply {
        match method {
            "textDocument/codeAction" => self.answer(params, diagnostics::quick_fixes),
            "textDocument/completion" => self.answer(params, requests::completion),
            "textDocument/definition" => self.answer(params, requests::definition),
            "textDocument/documentSymbol" => self.answer(params, requests::outline),
            "textDocument/hover" => self.answer(params, requests::hover),
            "textDocument/inlayHint" => self.answer(params, requests::inlay_hints),
            "textDocument/prepareRename" => self.answer(params, rename::prepare),
            "textDocument/references" => self.answer(params, requests::references),
            "textDocument/rename" => self.answer(params, rename::rename),
            _ => Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
        }
    }

    fn answer<P: DeserializeOwned, R: Serialize>(
        &self,
        params: Value,
        handler: impl FnOnce(&Documents, P) -> Answer<R>,
    ) -> Reply {
        let params = from_value(params).map_err(|cause| error(ErrorCode::InvalidParams, cause))?;
        let result = handler(&self.documents, params);
        let result = result.map_err(|cause| error(ErrorCode::RequestFailed, cause))?;
        serde_json::to_string(&result).map_err(|cause| error(ErrorCode::InternalError, cause))
    }

    pub fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> io::Result<()> {
        let reaction = match lsp::LspNotificationMethod::from(&*method) {
            _ if self.phase != Phase::Serving => Ok(None),
            known if known == DidOpen::METHOD => {
                from_value(params).map(|it| self.open(it)).and(Ok(None))
            }
            known if known == DidChange::METHOD => {
                from_value(params).map(|it| self.change(it)).and(Ok(None))
            }
            known if known == DidSave::METHOD => {
                self.saved();
                Ok(None)
            }
            known if known == DidClose::METHOD => from_value(params).map(|it| Some(self.close(it))),
            _ => Ok(None),
        };
        // A notification has no response to carry an error.
        let reaction = reaction.unwrap_or_else(|cause| {
            let message = format!("cannot read `{method}`: {cause}");
            let log = lsp::LogMessageParams::new(lsp::MessageType::Error, message);
            Some(Notification::new(lsp::LogMessageNotification::METHOD.into(), log).into())
        });
        reaction.map_or(Ok(()), |message| message.write(&mut self.output))
    }

    fn open(&mut self, params: lsp::DidOpenTextDocumentParams) {
        let document = Document::new(params.text_document);
        self.documents.insert(document.uri.clone(), document);
    }

    fn change(&mut self, params: lsp::DidChangeTextDocumentParams) {
        let uri = &params.text_document.text_document_identifier.uri;
        if let Some(document) = self.documents.get_mut(uri) {
            document.change(params.text_document.version, params.content_changes);
        }
    }

    /// Any Jasmin document may use the class whose file has been saved.
    fn saved(&mut self) {
        for document in self.documents.values_mut() {
            document.has_changed |= document.language == Language::Jasmin;
        }
    }

    /// Analyses each document that has changed, and sends the editor its errors and warnings.
    pub fn check_changed_documents(&mut self) -> io::Result<()> {
        for document in self.documents.values_mut().filter(|document| document.has_changed) {
            document.analyse(self.settings);
            let found = diagnostics::all(document);
            publication(document.uri.clone(), Some(document.version), found)
                .write(&mut self.output)?;
        }
        Ok(())
    }

    fn close(&mut self, params: lsp::DidCloseTextDocumentParams) -> Message {
        self.documents.shift_remove(&params.text_document.uri);
        publication(params.text_document.uri, None, Vec::new())
    }
}

fn publication(uri: Uri, version: Option<i32>, diagnostics: Vec<lsp::Diagnostic>) -> Message {
    let params = PublishDiagnosticsParams { uri, version, diagnostics };
    Notification::new(Publish::METHOD.into(), params).into()
}
