//! Quantifiers on the command line, and at its limits.

use crate::limits::{capped, refused};
use crate::{folder, harrop, harrop_in, marks};
use harrop_tests::workloads;
use serde_json::json;

#[test]
fn the_json_of_an_extraction_lists_the_witnesses() {
    let found = harrop(&["extract", "examples/arithmetic.hrp", "hundred", "--format", "json"], "").json();
    assert_eq!(found["goal"], "100 = 7 · 14 + 2 ∧ Less(2, 7)");
    assert_eq!(found["witnesses"], json!([{ "variable": "q", "term": "14" }, { "variable": "r", "term": "2" }]));
}

#[test]
fn the_json_of_a_countermodel_has_domains_and_terms() {
    let model = |sequent, calculus| {
        harrop(&["prove", sequent, "--in", calculus, "--format", "json"], "").json()["countermodel"].take()
    };
    let growing = model("¬∀x P(x) ⇒ ∃x ¬P(x)", "IQC");
    assert_eq!(
        growing["worlds"][0],
        json!({ "atoms": [], "fallible": false, "above": [1], "sees": [], "domain": ["d0"] })
    );
    assert_eq!(
        (&growing["worlds"][1]["domain"], &growing["worlds"][1]["atoms"]),
        (&json!(["d0", "d1"]), &json!(["P(d0)"]))
    );
    assert_eq!(growing["terms"], json!({}));
    let merging = model("c = f(c) ∨ c ≠ f(c)", "IQC + Equality");
    assert_eq!(merging["worlds"][1]["atoms"], json!(["d0 = d1"]));
    assert_eq!(Vec::from_iter(merging["terms"].as_object().unwrap().keys()), ["c", "f(d0)", "f(d1)"]);
    let plain = model("p ∨ ¬p", "LJ");
    assert!(plain.get("terms").is_none() && plain["worlds"][0].get("domain").is_none(), "{plain}");
}

#[test]
fn a_search_that_finds_nothing_says_why() {
    let run = harrop(&["prove", "∀x (x = 0 ∨ x ≠ 0)", "--in", "HA", "--timeout", "0.2"], "");
    assert!(
        run.status == 1 && run.out.starts_with("unknown") && run.out.contains("`HA` has no finite models"),
        "{}",
        run.out
    );
}

#[test]
fn the_propositional_tools_say_what_they_do_not_cover() {
    let study = harrop(&["admissible", "-"], "use IQC - cut");
    assert!(study.out.contains("not covered") && !study.out.contains("holds"), "{}", study.out);
    let run = harrop(&["eliminate", "examples/quantifiers.hrp", "walk"], "");
    assert!(run.status == 1 && run.err.contains("does not cover terms"), "{}", run.err);
}

#[test]
fn a_submission_may_rename_bound_variables_and_change_nothing_else() {
    let sheet =
        |header: &str, statement: &str, proof: &str| format!("{header}use IQC\ntheorem t: {statement} {proof}\n");
    let (statement, proof) = ("∀x P(x) ⇒ ∃x P(f(x))", "{ LAll with f(c); REx with c; id }");
    let files = [
        ("sheet.hrp", sheet("", statement, "by ?")),
        ("class/a.hrp", sheet("", statement, proof)),
        ("class/b.hrp", sheet("", "∀y P(y) ⇒ ∃z P(f(z))", proof)),
        ("class/c.hrp", sheet("", "∀x P(x) ⇒ ∃x P(f(c))", proof)),
        ("class/d.hrp", sheet("symbol f(x)\n", statement, proof)),
        ("class/e.hrp", sheet("", statement, "{ LAll with c; REx with c; id }")),
    ];
    let project = folder(&files.each_ref().map(|(name, text)| (*name, text.as_bytes())));
    let run = harrop_in(project.path(), &["grade", "sheet.hrp", "class", "--format", "json"]);
    let is_proved: Vec<bool> = marks(&run).iter().map(|row| row.ends_with(": p")).collect();
    assert_eq!(is_proved, [true, true, false, false, false], "{:?}", marks(&run));
}

#[test]
fn deep_terms_and_many_quantifiers_work() {
    let deep = format!("{}c{}", "f(".repeat(100_000), ")".repeat(100_000));
    let binders = String::from_iter((0..1000).map(|at| format!("∀x{at} ")));
    for text in [
        format!("use IQC\ntheorem t: ∀x P(x) ⇒ ∃y P(y) {{ LAll with {deep}; REx with {deep}; id }}"),
        format!("use IQC\ntheorem t: {binders}R(x0, x999) ⇒ ∃y ⊤ {{ LAll with c; REx with c; RTop }}"),
        format!("use HA\ntheorem t: ∃y y = {} {{ REx with {0}; Refl }}", ["n"; 50_000].join(" + ").replace('n', "0")),
        "use HA\ntheorem t: ∃y y = 100000 { REx with 100000; Refl }".into(),
    ] {
        for command in ["check -", "fmt -", "extract - t", "export - t --format json"] {
            let run = capped(command, &text);
            assert_eq!(run.status, 0, "{command}, {text:.80}: {:.300}{:.300}", run.out, run.err);
        }
    }
}

#[test]
fn what_is_too_large_is_refused() {
    refused("check -", "use HA\ntheorem t: 99999999999999999999 = 0 by auto", "at most");
    refused("check -", "use HA\ntheorem t: 1000 · 1000 · 1000 = 0 by auto", "no proof");
    refused("extract - t", &workloads::halving("1000 · 1000 · 1000"), "too large");
    let doubled = |text: String, at: usize| text + &format!("def d{at}(x) := d{}(g(x, x))\n", at - 1);
    let defs = (1..=60).fold("use IQC\ndef d0(x) := P(x)\n".into(), doubled);
    refused("export - t --format json", &format!("{defs}theorem t: ∀x d60(x) ⇒ d60(c) {{ LAll with c; id }}"), "limit");
}

#[test]
fn a_tree_keeps_the_weakening_that_an_eigenvariable_needs() {
    for (hypothesis, is_kept) in [("P(a)", true), ("P(b)", false)] {
        let text =
            format!("use HA; theorem t: {hypothesis} ⇒ ∀x x = x {{ have 1: ∀x x = x {{ RAll with a; Refl }}; 1 }}");
        assert_eq!(harrop(&["export", "-", "t", "--format", "svg"], &text).out.contains(">Lw<"), is_kept);
    }
}
