//! Messages on their way in and out.

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use lsp_server::{Message, RequestId, Response, ResponseError};
use serde_json::json;

/// Reads messages on a thread of its own, so that the server can see whether more are waiting. The
/// thread ends with the input, or after an error.
pub fn listen(
    mut input: impl BufRead + Send + 'static,
) -> io::Result<Receiver<io::Result<Message>>> {
    let (sender, receiver) = channel();
    thread::Builder::new().spawn(move || {
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_last = message.is_err();
            if sender.send(message).is_err() || is_last {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// A result as the text of its JSON. A [`Response`] would need it as a tree of values, and for a
/// long outline making that tree takes several times as long as checking the file.
pub type Reply = Result<String, ResponseError>;

pub fn respond(mut output: impl Write, id: RequestId, reply: Reply) -> io::Result<()> {
    match reply {
        Ok(result) => {
            let body = format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id));
            write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
            output.flush()
        }
        Err(error) => {
            Message::from(Response { id, response_result: Err(error) }).write(&mut output)
        }
    }
}
