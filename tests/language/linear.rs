//! Search in calculi that count their hypotheses.

use harrop_analysis::Control;
use harrop_analysis::prove::{Answer, prove};
use harrop_tests::formula::{Formula, make};
use harrop_tests::strategies::{for_all, formula};
use harrop_tests::{accepted, answer, example};

/// Girard's two translations, which keep provability and unprovability.
fn translated(formula: &Formula, is_by_value: bool) -> Formula {
    let bang = |inner: &Formula| make("!", [inner]);
    let parts: Vec<Formula> = formula.1.iter().map(|part| translated(part, is_by_value)).collect();
    match (&*formula.0, &parts[..], is_by_value) {
        ("⊥", ..) => make("0", []),
        ("→", [a, b], false) => make("⊸", [&bang(a), b]),
        ("→", [a, b], true) => bang(&make("⊸", [a, b])),
        ("∧", [a, b], _) => make(if is_by_value { "⊗" } else { "∧" }, [a, b]),
        ("∨", [a, b], false) => make("⊕", [&bang(a), &bang(b)]),
        ("∨", [a, b], true) => make("⊕", [a, b]),
        (.., false) => formula.clone(),
        (.., true) => bang(formula),
    }
}

#[test]
fn a_translation_gets_the_answer_of_lj() {
    let (linear, mut counts) = (accepted(&example("linear")), [0; 2]);
    let part = formula(3, &["a", "b"], &[]);
    for_all(60, (part.clone(), part), |(first, second)| {
        let whole = make("→", [&first, &second]);
        let is_theorem = matches!(prove(&whole.to_string(), "LJ", &Control::default()), Ok(Answer::Proved(_)));
        for is_by_value in [false, true] {
            match answer(&linear, &translated(&whole, is_by_value).to_string()) {
                Answer::Proved(_) => assert!(is_theorem),
                Answer::Unprovable(_) => assert!(!is_theorem),
                Answer::Unknown => panic!("{whole} is left open"),
            }
        }
        counts[usize::from(is_theorem)] += 1;
    });
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn a_long_context_is_split_without_trying_every_way() {
    let atoms: Vec<String> = (0..40).map(|at| format!("a{at}")).collect();
    let backward: Vec<&str> = atoms.iter().rev().map(String::as_str).collect();
    let chain: Vec<String> = backward.windows(2).map(|pair| format!("{} ⊸ {}", pair[1], pair[0])).collect();
    for sequent in [
        format!("{} ⇒ {}", atoms.join(", "), backward.join(" ⊗ ")),
        format!("{} ⇒ a7 ⊗ ⊤ ⊗ (a3 ∧ ⊤)", atoms.join(", ")),
        format!("a0, {} ⇒ a39", chain.join(", ")),
    ] {
        assert!(matches!(answer(&accepted(&example("linear")), &sequent), Answer::Proved(_)), "{sequent}");
    }
}

const CLASSICAL: &str = "rule Ax { --- ⇒ p, p^⊥ }
rule Par { ⇒ Γ, p, q --- ⇒ Γ, p ⅋ q }
rule Times { ⇒ Γ, p; ⇒ Δ, q --- ⇒ Γ, Δ, p ⊗ q }
rule Of { ⇒ ?Γ, p --- ⇒ ?Γ, !p }
rule Why { ⇒ Γ, p --- ⇒ Γ, ?p }
rule Weak { ⇒ Γ --- ⇒ Γ, ?p }
rule Contr { ⇒ Γ, ?p, ?p --- ⇒ Γ, ?p }
use Ax + Par + Times + Of + Why + Weak + Contr";

#[test]
fn reusable_formulas_are_known_by_the_shapes_of_their_rules() {
    let renamed = example("linear").replace('!', "♯").replace('⊸', "↦").replace("Copy", "Twice").replace("Δ", "r");
    let affine = format!("{}use Linear + Lw", example("linear"));
    let relevant = format!("{}use Linear + Lc", example("linear"));
    for (header, provable, unprovable) in [
        (CLASSICAL, "⇒ ?(a^⊥) ⅋ ?(b^⊥) ⅋ ?c, !(a ⊗ b) ⊗ a ⊗ !a", "⇒ a^⊥ ⅋ (a ⊗ a)"),
        (&renamed, "♯(a ↦ b), ♯(b ↦ a ⊗ c), a, ♯d ⇒ c ⊗ c ⊗ c ⊗ b", "♯(a ↦ b) ⇒ b"),
        (&affine, "a, b, c, a ⊸ d, e ⊗ f ⇒ f ⊗ d", "a, b ⇒ a ⊗ a"),
        (&relevant, "a ⊸ a ⊸ b, a ⇒ b ⊗ a", "a ⇒ b ⊗ a"),
    ] {
        let header = accepted(header);
        assert!(matches!(answer(&header, provable), Answer::Proved(_)), "{provable}");
        assert!(matches!(answer(&header, unprovable), Answer::Unprovable(_)), "{unprovable}");
    }
}
