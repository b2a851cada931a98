//! The connectives that mean only what a file's rules say.

use crate::checking::refused;
use crate::readings::verdict;
use harrop_analysis::prove::{Answer, Problem};
use harrop_analysis::symbols::{abbreviations, expand_abbreviations};
use harrop_analysis::{Control, Spelling, Workspace, features, format};
use harrop_tests::replay::replay;
use harrop_tests::{accepted, certificate, errors, example, extracted};
use serde_json::json;

const ALL: &str = "axiom all: ○■◆△▽p ⇒ (p ⊗ p) ⊕ p ⊸ p ⥽ p ≺ p\nuse LJ + all\n";

fn answer(header: &str, sequent: &str) -> Answer {
    Problem::read_after(&accepted(header), sequent, None).ok().unwrap().solve(&Control::default())
}

#[test]
fn each_binds_at_its_level_and_is_no_other() {
    for (a, b) in [
        ("○a ⊗ b ⊕ c ⊸ d", "(((○a) ⊗ b) ⊕ c) ⊸ d"),
        ("a ⊗ b ∧ c ⊗ d", "a ⊗ (b ∧ (c ⊗ d))"),
        ("a ⊕ b ∨ c", "a ⊕ (b ∨ c)"),
        ("a ⥽ b → c ≺ d ⊸ a", "a ⥽ (b → (c ≺ (d ⊸ a)))"),
        ("○^2 ■◆△▽a", "()()[*]<*><^><v>a"),
        ("a ⊗ b ⊕ c ⊸ a ⥽ b ≺ c", "a*b(+)c-o a-<b<<c"),
    ] {
        accepted(&format!("{ALL}theorem t: {a} ⇒ {b} by id"));
    }
    let distinct = ["○a", "■a", "◆a", "△a", "▽a", "a ⊗ a", "a ⊕ a", "a ⊸ a", "a ⥽ a", "a ≺ a", "a → a"];
    for (at, pattern) in distinct.iter().enumerate() {
        let other = distinct[(at + 1) % distinct.len()];
        refused("no-match", &format!("{ALL}theorem t: {pattern} ⇒ {other} by id"));
        refused("no-match", &format!("{ALL}lemma l: {pattern} ⇒ {pattern} by id\ntheorem t: {other} ⇒ {other} by l"));
    }
}

#[test]
fn each_has_an_ascii_spelling_and_an_abbreviation_and_takes_no_name() {
    let ascii = format(ALL, Some(Spelling::Ascii)).unwrap();
    assert_eq!(ascii.lines().next(), Some("axiom all: ()[*]<*><^><v>p => (p * p) (+) p -o p -< p << p"));
    assert_eq!(format(&ascii, Some(Spelling::Unicode)).unwrap(), ALL);
    assert!("○■◆△▽⊗⊕⊸⥽≺".chars().all(|symbol| abbreviations().any(|it| it.1 == symbol.to_string())));
    assert_eq!(expand_abbreviations(r"\circle a \otimes b \lolli c"), "○a ⊗ b ⊸ c");
    accepted("rule r { o|-o ---o|-o }\ntheorem otimes: v, o, prec, circle |-o by id");
    assert!(errors(&Workspace::check_text("theorem t: -old ⇒ p by ?"))[0].message.contains("`¬`"));
}

#[test]
fn the_manual_has_the_spellings_of_each() {
    let page = std::fs::read_to_string(harrop_tests::root().join("docs/language.md")).unwrap();
    for spare in harrop_grammar::spares::SPARES {
        let parts = [format!("`{}`", spare.unicode), format!("`{}`", spare.ascii), format!("`\\{}`", spare.words[0])];
        assert!(page.lines().any(|row| parts.iter().all(|part| row.contains(part))), "{parts:?}");
    }
}

#[test]
fn goals_keep_the_authors_spelling_and_bracket_mixed_connectives() {
    for (written, shown) in
        [("a ⊗ b ∧ c ⊸ a ⊸ ○b → c", "a ⊗ (b ∧ c) ⊸ a ⊸ (○b → c)"), ("()(a*b)-o c", "()(a * b) -o c")]
    {
        let text = format!("{ALL}theorem t: {written} by ?");
        let found = features::goals(&Workspace::check_text(&text), text.len() as u32 - 1, &Control::default()).unwrap();
        assert_eq!(found.goals.unwrap()[0].right.as_deref(), Some(shown));
    }
}

#[test]
fn one_that_no_rule_mentions_is_an_error() {
    for symbol in ["○", "■", "◆", "△", "▽", "b ⊗", "b ⊕", "b ⊸", "b ⥽", "b ≺"] {
        refused("language", &format!("use CK\ntheorem t: {symbol} a ⇒ ⊤ by RTop"));
    }
    let text = "axiom one: ○⊤\nuse LJ + one\ntheorem t: ○⊤ { cut with a * a; ?; one }";
    let error = errors(&Workspace::check_text(text)).remove(0);
    assert!(error.code == "language" && error.span.of(text) == "*" && error.fixes.is_empty(), "{error:?}");
}

#[test]
fn a_prefix_before_a_context_takes_its_own_formulas() {
    let rule = ("my_two", "Γ, Σ ⇒ p; ○Γ, ■□Σ ⇒ ○p");
    let header = "rule my_two { Γ, Σ ⇒ p --- ○Γ, ■□Σ ⇒ ○p }\nuse LJ + my_two\n";
    let module = accepted(&format!("{header}theorem t: ○a, ■□b, c ⇒ ○(a ∧ b) {{ my_two; RAnd; id; id }}"));
    assert!(replay(&certificate(&module, "t"), &[rule]).is_ok());
    for hypothesis in ["■b", "□■b", "□b", "b"] {
        refused("no-match", &format!("{header}theorem t: ○a, {hypothesis} ⇒ ○b {{ my_two; id }}"));
    }
}

#[test]
fn a_prefix_is_read_opaque_or_in_the_ways_of_the_modalities() {
    for (rules, way) in [
        ("rule r { Γ ⇒ p --- ○Γ ⇒ ○p }\nrule s { --- ○p ⇒ ○○p }", "opaque"),
        ("rule r { ○Γ ⇒ p --- ○Γ ⇒ ○p }\nrule s { Γ, p ⇒ Δ --- Γ, ○p ⇒ Δ }", "open"),
        ("axiom r: p → ○p\naxiom s: ○(p ∨ q) → ○p ∨ ○q", "open"),
        ("rule r { Γ, p ⇒ q --- Γ, ○p ⇒ ○q }\naxiom s: ○(p ∨ q) → ○p ∨ ○q", "never"),
    ] {
        let report = verdict(&format!("{rules}\nuse LJ + r + s"));
        assert_eq!(json!(report.reading)["○"], way, "{}", report.reason);
    }
    // With `Γ` empty this gives `○p` from nothing, so it is not safe merely because `○` is never forced.
    assert_eq!(verdict("rule r { --- ○Γ ⇒ ○p ∨ ○¬p }\nuse LJ + r").unsafe_rules, ["r"]);
    assert_eq!(verdict("axiom r: p ⊕ q → p ∨ q\naxiom s: p → p ⊕ q\nuse LJ + r + s").unsafe_rules, ["r"]);
    let labels = accepted(ALL).rules();
    assert!(labels[0].label == "not-constructive" && labels[0].reason.contains("in none of the paper's classes"));
}

#[test]
fn a_hypothesis_serves_as_its_reading_allows() {
    let arrow =
        "rule strict { p ⇒ q --- Γ ⇒ p ⥽ q }\naxiom chain: (p ⥽ q) ∧ (q ⥽ r) → p ⥽ r\nuse LJ + strict + chain\n";
    let open = "rule r { ○Γ ⇒ p --- ○Γ ⇒ ○p }\nrule s { Γ, p ⇒ Δ --- Γ, ○p ⇒ Δ }\nuse LJ + r + s\n";
    for (header, sequent, goal) in
        [(arrow, "a ⥽ b, b ⥽ (c ∨ d) ⇒ c ∨ (a ⥽ (c ∨ d))", "a ⥽ c ∨ d"), (open, "○(a ∧ (a → b)) ⇒ c ∨ ○b", "○b")]
    {
        let text = format!("{header}theorem t: {sequent} {{ cut with ({goal}) ∨ c; {{ ROr1; auto }}; auto }}");
        assert_eq!(extracted(&accepted(&text), "t").unwrap().0.goal, goal);
    }
    let refusal = extracted(&accepted(&format!("{open}theorem t: ○(a ∨ b) ⇒ b ∨ a by auto")), "t").err().unwrap();
    assert!(refusal.contains("the hypothesis `○(a ∨ b)`"), "{refusal}");
}

#[test]
fn search_splits_contexts_and_claims_nothing_that_it_cannot_know() {
    let linear = example("linear");
    for sequent in [
        "a ⊗ b ⊸ b ⊗ a",
        "a ⊗ a ⊸ a ⊗ a",
        "(a ⊗ b) ⊗ c ⊸ a ⊗ c ⊗ b",
        "(a ⊗ b ⊸ c) ⊸ a ⊸ b ⊸ c",
        "a, a, a, a ⊸ b, a ⊸ b ⇒ b ⊗ a ⊗ b",
        "!(a ⊸ b) ⊸ !a ⊸ !b",
    ] {
        let Answer::Proved(text) = answer(&linear, sequent) else { panic!("{sequent} is provable") };
        accepted(&text);
    }
    let infix = "rule r { Γ ⇒ p --- Γ ⇒ p ⊗ p }\nuse CK + r\n";
    for sequent in ["a ⊗ a ⇒ a", "a ∨ ¬a"] {
        assert!(matches!(answer(infix, sequent), Answer::Unknown), "{sequent}");
    }
    let hole = Workspace::check_text(&format!("{infix}theorem t: a ⊗ a ⇒ a by ?"));
    assert!(features::dead_ends(&hole, &Control::default()).unwrap().is_empty());
}

/// The calculi between them give every row of the plan its turn, and each sequent is refuted once `⊗ 1` is gone.
#[test]
fn a_connective_that_search_does_not_know_is_unknown_to_every_method() {
    let split = "rule split { Γ ⇒ p; Σ ⇒ q --- Γ, Σ ⇒ p ∧ q }\n";
    for calculus in ["LJ", "G3ip + cut", "LJ + split", "PLL", "CS4", "IK", "LK"] {
        let header = |axiom: &str| format!("{split}axiom new: {axiom}\nuse {calculus} + new\n");
        for (axiom, sequent) in [("p ⊗ 1 ⇒ p ⊗ 1", "a ⊗ 1 ⇒ b"), ("p ⊗ 1 ⇒ p ⊗ 1", "a ⇒ b"), ("p ⇒ p ⊗ 1", "a ⊗ 1 ⇒ b")]
        {
            let known = answer(&header(&axiom.replace(" ⊗ 1", "")), &sequent.replace(" ⊗ 1", ""));
            assert!(matches!(known, Answer::Unprovable(Some(_))), "{calculus}");

            let file = accepted(&header(axiom));
            let (problem, control) = (Problem::read_after(&file, sequent, None).ok().unwrap(), Control::default());
            assert!(matches!(problem.solve(&control), Answer::Unknown), "{sequent} in {calculus}");
            // The opening and the first turn.
            let mut reports = 0;
            let in_turns = problem.solve_until_cancelled(&control, &mut |_| {
                reports += 1;
                (reports == 2).then(|| control.cancel.set());
            });
            assert!(matches!(in_turns, Answer::Unknown) && reports == 2, "{sequent} in {calculus}");

            let from_facts = format!("{}rule r {{ h: ⇒ c --- {sequent} }} by auto", header(axiom));
            let codes: Vec<&str> = errors(&Workspace::check_text(&from_facts)).iter().map(|it| it.code).collect();
            assert_eq!(codes, ["not-found"], "{sequent} in {calculus}");
        }
    }
}
