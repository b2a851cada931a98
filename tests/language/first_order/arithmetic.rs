//! Equations by `auto`, and proofs by induction that are run.

use super::witnesses::{goal, refusal};
use fastrand::Rng;
use harrop_analysis::Workspace;
use harrop_analysis::prove::Answer;
use harrop_tests::first_order::{parse, replay::replay};
use harrop_tests::{accepted, answer, certificate, example, extracted, workloads};

#[test]
fn auto_closes_what_follows_by_congruence_and_the_defining_equations() {
    for (calculus, sequent) in [
        ("IQC + Equality", "a = b, b = c ⇒ c = a"),
        ("IQC + Equality", "f(f(f(a))) = a, f(f(f(f(f(a))))) = a ⇒ f(a) = a"),
        ("IQC + Equality", "a = b, R(a, g(b)) ⇒ R(b, g(a))"),
        ("IQC + Equality", "a = b ∨ a = c, P(b), P(c) ⇒ P(a)"),
        ("IQC + Equality", "a ≠ b ⇒ b ≠ a"),
        ("HA", "12 · 12 = 100 + 44"),
        ("HA", "n + 2 = S(S(n))"),
        ("HA", "n · 2 = 0 + n + n"),
        ("HA", "2 + 2 ≠ 5"),
        ("HA", "S(m) + 1 = n + 2 ⇒ n = m"),
        ("HA", "n = 3, P(n + n) ⇒ P(6)"),
        ("HA", "n + 1 = 0 ⇒ q"),
        ("HA", "n = m ⇒ m = n ∧ 2 · 3 ≠ 7"),
        ("HA", "n = S(n), P(n + n) ⇒ P(S(n) + n)"),
    ] {
        let module = accepted(&format!("use {calculus}\ntheorem t: {sequent} by auto"));
        assert!(replay(&certificate(&module, "t"), &[], &[]).unwrap().is_like(&parse::row(sequent)), "{sequent}");
    }
}

#[test]
fn auto_proves_no_false_equation() {
    let file = accepted("use HA");
    for sequent in ["2 + 2 = 5", "f(a) = f(b) ⇒ a = b", "a + b = c + b ⇒ a = b", "a ≠ b", "a = b, R(a, c) ⇒ R(c, b)"]
    {
        assert!(matches!(answer(&file, sequent), Answer::Unknown), "{sequent}");
    }
}

/// With its value.
fn closed_term(rng: &mut Rng, depth: usize) -> (String, usize) {
    let Some(less) = depth.checked_sub(1).filter(|_| rng.u8(..4) > 0) else {
        return rng.choice(0..4).map(|number| (number.to_string(), number)).unwrap();
    };
    let ((left, a), (right, b)) = (closed_term(rng, less), closed_term(rng, less));
    match rng.usize(..3) {
        0 => (format!("({left} + {right})"), a + b),
        1 => (format!("({left} · {right})"), a * b),
        _ => (format!("S({left})"), a + 1),
    }
}

/// With its truth.
fn closed_formula(rng: &mut Rng, depth: usize) -> (String, bool) {
    let Some(less) = depth.checked_sub(1) else {
        let ((left, a), (right, b)) = (closed_term(rng, 2), closed_term(rng, 2));
        let (right, b) = if rng.bool() { (right, b) } else { (a.to_string(), a) };
        return if rng.bool() {
            (format!("{left} = {right}"), a == b)
        } else {
            (format!("{left} ≠ {right}"), a != b)
        };
    };
    let ((left, a), (right, b)) = (closed_formula(rng, less), closed_formula(rng, less));
    let (sign, truth) = [('∧', a && b), ('∨', a || b), ('→', !a || b)][rng.usize(..3)];
    (format!("({left} {sign} {right})"), truth)
}

#[test]
fn auto_proves_just_the_true_closed_formulas() {
    let file = accepted("use HA");
    for seed in crate::generated::seeds(200) {
        let (formula, is_true) = closed_formula(&mut Rng::with_seed(seed), seed as usize % 4);
        assert_eq!(matches!(answer(&file, &formula), Answer::Proved(_)), is_true, "{formula}");
    }
}

#[test]
fn parity_halves() {
    for (number, leaf) in
        [("7", "7 = S(3 + 3)"), ("0", "0 = 0 + 0"), ("3 · 4", "3 · 4 = 6 + 6"), ("40", "40 = 20 + 20")]
    {
        let (found, new) = extracted(&accepted(&workloads::halving(number)), "t").unwrap();
        assert_eq!(found.goal, leaf);
        assert!(replay(&certificate(&Workspace::check_text(&new), "t"), &[], &[]).unwrap().is_like(&parse::row(leaf)));
    }
    assert!(refusal(&workloads::halving("m + 1")).contains("`m`"));
}

#[test]
fn the_examples_divide_and_decide() {
    let instance = |statement: &str| goal(&format!("{}\ntheorem t: {statement}", example("arithmetic")));
    for (n, d) in [(100, 7), (0, 3), (12, 4), (5, 9), (6, 1)] {
        let leaf = instance(&format!("∃q ∃r ({n} = {d} · q + r ∧ Less(r, {d})) by division"));
        assert_eq!(leaf, format!("{n} = {d} · {} + {} ∧ Less({1}, {d})", n / d, n % d));
    }
    for (m, n, sign) in [("2 · 3", "1 + 5", '='), ("4", "7", '≠'), ("3", "0", '≠'), ("0", "0", '=')] {
        assert_eq!(instance(&format!("{m} = {n} ∨ {m} ≠ {n} by decide")), format!("{m} {sign} {n}"));
    }
}

#[test]
fn a_function_of_the_users_own_computes() {
    let text = "symbol double(x)\naxiom d0: double(0) = 0\naxiom d1: double(S(n)) = S(S(double(n)))\n";
    let text = workloads::halving("double(3)").replace("use HA", &format!("{text}use HA + d0 + d1"));
    assert_eq!(goal(&text), "double(3) = 3 + 3");
}

#[test]
fn a_term_that_the_proof_leaves_open_is_zero() {
    assert_eq!(goal("use HA\ntheorem t: ∃k k = k { REx with any; Refl }"), "0 = 0");
}
