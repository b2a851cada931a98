//! The side condition `atomic`.

use crate::checking::refused;
use harrop_analysis::actions::{self, Aim};
use harrop_analysis::prove::Answer;
use harrop_analysis::{Control, Workspace};
use harrop_tests::replay::replay;
use harrop_tests::{accepted, answer, certificate, errors, extracted};
use serde_json::json;

const G3: &str = "rule Ax { --- Γ, P ⇒ P } atomic P\ncalculus G3 = LJ - id + Ax\nuse G3\n";
const AX: (&str, &str) = ("Ax", "Γ, P ⇒ P atomic P");

#[test]
fn the_letter_takes_atoms_and_nothing_else() {
    accepted(&format!("{G3}def b := a\ntheorem t: b, c ∧ d ⇒ a by Ax"));
    for formula in ["a ∧ b", "¬a", "⊥", "⊤", "both"] {
        refused("atomic", &format!("{G3}def both := a ∧ b\ntheorem t: {formula} ⇒ {formula} by Ax"));
    }
    refused("atomic", &format!("{G3}axiom one: 1\nuse G3 + one\ntheorem t: 1 ⇒ 1 by Ax"));
    let lem = "axiom lem: p ∨ ¬p atomic p\nuse LJ + lem\n";
    accepted(&format!("{lem}theorem t: a ∨ ¬a by lem"));
    refused("atomic", &format!("{lem}theorem t: ¬a ∨ ¬¬a by lem"));
    refused("atomic", &format!("{lem}theorem t: (¬a ∨ ¬¬a) ∨ b by ROr1 from lem"));
    let cut = "rule Cut { Γ ⇒ p; Γ, p ⇒ Δ --- Γ ⇒ Δ } atomic p\nuse LJ - cut + Cut\n";
    accepted(&format!("{cut}theorem t: a ⇒ a {{ Cut with a; id; id }}"));
    refused("atomic", &format!("{cut}theorem t: ¬a ⇒ ¬a {{ Cut with ¬a; id; id }}"));
}

#[test]
fn it_names_letters_of_its_rule() {
    accepted("rule r { --- p, q ⇒ p ∧ q } atomic p, q");
    for letters in ["r", "Γ", "p ∧ q", "p, x"] {
        refused("atomic", &format!("rule r {{ --- Γ, p, q ⇒ p ∧ q }} atomic {letters}"));
    }
}

#[test]
fn a_theorem_under_such_a_rule_is_cited_only_at_atoms() {
    let lemma = format!("{G3}lemma l: a ⇒ a by Ax\n");
    accepted(&format!("{lemma}theorem t: b ⇒ b by l\ntheorem u: c ⇒ c ∨ d by ROr1 from t"));
    refused("atomic", &format!("{lemma}theorem t: ¬b ⇒ ¬b by l"));
    refused("atomic", &format!("{lemma}theorem t: ¬b ⇒ ¬b ∨ c by ROr1 from l"));
    refused("atomic", &format!("{lemma}use G3 + id\ntheorem t: ¬b ⇒ ¬b by l"));
    let elsewhere = format!("{G3}lemma l: a ⇒ ⊤ by RTop\nuse LJ\nlemma m: b ⇒ ⊤ by l\nlemma free: b ⇒ b by id\n");
    accepted(&format!("{elsewhere}theorem t: ¬b ⇒ ¬b by free"));
    refused("atomic", &format!("{elsewhere}theorem t: ¬b ⇒ ⊤ by m"));
}

#[test]
fn a_derived_rule_declares_the_letters_that_it_passes_on() {
    for proof in ["{ ROr1; Ax }", "auto"] {
        let rule = |conditions: &str| format!("{G3}rule r {{ --- Γ, p ⇒ p ∨ q }} {conditions} by {proof}\n");
        accepted(&format!("{}theorem t: a ⇒ a ∨ ¬b by r", rule("atomic p")));
        refused("atomic", &format!("{}theorem t: ¬a ⇒ ¬a ∨ b by r", rule("atomic p")));
        for conditions in ["", "atomic q"] {
            let error = errors(&Workspace::check_text(&rule(conditions))).remove(0);
            assert!(error.message.contains("`atomic") && error.code != "unprovable", "{error:?}");
        }
    }
    accepted(&format!("{G3}rule r {{ h: Γ ⇒ p --- Γ ⇒ p }} by {{ cut with x → x; {{ RImp; Ax }}; h }}"));
    refused("atomic", &format!("{G3}lemma l: a ⇒ a by Ax\nrule r {{ --- Γ, p ⇒ p }} by l"));
}

#[test]
fn a_weakening_with_it_is_not_silent() {
    let header = "rule Init { --- p ⇒ p }\nrule W { Γ ⇒ Δ --- Γ, p ⇒ Δ } atomic p\nuse Init + W\n";
    accepted(&format!("{header}theorem t: a, b ⇒ a {{ W on b; Init }}"));
    refused("no-match", &format!("{header}theorem t: a, b ⇒ a by Init"));
    refused("atomic", &format!("{header}theorem t: a, ¬b ⇒ a {{ W on ¬b; Init }}"));
    assert!(matches!(answer(&accepted(header), "a, b, c ⇒ a"), Answer::Proved(_)));
    assert!(matches!(answer(&accepted(header), "a, ¬b ⇒ a"), Answer::Unprovable(_)));
}

#[test]
fn its_certificate_has_a_format_of_its_own_which_the_second_checker_holds_to_it() {
    let module =
        accepted(&format!("{G3}lemma l: a ∧ b ⇒ a ∧ b by auto\ntheorem t: c ∧ d ⇒ c ∧ d by l\ntheorem u: ⊤ by RTop"));
    let whole = certificate(&module, "t");
    assert!(whole["format"] == 3 && replay(&whole, &[AX]).is_ok());
    assert_eq!(certificate(&module, "u")["format"], 1);
    assert!(replay(&whole, &[("Ax", "Γ, P ⇒ P")]).is_err());
    let forged = whole.to_string().replace('c', "¬c").replace("atomi¬c", "atomic").replace("¬con¬c", "conc");
    let forged: serde_json::Value = serde_json::from_str(&forged).unwrap();
    assert!(replay(&forged, &[AX]).unwrap_err().contains("is no instance"));
    let mut silent = whole.clone();
    silent["rules"].as_array_mut().unwrap().iter_mut().for_each(|rule| rule["atomic"] = json!([]));
    assert!(replay(&silent, &[AX]).is_err());
}

#[test]
fn clicks_and_extraction_keep_to_it() {
    let offered = |sequent: &str| {
        let text = format!("{G3}theorem t: {sequent} by ?");
        let aim = Aim { offset: text.len() as u32 - 1, goal: None };
        let steps = actions::steps(&Workspace::check_text(&text), aim, None, &Control::default()).unwrap();
        steps.iter().any(|step| step.text == "Ax")
    };
    assert!(offered("a ⇒ a") && !offered("a ∧ b ⇒ a ∧ b"));
    let text = format!("{G3}theorem t: a ∧ b ⇒ c ∨ a ∧ b {{ cut with a ∧ b ∨ c; {{ ROr1; auto }}; auto }}");
    let (found, new) = extracted(&accepted(&text), "t").unwrap();
    assert_eq!(found.goal, "a ∧ b", "{new}");
}

#[test]
fn an_edit_of_the_condition_is_seen_below() {
    let text = format!("{G3}lemma l: a ⇒ a by Ax\ntheorem t: ¬b ⇒ ¬b by l");
    let free = Workspace::check_text(&text.replace(" atomic P", ""));
    let bound = free.revise(&text, &Control::default());
    assert!(errors(&free).is_empty() && errors(&bound)[0].code == "atomic");
    assert_eq!(errors(&bound.revise(free.source(), &Control::default())), []);
}

#[test]
fn a_long_proof_is_read_again_when_its_rule_loses_the_condition() {
    let haves: String = (0..150).map(|at| format!("  have h{at}: p ⇒ p by Ax\n")).collect();
    let text = format!("{G3}rule r {{ --- Γ, p ⇒ p }} atomic p by {{\n{haves}  h0\n}}");
    let without = text.replace(" atomic p", "");
    let revised = accepted(&text).revise(&without, &Control::default());
    assert!(errors(&revised).len() == 150 && errors(&revised) == errors(&Workspace::check_text(&without)));
}
