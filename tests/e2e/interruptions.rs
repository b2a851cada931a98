//! What happens during a long search.

use crate::protocol::{URI, codes, uri};
use crate::{HARROP, folder};
use harrop_tests::client::{Client, at};
use harrop_tests::workloads;
use serde_json::{Value, json};

/// Searches that together outlast the client's patience.
fn hard() -> String {
    let theorem =
        |n| format!("theorem hard{n}: {} by auto\n", workloads::pigeonhole(12).replace('p', &format!("p{n}_")));
    (12..80).map(theorem).collect()
}

fn searching() -> (Client, String) {
    let text = format!("theorem t: a ⇒ a ∨ b by ROr\n{}", hard());
    let mut client = Client::start(HARROP, json!({ "capabilities": { "window": { "workDoneProgress": true } } }));
    client.open(URI, &text);
    assert_eq!(codes(&client.diagnostics(URI, 1))[..2], ["unknown-name", "searching"]);
    client.unread("$/progress");
    (client, text)
}

fn next_bar(client: &mut Client) -> Value {
    client.wait(|message| message["params"]["value"]["kind"] == "begin")["params"]["token"].take()
}

fn export(client: &mut Client, text: &str) -> i64 {
    let mut export = at(URI, text, "hard12");
    export["format"] = "svg".into();
    client.send("harrop/export", export)
}

#[test]
fn a_long_search_holds_nothing_up_and_can_be_cancelled() {
    let (mut client, text) = searching();
    let waiting: Vec<i64> = (0..10).map(|_| export(&mut client, &text)).collect();
    assert!(
        client.request("textDocument/hover", at(URI, &text, "∨"))["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("Basic")
    );
    for id in waiting {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id)["error"]["code"], -32800);
    }
    let token = next_bar(&mut client);
    client.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    client.wait(|message| message["params"]["value"]["kind"] == "end" && message["params"]["token"] == token);
    assert_eq!(client.unread("textDocument/publishDiagnostics"), [Value::Null; 0]);
}

#[test]
fn only_its_own_token_cancels_a_check_and_what_waits_for_it_is_answered() {
    let (mut client, text) = searching();
    let (waiting, token) = (export(&mut client, &text), next_bar(&mut client));
    client.notify("window/workDoneProgress/cancel", json!({ "token": "another" }));
    client.request("textDocument/hover", at(URI, &text, "∨"));
    client.unread("$/progress");
    for _ in 0..3 {
        assert_eq!(client.wait(|message| message["method"] == "$/progress")["params"]["value"]["kind"], "report");
    }
    client.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    assert_eq!(client.response(waiting)["error"]["code"], -32800);
    assert!(client.request("textDocument/codeLens", at(URI, &text, "∨")).is_array());

    let waiting = export(&mut client, &text);
    next_bar(&mut client);
    client.request("shutdown", Value::Null);
    assert_eq!(client.response(waiting)["error"]["code"], -32800);
}

#[test]
fn a_proved_theorem_needs_nothing_from_a_search_that_runs_or_has_been_stopped() {
    let text = format!("{}theorem easy: a ⇒ b ∨ a {{ cut with a; id; ROr2; id }}\n", hard());
    let capabilities = json!({ "window": { "workDoneProgress": true }, "workspace": { "applyEdit": true } });
    let mut client = Client::start(HARROP, json!({ "capabilities": capabilities }));
    client.open(URI, &text);
    client.diagnostics(URI, 1);
    client.unread("$/progress");
    let token = next_bar(&mut client);
    for state in ["checking…", "not checked, since the check has stopped"] {
        let mut place = at(URI, &text, "easy");
        assert_eq!(client.request("harrop/extraction", place.clone())["result"]["goal"], "a");
        place["format"] = "latex".into();
        assert_eq!(client.request("harrop/export", place.clone())["name"], "easy");
        place["mode"] = "replace".into();
        client.request("workspace/executeCommand", json!({ "command": "harrop.extract", "arguments": [place] }));
        assert_eq!(client.request("harrop/goals", at(URI, &text, "hard12"))["state"]["summary"], state);
        assert_eq!(client.request("textDocument/codeLens", at(URI, &text, "easy"))[0]["command"]["title"], state);
        client.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    }
}

#[test]
fn a_save_and_a_change_on_disk_do_not_wait_for_a_search() {
    let project = folder(&[("base.hrp", b"lemma l: true by RTop")]);
    let (user, text) = (uri(&project, "user.hrp"), "import \"base.hrp\"\nlemma u: true by l");
    let mut client =
        Client::start(HARROP, json!({ "capabilities": {}, "initializationOptions": { "check": "onSave" } }));
    client.open(&user, text);
    client.diagnostics(&user, 1);
    client.change(&user, 2, Value::Null, &format!("{text}\nlemma v: p by ?"));
    client.open(URI, &hard());
    client.diagnostics(URI, 1);
    client.request("textDocument/codeLens", at(&user, text, "lemma"));
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": user } }));
    assert_eq!(codes(&client.diagnostics(&user, 2)), ["hole"]);
    std::fs::write(project.path().join("base.hrp"), "lemma l: true by ?").unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(codes(&client.diagnostics(&user, 2)), ["incomplete", "hole"]);
    assert!(
        client
            .unread("textDocument/publishDiagnostics")
            .iter()
            .all(|message| message.to_string().contains("searching"))
    );
}
