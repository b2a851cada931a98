//! Holes that cannot be filled.

use harrop_analysis::actions::take_back;
use harrop_analysis::features::{dead_ends, goals, panel};
use harrop_analysis::{Cancel, Control, Workspace, apply};
use harrop_tests::cursor;

/// Each message as far as its model, with the step that it points to.
fn found(text: &str) -> Vec<(String, Option<&str>)> {
    let warnings = dead_ends(&Workspace::check_text(text), &Control::default()).unwrap();
    assert!(warnings.iter().all(|warning| warning.code == "dead-end" && warning.span.of(text) == "?"));
    let brief = |message: &str| message.split(": it fails at w0").next().unwrap().to_string();
    warnings.iter().map(|warning| (brief(&warning.message), warning.related.first().map(|it| it.0.of(text)))).collect()
}

#[test]
fn the_step_that_lost_the_goal_is_named() {
    let text = "theorem t: a ∨ b ⇒ c → b ∨ a {\r\n  RImp\r\n  ROr1\r\n  LOr\r\n  ?\r\n  ?\r\n}";
    let message =
        "dead end since `ROr1` on line 3, before which the goal was provable: `c, a ⇒ b` is not provable in `LJ`";
    assert_eq!(found(text), [(message.into(), Some("ROr1"))]);
    assert_eq!(found("use IK\ntheorem t: □a, ◇b ⇒ ◇a ∨ □b { ROr2; KBox; ? }")[0].1, Some("ROr2"));
    assert_eq!(found("theorem t: a, b ⇒ a ∧ a { show b ⇒ a ∧ a; RAnd; { ? }; ? }")[1].1, Some("show b ⇒ a ∧ a"));
    let long = format!("theorem t: a ⇒ b ∨ a {{ {0} ROr1; {0} ? }}", "cut with ⊤; RTop;".repeat(150));
    assert_eq!(found(&long)[0].1, Some("ROr1"));
}

#[test]
fn the_manuals_example_does_what_its_comments_say() {
    let page = std::fs::read_to_string(harrop_tests::root().join("docs/search.md")).unwrap();
    let example = page.split_once("```harrop fails=hole\n").unwrap().1.split_once("```").unwrap().0;
    let [(message, Some("ROr1"))] = &found(example)[..] else { panic!("{example}") };
    assert!(message.contains("the goal was provable: `a ⇒ b` is not provable"), "{message}");
}

#[test]
fn a_false_statement_is_blamed_itself() {
    assert_eq!(found("theorem t: p ∨ ¬p by ?"), [("dead end: `⇒ p ∨ ¬p` is not provable in `LJ`".into(), None)]);
    let [(message, None)] = &found("use CS4\ntheorem t: p → □p { RImp; ? }")[..] else { panic!() };
    assert!(message.starts_with("dead end from the start"), "{message}");
}

#[test]
fn a_goal_that_can_still_be_proved_is_left_alone() {
    for text in [
        "theorem t: a ∧ b ⇒ b ∧ a { RAnd; ?; ? }",
        "use IK\ntheorem t: ¬◇p ⇒ □¬p by ?",
        "rule r { h: Γ ⇒ p --- Γ ⇒ p ∨ q } by { ROr1; ? }",
        "axiom lem: p ∨ ¬p\nuse LJ + lem\ntheorem t: ¬¬a ⇒ a by ?",
        // Search knows nothing of a rule that is misspelt, or has two conclusions.
        "use LJ + lem\ntheorem t: a ∨ ¬a by ?",
        "rule two { Γ, p ⇒ q, Δ --- Γ ⇒ p → q, Δ }\nuse LJ + two\ntheorem t: a ∨ ¬a by ?",
    ] {
        assert_eq!(found(text), [], "{text}");
    }
}

#[test]
fn premises_and_unproved_haves_are_granted() {
    let rule = found("rule r { h: Γ ⇒ p --- Γ ⇒ p ∨ q } by { ROr2; ? }");
    assert!(rule[0].0.ends_with("from the facts in scope") && rule[0].1 == Some("ROr2"), "{rule:?}");
    let have = found("theorem t: a ∨ b { have h: a by ?; ROr1; ? }");
    assert_eq!(have, [("dead end: `⇒ a` is not provable in `LJ`".into(), None)]);
}

#[test]
fn the_goals_at_such_a_hole_come_with_its_model() {
    let model = |marked: &str| {
        let (text, offset) = cursor(marked);
        goals(&Workspace::check_text(&text), offset, &Control::default()).unwrap().countermodel
    };
    assert_eq!(model("theorem t: a ⇒ b ∨ a { ROr1; $0? }").unwrap().text, ["w0 forces a"]);
    assert!(model("theorem t: a ⇒ b ∨ a { ROr2; $0? }").is_none());
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let cancel = Cancel::default();
    cancel.set();
    assert_eq!(dead_ends(&Workspace::check_text("theorem t: a by ?"), &Control::new(&cancel, false)), None);
}

#[test]
fn the_panel_ties_each_model_to_its_goal_and_its_step() {
    let near = |marked: &str| -> Vec<(String, Option<String>)> {
        let (text, offset) = cursor(marked);
        let found = panel(&Workspace::check_text(&text), offset, &Control::default()).unwrap().dead_ends;
        found.into_iter().map(|it| (it.sequent, it.blamed.map(|span| span.of(&text).into()))).collect()
    };
    let blamed = |sequent: &str, step: &str| (sequent.to_string(), Some(step.to_string()));
    assert_eq!(near("theorem t: a ⇒ a ∧ (b ∨ a) { RAnd; $0?; ROr1; ? }"), [blamed("a ⇒ b", "ROr1")]);
    assert_eq!(near("theorem $0t: a ⇒ b ∨ a { ROr1; auto }"), [blamed("a ⇒ b", "ROr1")]);
    let both = near("theorem t: a ⇒ (b ∨ a) ∧ (a ∨ c) { RAnd; ROr1; ?; ROr2; $0? }");
    assert_eq!(both, [blamed("a ⇒ c", "ROr2"), blamed("a ⇒ b", "ROr1")]);
    assert_eq!(near("theorem t: a → b { RImp; $0? }"), [("a ⇒ b".into(), None)]);
    assert_eq!(near("theorem t: a ⇒ a ∨ b { ROr1; $0? }"), []);
}

#[test]
fn a_step_is_taken_back_with_what_was_built_on_it_and_nothing_else() {
    let back = |proof: &str| {
        let header = "theorem t: a ⇒ (b ∧ a ∨ a) ∧ a ";
        let (text, offset) = cursor(&format!("{header}{proof}"));
        let taken = take_back(&Workspace::check_text(&text), offset, &Control::default())?;
        let after = apply(&text, &[taken.edit]);
        assert_eq!(taken.focus.of(&after), "?");
        Ok::<_, String>(after[header.len()..].to_string())
    };
    for (before, after) in [
        ("{ RAnd; $0ROr1; RAnd; ?; id; id }", "{ RAnd; ?; id }"),
        ("{ RAnd; $0ROr1; RAnd; { auto }; { id }; id }", "{ RAnd; ?; id }"),
        (
            "{\n  RAnd\n  {\n    $0ROr1 // left\n    RAnd\n    { ? }\n    { id }\n  }\n  { id }\n}",
            "{\n  RAnd\n  {\n    ? // left\n  }\n  { id }\n}",
        ),
        ("{\n  RAnd\n  $0ROr1\n  have h: a ⇒ a by id\n  ?\n  h\n}", "{\n  RAnd\n  have h: a ⇒ a by id\n  ?\n  h\n}"),
        ("{ $0RAnd; tyop; id }", "{ ? }"),
        ("by $0RAnd", "by ?"),
    ] {
        assert_eq!(back(before).as_deref(), Ok(after), "{before}");
    }
    assert!(back("{ RAnd; ?; id } $0").unwrap_err().starts_with("there is no step here"));
}
