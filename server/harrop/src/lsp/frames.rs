//! Reads the client's frames, and passes on only those that tower-lsp can take: its own reader stops
//! at the first that it cannot.

use super::guard::{INVALID, UNPARSABLE};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tower_lsp::jsonrpc::{Id, Request, Response};

const MAX_HEADER: u64 = 1 << 16;
const MAX_BODY: u64 = 1 << 30;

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
