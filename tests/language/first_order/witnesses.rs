//! What extraction finds for an existential goal.

use harrop_analysis::actions::{self, Witness};
use harrop_analysis::{Control, Workspace};
use harrop_tests::{accepted, example, extracted, workloads};

#[track_caller]
pub fn goal(text: &str) -> String {
    extracted(&accepted(text), "t").unwrap().0.goal
}

#[track_caller]
pub fn refusal(text: &str) -> String {
    extracted(&Workspace::check_text(text), "t").err().expect("it is refused")
}

#[test]
fn the_witness_is_known_before_anything_is_changed() {
    let module = accepted(&example("quantifiers"));
    let offset = actions::theorem_named(&module, "walk").unwrap();
    let (found, witnesses) = actions::preview(&module, offset, &Control::default()).ok().unwrap();
    assert_eq!(found.goal, "E(home, next(home)) ∧ E(next(home), next(next(home)))");
    assert_eq!(Witness::in_words(&witnesses).unwrap(), "the witnesses y := next(home), z := next(next(home))");
    let chain = actions::explain(&module, offset, &Control::default()).unwrap().outcome.ok().unwrap();
    assert!(chain.witnesses.len() == 2 && chain.links.len() > 2);
}

#[test]
fn it_goes_on_through_disjunctions_and_quantifiers() {
    let text = "use IQC\ntheorem t: R(a, f(a)) ⇒ q ∨ ∃x (P(x) ∨ ∃y R(x, y)) {\n\
                cut with ∃u ∃v R(u, v)\n{ REx with a; REx with f(a); id }\n\
                LEx; LEx with v; ROr2; REx with u; ROr2; REx with v; id }";
    assert_eq!(goal(text), "R(a, f(a))");
    assert_eq!(goal("use IQC\ntheorem t: P(c) → ∃x P(x) { RImp; REx with c; id }"), "P(c) → P(c)");
    assert_eq!(goal("use IQC\ntheorem t: ∀x P(x) ∨ ∃x (q → q) { ROr2; REx with c; auto }"), "q → q");
}

#[test]
fn a_proof_that_names_its_witness_keeps_its_text() {
    let text = "use HA\ntheorem t: ∃k (q ∨ 12 = k · 3) {\n  REx with 4\n  ROr2\n  auto // By the equations.\n}";
    let (_, new) = extracted(&accepted(text), "t").unwrap();
    assert_eq!(new, "use HA\ntheorem t: 12 = 4 · 3 {\n  auto // By the equations.\n}");
}

#[test]
fn a_hypothesis_that_is_not_harrop_is_named() {
    for hypothesis in ["∃y P(y)", "∀z ∃y P(y)"] {
        let steps = if hypothesis.starts_with('∀') { "LAll with c; " } else { "" };
        let text = format!("use IQC\ntheorem t: {hypothesis} ⇒ ∃x P(x) {{ {steps}id }}");
        assert!(refusal(&text).contains(&format!("`{hypothesis}`")), "{}", refusal(&text));
    }
}

#[test]
fn an_unsafe_axiom_is_named() {
    let text = "symbol Big(x)\naxiom some: ∃x Big(x)\nuse IQC + some\ntheorem t: ∃x Big(x) by some";
    assert!(refusal(text).contains("`some`"), "{}", refusal(text));
}

#[test]
fn users_own_rules_give_witnesses() {
    for (rule, statement_and_proof, leaf) in [
        (
            "rule r { Γ, ∀x A(x), A(t) ⇒ Δ --- Γ, ∀x A(x) ⇒ Δ }",
            "∀x R(x, f(x)) ⇒ ∃y R(g(c), y) { cut with ∀u ∃v R(g(u), v); { RAll; r with g(u); REx with f(g(u)); id }; \
             r on ∀u ∃v R(g(u), v) with c; id }",
            "R(g(c), f(g(c)))",
        ),
        (
            "axiom r: p ∧ ∃x A(x) → ∃x (p ∧ A(x))",
            "q, P(c) ⇒ ∃x (q ∧ P(x)) { mp with q ∧ ∃x P(x); r; RAnd; id; REx with c; id }",
            "q ∧ P(c)",
        ),
        (
            "rule r { Γ, A(y, z) ⇒ Δ --- Γ, ∃u ∃v A(u, v) ⇒ Δ } fresh y, z",
            "R(a, b) ⇒ ∃x R(a, x) ∨ ∃w ∃x R(x, w) { cut with ∃u ∃v R(u, v); { REx with a; REx with b; id }; \
             r with y := k, z := l; ROr2; REx with l; REx with k; id }",
            "R(a, b)",
        ),
        (
            "rule r { Γ ⇒ ∀x A(x) --- Γ ⇒ A(t) }",
            "∀x P(f(x)) ⇒ ∃y P(f(y)) { cut with ∃y (P(f(y)) ∧ y = c); \
             { r with A(x) := ∃y (P(f(y)) ∧ y = x), t := c; RAll with a; REx with a; LAll with a; auto }; \
             LEx; REx with y; auto }",
            "P(f(c))",
        ),
    ] {
        assert_eq!(goal(&format!("{rule}\nuse IQC + Equality + r\ntheorem t: {statement_and_proof}")), leaf, "{rule}");
    }
}

#[test]
fn an_equation_carries_a_witness_across() {
    let text = "use IQC + Equality\ntheorem t: a = b, R(a, f(a)) ⇒ ∃y R(b, y) {\n\
                cut with ∃y R(a, y)\n{ REx with f(a); id }\nSubst }";
    assert_eq!(goal(text), "R(b, f(a))");
}

#[test]
fn a_modality_is_passed_over() {
    let text = "use IQC + CK\ntheorem t: □∀x P(x) ⇒ ∃y □P(f(y)) {\n\
                cut with ∀x □P(x)\n{ RAll; KBox; LAll with x; id }\nLAll with f(c); REx with c; id }";
    assert_eq!(goal(text), "□P(f(c))");
}

#[test]
fn a_lemma_that_is_asked_twice_at_one_term_is_opened_once() {
    assert_eq!(goal(&workloads::walk(40, false)), "R40(c, f(c))");
}

#[test]
fn several_quantifiers_are_instantiated_without_cuts_between_and_by_a_lemma_if_often() {
    for (levels, lemmas) in [(3, 0), (5, 2)] {
        let (found, _) = extracted(&accepted(&workloads::walk(levels, true)), "t").unwrap();
        let text = found.declaration;
        assert!(!text.contains("cut with ∀") && text.matches("lemma instance").count() == lemmas, "{text:.3000}");
    }
}

#[test]
fn a_witness_that_is_too_large_is_refused() {
    assert_eq!(goal(&workloads::walk(2, true)), "R2(c, f(f(f(f(c)))))");
    let cause = refusal(&workloads::walk(40, true));
    assert!(cause.contains("too large"), "{cause}");
}
