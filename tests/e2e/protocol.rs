//! The language server, as an editor uses it.

use crate::{HARROP, folder};
use harrop_tests::client::{Client, at, edited, range_of};
use harrop_tests::workloads;
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

pub const URI: &str = "untitled:Untitled-1";

pub fn client() -> Client {
    Client::start(HARROP, json!({ "capabilities": {} }))
}

pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|found| found["code"].as_str().unwrap()).collect()
}

pub fn uri(folder: &tempfile::TempDir, name: &str) -> String {
    Url::from_file_path(folder.path().join(name)).unwrap().into()
}

#[test]
fn open_break_mend_and_take_the_action() {
    let text = "// お\u{2028}\u{C}\r\naxiom lem: p ∨ ¬p\r\ntheorem t: 𝒰, 𝒰 → 𝒱 ⇒ c ∨ 𝒱 { cut with 𝒱\r\n  { LImp; id; id }\r\n  ROr2; id\r\n}\r\n";
    let mut client = client();
    client.open(URI, text);
    let labels = client.diagnostics(URI, 1);
    assert_eq!(codes(&labels), ["not-constructive", "no-constructive-calculus"]);
    assert_eq!(
        (&labels[0]["range"], &labels[0]["relatedInformation"][0]["location"]["range"]),
        (&range_of(text, "lem"), &range_of(text, "¬p"))
    );

    let broken = text.replace("cut", "cüt𝒰");
    client.change(URI, 2, range_of(text, "cut"), "cüt𝒰");
    assert_eq!(client.diagnostics(URI, 2)[2]["range"], range_of(&broken, "cüt𝒰"));
    client.change(URI, 3, range_of(&broken, "cüt𝒰"), "cut");
    assert_eq!(client.diagnostics(URI, 3), labels);
    assert_eq!(client.request("textDocument/hover", at(URI, text, "cut"))["range"], range_of(text, "cut"));

    let action = &client.request("textDocument/codeAction", at(URI, text, "ROr2"))[0];
    assert_eq!(action["title"], "Replace the goal of `t` with `𝒱`");
    let new = edited(text, &action["edit"]["changes"][URI]);
    assert!(new.ends_with("theorem t: 𝒰, 𝒰 → 𝒱 ⇒ 𝒱 {\r\n  LImp\r\n  id\r\n  id\r\n}\r\n"), "{new}");
    client.change(URI, 4, Value::Null, &new);
    assert_eq!(client.diagnostics(URI, 4), labels);
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(client.diagnostics(URI, 4), labels);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(
        client.wait(|message| message["method"] == "textDocument/publishDiagnostics")["params"]["diagnostics"],
        json!([])
    );
}

#[test]
fn positions_in_utf8_and_tokens_with_crlf() {
    let mut client =
        Client::start(HARROP, json!({ "capabilities": { "general": { "positionEncodings": ["utf-8", "utf-16"] } } }));
    assert_eq!(client.capabilities["positionEncoding"], "utf-8");
    client.open(URI, "// x\r\nlemma 𝒰: ⊤ by x");
    let range = client.diagnostics(URI, 1)[0]["range"].take();
    assert_eq!(range["start"], json!({ "line": 1, "character": 19 }));
    client.change(URI, 2, range, "RTop");
    assert_eq!(client.diagnostics(URI, 2), [Value::Null; 0]);
    let tokens: Vec<u32> = serde_json::from_value(
        client.request("textDocument/semanticTokens/full", json!({ "textDocument": { "uri": URI } }))["data"].take(),
    )
    .unwrap();
    assert_eq!(
        tokens.chunks(5).map(|token| &token[..3]).collect::<Vec<_>>(),
        [[0, 0, 4], [1, 0, 5], [0, 6, 4], [0, 6, 3], [0, 4, 2], [0, 3, 4]]
    );
}

#[test]
fn a_burst_of_edits_is_applied_in_order_and_stale_results_are_dropped() {
    let (mut client, name) = (client(), "abcdefghijklmnopqrstuvwxyz".repeat(8));
    client.open(URI, &format!("lemma t: ⊤ by \n{}", workloads::theorems(300)));
    for (at, letter) in name.chars().enumerate() {
        let place = json!({ "line": 0, "character": 14 + at });
        client.change(URI, 2 + at as i32, json!({ "start": place, "end": place }), &letter.to_string());
    }
    assert_eq!(client.diagnostics(URI, 1 + name.len() as i32)[0]["message"], format!("unknown name `{name}`"));
    let versions: Vec<i64> = client
        .unread("textDocument/publishDiagnostics")
        .iter()
        .map(|message| message["params"]["version"].as_i64().unwrap())
        .collect();
    assert!(versions.is_sorted() && versions.len() < name.len(), "{versions:?}");
}

#[test]
fn an_unsaved_buffer_wins_and_its_importers_follow() {
    let (base, user) = ("lemma shared: ⊤ by RTop\n", "import \"base.hrp\"\ntheorem u: ⊤ by shared\n");
    let project = folder(&[("base.hrp", base.as_bytes()), ("user.hrp", user.as_bytes())]);
    // Another spelling of the same file's URI.
    let (base_uri, user_uri, mut client) =
        (uri(&project, "base.hrp").replace("base", "b%61se"), uri(&project, "user.hrp"), client());
    client.open(&user_uri, user);
    assert_eq!(codes(&client.diagnostics(&user_uri, 1)), [""; 0]);
    client.open(&base_uri, "lemma shared: ⊤ by ?\n");
    assert_eq!(codes(&client.diagnostics(&user_uri, 1)), ["incomplete"]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": base_uri } }));
    assert_eq!(codes(&client.diagnostics(&user_uri, 1)), [""; 0]);
    std::fs::remove_file(project.path().join("base.hrp")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [{ "uri": base_uri, "type": 3 }] }));
    assert_eq!(codes(&client.diagnostics(&user_uri, 1)), ["import"]);
}

#[test]
fn navigation_crosses_files_and_reaches_the_library() {
    let (base, user) = ("lemma shared: a ∨ ⊤ by auto\n", "import \"../base.hrp\"\r\ntheorem u: b ∨ ⊤ by shared\r\n");
    let project = folder(&[
        ("base.hrp", base.as_bytes()),
        ("more/user.hrp", user.as_bytes()),
        ("other.hrp", b"lemma shared: true by RTop"),
    ]);
    let (base_uri, user_uri) = (uri(&project, "base.hrp"), uri(&project, "more/user.hrp"));
    let mut client = Client::start(HARROP, json!({ "capabilities": {}, "rootUri": uri(&project, "") }));
    client.open(&base_uri, base);
    assert_eq!(
        client.request("textDocument/references", at(&base_uri, base, "shared"))[1],
        json!({ "uri": user_uri, "range": range_of(user, "shared") })
    );
    let mut rename = at(&base_uri, base, "shared");
    rename["newName"] = "common".into();
    let changes = client.request("textDocument/rename", rename)["changes"].take();
    assert_eq!(
        (changes.as_object().unwrap().len(), edited(user, &changes[&user_uri])),
        (2, user.replace("shared", "common"))
    );
    assert_eq!(client.request("workspace/symbol", json!({ "query": "shd" })).as_array().unwrap().len(), 2);
    let title = client.request("textDocument/codeAction", at(&base_uri, base, "shared"))[0]["title"].take();
    assert!(title.as_str().unwrap().ends_with("stays for its users"), "{title}");

    client.open(&user_uri, user);
    assert_eq!(
        client.request("textDocument/definition", at(&user_uri, user, "shared")),
        json!({ "uri": base_uri, "range": range_of(base, "shared") })
    );
    client.open(URI, "use CK");
    let target = client.request("textDocument/definition", at(URI, "use CK", "CK"));
    let library =
        std::fs::read_to_string(Url::parse(target["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap()).unwrap();
    assert_eq!(target["range"]["start"], range_of(&library, "CK = LJ")["start"]);
}

#[test]
fn checking_on_save_only() {
    let mut client =
        Client::start(HARROP, json!({ "capabilities": {}, "initializationOptions": { "check": "onSave" } }));
    client.open(URI, "");
    client.diagnostics(URI, 1);
    let text = "theorem t: p ⇒ q by ?";
    client.change(URI, 2, Value::Null, text);
    assert_eq!(client.request("harrop/goals", at(URI, text, "?"))["goals"][0]["text"], "p ⇒ q");
    client.request("textDocument/codeLens", at(URI, text, "?"));
    assert_eq!(client.unread("textDocument/publishDiagnostics"), [Value::Null; 0]);
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["hole"]);
    client.change(URI, 3, Value::Null, "");
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "harrop": { "check": "onType" } } }));
    assert_eq!(codes(&client.diagnostics(URI, 3)), [""; 0]);
}

#[test]
fn formatting_and_export() {
    let (mut client, text) = (client(), "// 𝒰\r\nlemma  l:⊤ by RTop\r\n// end\r\n");
    client.open(URI, text);
    let edits = client.request(
        "textDocument/formatting",
        json!({ "textDocument": { "uri": URI }, "options": { "tabSize": 2, "insertSpaces": true } }),
    );
    assert_eq!((edited(text, &edits), &edits[0]["range"]["start"]["line"]), (text.replace("  l:", " l: "), &json!(1)));
    let mut export = at(URI, text, "RTop");
    export["format"] = "latex".into();
    assert!(client.request("harrop/export", export)["text"].as_str().unwrap().contains(r"\Rightarrow \top"));
}

#[test]
fn a_large_extraction_waits_until_it_is_chosen() {
    let ((text, disjunct), mut client) = (workloads::circuit(400, 5), client());
    client.open(URI, &text);
    client.diagnostics(URI, 1);
    let action = client.request("textDocument/codeAction", at(URI, &text, "output"))[0].take();
    assert!(action["title"].as_str().unwrap().starts_with("Replace") && action["edit"].is_null());
    client.request("workspace/executeCommand", action["command"].clone());
    let edit = client.unread("workspace/applyEdit").remove(0);
    assert!(edit["params"]["edit"]["changes"][URI].to_string().contains(&format!("\"{disjunct} {{")));
}

#[test]
fn a_dead_end_follows_the_other_diagnostics_and_goes_with_its_cause() {
    let text = "theorem t: a ⇒ b ∨ a {\n  ROr1\n  ?\n}\n";
    let related = json!({ "textDocument": { "publishDiagnostics": { "relatedInformation": true } } });
    let mut client = Client::start(HARROP, json!({ "capabilities": related }));
    client.open(URI, text);
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["hole"]);
    let later = client.diagnostics(URI, 1);
    assert_eq!(codes(&later), ["hole", "dead-end"]);
    assert_eq!(later[1]["range"], range_of(text, "?"));
    assert_eq!(later[1]["relatedInformation"][0]["location"]["range"], range_of(text, "ROr1"));
    assert_eq!(client.request("harrop/goals", at(URI, text, "?"))["countermodel"]["text"], json!(["w0 forces a"]));

    // Only the other file's dead end is still to come.
    client.change(URI, 2, range_of(text, "ROr1"), "ROr2");
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["hole"]);
    client.open("untitled:Untitled-2", text);
    client.wait(|message| message["params"]["diagnostics"][1]["code"] == "dead-end");
    assert!(client.unread("textDocument/publishDiagnostics").iter().all(|message| message["params"]["uri"] != URI));
}
