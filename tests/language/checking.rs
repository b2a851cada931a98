//! What the checker accepts, and what it refuses.

use harrop_analysis::{LIBRARY_SOURCE, Workspace};
use harrop_tests::{accepted, certificate, errors, files, replay::replay};

/// The text must have exactly one error, with this code.
#[track_caller]
pub fn refused(code: &str, text: &str) {
    let found = errors(&Workspace::check_text(text));
    assert_eq!(found.iter().map(|error| error.code).collect::<Vec<_>>(), [code], "{text}\n{found:#?}");
}

#[test]
fn the_library_and_the_examples_check() {
    accepted(LIBRARY_SOURCE);
    files("examples", "hrp").iter().for_each(|file| _ = accepted(&file.1));
}

#[test]
fn all_spellings_and_groupings_are_the_same_formula() {
    for (a, b) in [
        ("¬p", "~p"),
        ("¬p", "p -> false"),
        ("□p ∧ ◻p ∧ ☐p", "[]p /\\ ([]p & []p)"),
        ("◇p ∨ ◊p ∨ ⋄p", "<>p \\/ (<>p | <>p)"),
        ("p ⊃ q → ⊤", "p -> (q -> true)"),
        ("p ↔ q", "(p → q) ∧ (q → p)"),
        ("¬p ∧ q ∨ r → s <-> t", "((((¬p) ∧ q) ∨ r) → s) ↔ t"),
        ("□^3 p ∧ ◇^0 q", "□□□p ∧ q"),
        ("é₁' ∧ 𝒰", "e\u{301}₁′ ∧ 𝒰"),
    ] {
        for arrow in ["⇒", "=>", "⊢", "|-"] {
            accepted(&format!("use CK\ntheorem t: {a} {arrow} {b} by id"));
        }
    }
    refused("no-match", "theorem t: p ∧ q ∧ r ⇒ (p ∧ q) ∧ r by id");
    refused("syntax", "theorem t: p ↔ q ↔ r by ?");
}

#[test]
fn lines_go_on_where_the_language_says() {
    accepted(
        "calculus C =\n LJ\n + KBox +\n KDia\ntheorem t:\n p,\n q\n , r\n ⇒ (p\n)\n ∧\n q\n{\n have\u{A0}x:\n p\n ⇒ p\n by\n id\n RAnd\n with\n p\n :=\n p\n from\n x,\n id }",
    );
    accepted("rule r { a: Γ ⇒\n Γ\u{200B} ⇒ p\n ─── \n Γ ⇒ p } by { Rw from a }");
    accepted("theorem t: p ∨ p ⇒ p { LOr { id } { id } } lemma u: ⊥ ⇒\n{ LBot }; use CK; def x := ⊤");
    refused("syntax", "theorem t: p ⇒\n p by id");
}

#[test]
fn weakening_in_two_halves_acts_on_contexts_but_not_under_delta() {
    let halves = "rule W { Γ ⇒ q --- Γ, p ⇒ q }\nrule W0 { Γ ⇒ --- Γ, p ⇒ }\nuse id + Lc + RTop + W + W0
        rule more { h: Γ ⇒ q --- Γ, Σ ⇒ q } by h\nrule none { h: Γ ⇒ --- Γ, Σ, p ⇒ } by h\n";
    let module = accepted(&format!("{halves}theorem t: a, b, c ⇒ ⊤ {{ have x: a ⇒ ⊤ by RTop; more from x }}"));
    let steps = certificate(&module, "t");
    assert!(replay(&steps, &[("W", "Γ ⇒ q; Γ, p ⇒ q")]).is_ok(), "{steps}");
    let found = errors(&Workspace::check_text(&format!("{halves}rule any {{ h: Γ ⇒ Δ --- Γ, p ⇒ Δ }} by h")));
    assert!(found.len() == 1 && found[0].message.contains("with `Δ` on the right"), "{found:?}");
    refused("no-match", &format!("{halves}rule any {{ h: Γ ⇒ Δ --- Γ, p ⇒ Δ }} by W from h"));
    refused("no-match", "lemma same: p ⇒ p by id\nrule r { --- Γ, a ⇒ Δ } by Lw on a from same");
    refused("no-match", "lemma top: p ⇒ ⊤ by RTop\nrule r { --- Γ, Γ ⇒ ⊤ } by { show Γ ⇒ ⊤; Lc on Γ from top }");
}

#[test]
fn weakening_and_contraction_are_silent_and_still_in_the_certificate() {
    for text in [
        "theorem t: a, b, c ⇒ a { have x: a, a, b ⇒ a by id; x }",
        "theorem t: a, a → b ⇒ b { have x: a, a → b ⇒ a by id; have y: a → b, b ⇒ b by id; LImp from x, y }",
        "lemma both: p, q ⇒ p ∧ q by RAnd from id, id\ntheorem t: a, c ⇒ a ∧ a by both",
        "theorem t: a, b ⇒ a ∨ c { show a ⇒ a ∨ c; show a ∨ c; ROr1; id }",
    ] {
        let steps = certificate(&accepted(text), "t");
        assert!(replay(&steps, &[]).is_ok() && steps.to_string().contains("\"Lw\""), "{text}");
    }
    let linear = "calculus Linear = id + RAnd + LImp + RImp + cut\nuse Linear\n";
    accepted(&format!(
        "{linear}theorem t: a, a → b ⇒ b {{ have x: a ⇒ a by id; have y: a, b ⇒ b by id; LImp from x, y }}"
    ));
    refused("no-match", &format!("{linear}theorem t: a, b ⇒ a {{ have x: a ⇒ a by id; x }}"));
    refused("no-match", &format!("{linear}theorem t: a ⇒ a {{ have x: a, a ⇒ a by id; x }}"));
}

#[test]
fn rules_find_their_instance() {
    accepted("use CK\ntheorem t: □a, b, ◇c, □d ⇒ ◇(a ∧ c) { KDia; show a, c ⇒ a ∧ c; RAnd; id; id }");
    accepted("theorem t: a ∧ b, c ∧ d ⇒ c { LAnd1 on c ∧ d; id }");
    accepted("theorem t: a ∧ b, a ∧ b ⇒ a { LAnd1; id }");
    accepted("lemma k: p → q → p { RImp; RImp; id }\ntheorem t: b → a → c → a by mp from k, k");
    accepted(
        "rule mix { Γ ⇒ p; Σ, p ⇒ Δ --- Γ, Σ ⇒ Δ }\nuse id + mix\ntheorem t: a, b ⇒ a { have x: a ⇒ a by id; have y: b, a ⇒ a by id; mix from x, y }",
    );
    accepted("rule four { □Γ ⇒ p --- Σ, □Γ ⇒ □p }\nuse id + four\ntheorem t: b, □a ⇒ □□a { four; id }");
    refused("ambiguous", "theorem t: a ∧ b, c ∧ d ⇒ c { LAnd1; id }");
    refused("undetermined", "theorem t: a ⇒ a { cut; id; id }");
    refused(
        "ambiguous",
        "rule mix { Γ ⇒ p; Σ, p ⇒ Δ --- Γ, Σ ⇒ Δ }\nuse id + mix\ntheorem t: a ⇒ a { mix with a; id; id }",
    );
}

#[test]
fn false_proofs_are_refused() {
    for (code, text) in [
        ("no-match", "theorem t: p ⇒ q by id"),
        ("no-match", "theorem t: q { have x: q ⇒ q by id; x }"),
        ("no-match", "theorem t: a ⇒ a { have x: a by id; x }"),
        ("no-match", "theorem t: b ⇒ b { have x: a ⇒ a by id; x }"),
        ("no-match", "use CK\ntheorem t: p ⇒ □p { KBox; id }"),
        ("no-match", "use CK\ntheorem t: p ⇒ □p { have x: p ⇒ p by id; KBox from x }"),
        ("no-match", "use CK\ntheorem t: ◇p, ◇q ⇒ ◇(p ∧ q) { have x: p, q ⇒ p ∧ q by auto; KDia from x }"),
        ("no-match", "theorem t: p ⇒ q { show q ⇒ q; id }"),
        ("no-match", "lemma same: p ⇒ p by id\ntheorem t: a ⇒ b by same"),
        ("no-match", "lemma k: p → p { RImp; id }\ntheorem t: a by mp from k, k"),
        ("no-match", "rule r { h: ⇒ p --- ⇒ q } by h"),
        ("no-match", "rule r { h: Γ ⇒ p --- ⇒ p } by h"),
        ("no-match", "rule r { h: Γ ⇒ Δ --- Γ ⇒ } by h"),
        ("no-match", "use CK\nrule r { h: Γ ⇒ p --- Γ ⇒ □p } by { KBox; h }"),
        ("no-match", "rule r { --- Γ ⇒ Δ } by id"),
        ("context", "rule r { h: Γ ⇒ p --- ⇒ p } by { cut with Γ; ?; h }"),
        ("context", "theorem t: Γ, p ⇒ p by id"),
        ("unknown-name", "theorem t: p by t"),
        ("unknown-name", "theorem t: p by u\ntheorem u: p by t"),
        ("unknown-name", "theorem t: p { have x: p by x; x }"),
        ("unknown-name", "theorem t: ⊤ ∧ ⊤ { RAnd { have x: ⊤ by RTop; x } { x } }"),
        ("unsolved", "theorem t: p ∧ ⊤ { }"),
        ("unsolved", "theorem t: ⊤ ∧ ⊤ by RAnd"),
        ("no-goal", "theorem t: ⊤ ∧ ⊤ { RAnd { RTop; RTop } RTop }"),
        ("not-in-calculus", "axiom lem: p ∨ ¬p\ntheorem t: a ∨ ¬a by lem"),
        (
            "not-in-calculus",
            "axiom lem: p ∨ ¬p\nuse LJ + lem\nlemma l: a ∨ ¬a by lem\nlemma m: b ∨ ¬b by l\nuse LJ\ntheorem t: a ∨ ¬a by m",
        ),
        ("not-in-calculus", "use CK\ntheorem t: □p ⇒ p { LBox; id }"),
        ("not-in-calculus", "axiom T_a: p\nuse CS4\ntheorem t: q by T_a"),
        ("language", "theorem t: □p ⇒ □p by id"),
        ("language", "use CKBox\ntheorem t: p ⇒ p { cut with ◇p; ?; id }"),
        ("multiple-conclusions", "theorem t: p ⇒ p, q by id"),
        ("duplicate", "theorem t: ⊤ by RTop\naxiom t: ⊤"),
        ("family", "use CK + den_a(99999999999999999999)"),
        ("family", "use CK + 4_a(2, 1)"),
    ] {
        refused(code, text);
    }
}

#[test]
fn a_theorem_travels_to_any_calculus_with_what_it_rests_on() {
    accepted(
        "axiom lem: p ∨ ¬p\nuse CK + lem\nlemma l: p ⇒ p ∨ q { have unused: p ∨ ¬p by lem; ROr1; id }\nuse id + ROr1\ntheorem t: a ⇒ a ∨ a by l",
    );
    accepted("use CK + den_a(1)\nlemma l: □□p → □p by den_a(1)\nuse IK + den_a( 1 )\ntheorem t: □□⊤ → □⊤ by l");
}

#[test]
fn a_hole_makes_its_users_incomplete() {
    let found =
        Workspace::check_text("lemma a: p by ?\nlemma b: q by a\nlemma c: r by b\nlemma d: ⊤ by RTop").diagnostics();
    assert_eq!(found.iter().map(|found| found.code).collect::<Vec<_>>(), ["hole", "incomplete", "incomplete"]);
    assert!(found.iter().all(|found| found.is_failure()));
}

#[test]
fn defs_expand_without_capture_and_shadowing_is_local() {
    accepted("def c := x ∧ x\ndef f(x, y) := x → c ∨ y\ntheorem t: f(y, a) ⇒ y → x ∧ x ∨ a by id");
    accepted("rule id { --- Γ ⇒ ⊤ }\nuse LJ + id\ntheorem t: a ⇒ ⊤ ∧ a { RAnd; id; std.id }");
    accepted("theorem t: ⊤ { have cut: ⊤ by RTop; cut }\ntheorem u: ⊤ by cut with ⊤ from t, t");
    refused("arguments", "def f(x) := x\ntheorem t: f ⇒ ⊤ by RTop");
}

#[test]
fn derived_rules_weaken_and_contract_whole_contexts() {
    let text = "rule twice { h: Γ, Γ, Σ ⇒ Δ --- Θ, Γ, Σ ⇒ Δ } by { Lw on Θ; Lc on Γ; h }
theorem t: a, b, c ⇒ a ∧ b { have x: a, b, a, b ⇒ a ∧ b by auto; twice from x }";
    replay(&certificate(&accepted(text), "t"), &[]).unwrap();
}

#[test]
fn one_mistake_gives_one_error_and_the_rest_is_still_checked() {
    let sound = "theorem a: p ∨ q ⇒ q ∨ p {\n  have x: p ⇒ (q ∨ p) { ROr2; id }\n  LOr\n  { x }\n  { ROr1; id }\n}\ntheorem b: r ∨ r ⇒ r ∨ r by a\ntheorem c: ⊤ by nope\n";
    for (old, new) in [
        ("LOr", "Lor"),
        ("LOr", "LOr on"),
        ("LOr", "LOr # $"),
        ("LOr", "LOr }"),
        ("ROr2", "ROr3"),
        ("(q ∨ p)", "(q ∨ p"),
        ("(q ∨ p)", "q ∨ p)"),
        ("(q ∨ p)", "(q ∨ )"),
        ("(q ∨ p)", "(q \\vee p \\wedge p)"),
        ("have x:", "have x"),
        ("theorem a", "theorm a"),
        ("a: p", "a p"),
        ("⇒ q ∨ p {", "⇒ q ∨ p"),
        ("id }\n}", "id }\n"),
        ("id }\n}", "id }\n}}"),
        ("{ x }", "{ x"),
        ("{ x }", "{ \"x }"),
        ("theorem b", "use CKK\ntheorem b"),
        ("theorem b", "use CK +\ntheorem b"),
        ("theorem b", "def r := ∧\ntheorem b"),
    ] {
        let text = sound.replacen(old, new, 1);
        let found = errors(&Workspace::check_text(&text));
        assert!(found.len() == 2 && found[1].span.of(&text) == "nope", "{text}\n{found:#?}");
    }
}

#[test]
fn a_theorem_keeps_track_of_its_rules_in_a_large_calculus() {
    let axioms: String = (0..200).map(|n| format!("axiom a{n}: ¬^{} ⊥\n", 2 * n + 1)).collect();
    let sum: String = (0..200).map(|n| format!(" + a{n}")).collect();
    let lemmas = "lemma near: ¬^121 ⊥ by a60\nlemma far: ¬^381 ⊥ by a190\n\
                  lemma both: ¬^121 ⊥ ∧ ¬^381 ⊥ by RAnd from near, far";
    for (rules, missing) in [("a60 + a190", None), ("a60", Some("`a190`")), ("a190", Some("`a60`"))] {
        let text = format!("{axioms}use LJ{sum}\n{lemmas}\nuse LJ + {rules}\nlemma t: ¬^121 ⊥ ∧ ¬^381 ⊥ by both");
        let errors = harrop_tests::errors(&harrop_analysis::Workspace::check_text(&text));
        assert_eq!(errors.first().and_then(|error| error.message.split([' ', ',']).nth(3)), missing, "{errors:?}");
    }
}
