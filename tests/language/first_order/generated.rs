//! Generated proofs, whole and spoiled, before the kernel, the checker, the second checker and extraction.

use crate::generated::seeds;
use harrop_tests::first_order::generate::{Logic, file, proof};
use harrop_tests::first_order::replay::{check, check_step, replay};
use harrop_tests::first_order::{kernel, parse, spoil::spoil};
use harrop_tests::{accepted, certificate, errors, extracted, invariants};
use std::collections::BTreeMap;

fn logic_of(seed: u64) -> Logic {
    Logic::ALL[seed as usize % Logic::ALL.len()]
}

#[test]
fn both_checkers_accept_them_and_their_certificates() {
    let mut rules = BTreeMap::<String, usize>::new();
    for seed in seeds(60) {
        let steps = proof(logic_of(seed), seed);
        let text = file(logic_of(seed), &steps, seed % 2 == 0);
        assert_eq!(check(&steps, &[], &[]), Ok(()), "seed {seed}\n{text}");
        let certificate = certificate(&accepted(&text), "main");
        if certificate["format"] == 3 {
            let proved = replay(&certificate, &[], &[]).unwrap_or_else(|why| panic!("seed {seed}: {why}\n{text}"));
            assert!(proved.is_like(&steps.last().unwrap().row), "seed {seed}: {proved}\n{text}");
        }
        steps.into_iter().for_each(|step| *rules.entry(step.rule).or_default() += 1);
    }
    for rule in ["LAll", "RAll", "LEx", "REx", "Subst", "Ind", "LImp", "LOr", "cut"] {
        assert!(rules.get(rule).is_some_and(|&count| count >= 3), "{rule} in {rules:?}");
    }
}

#[test]
fn the_kernel_and_the_second_checker_agree_on_each_spoiled_step() {
    let mut counts = BTreeMap::<(&str, bool), usize>::new();
    for seed in seeds(900) {
        let mut steps = proof(logic_of(seed), seed / 3);
        let slip = spoil(&mut steps, &mut fastrand::Rng::with_seed(seed));
        for (at, step) in steps.iter().enumerate().filter(|(_, step)| !step.with.is_empty()) {
            let verdict = check_step(step, &steps[..at], &[], &[]);
            assert_eq!(kernel::takes(step, &steps[..at]), verdict.is_ok(), "seed {seed}: {verdict:?}, {step:?}");
            let cause =
                verdict.as_ref().err().and_then(|why| ["free", "no variable"].into_iter().find(|it| why.contains(it)));
            *counts.entry((cause.unwrap_or(slip), verdict.is_ok())).or_default() += 1;
        }
    }
    println!("{counts:?}");
    for refused in ["free", "no variable", "term", "capture", "binder"] {
        assert!(counts.get(&(refused, false)).is_some_and(|&count| count >= 5), "{refused} in {counts:?}");
    }
}

/// The checker may mend a step, as by choosing another eigenvariable. Its certificate then has to pass.
#[test]
fn a_spoiled_file_is_accepted_just_if_it_has_a_certificate_that_passes() {
    let (mut refused, mut harmless) = (0, 0);
    for seed in seeds(150) {
        let mut steps = proof(logic_of(seed), seed);
        spoil(&mut steps, &mut fastrand::Rng::with_seed(seed));
        let (verdict, text) = (check(&steps, &[], &[]), file(logic_of(seed), &steps, seed % 2 == 0));
        let module = invariants::check(&text);
        let errors = errors(&module);
        assert!(errors.iter().all(|error| error.code != "kernel"), "seed {seed}: {errors:?}\n{text}");
        assert!(errors.is_empty() || verdict.is_err(), "seed {seed}: {errors:?}\n{text}");
        if errors.is_empty() && certificate(&module, "main")["format"] == 3 {
            let proved = replay(&certificate(&module, "main"), &[], &[]);
            assert!(proved.as_ref().is_ok_and(|it| it.is_like(&steps.last().unwrap().row)), "{proved:?}\n{text}");
        }
        refused += usize::from(!errors.is_empty());
        harmless += usize::from(verdict.is_ok());
    }
    assert!(refused >= 25 && harmless >= 25, "{refused} refused, {harmless} harmless");
}

#[test]
fn each_gives_a_leaf_of_its_goal() {
    let mut leaves = 0;
    for seed in seeds(90) {
        let steps = proof(logic_of(seed), seed);
        let (stated, text) = (&steps.last().unwrap().row, file(logic_of(seed), &steps, true));
        let (found, new) =
            extracted(&accepted(&text), "main").unwrap_or_else(|why| panic!("seed {seed}: {why}\n{text}"));
        let goal = parse::tree(&found.goal);
        assert!(found.is_disjunct && stated.right[0].has_leaf(&goal), "seed {seed}: {goal}\n{text}");
        let certificate = certificate(&invariants::check(&new), &found.name);
        if certificate["format"] == 3 {
            let proved = replay(&certificate, &[], &[]).unwrap_or_else(|why| panic!("seed {seed}: {why}\n{new}"));
            assert!(proved.is_like(&parse::row(&format!("{}⇒ {goal}", stated.to_string().split('⇒').next().unwrap()))));
            leaves += 1;
        }
    }
    assert!(leaves >= 60, "{leaves}");
}

#[test]
fn so_it_is_with_rules_of_the_users_own() {
    let rules = "rule LAll { Γ, ∀z B(z), B(s) ⇒ Δ --- Γ, ∀z B(z) ⇒ Δ }\n\
                 rule LEx { Γ, ∃x A(x), A(a) ⇒ Δ --- Γ, ∃x A(x) ⇒ Δ } fresh a\n\
                 rule RAll { Γ ⇒ B(b) --- Γ, Σ ⇒ ∀x B(x) } fresh b\n\
                 rule Ind { Γ, A(i) ⇒ A(S(i)); Γ ⇒ A(0) --- Γ ⇒ A(t) } fresh i\n";
    for seed in seeds(45) {
        let mut steps = proof(logic_of(seed), seed);
        steps.iter_mut().filter(|step| step.rule == "Ind").for_each(|step| step.premises.reverse());
        let own = " - std.LAll - std.LEx - std.RAll + LAll + LEx + RAll";
        let own = if logic_of(seed) == Logic::Arithmetic { format!("{own} - std.Ind + Ind") } else { own.into() };
        let text = format!("{rules}{}", file(logic_of(seed), &steps, false).replacen('\n', &format!("{own}\n"), 1));
        let (found, _) = extracted(&accepted(&text), "main").unwrap_or_else(|why| panic!("seed {seed}: {why}\n{text}"));
        assert!(steps.last().unwrap().row.right[0].has_leaf(&parse::tree(&found.goal)), "seed {seed}: {}", found.goal);
    }
}
