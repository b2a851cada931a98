//! A small client that talks to the real server over its pipes.

use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    pub input: Option<ChildStdin>,
    pub capabilities: Value,
    /// What it says when it is asked to apply an edit.
    pub edit_answer: Value,
    messages: Receiver<Value>,
    unread: VecDeque<Value>,
    last_id: i64,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<String> = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let mut body = Vec::new();
    output.take(headers.first()?.strip_prefix("Content-Length: ")?.parse().ok()?).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Client {
    /// Starts the server without initialising it.
    pub fn spawn(program: &str) -> Client {
        let mut command = Command::new(program);
        command.args(["lsp", "--stdio"]).env("XDG_CACHE_HOME", crate::root().join("target/tmp"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(
            move || while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {},
        );
        Client {
            input: process.stdin.take(),
            process,
            capabilities: Value::Null,
            edit_answer: json!({ "applied": true }),
            messages,
            unread: VecDeque::new(),
            last_id: 0,
        }
    }

    pub fn start(program: &str, parameters: Value) -> Client {
        let mut client = Client::spawn(program);
        client.capabilities = client.request("initialize", parameters)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.frame(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes());
    }

    /// Sends a request, and gives its id.
    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.frame(
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string().as_bytes(),
        );
        self.last_id
    }

    /// The first message, read or yet to come, that passes the test. The server's requests are granted.
    #[track_caller]
    pub fn wait(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.unread.iter().position(&test) {
            return self.unread.remove(at).unwrap();
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            let time_left = deadline.checked_duration_since(Instant::now()).expect("the message comes in time");
            let message = self.messages.recv_timeout(time_left).expect("the server answers");
            if let Some((id, method)) = message.get("id").zip(message.get("method")) {
                let result = if method == "workspace/applyEdit" { self.edit_answer.clone() } else { Value::Null };
                self.frame(json!({ "jsonrpc": "2.0", "id": id, "result": result }).to_string().as_bytes());
            }
            if test(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// The notifications of one method that have been passed over.
    pub fn unread(&mut self, method: &str) -> Vec<Value> {
        let (found, rest) =
            std::mem::take(&mut self.unread).into_iter().partition(|message| message["method"] == method);
        self.unread = rest;
        found.into()
    }

    #[track_caller]
    pub fn response(&mut self, id: i64) -> Value {
        self.wait(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "harrop", "version": 1, "text": text } }),
        );
    }

    pub fn change(&mut self, uri: &str, version: i32, range: Value, text: &str) {
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes }),
        );
    }

    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str, version: i32) -> Vec<Value> {
        let is_wanted = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        };
        serde_json::from_value(self.wait(is_wanted)["params"]["diagnostics"].take()).unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The UTF-16 position of a byte offset, in a text with LF or CRLF.
pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// The range of the first occurrence of `part`.
#[track_caller]
pub fn range_of(text: &str, part: &str) -> Value {
    let start = text.find(part).unwrap_or_else(|| panic!("no {part} in the text"));
    json!({ "start": position(text, start), "end": position(text, start + part.len()) })
}

/// The parameters of a request at the start of the first occurrence of `part`.
#[track_caller]
pub fn at(uri: &str, text: &str, part: &str) -> Value {
    let start = &range_of(text, part)["start"];
    json!({ "textDocument": { "uri": uri }, "position": start, "range": { "start": start, "end": start }, "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 } })
}

/// Applies text edits with UTF-16 positions.
pub fn edited(text: &str, edits: &Value) -> String {
    let offset = |wanted: &Value| {
        (0..=text.len()).find(|&at| text.is_char_boundary(at) && position(text, at) == *wanted).unwrap()
    };
    let mut result = text.to_string();
    for edit in edits.as_array().unwrap().iter().rev() {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    result
}
