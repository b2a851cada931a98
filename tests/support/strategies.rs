//! Formulas and rules for proptest, which shrinks a failing case to a small one.

use crate::formula::{Formula, Sequent, make};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::RefCell;

/// How many cases a property gets. `HARROP_SEEDS` asks for a longer run.
pub fn cases(usual: u64) -> u64 {
    std::env::var("HARROP_SEEDS").map_or(usual, |cases| cases.parse().unwrap())
}

/// Runs `test` on the same cases each time. It fails with the smallest case that it can find on which `test` panics.
#[track_caller]
pub fn for_all<S: Strategy>(usual: u64, strategy: S, test: impl FnMut(S::Value)) {
    let cases = cases(usual) as u32;
    let config = Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let test = RefCell::new(test);
    let outcome = TestRunner::new(config).run(&strategy, |case| {
        test.borrow_mut()(case);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// One of at most this depth over `atoms`, with the prefix operators given.
pub fn formula(depth: usize, atoms: &[&'static str], prefixes: &[&'static str]) -> BoxedStrategy<Formula> {
    let atom = select(atoms.to_vec()).prop_map(|atom| make(atom, [])).boxed();
    if depth == 0 {
        return atom;
    }
    let part = formula(depth - 1, atoms, prefixes);
    let mut kinds = vec![(1, atom), (1, part.clone().prop_map(|a| make("→", [&a, &make("⊥", [])])).boxed())];
    if !prefixes.is_empty() {
        let prefixed = (select(prefixes.to_vec()), part.clone()).prop_map(|(prefix, a)| make(prefix, [&a]));
        kinds.push((2, prefixed.boxed()));
    }
    let infix = (select(&["∧", "∨", "→"][..]), part.clone(), part).prop_map(|(symbol, a, b)| make(symbol, [&a, &b]));
    kinds.push((if prefixes.is_empty() { 6 } else { 4 }, infix.boxed()));
    Union::new_weighted(kinds).boxed()
}

/// One with two hypotheses.
pub fn sequent(formula: BoxedStrategy<Formula>) -> impl Strategy<Value = Sequent> {
    (vec(formula.clone(), 2), formula).prop_map(|(left, right)| Sequent { left, right: vec![right] })
}

/// The rows of a rule in the general form.
pub fn general_rule(prefixes: &[&'static str]) -> impl Strategy<Value = String> + use<> {
    let of_depth = |depth| formula(depth, &["p", "q", "r"], prefixes).prop_map(|formula| formula.to_string());
    let formula = Union::new([0, 1, 2].map(of_depth)).boxed();
    let right = prop_oneof![1 => Just(String::new()), 5 => formula.clone()];
    let row = (vec(formula, 0..3), right, any::<bool>());
    (any::<bool>(), vec(row.clone(), 0..4), row).prop_map(|(is_left, premises, (left, right, _))| {
        let write = |(left, right, is_case): (Vec<String>, String, bool)| {
            let left: String = left.iter().map(|formula| format!(", {formula}")).collect();
            format!("Γ{left} ⇒ {}", if is_left && is_case { "Δ" } else { &right })
        };
        let premises: Vec<String> = premises.into_iter().map(write).collect();
        format!("{} --- {}", premises.join("; "), write((left, right, true)))
    })
}

/// One of at most this depth over just these symbols.
pub fn formula_over(
    depth: usize,
    atoms: &[&'static str],
    prefixes: &[&'static str],
    infixes: &[&'static str],
) -> BoxedStrategy<Formula> {
    let atom = select(atoms.to_vec()).prop_map(|atom| make(atom, [])).boxed();
    if depth == 0 {
        return atom;
    }
    let part = formula_over(depth - 1, atoms, prefixes, infixes);
    let infix =
        (select(infixes.to_vec()), part.clone(), part.clone()).prop_map(|(symbol, a, b)| make(symbol, [&a, &b]));
    let mut kinds = vec![(2, atom), (4, infix.boxed())];
    if !prefixes.is_empty() {
        kinds.push((2, (select(prefixes.to_vec()), part).prop_map(|(prefix, a)| make(prefix, [&a])).boxed()));
    }
    Union::new_weighted(kinds).boxed()
}
