//! A small editor for the tests.

use std::io::BufReader;
use std::ops::Range;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use crate::common::{PATIENCE, WHILEJVM};

/// Marks the cursor in a text that a test types.
const CURSOR: char = '‸';

pub struct Editor {
    server: Child,
    to_server: ChildStdin,
    from_server: Receiver<Message>,
    /// The current document.
    pub uri: String,
    pub text: String,
    cursor: usize,
    version: i32,
    /// What the server has said of its own accord.
    pub notifications: Vec<Notification>,
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Editor {
    /// An editor with one empty document, whose language only its name shows.
    pub fn new(file_name: &str) -> Self {
        Self::with_flags(file_name, &[])
    }

    pub fn with_flags(file_name: &str, flags: &[&str]) -> Self {
        let mut command = Command::new(WHILEJVM);
        command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, from_server) = channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                _ = sender.send(message);
            }
        });
        let to_server = server.stdin.take().unwrap();
        let (uri, text, cursor, version, notifications) = Default::default();
        let mut editor =
            Self { server, to_server, from_server, uri, text, cursor, version, notifications };
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.notify("initialized", json!({}));
        editor.open(file_name, "");
        editor
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(&mut self.to_server).unwrap();
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        let request = Request::new(0.into(), method.into(), params);
        Message::from(request).write(&mut self.to_server).unwrap();
        loop {
            match self.receive() {
                Message::Response(response) => return response.response_result,
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(request) => panic!("unexpected {request:?}"),
            }
        }
    }

    pub fn receive(&self) -> Message {
        let received = self.from_server.recv_timeout(PATIENCE);
        received.unwrap_or_else(|error| panic!("{error}, with the text:\n{}", self.text))
    }

    pub fn open(&mut self, file_name: &str, language: &str) {
        self.uri = format!("file:///{file_name}");
        let document = json!({ "uri": self.uri, "languageId": language, "version": 0, "text": "" });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces the whole text. The cursor goes to the mark, or else to the end.
    pub fn write(&mut self, text: &str) -> &mut Self {
        (self.text, self.cursor) =
            (text.replace(CURSOR, ""), text.find(CURSOR).unwrap_or(text.len()));
        self.change(json!({ "text": self.text }));
        self
    }

    pub fn change(&mut self, change: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Asks about the cursor, or the whole text. A method ignores the parameters that it lacks.
    pub fn try_ask(&mut self, method: &str, new_name: &str) -> Result<Value, ResponseError> {
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": self.position(self.cursor),
            "range": { "start": self.position(0), "end": self.position(self.text.len()) },
            "context": { "diagnostics": [], "includeDeclaration": true },
            "newName": new_name,
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str) -> Value {
        self.try_ask(method, "").unwrap()
    }

    /// The errors and warnings for the current text. They are sent before any later answer.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        self.ask("hover");
        let mut published = self.notifications.iter().map(|notification| &notification.params);
        let latest = published.rfind(|params| params["uri"] == self.uri).unwrap();
        assert_eq!(latest["version"], self.version);
        list(&latest["diagnostics"]).to_vec()
    }

    fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let last_line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": last_line.encode_utf16().count() })
    }

    #[track_caller]
    pub fn offset(&self, position: &Value) -> usize {
        let [line, units] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text.split('\n').take(line).map(|line| line.len() + 1).sum();
        let line = self.text[start..].split('\n').next().unwrap();
        let before: Vec<u16> = line.encode_utf16().take(units).collect();
        assert_eq!(before.len(), units, "{position} is past the end of its line");
        start + String::from_utf16(&before).unwrap().len()
    }

    pub fn span(&self, range: &Value) -> Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    /// The text, with `<` and `>` around the range of each item.
    pub fn marked(&self, items: &[Value]) -> String {
        let spans = items.iter().map(|item| self.span(&item["range"]));
        self.replaced(spans.map(|span| (span.clone(), format!("<{}>", &self.text[span]))).collect())
    }

    /// The text after a workspace edit.
    pub fn edited(&self, edit: &Value) -> String {
        let replacement = |edit: &Value| (self.span(&edit["range"]), text(&edit["newText"]).into());
        self.replaced(list(&edit["changes"][&self.uri]).iter().map(replacement).collect())
    }

    pub fn replaced(&self, mut replacements: Vec<(Range<usize>, String)>) -> String {
        replacements.sort_by_key(|(span, _)| span.start);
        let (mut result, mut copied) = (String::new(), 0);
        for (span, new) in replacements {
            result.extend([&self.text[copied..span.start], &new]);
            copied = span.end;
        }
        result + &self.text[copied..]
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}
