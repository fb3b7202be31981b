//! Reads the client's messages on a thread of its own.
//!
//! The reader of `lsp_server` ends at the first malformed message, and a server should outlive one.
//! So the frames are read here.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message};
use serde::Deserialize;
use serde_json::Value;

/// The most bytes of one message. It also keeps every offset within 32 bits.
const LONGEST_MESSAGE: u64 = 1 << 30;
/// As much as a pipe holds, so that one read takes all that the client has written.
const BUFFER: usize = 64 << 10;

pub type Received = Result<Message, Malformed>;

pub struct Malformed {
    /// The request's, or null if that cannot be told.
    pub id: Value,
    pub code: ErrorCode,
    pub reason: String,
}

/// The messages, in batches of those that arrived together. The channel ends with the input.
pub fn listen() -> Receiver<Vec<Received>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut input, mut batch) = (BufReader::with_capacity(BUFFER, io::stdin()), Vec::new());
        while let Ok(Some(received)) = read(&mut input) {
            batch.push(received);
            let is_drained = input.buffer().trim_ascii().is_empty();
            if is_drained && sender.send(std::mem::take(&mut batch)).is_err() {
                return;
            }
        }
        _ = sender.send(batch);
    });
    receiver
}

fn read(input: &mut impl BufRead) -> io::Result<Option<Received>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(LONGEST_MESSAGE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // After a frame with a wrong length, the rest of its body stands before the next header.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok().filter(|&length| length <= LONGEST_MESSAGE);
        }
    }
    let Some(length) = length else {
        let reason = format!("a message needs a `Content-Length` of at most {LONGEST_MESSAGE}");
        return Ok(Some(Err(Malformed { id: Value::Null, code: ErrorCode::ParseError, reason })));
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
    Ok(is_whole.then(|| decode(&body)))
}

fn decode(body: &[u8]) -> Received {
    let value: Value = serde_json::from_slice(body).map_err(|error| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: format!("the message is not JSON: {error}"),
    })?;
    let id = value.get("id").cloned().unwrap_or_default();
    let message = match (value.get("method"), &id) {
        (Some(_), Value::Null) => Deserialize::deserialize(value).map(Message::Notification),
        (Some(_), _) => Deserialize::deserialize(value).map(Message::Request),
        (None, _) => Deserialize::deserialize(value).map(Message::Response),
    };
    message.map_err(|error| Malformed {
        id,
        code: ErrorCode::InvalidRequest,
        reason: format!("the message is no request, response or notification: {error}"),
    })
}
