//! Messages as bytes: a header that gives a length, an empty line, and so many bytes of JSON.
//!
//! `lsp_server` has a reader too, but it does not tell bad JSON from a bad request, and its
//! responses cannot have the id `null`, which the answer to either may need.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// Something from the editor that is not a message, and the error to answer it with.
pub struct Malformed {
    /// `null` if it has none that can be read.
    id: Value,
    code: ErrorCode,
    reason: String,
}

/// The next request or notification, or `None` once the editor has closed its end.
///
/// Responses are skipped. The server needs none, and answering a malformed one could start an
/// endless exchange of errors.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    loop {
        let Some(length) = read_header(input)? else {
            return Some(Err(parse_error("the header has no valid Content-Length")));
        };
        // The length may be false, so memory is taken only as the bytes come.
        let mut body = Vec::new();
        input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
        match serde_json::from_slice(&body) {
            Ok(json) if is_response(&json) => {}
            Ok(json) => return Some(message_of(json)),
            Err(error) => return Some(Err(parse_error(error))),
        }
    }
}

impl Malformed {
    pub fn answer(&self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// Reads up to an empty line, and gives the length if the header has one. `None` at the end.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        // After a wrong length, the rest of that message stands before this field on its line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn is_response(json: &Value) -> bool {
    json.get("method").is_none() && json.get("result").or(json.get("error")).is_some()
}

fn message_of(json: Value) -> Result<Message, Malformed> {
    let id = json.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let message = match json.get("id") {
        _ if !json.is_object() => Err(serde::de::Error::custom("a message must be an object")),
        Some(_) => serde_json::from_value(json).map(Message::Request),
        None => serde_json::from_value(json).map(Message::Notification),
    };
    message.map_err(|error| Malformed {
        id: id.unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: format!("invalid request: {error}"),
    })
}

fn parse_error(reason: impl ToString) -> Malformed {
    Malformed { id: Value::Null, code: ErrorCode::ParseError, reason: reason.to_string() }
}
