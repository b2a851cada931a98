//! The guarantee, tried on rules that nobody chose.

use crate::generated::{assert_is_target, seeds};
use fastrand::Rng;
use harrop_analysis::actions::{self, Mode, Refusal};
use harrop_analysis::{Control, Workspace, apply};
use harrop_tests::calculi::{Calculus, DECIDED, PUBLISHED};
use harrop_tests::instances::{random_rule, theorem};
use harrop_tests::replay::Rule;
use harrop_tests::strategies::{self, for_all};
use harrop_tests::{accepted, errors, invariants};

/// Extracts from instances of a rule of a guaranteed calculus, and says how many there were.
fn extractions(rng: &mut Rng, calculus: Calculus, rule: Rule, tries: usize) -> usize {
    let mut count = 0;
    for _ in 0..tries {
        let (declaration, sequent) = theorem(rng, calculus, rule);
        let text = calculus.header() + &declaration;
        let is_disjunctive = sequent.right.first().is_some_and(|right| right.0 == "∨");
        // An impatient check spares the long searches that fail.
        if !is_disjunctive
            || invariants::check(&text)
                .diagnostics()
                .iter()
                .any(|found| found.is_failure() || found.code == "searching")
        {
            continue;
        }
        let module = accepted(&text);
        let offset = actions::theorem_named(&module, "t").unwrap();
        match actions::extract(&module, offset, Mode::Replace, &Default::default(), &Control::default()) {
            Ok(found) => {
                assert_is_target(&found, &apply(&text, &found.edits), &sequent, calculus.0);
                count += 1;
            }
            Err(Refusal::Because(cause)) if cause.starts_with("the hypothesis `□") => {
                assert_eq!(
                    module.calculi()[0].reading.as_ref().map_or("open", |it| it.boxes),
                    "open",
                    "{cause}\n{text}"
                );
            }
            Err(refusal) => panic!("{refusal:?}\n{text}"),
        }
    }
    count
}

#[test]
fn no_instance_of_a_published_rule_is_refused() {
    let mut rng = Rng::with_seed(1);
    let rules = PUBLISHED.into_iter().flat_map(|calculus| calculus.0.iter().map(move |&rule| (calculus, rule)));
    let count: usize =
        rules.map(|(calculus, rule)| extractions(&mut rng, calculus, rule, seeds(30).end as usize)).sum();
    assert!(count > 40, "{count}");
}

#[test]
fn where_a_random_rule_is_guaranteed_no_extraction_is_refused() {
    let bases = [DECIDED[0], DECIDED[1], DECIDED[2], PUBLISHED[1], PUBLISHED[3], PUBLISHED[6]];
    let (mut blamed, mut by_reading, mut count) = (0, 0, 0);
    for seed in seeds(150) {
        let (mut rng, base) = (Rng::with_seed(seed), bases[seed as usize % bases.len()]);
        let rule = random_rule(&mut rng, &base.prefixes());
        let calculus = Calculus([base.0, &[rule]].concat().leak());
        let report = accepted(&calculus.header()).calculi().remove(0);
        assert!(report.reason.lines().next().unwrap().chars().count() <= 100, "{}", report.reason);
        assert_eq!(report.visser_harrop == Some(true), report.unsafe_rules.is_empty(), "{rule:?}");
        if report.visser_harrop == Some(true) {
            by_reading += usize::from(!report.constructive);
            count += extractions(&mut rng, calculus, rule, 12);
        } else {
            blamed += 1;
        }
    }
    assert!(blamed > 10 && by_reading > 10 && count > 50, "{blamed}, {by_reading}, {count}");
}

/// The paper's negative result. Those that LJ derives are the other half of the test.
#[test]
fn no_axiom_that_properly_extends_lj_is_safe() {
    let mut counts = [0, 0];
    for_all(1200, strategies::formula(4, &["p", "q"], &[]), |formula| {
        let module = invariants::check(&format!("axiom x: {formula}"));
        let Some(standing @ ("derivable" | "no-constructive-calculus")) = module.rules()[0].standing else { return };
        let module = Workspace::check_text(&format!("axiom x: {formula}\nuse LJ + x"));
        let (report, is_harmless) = (module.calculi().remove(0), standing == "derivable");
        assert!(
            errors(&module).is_empty() && report.unsafe_rules.is_empty() == is_harmless,
            "{formula}: {}",
            report.reason
        );
        assert_eq!(report.visser_harrop == Some(true), is_harmless, "{formula}: {}", report.reason);
        counts[usize::from(is_harmless)] += usize::from(report.visser_harrop.is_some());
    });
    assert!(counts[0] > 10 && counts[1] > 10, "{counts:?}");
}
