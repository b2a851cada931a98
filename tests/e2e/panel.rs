//! The requests behind the goal panel, the lenses, and the settings that keep an editor quiet.

use crate::HARROP;
use crate::protocol::{URI, codes};
use harrop_tests::client::{Client, at, edited, range_of};
use harrop_tests::{example, workloads};
use serde_json::{Value, json};

fn editor(text: &str, options: Value) -> Client {
    let completion = json!({ "completionItem": { "snippetSupport": true } });
    let features = json!({ "codeLens": {}, "completion": completion, "codeAction": { "disabledSupport": true } });
    let capabilities = json!({ "textDocument": features, "window": { "showDocument": { "support": true } } });
    let mut client = Client::start(HARROP, json!({ "capabilities": capabilities, "initializationOptions": options }));
    client.open(URI, text);
    client
}

fn with(mut place: Value, further: Value) -> Value {
    place.as_object_mut().unwrap().extend(further.as_object().unwrap().clone());
    place
}

fn error_of(client: &mut Client, method: &str, params: Value) -> Value {
    let id = client.send(method, params);
    client.response(id)["error"].take()
}

fn selection_by(client: &mut Client, command: &Value) -> Value {
    client.request("workspace/executeCommand", command.clone());
    client.wait(|message| message["method"] == "window/showDocument")["params"]["selection"].take()
}

#[test]
fn a_goal_lists_its_conclusions_beside_its_whole_right_side() {
    for (statement, right, conclusions) in [
        ("a ⇒ b, c ∨ a", json!("b, c ∨ a"), json!(["b", "c ∨ a"])),
        ("a", json!("a"), json!(["a"])),
        ("a ⇒", json!(null), json!([])),
    ] {
        let text = format!("use LK\ntheorem t: {statement} {{ ? }}");
        let found = editor(&text, json!({})).request("harrop/goals", at(URI, &text, "t:"));
        for goal in [&found["goals"][0], &found["open"][0]] {
            assert_eq!((&goal["right"], &goal["conclusions"]), (&right, &conclusions));
        }
    }
}

#[test]
fn a_click_becomes_an_edit_and_a_selection() {
    let text = "// 𝒰\r\ntheorem t: 𝒰 ∨ b ⇒ c { ? }\r\n";
    let (mut client, place) = (editor(text, json!({})), at(URI, text, "t:"));
    let found = client.request("harrop/goals", place.clone());
    assert_eq!(found["state"], json!({ "kind": "open", "summary": "1 hole", "range": null }));
    assert_eq!((&found["goals"][0]["id"], &found["open"][0]["range"]), (&json!(0), &range_of(text, "?")));
    let place = with(place, json!({ "version": 1, "goal": 0 }));
    let steps = client.request("harrop/steps", with(place.clone(), json!({ "formula": { "left": 0 } })));
    assert_eq!(steps["steps"][0], json!({ "text": "LOr", "asks": [], "goals": ["𝒰 ⇒ c", "b ⇒ c"] }));

    let cut = |formula| with(place.clone(), json!({ "step": "cut", "with": [{ "letter": "p", "formula": formula }] }));
    assert_eq!(error_of(&mut client, "harrop/step", cut("𝒰 ∧"))["code"], -32803);
    let taken = client.request("harrop/step", cut("𝒰"));
    let new = edited(text, &taken["edits"]);
    assert!(new.ends_with("{\r\n  cut with 𝒰\r\n  { ? }\r\n  { ? }\r\n}\r\n"), "{new}");
    assert_eq!(taken["selection"], range_of(&new, "?"));

    client.change(URI, 2, Value::Null, &new);
    assert_eq!(error_of(&mut client, "harrop/step", cut("b"))["code"], -32801);
    let hole = client.request("harrop/hole", with(at(URI, &new, "?"), json!({ "direction": "next" })));
    assert_eq!(hole["start"], json!({ "line": 4, "character": 4 }));
    for wrong in [json!({ "direction": "up" }), json!({})] {
        assert_eq!(error_of(&mut client, "harrop/hole", with(at(URI, &new, "?"), wrong))["code"], -32602);
    }
}

#[test]
fn an_action_selects_its_hole_and_a_refusal_its_culprit() {
    let text = format!("{}\nlemma l: a → a {{ ? }}", example("classical"));
    let mut client = editor(&text, json!({}));
    let apply = client.request("textDocument/codeAction", at(URI, &text, "? }"))[0].take();
    let new = edited(&text, &apply["edit"]["changes"][URI]);
    assert_eq!(selection_by(&mut client, &apply["command"]), range_of(&new, "?"));

    let actions = client.request("textDocument/codeAction", at(URI, &text, "dummett:"));
    assert!(actions[0]["title"].as_str().unwrap().ends_with("uses the non-constructive rule linearity"), "{actions}");
    assert!(actions[0]["disabled"].is_null() && actions[1]["disabled"].is_object());
    let step = range_of(&text, "linearity with p := a, q := b");
    assert_eq!(selection_by(&mut client, &actions[0]["command"]), step);
    assert!(client.unread("window/showMessage")[0].to_string().contains("That rule is"));
    assert_eq!(client.request("harrop/extraction", at(URI, &text, "ROr2"))["refusal"]["range"], step);
}

#[test]
fn a_lens_is_resolved_to_the_disjunct_or_the_cause() {
    let text = example("tour");
    let mut client = editor(&text, json!({}));
    let lenses = client.request("textDocument/codeLens", at(URI, &text, "swap"));
    assert!(lenses[1]["command"].is_null() && lenses[3]["command"].is_null());
    let [swap, pick] = [1, 3].map(|at| client.request("codeLens/resolve", lenses[at].clone())["command"].take());
    assert_eq!(swap["title"], "no extraction: the hypothesis p ∨ q is neither a Harrop formula nor an implication");
    assert_eq!(selection_by(&mut client, &swap)["start"], range_of(&text, "p ∨ q ⇒ q")["start"]);
    assert_eq!((&pick["title"], &pick["command"]), (&json!("extract the disjunct: b"), &json!("harrop.extract")));
    let why = client.request("harrop/extraction", at(URI, &text, "cut with"))["result"].take();
    assert_eq!((&why["goal"], &why["chain"][2]["range"]), (&json!("b"), &range_of(&text, "LImp")));

    client.change(URI, 2, Value::Null, "");
    assert_eq!(client.request("codeLens/resolve", lenses[3].clone())["command"]["command"], "");
    let junk = json!({ "range": lenses[3]["range"], "data": [1] });
    assert_eq!(client.request("codeLens/resolve", junk)["command"]["command"], "");
}

#[test]
fn only_so_many_lenses_wait_to_be_resolved() {
    let text: String = (0..230).map(|n| format!("lemma l{n}: a ∨ ⊤ {{ ROr2; RTop }}\n")).collect();
    let lenses = editor(&text, json!({})).request("textDocument/codeLens", at(URI, &text, "l0"));
    let count = |field: &str| lenses.as_array().unwrap().iter().filter(|lens| !lens[field].is_null()).count();
    assert_eq!((count("data"), count("command")), (230, 260));
}

#[test]
fn an_extraction_that_nobody_asked_for_gives_way_to_an_edit() {
    let text = workloads::circuit(3000, 5).0;
    let (mut client, place) = (editor(&text, json!({})), at(URI, &text, "output"));
    client.diagnostics(URI, 1);
    let id = client.send("harrop/extraction", place.clone());
    client.open("untitled:other", "lemma l: ⊤ by ?");
    let is_next = |message: &Value| message["id"] == id || message["params"]["uri"] == "untitled:other";
    assert!(client.wait(is_next)["id"].is_null());
    assert!(client.response(id)["result"]["result"]["chain"].is_array());

    let id = client.send("harrop/extraction", place);
    client.change(URI, 2, Value::Null, "");
    assert_eq!(client.response(id)["error"]["code"], -32801);
}

#[test]
fn labels_can_be_hints_and_then_the_library_has_no_problems() {
    let text = example("tour");
    let severities = |found: Vec<Value>| found.iter().map(|it| it["severity"].as_u64().unwrap()).collect::<Vec<_>>();
    let mut client = editor(&text, json!({}));
    let first = client.diagnostics(URI, 1);
    assert_eq!(codes(&first), ["constructive", "not-constructive", "no-constructive-calculus", "verdict"]);
    assert_eq!(severities(first), [3, 2, 3, 3]);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "harrop": { "labels": "hint" } } }));
    assert_eq!(severities(client.diagnostics(URI, 1)), [4, 2, 4, 4]);

    let library = severities(editor(harrop_analysis::LIBRARY_SOURCE, json!({ "labels": "hint" })).diagnostics(URI, 1));
    assert!(library.len() > 50 && library.iter().all(|&severity| severity == 4), "{library:?}");
}

#[test]
fn snippets_come_to_a_client_that_takes_them() {
    let (text, place) = ("lemma l: ⊤ by ?\nthe ", json!({ "line": 1, "character": 3 }));
    let items = |client: &mut Client, position: &Value| {
        let place = json!({ "textDocument": { "uri": URI }, "position": position });
        client.request("textDocument/completion", place)["items"].take()
    };
    let mut client = editor(text, json!({}));
    let found = items(&mut client, &place);
    assert_eq!((found.as_array().unwrap().len(), &found[1]["insertTextFormat"]), (2, &json!(2)));
    assert!(found[1]["textEdit"]["newText"].as_str().unwrap().starts_with("theorem ${1:name}"));
    assert_eq!(items(&mut client, &range_of(text, "?")["end"])[0]["filterText"], "?RTop");
    let mut plain = crate::protocol::client();
    plain.open(URI, text);
    assert_eq!(items(&mut plain, &place).as_array().unwrap().len(), 1);
}

#[test]
fn a_dead_end_names_its_goal_and_the_step_to_take_back() {
    let text = "theorem t: a ⇒ a ∧ (b ∨ a) { RAnd; ?; ROr1; ? }";
    let mut client = editor(text, json!({}));
    let found = client.request("harrop/goals", at(URI, text, "?"));
    let [dead_end] = &found["deadEnds"].as_array().unwrap()[..] else { panic!("{found}") };
    assert_eq!((&dead_end["goal"], &dead_end["blamed"]), (&json!(1), &range_of(text, "ROr1")));
    assert!(dead_end["reason"].as_str().unwrap().contains("`ROr1`") && found["countermodel"].is_null());
    let marked = found["tree"].as_array().unwrap().iter().filter(|node| node["blamed"] == true);
    assert_eq!(marked.map(|node| &node["rule"]).collect::<Vec<_>>(), ["ROr1"]);
    let taken = client.request("harrop/back", with(at(URI, text, "ROr1"), json!({ "version": 1 })));
    assert_eq!(edited(text, &taken["edits"]), "theorem t: a ⇒ a ∧ (b ∨ a) { RAnd; ?; ? }");
}

#[test]
fn a_refused_export_says_why() {
    let text = "lemma open: a ⇒ a by ?\nlemma user: a ⇒ a by open\nrule broken { --- ⇒ a ∧ }\ncalculus C = LJ + none";
    let mut client = editor(text, json!({}));
    for (name, format, cause) in [
        ("open", "json", "is not complete; on line 1: "),
        ("user", "svg", "it rests on `open`"),
        ("C =", "svg", "has an error; on line 4: "),
    ] {
        let error = error_of(&mut client, "harrop/export", with(at(URI, text, name), json!({ "format": format })));
        assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
    }
}

#[test]
fn formatting_touches_only_what_it_changes() {
    let format = |text: &str, options| {
        let request = json!({ "textDocument": { "uri": URI }, "options": { "tabSize": 2, "insertSpaces": true } });
        editor(text, options).request("textDocument/formatting", request)
    };
    let text = "\n// 𝒰  \r\nrule r{ a=>a\r\n---\r\n□^ 2 a=>a}\r\n\r\n\r\nlemma   t:a=>a{?}";
    let edits = format(text, json!({ "spelling": "unicode" }));
    assert_eq!(edited(text, &edits), harrop_analysis::format(text, Some(harrop_analysis::Spelling::Unicode)).unwrap());
    let mut written = edits.as_array().unwrap().iter().map(|edit| edit["newText"].as_str().unwrap());
    assert!(written.all(|text| !text.contains(['?', 'a'])), "{edits}");
    let long = "lemma   t:a⇒a{?}\n".repeat(2000);
    let edits = format(&long, json!({}));
    assert_eq!((edits.as_array().unwrap().len(), edited(&long, &edits)), (1, "lemma t: a ⇒ a { ? }\n".repeat(2000)));
}
