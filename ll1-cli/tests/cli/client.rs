//! A small client of the protocol. It works out positions by itself, from plain strings.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::program::Folder;

pub struct Client {
    server: Child,
    incoming: Receiver<Value>,
    /// Messages that came while another was awaited.
    pub unread: Vec<Value>,
    pub capabilities: Value,
    folder: String,
    encoding: &'static str,
    next_id: u64,
    /// The document that was opened last, and where its `‸` stood.
    pub uri: String,
    pub text: String,
    cursor: usize,
}

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap_or_else(|| panic!("{array} is no array"))
}

impl Client {
    pub fn spawn(folder: &Folder, program: impl AsRef<Path>, arguments: &[&str]) -> Self {
        let mut server =
            folder.command(program, arguments).stderr(Stdio::inherit()).spawn().unwrap();
        let (sender, incoming) = mpsc::channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0
                && output.read_line(&mut header).is_ok()
            {
                let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse();
                let mut body = vec![0; length.unwrap()];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let folder = folder.0.to_str().unwrap().replace(' ', "%20").replace('é', "%C3%A9");
        let (unread, capabilities, next_id, uri, text, cursor) = Default::default();
        Self {
            server,
            incoming,
            unread,
            capabilities,
            folder,
            encoding: "utf-16",
            next_id,
            uri,
            text,
            cursor,
        }
    }

    pub fn start(
        folder: &Folder,
        program: impl AsRef<Path>,
        arguments: &[&str],
        encoding: &'static str,
    ) -> Self {
        let mut client = Self::spawn(folder, program, arguments);
        let offer = json!({ "capabilities": { "general": { "positionEncodings": [encoding] } } });
        client.capabilities = client.request("initialize", offer).unwrap()["capabilities"].take();
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.encoding = encoding;
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &str) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        ));
    }

    /// The result, or else the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.next_id += 1;
        let id = self.next_id;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.write(&frame(&request.to_string()));
        let response = self.wait_for(|it| it["id"] == id && it["method"].is_null());
        response.get("result").cloned().ok_or_else(|| response["error"].clone())
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            let message = self.incoming.recv_timeout(Duration::from_secs(60));
            self.unread
                .push(message.unwrap_or_else(|_| panic!("only these came: {:?}", self.unread)));
        }
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    pub fn uri_of(&self, name: &str) -> String {
        format!("file://{}/{name}", self.folder)
    }

    pub fn open_without_waiting(&mut self, name: &str, text: &str) {
        self.unread.retain(|it| it["method"] != "textDocument/publishDiagnostics");
        (self.uri, self.text) = (self.uri_of(name), text.replace('‸', ""));
        self.cursor = text.find('‸').unwrap_or(0);
        let item = json!({ "uri": self.uri, "languageId": "any", "version": 1, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Opens a document, and gives its diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.open_without_waiting(name, text);
        self.diagnostics()
    }

    /// The next diagnostics of the current document.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let uri = self.uri.clone();
        items(&self.wait_for(|it| it["params"]["uri"] == uri)["params"]["diagnostics"]).to_vec()
    }

    fn width(&self, text: &str) -> usize {
        if self.encoding == "utf-8" { text.len() } else { text.encode_utf16().count() }
    }

    pub fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let last_line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": self.width(last_line) })
    }

    fn offset(&self, position: &Value) -> usize {
        let mut boundaries = (0..=self.text.len()).filter(|&it| self.text.is_char_boundary(it));
        boundaries
            .rfind(|&it| !self.splits_crlf(it) && self.position(it) == *position)
            .unwrap_or_else(|| panic!("{position} is no place in {:?}", self.text))
    }

    fn splits_crlf(&self, offset: usize) -> bool {
        self.text[..offset].ends_with('\r') && self.text[offset..].starts_with('\n')
    }

    pub fn text_of(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text with `«` and `»` around each range.
    pub fn marked<'a>(&self, ranges: impl IntoIterator<Item = &'a Value>) -> String {
        let mark =
            |range| json!({ "range": range, "newText": format!("«{}»", self.text_of(range)) });
        self.edited(&ranges.into_iter().map(mark).collect())
    }

    pub fn edited(&self, edits: &Value) -> String {
        let mut edits = items(edits).to_vec();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            let [start, end] = ["start", "end"].map(|it| self.offset(&edit["range"][it]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Sends a request about the cursor, with all the parameters that any such request needs.
    pub fn try_at_cursor(&mut self, method: &str, new_name: &str) -> Result<Value, Value> {
        let position = self.position(self.cursor);
        let params = json!({
            "textDocument": { "uri": self.uri }, "position": position, "positions": [position],
            "range": { "start": position, "end": position }, "newName": new_name,
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "options": { "tabSize": 8, "insertSpaces": true },
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn ask(&mut self, method: &str) -> Value {
        self.try_at_cursor(method, "").unwrap()
    }

    /// The labels, sorted.
    pub fn completions(&mut self) -> Vec<String> {
        let all = self.ask("completion");
        let mut labels =
            Vec::from_iter(items(&all).iter().map(|it| it["label"].as_str().unwrap().to_string()));
        labels.sort();
        labels
    }

    pub fn hover(&mut self) -> String {
        self.ask("hover")["contents"]["value"].as_str().unwrap().into()
    }

    pub fn references(&mut self) -> String {
        let locations = self.ask("references");
        self.marked(items(&locations).iter().map(|location| &location["range"]))
    }

    /// The new text, or the reason for refusing.
    pub fn rename(&mut self, new_name: &str) -> Result<String, String> {
        match self.try_at_cursor("rename", new_name) {
            Ok(edit) => Ok(self.edited(&edit["changes"][&self.uri])),
            Err(error) => Err(error["message"].as_str().unwrap().into()),
        }
    }

    /// The title of the only quick fix at the cursor, and the text after it.
    pub fn fix(&mut self) -> (String, String) {
        let actions = self.ask("codeAction");
        let [action] = items(&actions) else { panic!("{actions}") };
        (
            action["title"].as_str().unwrap().into(),
            self.edited(&action["edit"]["changes"][&self.uri]),
        )
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The end of its input ends the server.
        drop(self.server.stdin.take());
        _ = self.server.wait();
    }
}
