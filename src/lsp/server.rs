//! The state of a conversation with an editor, and which message goes where.

use gen_lsp_types::{
    self as lsp, DidChangeTextDocumentNotification as DidChange,
    DidCloseTextDocumentNotification as DidClose, DidOpenTextDocumentNotification as DidOpen,
    Notification as _, PublishDiagnosticsNotification as Publish, PublishDiagnosticsParams, Uri,
};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response, ResponseError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use super::document::{Document, Documents};
use super::{Ending, Settings, diagnostics, rename, requests};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub struct Server<'a> {
    connection: &'a Connection,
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
            "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Full },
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
    pub fn new(connection: &'a Connection, settings: &'a Settings<'a>) -> Self {
        Self { connection, settings, phase: Phase::Starting, documents: Documents::default() }
    }

    pub fn ending(&self) -> Ending {
        if self.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt }
    }

    /// If the editor has gone, the next attempt to receive will show it.
    fn send(&self, message: impl Into<Message>) {
        _ = self.connection.sender.send(message.into());
    }

    pub fn request(&mut self, Request { id, method, params }: Request) {
        let response_result = match (self.phase, &*method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                Ok(introduction())
            }
            (Phase::Starting, _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.documents.clear();
                Ok(Value::Null)
            }
            (Phase::Serving, _) => {
                self.check_changed_documents();
                self.question(&method, params)
            }
            (Phase::ShutDown, _) => {
                Err(error(ErrorCode::InvalidRequest, "the server has shut down"))
            }
        };
        self.send(Response { id, response_result });
    }

    fn question(&self, method: &str, params: Value) -> Result<Value, ResponseError> {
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
    ) -> Result<Value, ResponseError> {
        let params = from_value(params).map_err(|cause| error(ErrorCode::InvalidParams, cause))?;
        let result = handler(&self.documents, params);
        Ok(json!(result.map_err(|cause| error(ErrorCode::RequestFailed, cause))?))
    }

    pub fn notification(&mut self, Notification { method, params }: Notification) {
        let outcome = match lsp::LspNotificationMethod::from(&*method) {
            _ if self.phase != Phase::Serving => Ok(()),
            known if known == DidOpen::METHOD => from_value(params).map(|it| self.open(it)),
            known if known == DidChange::METHOD => from_value(params).map(|it| self.change(it)),
            known if known == DidClose::METHOD => from_value(params).map(|it| self.close(it)),
            _ => Ok(()),
        };
        // A notification has no response to carry an error.
        if let Err(cause) = outcome {
            let message = format!("cannot read `{method}`: {cause}");
            let log = lsp::LogMessageParams::new(lsp::MessageType::Error, message);
            self.send(Notification::new(lsp::LogMessageNotification::METHOD.into(), log));
        }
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

    fn close(&mut self, params: lsp::DidCloseTextDocumentParams) {
        self.documents.shift_remove(&params.text_document.uri);
        self.send(publication(params.text_document.uri, None, Vec::new()));
    }

    /// Analyses each document that has changed, and sends the editor its errors and warnings.
    pub fn check_changed_documents(&mut self) {
        let mut publications = Vec::new();
        for document in self.documents.values_mut().filter(|document| document.has_changed) {
            document.analyse(self.settings);
            let found = diagnostics::all(document);
            publications.push(publication(document.uri.clone(), Some(document.version), found));
        }
        publications.into_iter().for_each(|publication| self.send(publication));
    }
}

fn publication(uri: Uri, version: Option<i32>, diagnostics: Vec<lsp::Diagnostic>) -> Notification {
    Notification::new(
        Publish::METHOD.into(),
        PublishDiagnosticsParams { uri, version, diagnostics },
    )
}
