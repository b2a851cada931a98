//! Search in axiomatic systems.

use harrop_analysis::Control;
use harrop_analysis::prove::{Answer, prove};
use harrop_tests::formula::{Sequent, make};
use harrop_tests::replay::{Rule, replay};
use harrop_tests::strategies::{for_all, formula, formula_over};
use harrop_tests::{accepted, answer, certificate};

const RULES: [Rule; 19] = [
    ("K", "Γ ⇒ p → q → p"),
    ("S", "Γ ⇒ (p → q → r) → (p → q) → p → r"),
    ("Kleene", "Γ ⇒ (p → q) → (p → q → r) → p → r"),
    ("Compose", "Γ ⇒ (q → r) → (p → q) → p → r"),
    ("Swap", "Γ ⇒ (p → q → r) → q → p → r"),
    ("Merge", "Γ ⇒ (p → p → q) → p → q"),
    ("MP", "⇒ p → q; ⇒ p; ⇒ q"),
    ("Detach", "Γ ⇒ p; Γ ⇒ p → q; Γ ⇒ q"),
    ("Fst", "Γ ⇒ p ∧ q → p"),
    ("Snd", "Γ ⇒ p ∧ q → q"),
    ("Pair", "Γ ⇒ p → q → p ∧ q"),
    ("Inl", "Γ ⇒ p → p ∨ q"),
    ("Inr", "Γ ⇒ q → p ∨ q"),
    ("Case", "Γ ⇒ (p → r) → (q → r) → p ∨ q → r"),
    ("Efq", "Γ ⇒ ⊥ → p"),
    ("Dist", "Γ ⇒ □(p → q) → □p → □q"),
    ("DistDia", "Γ ⇒ □(p → q) → ◇p → ◇q"),
    ("Nec", "⇒ p; ⇒ □p"),
    ("Stable", "Γ ⇒ ¬¬p → p"),
];

const IPC: &str = "K + S + MP + Fst + Snd + Pair + Inl + Inr + Case + Efq";

fn header(calculus: &str) -> String {
    let declared = |(name, rows): &Rule| {
        let (premises, conclusion) = rows.rsplit_once(';').unwrap_or(("", rows));
        format!("rule {name} {{ {premises} --- {conclusion} }}\n")
    };
    format!("{}use {calculus}\n", String::from_iter(RULES.iter().map(declared)))
}

/// Whether it gets a proof, which the second checker then replays.
fn is_proved(header: &harrop_analysis::Module, sequent: &str) -> bool {
    let Answer::Proved(text) = answer(header, sequent) else { return false };
    assert_eq!(replay(&certificate(&accepted(&text), "goal"), &RULES), Ok(Sequent::parse(sequent)));
    true
}

#[test]
fn any_basis_for_implication_will_do() {
    for calculus in ["K + S + MP", "K + S + Detach", "K + Kleene + MP", "K + Compose + Swap + Merge + MP"] {
        let header = accepted(&header(calculus));
        for formula in ["a → a", "(a → b) → (b → c) → a → c", "((((a → b) → a) → a) → b) → b"] {
            assert!(is_proved(&header, formula), "{formula} in {calculus}");
        }
        assert!(matches!(answer(&header, "((a → b) → a) → a"), Answer::Unprovable(Some(_))), "{calculus}");
    }
}

#[test]
fn hypotheses_facts_and_further_axioms_are_used() {
    assert!(is_proved(&accepted(&header("K + S + Detach + id")), "a → b, b → c ⇒ (d → a) → d → c"));
    assert!(is_proved(&accepted(&header(&format!("{IPC} + Stable"))), "a ∨ ¬a"));
    assert!(is_proved(&accepted(&header("Compose + Swap + MP")), "(a → b) → (b → c) → a → c"));
    accepted(&(header("K + S + MP") + "rule r { h: ⇒ p → q; k: ⇒ q → r --- ⇒ (s → p) → s → r } by auto"));
}

#[test]
fn no_sequent_rule_is_smuggled_in() {
    assert!(!is_proved(&accepted(&header("K + S + MP")), "a ⇒ a"));
    assert!(!is_proved(&accepted(&header("K + Compose + Swap + MP")), "(a → a → b) → a → b"));
    assert!(!is_proved(&accepted(&header("LJ + Dist + Nec")), "a → □a"));
}

/// Each theorem of the sequent calculus among some generated formulas is proved in the axiomatic one.
fn assert_reaches(
    calculus: &str,
    sequents: &str,
    part: proptest::strategy::BoxedStrategy<harrop_tests::formula::Formula>,
) {
    let (header, mut theorems) = (accepted(&header(calculus)), 0);
    for_all(60, (part.clone(), part.clone(), part), |(a, b, c)| {
        let whole = make("→", [&a, &make("→", [&b, &c])]).to_string();
        if let Ok(Answer::Proved(_)) = prove(&whole, sequents, &Control::default()) {
            assert!(is_proved(&header, &whole), "{whole}");
            theorems += 1;
        }
    });
    assert!(theorems > 10, "{theorems}");
}

#[test]
fn generated_theorems_of_ipc_are_proved() {
    assert_reaches("K + S + MP", "LJ", formula_over(3, &["a", "b"], &[], &["→"]));
    assert_reaches(IPC, "LJ", formula(2, &["a", "b"], &[]));
}

#[test]
fn necessitation_and_the_k_axioms_do_what_the_k_rules_do() {
    assert_reaches("LJ + Dist + DistDia + Nec", "CK", formula(2, &["a", "b"], &["□", "◇"]));
    for calculus in ["LJ".into(), IPC.to_string()].map(|base: String| base + " + Dist + DistDia + Nec") {
        let header = accepted(&header(&calculus));
        for formula in ["□(a ∧ b) → □a", "□□a ∧ □□b → □□(b ∧ a)", "□a ∧ ◇b → ◇(a ∧ b)"]
        {
            assert!(is_proved(&header, formula), "{formula} in {calculus}");
        }
    }
    let indexed = header("LJ + Dist + Nec").replace('□', "□₁");
    accepted(&(indexed + "theorem t: □₁a ∧ □₁b → □₁(a ∧ b) by auto"));
}
