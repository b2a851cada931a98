//! The language server, as a faulty client uses it.

use crate::HARROP;
use crate::protocol::{URI, client, codes};
use harrop_tests::client::{Client, at};
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

const AT_A_POSITION: [&str; 10] = [
    "textDocument/hover",
    "textDocument/completion",
    "textDocument/codeAction",
    "textDocument/definition",
    "textDocument/documentHighlight",
    "textDocument/inlayHint",
    "textDocument/semanticTokens/range",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "harrop/goals",
];

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = client();
        if shuts_down {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_closed_pipe_ends_it_cleanly() {
    let mut client = client();
    client.write(b"Content-Length: 100\r\n\r\n{");
    client.input = None;
    assert_eq!(client.process.wait().unwrap().code(), Some(1));

    let mut deaf = Command::new(HARROP)
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, body) =
        (deaf.stdin.take().unwrap(), r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#);
    deaf.stdout = None;
    write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    let output = deaf.wait_with_output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()), (Some(1), ""));
}

#[test]
fn malformed_frames_are_answered_or_skipped() {
    let mut client = client();
    let deep = "[".repeat(100_000);
    for (body, code) in [
        (&b"{not json"[..], -32700),
        (b"", -32700),
        (b"\xFF\xFE", -32700),
        (deep.as_bytes(), -32700),
        (b"[]", -32600),
        (br#"{"id":1.5,"method":7}"#, -32600),
    ] {
        client.frame(body);
        assert_eq!(client.wait(|message| message.get("error").is_some())["error"]["code"], code);
    }
    client.write(b"garbage\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999999999\r\n\r\n");
    client.frame(br#"{"jsonrpc":"2.0","id":77,"result":null}"#);
    client.notify("textDocument/didOpen", json!({ "textDocument": 3 }));
    let (unknown, bad) =
        (client.send("no/such", json!({})), client.send("textDocument/hover", json!({ "position": -1 })));
    assert_eq!(
        [client.response(unknown)["error"]["code"].take(), client.response(bad)["error"]["code"].take()],
        [-32601, -32602]
    );
    let open = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": { "uri": URI, "languageId": "harrop", "version": 1, "text": "// LONE\\ud835\nlemma l: p by ?" } } });
    client.frame(open.to_string().replace("LONE", r"\ud835 \ud835\udcb0").as_bytes());
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["hole"]);
}

#[test]
fn requests_before_initialize_and_about_unknown_documents() {
    let mut early = Client::spawn(HARROP);
    let id = early.send("textDocument/hover", at(URI, "a", "a"));
    assert_eq!(early.response(id)["error"]["code"], -32002);
    let mut client = client();
    client.change("file:///c%3A/nowhere.hrp", 2, Value::Null, "x");
    for method in AT_A_POSITION {
        assert_eq!(client.request(method, at("file:///c%3A/nowhere.hrp", "a", "a")), Value::Null, "{method}");
    }
}

#[test]
fn every_request_is_answered_at_any_position_of_any_text() {
    let (mut client, mut rng) = (client(), fastrand::Rng::with_seed(6));
    let mut position = || {
        let mut number = |most: u32| if rng.usize(..20) == 0 { u32::MAX } else { rng.u32(..most) };
        json!({ "line": number(45), "character": number(40) })
    };
    for (name, text) in harrop_tests::files("examples", "hrp") {
        let uri = format!("untitled:{name}");
        client.open(&uri, &text.replace('a', "𝒰"));
        for (version, typed) in (2..).zip(["", "\r", "{", "𝒰", "\r\n", "(", "\u{FEFF}", "?", "}"]) {
            let start = position();
            client.change(
                &uri,
                version,
                json!({ "start": start, "end": if version == 10 { position() } else { start.clone() } }),
                typed,
            );
            for method in AT_A_POSITION {
                let range = json!({ "start": position(), "end": position() });
                client.request(method, json!({ "textDocument": { "uri": uri }, "position": range["start"], "range": range, "context": { "diagnostics": [], "triggerKind": 1 } }));
            }
        }
    }
    assert_eq!(client.unread("window/showMessage"), [Value::Null; 0]);
}
