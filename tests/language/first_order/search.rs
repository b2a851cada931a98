//! `auto` and `harrop prove` with quantifiers.

use super::refused;
use crate::generated::seeds;
use harrop_analysis::prove::{Answer, Problem};
use harrop_analysis::{Control, Workspace};
use harrop_tests::first_order::generate::{Logic, proof};
use harrop_tests::first_order::model::Model;
use harrop_tests::first_order::sequents::{Holds, laws, random};
use harrop_tests::first_order::{parse, replay::replay};
use harrop_tests::{accepted, answer, certificate, cursor, failures, report, results};

/// Its steps, each on a line or between semicolons.
#[track_caller]
fn steps(header: &str, sequent: &str) -> Vec<String> {
    let Answer::Proved(text) = answer(&accepted(header), sequent) else { panic!("no proof of {sequent}\n{header}") };
    let proof = text.split_once(sequent).unwrap().1.trim_start_matches(" by ");
    proof.split(['{', '}', ';', '\n']).map(str::trim).filter(|step| !step.is_empty()).map(String::from).collect()
}

#[test]
fn each_law_gets_a_short_proof_or_a_small_model() {
    for (calculus, provable) in
        [("IQC", &[Holds::InIqc][..]), ("CQC", &[Holds::InIqc, Holds::InCqc, Holds::InFiniteModels])]
    {
        let header = format!("use {calculus}");
        for (law, holds) in laws() {
            if provable.contains(&holds) {
                let steps = steps(&header, &law);
                let has_detour = steps.iter().any(|step| step.contains("cut") || step.starts_with("have"));
                assert!(steps.len() <= 20 && !has_detour, "{law} in {calculus}: {steps:?}");
            } else if holds == Holds::InFiniteModels {
                assert!(matches!(answer(&accepted(&header), &law), Answer::Unknown), "{law}");
            } else {
                let model =
                    Model::of(&report(&accepted(&header), &law)).unwrap_or_else(|| panic!("{law} in {calculus}"));
                assert_eq!(model.judge(&parse::row(&law)), Ok(()), "{law}");
                let worlds = if holds == Holds::Never { 1 } else { 3 };
                assert!(
                    model.worlds.len() <= worlds && model.worlds.iter().all(|it| it.domain.len() <= 2),
                    "{law}: {model:?}"
                );
            }
        }
    }
}

#[test]
fn a_law_is_answered_by_the_check_that_does_not_wait() {
    let (file, impatient) = (accepted("use IQC"), Control::new(&Default::default(), true));
    for (law, _) in laws().filter(|law| law.1 != Holds::InFiniteModels) {
        let module = file.revise(&format!("use IQC\ntheorem t: {law} by auto"), &impatient);
        assert!(module.diagnostics().iter().all(|it| it.code != "searching"), "{law}");
    }
}

#[test]
fn a_small_goal_gets_the_steps_and_the_names_of_a_teacher() {
    for (sequent, proof) in [
        ("∃a ∀b R(a, b) ⇒ ∀b ∃a R(a, b)", "RAll with b; LEx with a; REx with a; LAll with b; id"),
        ("∀x (P(x) → Q(x)) ⇒ P(c) → Q(c)", "LAll with c; id"),
        ("∀n P(n) ⇒ ∃n P(n)", "REx with n; LAll with n; id"),
        ("∃x P(x), ∃y Q(y), q ∨ r, p ∧ q ⇒ ∃z Q(z) ∨ s", "ROr1; id"),
        ("P(x), ∀y (P(y) ∧ Q(y)) ⇒ ∀x Q(x)", "RAll with x1; LAll with x1; LAnd2; id"),
        (
            "∀u (P(u) ∧ Q(u)) ⇒ ∀k P(k) ∧ ∀k Q(k)",
            "RAnd; RAll with k; LAll with k; LAnd1; id; RAll with k; LAll with k; LAnd2; id",
        ),
        ("∀x (Q(x) → P(x)), ∀x Q(x), P(c) ⇒ ∃y P(y)", "REx with c; id"),
    ] {
        assert_eq!(steps("use IQC", sequent).join("; "), proof, "{sequent}");
    }
}

#[test]
fn a_random_sequent_gets_an_answer_that_a_second_judge_accepts() {
    let mut counts = [0; 3];
    for seed in seeds(150) {
        let (row, header) = (random(seed, seed % 3 == 0), if seed % 3 == 0 { "use IQC + Equality" } else { "use IQC" });
        let report = report(&accepted(header), &row.to_string());
        match &report.answer {
            Answer::Proved(text) => {
                let certificate = certificate(&accepted(text), "goal");
                assert!(
                    certificate["format"] != 3 || replay(&certificate, &[], &[]).is_ok_and(|it| it.is_like(&row)),
                    "{text}"
                );
                counts[0] += 1;
            }
            Answer::Unprovable(model) => {
                assert_eq!(Model::of(&report).unwrap().judge(&row), Ok(()), "seed {seed}: {row}");
                accepted(&format!("{header}\nrefute r: {row} {{\n{}\n}}", model.as_ref().unwrap().text.join("\n")));
                counts[1] += 1;
            }
            Answer::Unknown => counts[2] += 1,
        }
    }
    assert!(counts[0].min(counts[1]) > 20 * counts[2].max(1), "{counts:?}");
}

/// Among so many idle hypotheses the goal is not small, so this is the prover's work.
fn padded(sequent: &str) -> String {
    let idle: Vec<String> = (0..50).map(|at| format!("∀x (A{at}(x) → A{}(x))", at + 1)).collect();
    format!("{}{}{sequent}", idle.join(", "), if sequent.trim_start().starts_with('⇒') { " " } else { ", " })
}

#[test]
fn the_prover_finds_what_the_teacher_finds_and_what_has_been_generated() {
    let mut goals: Vec<(&str, String)> = Vec::new();
    goals.extend(
        laws()
            .filter(|law| law.1 != Holds::Never)
            .map(|(law, holds)| (if holds == Holds::InIqc { "IQC" } else { "CQC" }, law)),
    );
    for seed in seeds(30) {
        let logic = Logic::ALL[seed as usize % 2];
        goals.push((logic.calculus(), proof(logic, seed).pop().unwrap().row.to_string()));
        let (row, calculus) = (random(seed, seed % 2 == 0).to_string(), ["IQC + Equality", "CQC"][seed as usize % 2]);
        goals.extend(
            matches!(answer(&accepted(&format!("use {calculus}")), &row), Answer::Proved(_)).then_some((calculus, row)),
        );
    }
    let is_missed = |(calculus, goal): &&(&str, String)| {
        !matches!(answer(&accepted(&format!("use {calculus}")), &padded(goal)), Answer::Proved(_))
    };
    let missed: Vec<_> = goals.iter().filter(is_missed).collect();
    assert!(missed.len() * 50 <= goals.len(), "{missed:#?}");
}

#[test]
fn a_witness_serves_only_where_it_is_named() {
    // Each is provable if a constant can be chosen for an existential formula in advance.
    for sequent in ["q → ∃x P(x) ⇒ ∃x (q → P(x))", "⇒ ∃y (∃x P(x) → P(y))", "∀x ¬¬∃y R(x, y) ⇒ ∀x ∃y ¬¬R(x, y)"]
    {
        assert!(matches!(answer(&accepted("use IQC"), &padded(sequent)), Answer::Unprovable(_)), "{sequent}");
    }
}

#[test]
fn the_prover_takes_cases_equations_and_axioms_about_symbols() {
    let order = "symbol Less(x, y)\naxiom trans: Less(r, s), Less(s, t) ⇒ Less(r, t)\naxiom irrefl: Less(t, t) ⇒\nuse IQC + trans + irrefl";
    for (header, sequent) in [
        (order, "∀x ∀y (Less(x, y) → ¬Less(y, x))"),
        ("use IQC + Equality", "∀x f(f(x)) = x, ∀x ∀y (f(x) = y → P(y)) ⇒ ∀z P(z)"),
        ("use IQC + Equality", "∃x ∀y y = x, P(a) ⇒ P(b)"),
        ("use HA", "∀x ∃y (y = x + 1 ∧ y ≠ 0)"),
        ("axiom em: p ∨ ¬p\nuse IQC + em", "∃x (D(x) → ∀y D(y))"),
        ("use CQC", "∀x (P(x) ∨ Q(x)) ⇒ ∀x P(x), ∃x Q(x)"),
        ("use IQC", "∀x ∀y (Has(x, y) ↔ ∀z (In(z, x) → In(z, y))), ∀x ¬In(x, none) ⇒ ∀x Has(none, x)"),
    ] {
        steps(header, sequent);
        steps(header, &padded(&if sequent.contains('⇒') { sequent.into() } else { format!("⇒ {sequent}") }));
    }
    let Answer::Unprovable(_) = answer(&accepted(order), "∀x ∀y (Less(x, y) ∨ Less(y, x))") else { panic!() };
}

#[test]
fn rules_of_ones_own_are_tried_with_unification() {
    let keeping =
        "rule KeepAll { Γ, ∀x A(x), A(t) ⇒ Δ\n---\nΓ, ∀x A(x) ⇒ Δ }\nuse LJ - Lc - cut + KeepAll + RAll + LEx + REx";
    let both = "rule both { Γ, A(y) ⇒ B(y)\n---\nΓ, ∃x A(x) ⇒ ∃x B(x) } fresh y\nuse LJ + LAll + both";
    let order = "symbol Less(x, y), next(x)\naxiom up: Less(t, next(t))\n\
                 rule via { Γ ⇒ Less(r, s)\nΓ ⇒ Less(s, t)\n---\nΓ ⇒ Less(r, t) }\nuse IQC + up + via";
    for (header, sequent, step) in [
        (keeping, "∀x (P(x) → P(f(x))), P(c) ⇒ ∃y P(f(f(y)))", "KeepAll"),
        (both, "∀x (P(x) → Q(x)), ∃x P(x) ⇒ ∃x Q(x)", "both"),
        (order, "∀x Less(x, next(next(next(x))))", "via"),
        (order, "∀x ∃y (Less(x, y) ∧ Less(y, next(next(x))))", "REx with next(x)"),
        ("use Maehara + LAll + LEx + RAll + LK_REx", "∃x (P(x) ∨ Q(x)) ⇒ ∃x P(x), ∃x Q(x)", "LK_REx"),
        ("use IQC + CK", "□∀x (P(x) → Q(x)), ∃x ◇P(x) ⇒ ∃x ◇Q(x)", "KDia"),
    ] {
        let steps = steps(header, sequent);
        assert!(steps.iter().any(|own| own.contains(step)), "{sequent}: {steps:?}");
    }
    // The eigenvariable is younger than the unknown.
    assert!(!matches!(answer(&accepted(keeping), "∀y ∃x R(x, y) ⇒ ∃x ∀y R(x, y)"), Answer::Proved(_)));
}

#[test]
fn auto_uses_facts_and_premises_and_can_be_written_out() {
    let (text, offset) = cursor(
        "use IQC\ntheorem t: ∀n (P(n) → Q(n)), P(n) ⇒ ∀n (P(n) → ∃m Q(m)) by au$0to\n\
         rule r { h: Γ ⇒ ∀x (A(x) → B(x))\nk: Γ ⇒ ∃x A(x)\n---\nΓ ⇒ ∃x B(x) } by auto\n",
    );
    let written =
        results(&accepted(&text), offset).into_iter().find(|(title, _)| title.starts_with("Write out")).unwrap().1;
    assert!(written.contains("RAll with n1") && !written.contains('#'), "{written}");
    accepted(&written);
    assert!(!certificate(&accepted(&text), "t").to_string().contains('#'));
    refused(
        "unprovable",
        "use IQC\nrule r { h: Γ ⇒ ∃x A(x)\n---\nΓ ⇒ ∀x A(x) } by auto",
        &["from the rule's premises"],
    );
    // As a tree, this premise has 2⁶⁰ symbols.
    let huge = format!("∀x {}A(x){}", "(B(x) ↔ ".repeat(60), ")".repeat(60));
    accepted(&format!("use IQC\nrule r {{ h: ⇒ {huge}\nk: ⇒ ∀x C(x)\n---\n⇒ ∃x C(x) }} by auto"));
    // A premise may be generalised, so no model refutes this.
    assert_ne!(
        failures("use IQC\nrule r { h: Γ ⇒ A(y)\n---\nΓ ⇒ ∀x A(x) } fresh y by auto").first().map(|it| it.0),
        Some("unprovable")
    );
}

#[test]
fn arithmetic_has_no_countermodels_and_says_so() {
    refused("not-found", "use HA\ntheorem t: 0 + n = n by auto", &["no induction", "`HA` has no finite models"]);
    refused("not-found", "use HA\nrefute r: 0 = 1 by auto", &["`HA` has no finite models"]);
    refused("countermodel", "use HA\nrefute r: p { w0 has d0 }", &["`HA` has no finite models"]);
}

#[test]
fn a_huge_term_or_table_ends_in_unknown() {
    let joined =
        |count, between: &str, item: &dyn Fn(usize) -> String| Vec::from_iter((0..count).map(item)).join(between);
    // The only witnesses have 2⁴⁰ symbols, and the function of the smallest model has 2³⁰⁰ values.
    let (binders, plain) =
        (joined(40, " ", &|at| format!("∃x{}", at + 1)), joined(40, ", ", &|at| format!("x{}", at + 1)));
    let doubling = format!("∀x0 {binders} (P({plain}) → P({}))", joined(40, ", ", &|at| format!("f(x{at}, x{at})")));
    let wide = format!("∀x P(f({})) ⇒ ∀x P(x)", joined(300, ", ", &|_| "x".into()));
    for sequent in [doubling, wide] {
        assert!(matches!(report(&accepted("use IQC"), &sequent).answer, Answer::Unknown), "{sequent}");
    }
}

#[test]
fn a_cancelled_search_ends_without_an_answer() {
    let (file, control) = (Workspace::check_text("use IQC"), Control::default());
    let problem = Problem::read_after(&file, "∀x ¬¬P(x) ⇒ ¬¬∀x P(x)", None).ok().unwrap();
    assert!(matches!(problem.solve_until_cancelled(&control, &mut |_| control.cancel.set()), Answer::Unknown));
}
