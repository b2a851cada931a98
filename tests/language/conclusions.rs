//! Calculi with several formulas on the right: steps, the borders with other calculi, labels, and what editors show.

use crate::checking::refused;
use crate::clicking::{offered, taken, texts};
use harrop_analysis::actions::Part;
use harrop_analysis::{Control, Fix, Workspace, apply, features};
use harrop_tests::{accepted, certificate, cursor, errors};
use serde_json::json;

/// Classical linear logic, whose rules split both sides.
pub const SPLITTING: &str = "rule my_id { --- p ⇒ p }
rule my_left { Γ, p, q ⇒ Δ --- Γ, p ⊗ q ⇒ Δ }
rule my_right { Γ ⇒ p, Δ; Σ ⇒ q, Θ --- Γ, Σ ⇒ p ⊗ q, Δ, Θ }
rule my_cases { Γ, p ⇒ Δ; Σ, q ⇒ Θ --- Γ, Σ, p ⊕ q ⇒ Δ, Θ }
rule my_both { Γ ⇒ p, q, Δ --- Γ ⇒ p ⊕ q, Δ }
use my_id + my_left + my_right + my_cases + my_both\n";

const G3CP: &str = "use LK_id + LBot + G3_LAnd + LK_RAnd + LOr + LK_ROr + LK_LImp + LK_RImp\n";
const MIXED: &str = "use LJ + LK_ROr + LK_Rw + LK_Rc\n";

fn message(text: &str) -> String {
    errors(&Workspace::check_text(text)).remove(0).message
}

#[test]
fn steps_work_backward_and_forward_on_either_side() {
    for proof in [
        "⇒ a ∨ b, c ∨ ⊤ { LK_ROr on c ∨ ⊤; LK_RTop }",
        "a ∧ b ⇒ a ∧ b, c ∧ d { LK_RAnd on a ∧ b; G3_LAnd on a ∧ b; LK_id; G3_LAnd; LK_id }",
        "a ∨ b ⇒ a ∨ b { LK_Rc on a ∨ b; LK_ROr; LK_Rw on ⇒ a ∨ b; LOr on a ∨ b ⇒; LK_id; LK_id }",
        "a ⇒ c, b ∨ a { have x: a ⇒ a, b by LK_id; LK_ROr from x }",
        "a, a → b ⇒ c, b by LK_LImp from LK_id, LK_id",
        "a ∨ b ⇒ b, a { LK_cut with a ∨ b; LK_id; LOr; LK_id; LK_id }",
        "⊥ ⇒ a, b by LBot",
    ] {
        accepted(&format!("use LK\ntheorem t: {proof}"));
    }
    refused("no-match", "use LK\ntheorem t: a ⇒ b, c by LK_id");
    refused("no-match", "use LK\ntheorem t: a ⇒ b, c { have x: a ⇒ a, b by LK_id; x }");
    refused("no-match", "use LK\ntheorem t: a ⇒ b ∨ c { have x: a ⇒ a, b by LK_id; LK_ROr from x }");
    refused("no-match", "use LK\ntheorem t: a ∨ b ⇒ a { LOr on ⇒ a ∨ b; ? }");
    refused("no-match", "use Maehara\ntheorem t: ⇒ a, ¬a { Maehara_RImp; LK_id }");
    assert!(message("use LK\ntheorem t: a ⇒ b, c { LK_ROr; ? }").contains("of the form `p ∨ q` on the right"));
    assert!(message("use LK\ntheorem t: a → a { RImp; ? }").contains("write `LK_RImp`"));
}

#[test]
fn weakening_and_contraction_on_the_right_are_silent_just_where_the_calculus_has_them() {
    let weakened = "theorem t: a ⇒ b, a { have x: a ⇒ a by LK_id; x }";
    let contracted = "theorem t: a ⇒ a { have x: a ⇒ a, a by LK_id; x }";
    for (text, rule) in [(weakened, "LK_Rw"), (contracted, "LK_Rc")] {
        accepted(&format!("use LK_id + {rule}\n{text}"));
        refused("no-match", &format!("use LK_id + {}\n{text}", if rule == "LK_Rw" { "LK_Rc" } else { "LK_Rw" }));
    }
    let derived = "rule two { Γ ⇒ Δ --- Γ ⇒ p, p, Δ }\nuse LK_id + two + LK_Rc
rule thin { h: Γ ⇒ Δ --- Γ ⇒ p, Δ } by { LK_Rc on p; two; h }\n";
    accepted(&format!("{derived}{weakened}"));
    accepted("use LK\nrule r { h: Γ ⇒ Δ, Δ --- Γ ⇒ Δ, Θ } by h");
    refused("no-match", &format!("{G3CP}rule r {{ h: Γ ⇒ Δ --- Γ ⇒ Δ, Θ }} by h"));
}

#[test]
fn a_context_on_the_right_may_have_prefixes_or_be_on_the_left_too() {
    let rules = "rule K { Γ, p ⇒ Δ --- □Γ, ◇p ⇒ ◇Δ }\nrule S5 { □Γ ⇒ p, □Δ --- □Γ ⇒ □p, □Δ }
rule flip { Γ ⇒ Δ --- Δ ⇒ Γ }\n";
    accepted(&format!("{rules}use LK + K\ntheorem t: ◇(a ∨ b) ⇒ ◇a, c, ◇b {{ K; LOr; LK_id; LK_id }}"));
    accepted(&format!("{rules}use LK + K\nrule r {{ h: p ⇒ q, Δ --- ◇p ⇒ ◇q, ◇Δ }} by {{ K; h }}"));
    accepted(&format!("{rules}use LK + S5\ntheorem t: ⇒ □¬□a, □a {{ S5 on □¬□a; LK_RImp; LK_id }}"));
    accepted(&format!("{rules}use LK + flip\ntheorem t: a, b ⇒ ⊥ {{ flip; show ⊥ ⇒ a, b; LBot }}"));
    refused("no-match", &format!("{rules}use LK + K\ntheorem t: ◇a ⇒ a, ◇b {{ K; LK_id }}"));
    accepted("rule r { Γ ⇒ Δ --- ◇Γ, ¬Δ ⇒ }\nuse LK + r\ntheorem t: ◇a, ¬a ⇒ { r; LK_id }");
    refused("context", "rule r { --- Γ ⇒ p, Δ → p }");
}

#[test]
fn each_quick_fix_of_an_ambiguous_step_takes_one_of_its_ways() {
    for (text, count) in [
        ("use LK\ntheorem t: a ∨ b ⇒ a ∨ b, c ∨ d { LK_ROr }".to_string(), 2),
        (format!("{SPLITTING}theorem t: a ⇒ b ⊗ c, a {{ my_right }}"), 4),
    ] {
        let fixes = errors(&Workspace::check_text(&text)).remove(0).fixes;
        let mut goals: Vec<String> = Vec::new();
        for fix in fixes {
            let Fix::Edit { edit, .. } = fix else { panic!("{fix:?}") };
            let error = errors(&Workspace::check_text(&apply(&text, &[edit]))).remove(0);
            assert!(error.code == "unsolved" && !goals.contains(&error.message), "{error:?}");
            goals.push(error.message);
        }
        assert_eq!(goals.len(), count);
    }
}

#[test]
fn elsewhere_two_formulas_are_an_error_that_names_the_cause() {
    for text in [
        "theorem t: a ⇒ a, b by id",
        "theorem t: a ⇒ a { have x: a ⇒ a, b by ?; id }",
        "rule r { h: Γ ⇒ p, Δ --- Γ ⇒ Δ, p } by h",
        "rule r { h: Γ ⇒ ◇Δ --- Γ ⇒ ◇Δ } by h",
        "rule r { h: Γ ⇒ Γ --- Γ ⇒ Γ } by h",
        "rule unused { Γ ⇒ p, q --- Γ ⇒ p ∨ q }\ntheorem t: a ⇒ a, b by id",
    ] {
        refused("multiple-conclusions", text);
        assert!(message(text).contains("no rule of `LJ` has several formulas there"), "{text}");
    }
    refused("not-in-calculus", "theorem t: a ⇒ a by LK_id");
}

#[test]
fn a_delta_of_one_formula_never_takes_two() {
    let inherits = "rule r { h: Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ } by LAnd from h\n";
    for text in [
        format!("{MIXED}theorem t: a ∧ b ⇒ a, c {{ LAnd; id }}"),
        format!("{MIXED}theorem t: a ∧ b ⇒ a, c {{ have x: a, b ⇒ a, c by id; LAnd from x }}"),
        format!("{MIXED}rule r {{ h: Γ, p, q ⇒ r, Δ --- Γ, p ∧ q ⇒ r, Δ }} by LAnd from h"),
        format!("{MIXED}{inherits}theorem t: a ∧ b ⇒ a, c {{ r; id }}"),
        format!("rule r {{ --- Γ, ⊥ ⇒ Δ }} by LBot\n{MIXED}theorem t: ⊥ ⇒ a, b by r"),
    ] {
        refused("multiple-conclusions", &text);
        assert!(message(&text).contains("derived for a `Δ` of at most one formula"), "{text}");
    }
    accepted(&format!("{MIXED}{inherits}theorem t: a ∧ b ⇒ a, c {{ show a; r; id }}"));
    accepted(&format!(
        "{MIXED}rule r {{ h: Γ, p ⇒ Δ --- Γ, p ∧ q ⇒ Δ }} by {{ LAnd1; h }}
theorem t: a ∧ b ⇒ a, c {{ r; id }}"
    ));
}

#[test]
fn a_contraction_that_was_derived_for_one_formula_is_silent_beside_one_alone() {
    let header = "use G3ip + cut\nrule merge { h: Γ, p, p ⇒ Δ --- Γ, p ⇒ Δ } by { cut with p; id; h }
use G3ip + cut + LK_ROr\n";
    accepted(&format!("{header}rule r {{ h: Γ, p, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ }} by {{ G3_LAnd; h }}"));
    let text = format!("{header}theorem t: ⊥ ⇒ a, b {{ have x: ⊥, ⊥ ⇒ a, b by LBot; x }}");
    refused("not-in-calculus", &text);
    assert!(message(&text).contains("needs `Lc` beside several formulas on the right"));
}

#[test]
fn what_was_proved_with_two_cannot_be_cited_where_there_is_room_for_one() {
    let forget = "rule forget { Γ, ⊥ ⇒ Δ --- Γ, ⊥ ⇒ Θ }\nuse LJ + forget + LK_ROr\n";
    let hidden = "{ have x: ⊥ ⇒ a, b by LBot; forget from x }";
    for (declaration, citation) in [
        ("theorem two: ⊥ ⇒ a, b by LBot", "forget from two"),
        (&format!("theorem two: ⊥ ⇒ c {hidden}"), "two"),
        (&format!("theorem first: ⊥ ⇒ c {hidden}\ntheorem two: ⊥ ⇒ c by first"), "two"),
        ("rule two { --- Γ, ⊥ ⇒ p } by { have x: Γ, ⊥ ⇒ Γ by LBot; forget from x }", "two"),
    ] {
        let text = format!("{forget}{declaration}\ntheorem t: ⊥ ⇒ a by {citation}");
        accepted(&text);
        refused("multiple-conclusions", &text.replace("theorem t:", "use LJ + forget\ntheorem t:"));
    }
    let narrow = accepted(
        "use LK\nrule r { h: Γ, p ⇒ Δ --- Γ, p ∨ p ⇒ Δ } by { LOr; h; h }\nuse LJ
theorem t: a ∨ a ⇒ a { r; id }",
    );
    assert_eq!(certificate(&narrow, "t")["format"], 1);
}

#[test]
fn proofs_beside_a_wide_rule_that_they_do_not_use_stay_single() {
    let text = "use LJ + LK_RImp + LK_ROr + LK_Rw
rule r { h: Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ } by LAnd from h
rule s { --- Γ, p ∧ ¬p ⇒ Δ } by auto
theorem t: a ∧ b → c ∨ a by auto
use LJ
theorem u: a ∧ ¬a ⇒ b ∧ (a ∧ b → c ∨ a) { RAnd; { r; LNot; id }; t }
theorem v: a ∧ ¬a ⇒ b by s";
    assert_eq!(certificate(&accepted(text), "u")["format"], 1);
}

#[test]
fn a_certificate_is_in_format_2_only_if_it_has_to_be() {
    let module = accepted(
        "use LK\ntheorem one: ⊥ ⇒ a by LBot\ntheorem two: ⊥ ⇒ a, b by LBot
theorem none: ⊥ ⇒ by LBot\ntheorem by_rule: a ⇒ a by LK_id\ntheorem empty: ⊥ ⇒ a { LK_Rw from none }",
    );
    let last = |name| {
        let whole = certificate(&module, name);
        json!([whole["format"], whole["rules"][0]["conclusion"]["right"], whole["steps"][0]["right"]])
    };
    assert_eq!([last("one"), last("none")], [json!([1, "Δ", "a"]), json!([1, "Δ", null])]);
    assert_eq!([last("two"), last("empty")], [json!([2, ["Δ"], ["a", "b"]]), json!([2, ["Δ"], []])]);
    assert_eq!(last("by_rule"), json!([2, ["p", "Δ"], ["a"]]));
}

#[test]
fn goals_list_their_conclusions_and_each_can_be_clicked() {
    let marked = "use LK\ndef f(x, y) := x ∧ y\ntheorem t: a ∨ b ⇒ f(a, c), a ∨ b, b ∨ c by $0?";
    let (text, offset) = cursor(marked);
    let panel = features::panel(&Workspace::check_text(&text), offset, &Control::default()).unwrap();
    assert_eq!(panel.conclusions, [["f(a, c)", "a ∨ b", "b ∨ c"]]);
    assert_eq!(panel.open[0].goal.right.as_deref(), Some("f(a, c), a ∨ b, b ∨ c"));
    assert_eq!(texts(marked, Part::Right(0)), ["LK_RAnd", "LK_Rw on f(a, c)", "LK_Rc on f(a, c)", "LK_cut"]);
    assert_eq!(texts(marked, Part::Right(1))[..2], ["LK_id", "LK_ROr on a ∨ b"]);
    assert_eq!(offered(marked, Some(Part::Right(2)))[0].goals, ["a ∨ b ⇒ b, c, f(a, c), a ∨ b"]);
    assert!(taken(marked, None, "LK_ROr on b ∨ c", &[]).unwrap().ends_with("LK_ROr on b ∨ c\n  $0?\n}"));
    let splits = texts(&format!("{SPLITTING}theorem t: a ⇒ b ⊗ c, a by $0?"), Part::Right(0));
    assert_eq!(splits.len(), 4, "{splits:?}");
}

#[test]
fn a_dead_end_is_found_among_several_conclusions() {
    let text = "use Maehara\ntheorem t: a ⇒ b → c, a { Maehara_RImp; ? }";
    let found = features::dead_ends(&Workspace::check_text(text), &Control::default()).unwrap();
    assert!(found[0].message.starts_with("dead end since `Maehara_RImp`"), "{found:?}");
}
