//! Eigenvariables, capture and symbols. Each error names the variable, and the formula that has it.

use super::refused;
use harrop_analysis::Workspace;
use harrop_tests::formula::Sequent;
use harrop_tests::homework::Homework;
use harrop_tests::{accepted, errors};

fn theorem(statement_and_proof: &str) -> String {
    format!("use HA\ntheorem t: {statement_and_proof}")
}

#[test]
fn an_eigenvariable_is_free_nowhere_below() {
    for (typed, variable, formula) in [
        ("Old(mine) ⇒ ∀x Old(x) { RAll with mine; id }", "`mine`", "`Old(mine)`"),
        ("∃x P(x) ⇒ P(a) { LEx with a; id }", "`a`", "`P(a)`"),
        ("⇒ ∀x R(x, a) { RAll with a; ? }", "`a`", "`∀x R(x, a)`"),
        ("∃w R(w, f(a)) ⇒ q { LEx with a; ? }", "`a`", "`∃w R(w, f(a))`"),
        ("P(a) ⇒ ∀x P(x) { have 1: P(a) ⇒ P(a) by id; RAll from 1 }", "`a`", "`P(a)`"),
        ("n = 0 ⇒ m = 0 { Ind with t := m, y := n; ?; ? }", "`n`", "`n = 0`"),
    ] {
        refused("fresh", &theorem(typed), &[variable, formula]);
    }
    refused("fresh", &theorem("P(f(a)) ⇒ ∀x P(x) { RAll with f(a); id }"), &["variable"]);
    refused("fresh", &theorem("P(0) ⇒ ∀x P(x) { RAll with 0; id }"), &["variable"]);
}

#[test]
fn a_line_may_drop_the_hypothesis_that_has_it() {
    accepted(&theorem("P(a) ⇒ ∀x x = x { have 1: ⇒ a = a by Refl; RAll from 1 }"));
}

#[test]
fn substitution_never_captures() {
    let vacuous = "use IQC\ntheorem vacuous: p ⇒ ∀x p { RAll; id }\n";
    accepted(&format!("{vacuous}theorem t: P(x) ⇒ ∀y P(x) by vacuous"));
    refused("no-match", &format!("{vacuous}theorem t: P(x) ⇒ ∀x P(x) by vacuous"), &["`x`", "`P(x)`"]);
    refused("no-match", &theorem("∀x ∃y R(x, y) ⇒ ∃y R(y, y) { LAll with y; id }"), &[]);
    let instance = "use IQC\nlemma one: ∀x A(x) ⇒ A(t) { LAll with t; id }\n";
    accepted(&format!("{instance}theorem t: ∀x ∃y R(x, y) ⇒ ∃z R(y, z) by one"));
    refused("no-match", &format!("{instance}theorem t: ∀x ∃y R(x, y) ⇒ ∃y R(y, y) by one"), &[]);
}

#[test]
fn a_derived_rule_generalises_only_what_it_declares_fresh() {
    for rows in ["one: Γ ⇒ A(y) --- Γ ⇒ ∀x A(x)", "one: ⇒ A(y) --- ⇒ ∀x A(x)"] {
        refused("fresh", &format!("use IQC\nrule r {{ {rows} }} by RAll from one"), &["`y`", "fresh y"]);
        let rule = format!("use IQC\nrule r {{ {rows} }} fresh y by RAll from one\n");
        accepted(&format!("{rule}theorem t: ∀x (P(x) → P(x)) {{ r; RImp; id }}"));
    }
    let rule = "use IQC\nrule r { one: Γ ⇒ A(y) --- Γ ⇒ ∀x A(x) } fresh y by RAll from one\n";
    refused("fresh", &format!("{rule}theorem t: P(a) ⇒ ∀x P(x) {{ r with a; id }}"), &["`a`", "`P(a)`"]);
}

#[test]
fn fresh_names_a_variable_of_the_premises() {
    for names in ["z", "A", "Γ", "t"] {
        refused("fresh", &format!("rule r {{ Γ ⇒ A(y) --- Γ ⇒ A(t) }} fresh {names}"), &[]);
    }
}

#[test]
fn a_have_holds_of_its_own_variables() {
    refused("no-match", &theorem("P(b) ⇒ P(b) { have 1: P(a) ⇒ P(a) by id; 1 }"), &[]);
    refused("no-match", &theorem("b = b { have 1: a = a by Refl; 1 }"), &[]);
}

#[test]
fn a_symbol_stands_for_itself() {
    let header = "symbol Even(x), two, raining\naxiom even: Even(two)\naxiom wet: raining\nuse HA + even + wet\n";
    accepted(&format!("{header}theorem t: Even(two) ∧ raining {{ RAnd; even; wet }}"));
    for wrong in ["Even(c) by even", "Odd(two) by even", "q by wet", "f(0) = 0 ⇒ ⊥ by SuccZero"] {
        refused("no-match", &format!("{header}theorem t: {wrong}"), &[]);
    }
    refused("no-match", &format!("{header}lemma l: Even(two) by even\ntheorem t: Even(c) by l"), &[]);
    refused("fresh", &format!("{header}theorem t: ∀x Even(x) {{ RAll with two; even }}"), &["`two`"]);
    refused("no-match", &format!("{header}theorem t: ∀two Even(two) {{ RAll; even }}"), &[]);
}

#[test]
fn a_symbol_stays_one_through_an_import_and_under_a_shadow() {
    let count = |rest: &str| {
        let text = format!("import \"theory.hrp\"\nuse IQC + even\n{rest}");
        let imported = "symbol Even(x), two\naxiom even: Even(two)\n".into();
        errors(&Homework { imported, text, statement: Sequent::parse("⊤") }.check(&mut Workspace::default())).len()
    };
    assert_eq!(count("theorem t: Even(two) by even"), 0);
    for wrong in ["theorem t: Even(c) by even", "def Even(x) := ⊥\ntheorem t: Even(two) by even"] {
        assert!(count(wrong) > 0, "{wrong}");
    }
}
