//! The life cycle of the protocol, from `initialize` to `exit`, and the loop over messages.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DidSaveTextDocumentParams, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri,
};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde_json::{Value, json};

use super::call::{Answer, Call, Refusal};
use super::document::{Documents, Encoding};
use super::transport::{self, Malformed, Received};
use super::{Change, Service};
use crate::console::Status;

/// How often the service looks at its files on disk.
const POLL_INTERVAL: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

/// The session is over, because the client has said so or is gone.
struct Ended;

struct Session<'a> {
    service: &'a mut dyn Service,
    phase: Phase,
    documents: Documents,
    /// The documents that have changed since diagnostics were last published.
    changed: Vec<Uri>,
    /// Whether the client takes a request to ask for semantic tokens again.
    refreshes_tokens: bool,
    requests_sent: i32,
    last_poll: Option<Instant>,
}

pub fn run(service: &mut dyn Service) -> Status {
    let mut session = Session {
        service,
        phase: Phase::Starting,
        documents: Documents::new(Encoding::Utf16),
        changed: Vec::new(),
        refreshes_tokens: false,
        requests_sent: 0,
        last_poll: None,
    };
    let Err(Ended) = session.serve();
    // The protocol asks for 1 if the session ends without `shutdown`.
    if session.phase == Phase::ShutDown { Status::Success } else { Status::Refused }
}

impl Session<'_> {
    fn serve(&mut self) -> Result<std::convert::Infallible, Ended> {
        let batches = transport::listen();
        loop {
            let first = match batches.recv_timeout(POLL_INTERVAL) {
                Ok(batch) => batch,
                Err(RecvTimeoutError::Timeout) => Vec::new(),
                Err(RecvTimeoutError::Disconnected) => return Err(Ended),
            };
            for received in first.into_iter().chain(batches.try_iter().flatten()) {
                self.receive(received)?;
            }
            if self.phase == Phase::Running {
                self.poll()?;
                self.publish()?;
            }
        }
    }

    fn receive(&mut self, received: Received) -> Result<(), Ended> {
        match received {
            Ok(Message::Request(Request { id, method, params })) => {
                send(match self.answer(Call { method, params }) {
                    Ok(result) => Response { id, response_result: Ok(result) },
                    Err(Refusal { code, reason }) => Response::new_err(id, code as i32, reason),
                })
            }
            Ok(Message::Notification(notification)) if notification.method == "exit" => Err(Ended),
            Ok(Message::Notification(Notification { method, params })) => {
                let is_running = self.phase == Phase::Running;
                match is_running.then(|| self.take_note(Call { method, params })) {
                    // A notification has no response that could carry the error.
                    Some(Err(refusal)) => tell("window/logMessage", refusal.reason),
                    _ => Ok(()),
                }
            }
            Ok(Message::Response(_)) => Ok(()),
            Err(malformed) => refuse(malformed),
        }
    }

    fn answer(&mut self, call: Call) -> Answer {
        let refuse = |code, reason: &str| Err(Refusal { code, reason: reason.into() });
        match (self.phase, call.method.as_str()) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&call.params)),
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` is first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "the server runs already"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => guarded(|| self.service.answer(&self.documents, call))?,
        }
    }

    /// Only two of the client's capabilities matter, so a flaw in the others does no harm.
    fn initialize(&mut self, params: &Value) -> Value {
        let client = &params["capabilities"];
        let offered = client["general"]["positionEncodings"].as_array();
        let (encoding, encoding_name) = match offered.is_some_and(|it| it.contains(&"utf-8".into()))
        {
            true => (Encoding::Utf8, "utf-8"),
            false => (Encoding::Utf16, "utf-16"),
        };
        self.documents = Documents::new(encoding);
        self.phase = Phase::Running;

        const BY_RANGES: u8 = 2;
        let mut capabilities = self.service.capabilities();
        self.refreshes_tokens = capabilities["semanticTokensProvider"].is_object()
            && client["workspace"]["semanticTokens"]["refreshSupport"] == true;
        capabilities["positionEncoding"] = encoding_name.into();
        capabilities["textDocumentSync"] =
            json!({ "openClose": true, "change": BY_RANGES, "save": true });
        json!({ "capabilities": capabilities, "serverInfo": { "name": self.service.name() } })
    }

    fn take_note(&mut self, call: Call) -> Answer {
        match call.method.as_str() {
            "textDocument/didOpen" => call.to(|params: DidOpenTextDocumentParams| {
                self.mark(params.text_document.uri.clone());
                self.documents.open(params.text_document);
                Ok(())
            }),
            "textDocument/didChange" => call.to(|params: DidChangeTextDocumentParams| {
                let target = params.text_document;
                let uri = target.text_document_identifier.uri;
                self.documents.get_mut(&uri)?.change(target.version, params.content_changes);
                self.mark(uri);
                Ok(())
            }),
            "textDocument/didClose" => call.to(|params: DidCloseTextDocumentParams| {
                self.documents.close(&params.text_document.uri);
                self.mark(params.text_document.uri);
                Ok(())
            }),
            "textDocument/didSave" => call.to(|_: DidSaveTextDocumentParams| {
                self.last_poll = None;
                Ok(())
            }),
            _ => Ok(Value::Null),
        }
    }

    fn mark(&mut self, uri: Uri) {
        if !self.changed.contains(&uri) {
            self.changed.push(uri);
        }
    }

    fn poll(&mut self) -> Result<(), Ended> {
        if self.last_poll.is_some_and(|last| last.elapsed() < POLL_INTERVAL) {
            return Ok(());
        }
        self.last_poll = Some(Instant::now());
        match self.service.poll() {
            None => Ok(()),
            Some(Change::Broken(message)) => tell("window/showMessage", message),
            Some(Change::Reloaded) => {
                let open = Vec::from_iter(self.documents.iter().map(|it| it.uri.clone()));
                open.into_iter().for_each(|uri| self.mark(uri));
                if !self.refreshes_tokens {
                    return Ok(());
                }
                self.requests_sent += 1;
                let method = "workspace/semanticTokens/refresh".into();
                send(Request::new(self.requests_sent.into(), method, ()))
            }
        }
    }

    fn publish(&mut self) -> Result<(), Ended> {
        let changed = std::mem::take(&mut self.changed);
        if changed.is_empty() {
            return Ok(());
        }
        let found = match guarded(|| self.service.diagnose(&self.documents, &changed)) {
            Ok(found) => found,
            Err(refusal) => return tell("window/logMessage", refusal.reason),
        };
        let closed = changed.into_iter().filter(|uri| self.documents.get(uri).is_err());
        for (uri, diagnostics) in found.into_iter().chain(closed.map(|uri| (uri, Vec::new()))) {
            let version = self.documents.get(&uri).ok().map(|document| document.version);
            let params = PublishDiagnosticsParams { uri, version, diagnostics };
            notify("textDocument/publishDiagnostics", params)?;
        }
        Ok(())
    }
}

/// An author's function may panic on one text, and the server should still serve the next.
fn guarded<T>(work: impl FnOnce() -> T) -> Answer<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|_| Refusal {
        code: ErrorCode::InternalError,
        reason: "the server panicked; its standard error says where".into(),
    })
}

fn send(message: impl Into<Message>) -> Result<(), Ended> {
    message.into().write(&mut io::stdout().lock()).map_err(|_| Ended)
}

fn notify(method: &str, params: impl Serialize) -> Result<(), Ended> {
    send(Notification::new(method.into(), params))
}

/// Shows or logs an error. Both notifications have the same parameters.
fn tell(method: &str, message: String) -> Result<(), Ended> {
    notify(method, ShowMessageParams { kind: MessageType::Error, message })
}

/// A [`Response`] cannot have the id null, which the answer to an unreadable message needs.
fn refuse(Malformed { id, code, reason }: Malformed) -> Result<(), Ended> {
    let error = json!({ "code": code as i32, "message": reason });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut output = io::stdout().lock();
    let written = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len());
    written.and_then(|()| output.flush()).map_err(|_| Ended)
}
