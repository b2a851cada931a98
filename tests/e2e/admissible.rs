//! `harrop admissible` and `harrop eliminate`, and the same through the server.

use crate::protocol::URI;
use crate::{HARROP, folder, harrop, harrop_in, run_command};
use harrop_tests::client::{Client, at, edited};
use harrop_tests::example;
use harrop_tests::rulebook::Rulebook;
use serde_json::{Value, json};
use std::process::Command;

#[test]
fn the_json_has_an_answer_for_each_property() {
    let answer = |calculus: &str| harrop(&["admissible", "-", "--in", calculus, "--format", "json"], &example("cut"));
    let s5 = answer("S5").json();
    assert_eq!([&s5["identity"]["holds"], &s5["weakening"]["preserves_height"]], [true, true]);
    assert_eq!((&s5["contraction"]["holds"], &s5["cut"]["holds"]), (&Value::Null, &json!(false)));
    let counterexample = s5["cut"]["counterexample"].as_str().unwrap();
    let status = {
        let project = folder(&[("cut.hrp", example("cut").as_bytes())]);
        let call = ["prove", counterexample, "--file", "cut.hrp", "--in", "S5", "--format", "json"];
        harrop_in(project.path(), &call).json()["status"].take()
    };
    assert_eq!(status, "unprovable");
    let last = answer("S4").json()["inversions"].as_array().unwrap().last().unwrap().clone();
    assert_eq!([&last["rule"], &last["premise"], &last["holds"]], [&json!("Box4"), &json!(1), &json!(false)]);
    assert_eq!(harrop(&["admissible", "-", "--format", "json"], &example("cut")).json()["calculus"], "LJ");
}

#[test]
fn a_wrong_call_says_what_is_wrong() {
    for (options, text, words) in [
        (&["--in", "S6"][..], "", "the calculus `S6`"),
        (&[], "use LJ + nothing", "the file's last `use`"),
        (&["--proof=cuts"], "", "`cuts` is neither"),
    ] {
        let run = harrop(&[&["admissible", "-", "--format", "json"], options].concat(), text);
        assert!(run.status == 2 && run.json()["error"].as_str().unwrap().contains(words), "{}", run.out);
    }
}

#[test]
fn stuck_cases_are_printed_unasked_and_proofs_on_request() {
    let gl = Rulebook::named("G3GL").text();
    let (table, one) = (harrop(&["admissible", "-"], &gl), harrop(&["admissible", "-", "--proof=m_andL"], &gl));
    assert!(table.status == 0 && table.out.contains("would need") && !table.out.contains("becomes"), "{}", table.out);
    assert!(one.out.contains("Inversion of `m_andL`") && !one.out.contains("would need"), "{}", one.out);
}

#[test]
fn the_appendix_compiles_whatever_the_names_and_the_answers() {
    let odd =
        "rule ж_1 {\n --- $%`#\n α ⇒ α }\nrule l' { Γ, α ⇒ C --- Γ, α & β ⇒ C }\ncalculus a_b = ж_1 + l'\nuse a_b + Lw";
    for text in [Rulebook::named("G3GL").text(), Rulebook::named("Linear").text(), "use LK".into(), odd.into()] {
        let run = harrop(&["admissible", "-", "--format", "latex"], &text);
        let project = folder(&[("appendix.tex", run.out.as_bytes())]);
        let mut tex = Command::new("pdflatex");
        let log = run_command(
            tex.args(["-halt-on-error", "-interaction=nonstopmode", "appendix"]).current_dir(project.path()),
            b"",
        );
        assert!(run.status == 0 && log.status == 0 && !log.out.contains("Overfull \\hbox"), "{}{}", run.err, log.out);
    }
}

#[test]
fn elimination_writes_the_file_and_a_refusal_changes_nothing() {
    let refused = "use CK + T_a\r\ntheorem t: □p ⇒ p by LBox from id\r\n";
    let project =
        folder(&[("cut.hrp", example("cut").replace('\n', "\r\n").as_bytes()), ("no.hrp", refused.as_bytes())]);
    let read = |name: &str| std::fs::read_to_string(project.path().join(name)).unwrap();
    let done = harrop_in(project.path(), &["eliminate", "cut.hrp", "detour", "--write", "--format", "json"]).json();
    assert_eq!([&done["outcome"], &done["theorem"], &done["text"]], ["eliminated", "detour", &read("cut.hrp")]);
    assert!(read("cut.hrp").ends_with("r ∨ p {\r\n  ROr2\r\n  id\r\n}\r\n"), "{}", read("cut.hrp"));

    let run = harrop_in(project.path(), &["eliminate", "no.hrp", "t", "--write", "--format", "json"]);
    assert_eq!((run.status, &run.json()["outcome"], &run.json()["text"]), (1, &json!("refused"), &Value::Null));
    assert_eq!(read("no.hrp"), refused);
    assert_eq!(harrop_in(project.path(), &["eliminate", "no.hrp", "u"]).status, 2);
}

fn server(text: &str) -> Client {
    let mut client = Client::start(HARROP, json!({ "capabilities": {} }));
    client.open(URI, text);
    client.diagnostics(URI, 1);
    client
}

fn command_at(client: &mut Client, text: &str, part: &str, title: &str) -> Value {
    let position = at(URI, text, part)["position"].take();
    let params = json!({ "textDocument": { "uri": URI }, "range": { "start": position, "end": position }, "context": { "diagnostics": [] } });
    let actions = client.request("textDocument/codeAction", params);
    let is_it = |action: &&Value| action["title"].as_str().unwrap().starts_with(title);
    actions.as_array().unwrap().iter().find(is_it).unwrap_or_else(|| panic!("{actions}"))["command"].clone()
}

#[test]
fn a_calculus_has_a_lens_whose_command_any_client_can_run() {
    let text = example("cut");
    let mut client = server(&text);
    let lenses = client.request("textDocument/codeLens", json!({ "textDocument": { "uri": URI } }));
    let commands: Vec<&Value> = lenses.as_array().unwrap().iter().map(|lens| &lens["command"]).collect();
    assert_eq!(commands.iter().filter(|it| it["command"] == "harrop.admissible").count(), 2);
    client.request("workspace/executeCommand", commands[1].clone());
    let message = client.wait(|message| message["method"] == "window/showMessage")["params"]["message"].take();
    assert!(
        message.as_str().unwrap().starts_with("S5: identity holds, weakening holds, contraction is open, cut fails at"),
        "{message}"
    );

    let mut params = command_at(&mut client, &text, "S4 =", "Prove or refute")["arguments"][0].take();
    params["drawings"] = true.into();
    let case = &client.request("harrop/admissible", params)["cut"]["arguments"][0]["groups"][0]["cases"][0];
    assert!(!case["drawing"].as_array().unwrap().is_empty() && !case["after"].as_array().unwrap().is_empty());
    let id = client.send("harrop/admissible", at(URI, &text, "detour"));
    assert_eq!(client.response(id)["error"]["code"], -32803);
}

#[test]
fn an_edit_is_checked_while_a_calculus_is_studied_and_ends_that() {
    let text = Rulebook::named("G4i").text();
    let mut client = server(&text);
    let id = client.send("harrop/admissible", at(URI, &text, "use "));
    let start = json!({ "line": 0, "character": 0 });
    client.change(URI, 2, json!({ "start": start, "end": start }), "theorem t: ⊤ by ?\n");
    assert!(client.diagnostics(URI, 2).iter().any(|it| it["code"] == "hole"));
    assert_eq!(client.response(id)["error"]["code"], -32801);
}

#[test]
fn the_actions_on_a_cut_send_their_edits() {
    let text = example("cut");
    let mut client = server(&text);
    for (title, start) in [("Reduce", "{\n  cut with p ∨ r\n"), ("Eliminate", "{\n  ROr2\n")] {
        let command = command_at(&mut client, &text, "cut with", title);
        client.request("workspace/executeCommand", command);
        let edit = client.wait(|message| message["method"] == "workspace/applyEdit")["params"]["edit"].take();
        let result = edited(&text, &edit["changes"][URI]);
        assert!(result.split_once("⇒ r ∨ p ").unwrap().1.starts_with(start), "{result}");
    }
}
