//! Labels of first-order rules, and verdicts on their calculi.

use harrop_tests::accepted;

/// The rule's label and reason, and whether extraction is guaranteed with it.
fn judged(declaration: &str) -> (&'static str, String, bool) {
    let module = accepted(&format!("symbol Less(x, y), Big(x), next(x), zero\n{declaration}\nuse IQC + Equality + r"));
    let rule = &module.rules()[0];
    (rule.label, rule.reason.to_string(), module.calculi()[0].visser_harrop == Some(true))
}

#[test]
fn these_are_constructive_and_guaranteed() {
    for declaration in [
        "axiom r: p ∧ ∃x A(x) → ∃x (p ∧ A(x))",
        "axiom r: ∃x (A(x) ∨ B(x)) ⇒ ∃x A(x) ∨ ∃x B(x)",
        "rule r { Γ, ∀x A(x), A(t) ⇒ Δ --- Γ, ∀x A(x) ⇒ Δ }",
        "rule r { Γ, A(y, z) ⇒ Δ --- Γ, ∃u ∃v A(u, v) ⇒ Δ } fresh y, z",
        "axiom r: Less(s, t), Less(t, u) ⇒ Less(s, u)",
        "axiom r: ∀x Less(x, next(x))",
        "axiom r: next(t) ≠ zero",
    ] {
        let (label, reason, is_guaranteed) = judged(declaration);
        assert!(label.contains("constructive") && !label.contains("not") && is_guaranteed, "{declaration}: {reason}");
    }
}

#[test]
fn these_are_neither_and_the_reason_names_the_offender() {
    for (axiom, offender) in [
        ("∀x (p ∨ A(x)) → p ∨ ∀x A(x)", "∀x A(x)"),
        ("(¬p → ∃x A(x)) → ∃x (¬p → A(x))", "¬p → A(x)"),
        ("∀x (A(x) ∨ ¬A(x)) → ¬¬∃x A(x) → ∃x A(x)", "¬A(x)"),
        ("∃x (A(x) → ∀y A(y))", "A(x) → ∀y A(y)"),
        ("s = t ∨ s ≠ t", "s ≠ t"),
    ] {
        let (label, reason, is_guaranteed) = judged(&format!("axiom r: {axiom}"));
        assert!(label == "not-constructive" && !is_guaranteed && reason.contains(offender), "{axiom}: {reason}");
    }
}

#[test]
fn double_negation_shift_is_safe_all_the_same() {
    let (label, reason, is_guaranteed) = judged("axiom r: ∀x ¬¬A(x) → ¬¬∀x A(x)");
    assert!(label == "not-constructive" && reason.contains("safe") && is_guaranteed, "{reason}");
}

#[test]
fn a_constructive_form_gives_no_witness_by_itself() {
    for axiom in ["∃x Big(x)", "∀x ∃y Less(x, y)", "Big(t) ∨ Less(t, t)", "Big(s) ⇒ ∃x Less(s, x)"] {
        let (label, _, is_guaranteed) = judged(&format!("axiom r: {axiom}"));
        assert!(!label.contains("not") && !is_guaranteed, "{axiom}");
    }
}

#[test]
fn two_quantifiers_have_two_witnesses() {
    assert!(!judged("axiom r: ∃x A(x), ∃x B(x) ⇒ ∃x (A(x) ∧ B(x))").2);
    assert!(!judged("axiom r: ∀x ∃y A(x, y) ⇒ ∃y ∀x A(x, y)").2);
}

#[test]
fn the_verdicts_on_the_library() {
    let is_guaranteed = |sum: &str| accepted(&format!("use {sum}")).calculi()[0].visser_harrop == Some(true);
    assert!(["IQC", "IQC + Equality", "HA", "IQC + CK", "HA + CS4"].into_iter().all(is_guaranteed));
    assert!(!is_guaranteed("CQC"));
}
