//! Clients that can do less, or say things in their own way.

use crate::protocol::{URI, client};
use crate::{HARROP, harrop};
use harrop_tests::client::{Client, at, edited};
use serde_json::{Value, json};

const TEXT: &str =
    "/// A *star*.\naxiom a_b: p /\\ q -> p\ndef d := p\ntheorem t: p => q \\/ p {\n  auto\n}\nlemma l: d by ?";

fn declaring(capabilities: Value) -> Client {
    let mut client = Client::start(HARROP, json!({ "capabilities": capabilities }));
    client.open(URI, TEXT);
    client.diagnostics(URI, 1);
    client
}

#[test]
fn a_hover_comes_in_the_format_that_the_client_prefers() {
    let hover = |formats: Value| {
        let mut client = declaring(json!({ "textDocument": { "hover": { "contentFormat": formats } } }));
        client.request("textDocument/hover", at(URI, TEXT, "a_b"))["contents"].take()
    };
    assert_eq!(hover(json!(["markdown", "plaintext"]))["kind"], "markdown");
    let plain = hover(json!(["from the future", "plaintext", "markdown"]));
    let text = plain["value"].as_str().unwrap();
    assert!(plain["kind"] == "plaintext" && !text.contains("```"), "{plain}");
    assert!(text.ends_with("Ax_R: `p /\\ q -> p`\n\nA *star*."), "{text}");
}

#[test]
fn a_client_of_the_first_version_gets_commands_and_the_kinds_that_it_knows() {
    let sections = json!({ "codeAction": {}, "completion": {}, "rename": {}, "foldingRange": { "rangeLimit": 0 } });
    let mut client = declaring(json!({ "textDocument": sections }));
    assert_eq!([&client.capabilities["renameProvider"], &client.capabilities["codeActionProvider"]], [true, true]);
    assert_eq!(client.request("textDocument/foldingRange", at(URI, TEXT, "p")), json!([]));
    let items = client.request("textDocument/completion", at(URI, TEXT, "d by"))["items"].take();
    assert_eq!((&items[0]["label"], &items[0]["kind"]), (&json!("d"), &json!(12)));
    let command = client.request("textDocument/codeAction", at(URI, TEXT, "t: p"))[0].take();
    client.request("workspace/executeCommand", command.clone());
    let edit = client.unread("workspace/applyEdit").remove(0);
    assert!(edited(TEXT, &edit["params"]["edit"]["changes"][URI]).contains("theorem t: p => p"));
    client.change(URI, 2, Value::Null, "");
    let stale = client.send("workspace/executeCommand", command);
    assert!(client.response(stale)["error"]["message"].as_str().unwrap().contains("has changed"));
}

#[test]
fn an_edit_that_fails_is_reported_and_none_is_sent_to_a_client_that_takes_none() {
    let mut client = declaring(json!({}));
    let command = client.request("textDocument/codeLens", at(URI, TEXT, "p"))[1]["command"].take();
    client.edit_answer = json!({ "applied": false, "failureReason": "it is read-only" });
    client.request("workspace/executeCommand", command.clone());
    let shown = client.wait(|message| message["method"] == "window/showMessage");
    assert_eq!(shown["params"]["message"], "The editor did not apply Harrop's edit: it is read-only");

    let mut client = declaring(json!({ "workspace": { "applyEdit": false } }));
    assert!(!client.request("textDocument/codeLens", at(URI, TEXT, "p")).to_string().contains("harrop.extract"));
    let id = client.send("workspace/executeCommand", command);
    assert!(client.response(id)["error"].is_object() && client.unread("workspace/applyEdit").is_empty());
}

#[test]
fn what_does_not_fit_in_initialize_is_passed_over() {
    let general = json!({ "positionEncodings": ["utf-8"] });
    for parameters in [
        json!({ "capabilities": { "general": general }, "rootUri": "", "rootPath": "", "trace": "compact" }),
        json!({ "capabilities": { "general": general, "window": [] }, "workspaceFolders": [{ "uri": "", "name": "" }] }),
    ] {
        assert_eq!(Client::start(HARROP, parameters).capabilities["positionEncoding"], "utf-8");
    }
    for flag in [&["--clientProcessId=12"][..], &["--clientProcessId", "12"]] {
        let body = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}"#;
        let run = harrop(&[&["lsp"], flag].concat(), &format!("Content-Length: {}\r\n\r\n{body}", body.len()));
        assert!(run.out.contains("hoverProvider"), "{}", run.err);
    }
}

#[test]
fn every_request_gets_an_answer() {
    let mut client = client();
    for method in ["$/unknown", "$/setTrace", "$/cancelRequest", "textDocument/didSave", "initialized"] {
        let id = client.send(method, json!({}));
        assert!(client.response(id)["error"].is_object(), "{method}");
    }
}
