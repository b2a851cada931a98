//! Extraction from proofs whose lines cannot be written as they are in the place of the result.

use harrop_analysis::Workspace;
use harrop_tests::{accepted, errors, extracted};

/// A lemma whose only way to the antecedent `a ∧ e → a` leads through `formula`.
fn inner(formula: &str) -> String {
    format!(
        "lemma inner: (a ∧ e → a) → b ∨ c ⇒ c ∨ b {{
          LImp
          {{ RImp; cut with a ∧ ({formula} → {formula}); {{ RAnd; {{ LAnd1; id }}; RImp; id }}
            LAnd1 on a ∧ ({formula} → {formula}); id }}
          {{ LOr; {{ ROr2; id }}; ROr1; id }}
        }}\n"
    )
}

const USER: &str = "theorem t: (a ∧ e → a) → b ∨ c ⇒ c ∨ b by inner";

/// The goal and the new file.
#[track_caller]
fn result(text: &str) -> (String, String) {
    let module = accepted(text);
    assert!(module.calculi().last().is_none_or(|calculus| calculus.visser_harrop == Some(true)));
    let (found, new) = extracted(&module, "t").unwrap();
    (found.goal, new)
}

#[test]
fn a_modality_that_the_language_lacks_is_erased() {
    for (formula, calculus) in [("□a", "LJ"), ("◇□(a ∨ ◇x)", "LJ"), ("□◇a", "CKBox"), ("□◇a", "BLL")]
    {
        assert_eq!(result(&format!("use CK\n{}use {calculus}\n{USER}", inner(formula))).0, "a ∧ e → a");
    }
    let (goal, new) = result(
        "use CK\nlemma same: □x → □x { RImp; id }\nlemma needs: (□x → □x) → (a → a) ∧ ⊤ by auto
         use LJ\ntheorem t: b ∨ (a → a) ∧ ⊤ { have x: (a → a) ∧ ⊤ by mp from needs, same; cut with (a → a) ∧ ⊤; x; auto }",
    );
    assert!(goal == "(a → a) ∧ ⊤" && new.contains("lemma same_copy: ⇒ x → x"), "{new}");
}

#[test]
fn an_atom_that_a_def_hides_is_replaced_or_named() {
    for def in ["def z(x) := ¬x", "def z := ¬z"] {
        assert_eq!(result(&format!("{}{def}\n{USER}", inner("z"))).0, "a ∧ e → a");
    }
    let (goal, new) = result("def either := z ∨ y\ndef z := ⊤\ntheorem t: ⊥ ⇒ either { ROr1; LBot }");
    assert!(goal == "z_atom" && new.contains("def z_atom := z\n\ndef z := ⊤"), "{new}");
}

/// It gives `T_a`, but not to a short search.
const REFL: &str = "rule refl { Γ ⇒ □(⊥ ∨ ⊥ ∨ ⊥ ∨ ⊥ ∨ p) --- Γ, Σ ⇒ p }\nuse CKBox + refl
theorem t: □a ⇒ b ∨ a { refl; KBox; ROr2; ROr2; ROr2; ROr2; ROr2; id }\n";

const REFLEXIVE: &str = "rule first { h: Γ ⇒ p --- Γ ⇒ ⊥ ∨ ⊥ ∨ p } by { ROr2; ROr2; h }
theorem reflexive: □p → p { RImp; refl; KBox; ROr2; ROr2; first; id }";

#[test]
fn what_is_derived_further_down_is_copied() {
    let (goal, new) = result(&format!("{REFL}{REFLEXIVE}"));
    assert!(goal == "a" && new.contains("rule first_copy") && new.contains("lemma reflexive_copy"), "{new}");

    let left_rules = "use id + LBot + RTop + Lw + Rw + cut + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + LImp + RImp
        theorem t: a ∧ b ⇒ c ∨ a ∧ a { cut with a; LAnd1; id; ROr2; RAnd; id; id }
        rule merge { h: Γ, p, p ⇒ Δ --- Γ, p ⇒ Δ } by { cut with p; id; h }";
    assert_eq!(result(left_rules).0, "a ∧ a");
}

#[test]
fn a_step_says_that_it_sees_nothing_below() {
    let text = format!(
        "{REFL}lemma l: □a → b ∨ a {{ RImp; t }}\ntheorem v: (□a → b) ∨ (□a → a) by visser from l\n{REFLEXIVE}"
    );
    assert!(errors(&Workspace::check_text(&text))[0].message.ends_with("only what stands above a step counts"));
}

#[test]
fn a_rule_that_a_fact_hides_gets_a_second_name() {
    use harrop_analysis::actions::{Mode, extract};
    let text = "rule both { Γ ⇒ p --- Γ ⇒ ¬¬p ∧ p }\nuse LJ + both
        lemma l: p ∨ ¬¬q ⇒ (¬¬p ∧ p) ∨ ¬¬q { LOr; { ROr1; both; id }; ROr2; id }
        theorem t: ⊤ {
          have both: ⊤ by RTop
          have x: a ⇒ (¬¬a ∧ a) ∨ ¬¬b { cut with a ∨ ¬¬b; { ROr1; id }; l }
          both
        }";
    let at = text.find("x: a").unwrap() as u32;
    let found = extract(&accepted(text), at, Mode::Replace, &Default::default(), &Default::default()).unwrap();
    assert!(found.goal == "¬¬a ∧ a" && found.declaration.contains("rule both_copy"), "{}", found.declaration);
    accepted(&harrop_analysis::apply(text, &found.edits));
}
