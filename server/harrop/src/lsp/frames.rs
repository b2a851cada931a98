//! Reads the client's frames, and passes on only those that tower-lsp can take: its own reader stops
//! at the first that it cannot.

use super::guard::{INVALID, UNPARSABLE};
use serde::Deserialize;
use serde_json::{Value, json};
use serde_path_to_error::Segment;
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tower_lsp::jsonrpc::{Id, Request, Response};
use tower_lsp::lsp_types::InitializeParams;

const MAX_HEADER: u64 = 1 << 16;
const MAX_BODY: u64 = 1 << 30;
const MAX_DROPPED: usize = 100;

/// Forwards messages until `exit` or the end of the input. Says whether `shutdown` came first.
pub async fn forward(input: impl AsyncRead + Unpin, mut server: impl AsyncWrite + Unpin) -> bool {
    let mut input = BufReader::with_capacity(1 << 16, input);
    let mut has_shut_down = false;
    while let Some(body) = read_frame(&mut input).await {
        let message = repair(&body);
        match message.get("method").and_then(Value::as_str) {
            Some("exit") => break,
            Some("shutdown") => has_shut_down = true,
            _ => {}
        }
        let text = message.to_string();
        if server.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes()).await.is_err() {
            break;
        }
    }
    has_shut_down
}

/// Skips whatever is not a header with a usable length, and so finds the next frame after a bad one.
async fn read_frame(input: &mut (impl AsyncBufRead + Unpin)) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER).read_until(b'\n', &mut line).await.ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok().filter(|&length| length <= MAX_BODY);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).await.ok().filter(|&read| read as u64 == length)?;
            return Some(body);
        }
    }
}

/// The message, mended if it can be, or else a request that the guard answers with the error.
fn repair(body: &[u8]) -> Value {
    let refuse = |method: &str, id: Id| json!({ "jsonrpc": "2.0", "method": method, "id": id });
    let text = String::from_utf8_lossy(body);
    let Ok(mut message) =
        serde_json::from_str::<Value>(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
    else {
        return refuse(UNPARSABLE, Id::Null);
    };
    let takes_none = message.get("method").is_some_and(|method| method == "shutdown");
    if let Some(fields) =
        message.as_object_mut().filter(|fields| takes_none || fields.get("params").is_some_and(Value::is_null))
    {
        fields.remove("params");
    }
    if message["method"] == "initialize" {
        message.get_mut("params").into_iter().for_each(drop_unreadable);
    }
    let is_valid = match message.get("method") {
        Some(_) => Request::deserialize(&message).is_ok(),
        None => message.is_object() && Response::deserialize(&message).is_ok(),
    };
    if is_valid {
        message
    } else {
        refuse(INVALID, message.get("id").and_then(|id| Id::deserialize(id).ok()).unwrap_or(Id::Null))
    }
}

/// One field that does not fit, such as an empty `rootUri` or a capability from a later version of the protocol, would
/// keep the server from starting. Each is taken as not given.
fn drop_unreadable(params: &mut Value) {
    for _ in 0..MAX_DROPPED {
        let Some(fields) = params.as_object_mut() else { return };
        fields.entry("capabilities").or_insert_with(|| json!({}));
        let Err(error) = serde_path_to_error::deserialize::<_, InitializeParams>(&*params) else { return };
        let mut path: Vec<&Segment> = error.path().iter().collect();
        let last = path.pop();
        let parent = path.into_iter().try_fold(&mut *params, |value, segment| match segment {
            Segment::Map { key } => value.get_mut(key),
            Segment::Seq { index } => value.get_mut(index),
            _ => None,
        });
        match (parent, last) {
            (Some(Value::Object(fields)), Some(Segment::Map { key })) => _ = fields.remove(key),
            (Some(Value::Array(items)), Some(&Segment::Seq { index })) if index < items.len() => {
                _ = items.remove(index)
            }
            _ => return,
        }
    }
}

/// Half of a surrogate pair becomes U+FFFD, which is as wide in UTF-16, so positions still agree.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut out = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let kept = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => &escape[..12],
            (Some(0xD800..=0xDFFF), _) => "\\ufffd",
            _ => &escape[..escape.ceil_char_boundary(2)],
        };
        out.extend([&rest[..at], kept]);
        rest = &escape[kept.len()..];
    }
    out + rest
}
