//! Search, verdicts and extraction with several formulas on the right, with the second checker as the judge.

use crate::conclusions::SPLITTING;
use crate::generated::{assert_is_target, seeds};
use crate::readings::{published, verdict};
use harrop_analysis::prove::{Answer, Problem};
use harrop_analysis::{Control, Workspace};
use harrop_tests::calculi::{SEVERAL, declared};
use harrop_tests::conclusions::{self, MODAL};
use harrop_tests::formula::{Formula, Sequent};
use harrop_tests::kripke::assert_refutes;
use harrop_tests::replay::{Rule, replay};
use harrop_tests::{accepted, certificate, errors, example, extracted};

const CLASSICAL_K: [Rule; 2] = [("my_box", "Γ ⇒ p, Δ; □Γ ⇒ □p, ◇Δ"), MODAL[1]];

/// The judge of models reads a context as one formula, so it gets the rule for two as well.
const DIAMONDS: Rule = ("my_dia", "Γ, p ⇒ Δ, Θ; □Γ, ◇p ⇒ ◇Δ, ◇Θ");

fn answer(header: &str, sequent: &str) -> Answer {
    Problem::read_after(&accepted(header), sequent, None).ok().unwrap().solve(&Control::default())
}

/// Whether the sequent is provable, once the evidence for the answer has been checked.
fn decided(header: &str, rules: &[Rule], sequent: &Sequent) -> bool {
    match answer(header, &sequent.to_string()) {
        Answer::Proved(text) => {
            assert_eq!(replay(&certificate(&accepted(&text), "goal"), rules), Ok(Sequent::parse(&sequent.to_string())));
            true
        }
        Answer::Unprovable(model) => {
            assert_refutes(&model.expect("a countermodel"), sequent, rules);
            false
        }
        Answer::Unknown => panic!("{sequent} is left open under\n{header}"),
    }
}

fn decide_random_sequents(header: &str, rules: &[Rule], prefixes: &[&str], depth: usize) {
    let mut outcomes = [0, 0];
    for seed in seeds(60) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut side =
            |most| (0..rng.usize(..=most)).map(|_| Formula::random(&mut rng, depth, &["a", "b"], prefixes)).collect();
        outcomes[usize::from(decided(header, rules, &Sequent { left: side(2), right: side(3) }))] += 1;
    }
    assert!(outcomes[0] > 5 && outcomes[1] > 5, "{outcomes:?}");
}

#[test]
fn random_sequents_are_decided_in_lk_with_and_without_its_structural_rules() {
    decide_random_sequents("use LK", &SEVERAL, &[], 3);
    decide_random_sequents("use LK_id + LBot + G3_LAnd + LK_RAnd + LOr + LK_ROr + LK_LImp + LK_RImp", &SEVERAL, &[], 3);
}

#[test]
fn random_sequents_are_decided_in_maeharas_calculus() {
    decide_random_sequents("use Maehara", &SEVERAL[..10], &[], 3);
}

#[test]
fn random_sequents_are_decided_with_diamonds_before_a_context() {
    let header = format!("{}use LK + my_box + my_dia", declared(&CLASSICAL_K));
    decide_random_sequents(&header, &[&SEVERAL[..], &CLASSICAL_K, &[DIAMONDS]].concat(), &["□", "◇"], 2);
    let header = format!("{}use Maehara + my_box + my_dia", declared(&MODAL));
    decide_random_sequents(&header, &[&SEVERAL[..10], &MODAL, &[DIAMONDS]].concat(), &["□", "◇"], 2);
}

/// Each has a countermodel in which the rule would be valid if `Δ` were always one formula.
#[test]
fn a_model_counts_only_if_the_rule_holds_for_every_multiset() {
    for (rule, sequent) in [
        ("Γ, p ⇒ Δ --- □Γ, ◇p ⇒ ◇Δ", "◇(a ∨ b) ⇒ ◇a, ◇b"),
        ("Γ, p ⇒ Δ --- □Γ, ◇p ⇒ ◇Δ", "◇⊥ ⇒"),
        ("Γ ⇒ Δ --- □Γ ⇒ □Δ", "□(a ∨ b) ⇒ □a, □b"),
        ("Γ ⇒ Δ; Δ ⇒ Θ --- Γ ⇒ Θ", "a ∨ b ⇒ a ∧ b"),
    ] {
        let header = format!("rule r {{ {rule} }}\nuse Maehara + r");
        assert!(!matches!(answer(&header, sequent), Answer::Unprovable(_)), "{sequent} by {rule}");
    }
}

#[test]
fn search_splits_both_sides_and_writes_what_it_found() {
    for sequent in ["a ⊕ b ⇒ b, a", "a ⊗ (b ⊕ c) ⇒ a ⊗ b, c", "a ⊕ a, a ⇒ a, a ⊗ a", "a ⊕ b, c ⊕ d ⇒ a ⊗ c, b ⊕ d"]
    {
        let Answer::Proved(text) = answer(SPLITTING, sequent) else { panic!("{sequent} is provable") };
        accepted(&text);
    }
}

#[test]
fn maeharas_rules_are_all_safe_and_in_lk_one_is_to_blame() {
    assert_eq!(verdict("use Maehara").reason, "extraction is guaranteed: every rule is safe");
    assert_eq!(
        (verdict("use LK").unsafe_rules, verdict("use LK").visser_harrop),
        (vec!["LK_RImp".into()], Some(false))
    );
    assert_eq!(published("G3cp").calculi()[0].unsafe_rules, ["RImp_c"]);
    assert_eq!(published("Dragalin").calculi()[0].visser_harrop, Some(true));
    let mut wide = published("Dragalin").rules();
    wide.retain(|rule| ["init", "RAnd_m", "ROr_m", "RImp_m"].contains(&&*rule.name));
    assert_eq!(
        wide.iter().map(|it| (it.label, it.standing)).collect::<Vec<_>>(),
        [("not-constructive", Some("safe")); 4]
    );
    for (rule, is_safe) in [
        ("Γ ⇒ p ∨ q, Δ --- Γ ⇒ p, q, Δ", true),
        ("Γ, p ⇒ Δ --- □Γ, ◇p ⇒ ◇Δ", true),
        ("--- Γ ⇒ p, ¬p", false),
        ("Γ, p ⇒ Δ --- Γ ⇒ ¬p, Δ", false),
        ("Γ, p ⇒ q, r --- Γ ⇒ p → q, p → r", false),
        ("Γ ⇒ Δ --- □Γ ⇒ □Δ", false),
        ("Γ ⇒ p, Δ --- □Γ ⇒ □p, ◇Δ", false),
    ] {
        let report = verdict(&format!("rule r {{ {rule} }}\nuse Maehara + r"));
        assert_eq!(report.unsafe_rules.is_empty(), is_safe, "{rule}: {}", report.reason);
    }
}

#[test]
fn extraction_stays_in_a_calculus_without_structural_rules() {
    for (file, theorem, goal) in [
        ("G3cp", "either", "b"),
        ("G3cp", "listed", "b"),
        ("Dragalin", "either", "b"),
        ("Dragalin", "antecedent", "a → a"),
    ] {
        let (found, new) = extracted(&published(file), theorem).unwrap();
        assert!(found.goal == goal && new.matches("\nuse ").count() == 1, "{new}");
    }
    let refusal = extracted(&published("G3cp"), "dummett").err().unwrap();
    assert!(refusal.contains("uses the non-constructive rule `RImp_c`. That rule is not safe"), "{refusal}");
    assert_eq!(extracted(&accepted(&example("conclusions")), "pick").unwrap().0.goal, "b");
}

#[test]
fn a_statement_with_users_keeps_all_its_conclusions() {
    let text = "use Maehara\ntheorem t: a, a → c ⇒ b, c { LK_Rw on b; LK_LImp; LK_id; LK_id }
theorem u: a, a → c ⇒ c, b by t";
    let new = extracted(&accepted(text), "t").unwrap().1;
    assert!(new.contains("t_disjunct: a, a → c ⇒ c {") && new.contains("t: a, a → c ⇒ b, c by t_disjunct"), "{new}");
}

#[test]
fn vissers_rule_may_end_in_several_conclusions() {
    let lemma = "use Maehara\nlemma premise: ¬a → b ∨ ¬a by auto\n";
    let module = accepted(&format!("{lemma}theorem t: ⇒ ¬a → b, c ∨ (¬a → ¬a) by visser from premise"));
    assert!(replay(&certificate(&module, "t"), &SEVERAL).is_ok());
    crate::checking::refused("visser", &format!("{lemma}theorem t: ⇒ ¬a → b, c by visser from premise"));
}

#[test]
fn extraction_fails_only_for_the_classical_rule() {
    let rules = [&SEVERAL[..], &MODAL].concat();
    let mut outcomes = [0; 3];
    for (is_classical, seed) in seeds(120).map(|seed| (seed % 3 == 0, seed)) {
        let (text, sequent) = conclusions::proof(is_classical, seed);
        let module = accepted(&text);
        assert_eq!(replay(&certificate(&module, "main"), &rules), Ok(Sequent::parse(&sequent.to_string())), "{text}");
        match extracted(&module, "main") {
            Ok((found, new)) => {
                assert_is_target(&found, &new, &sequent, &rules);
                outcomes[usize::from(found.is_disjunct)] += 1;
            }
            Err(cause) => {
                assert!(is_classical && cause.contains("rule `LK_RImp`"), "{cause}\n{text}");
                outcomes[2] += 1;
            }
        }
    }
    assert!(outcomes[1] > outcomes[0] + outcomes[2], "{outcomes:?}");
}

/// The rows of a rule with several conclusions, with these texts for its letters and contexts.
fn random_rows(seed: u64, [p, q, gamma, delta]: [&str; 4]) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let count = rng.usize(1..=3);
    let mut row = |is_last: bool| {
        let side = |range, context: &str, rng: &mut fastrand::Rng| {
            let formula = |_| Formula::random(rng, 1 + usize::from(is_last), &[p, q], &["□"]).to_string();
            (0..range).map(formula).chain([context.into()]).collect::<Vec<_>>().join(", ")
        };
        let left = side(rng.usize(..2), gamma, &mut rng);
        format!("{left} ⇒ {}", side(rng.usize(1..3), if rng.usize(..4) == 0 { "⊥" } else { delta }, &mut rng))
    };
    (1..=count).map(|at| row(at == count)).collect()
}

#[test]
fn a_random_rule_that_is_found_safe_never_stands_in_the_way() {
    const VALUES: [&str; 7] = ["a", "b", "⊤", "⊥", "(c ∨ a)", "(b ∨ c)", "¬c"];
    let mut extractions = 0;
    for seed in seeds(60) {
        let mut rows = random_rows(seed, ["p", "q", "Γ", "Δ"]);
        let conclusion = rows.pop().unwrap();
        let header = format!("rule r {{ {} --- {conclusion} }}\nuse Maehara + KBox + r\n", rows.join("; "));
        let calculus = accepted(&header);
        let report = calculus.calculi().remove(0);
        let mut rng = fastrand::Rng::with_seed(seed);
        for _ in 0..if report.visser_harrop == Some(true) && !report.inconsistent { 6 } else { 0 } {
            let [p, q, delta] = [(); 3].map(|()| rng.choice(VALUES).unwrap());
            let mut rows = random_rows(seed, [p, q, "a", delta]);
            let (conclusion, mut steps) = (rows.pop().unwrap(), String::new());
            rows.iter().enumerate().for_each(|(at, row)| steps += &format!("have h{at}: {row} by auto; "));
            let from = ["", " from h0", " from h0, h1"][rows.len()];
            let text = format!("{header}theorem t: {conclusion} {{ {steps}r{from} }}");
            let module = calculus.revise(&text, &Control::new(&Default::default(), true));
            if errors(&module).is_empty() && !module.is_provisional() {
                let outcome = extracted(&module, "t").map(|_| extractions += 1);
                assert!(outcome.as_ref().err().is_none_or(|cause| cause.contains("hypothesis")), "{outcome:?}\n{text}");
            }
        }
    }
    assert!(extractions > 20, "{extractions}");
}

#[test]
fn a_lost_conclusion_is_rejected_by_both_checkers() {
    let rules = [&SEVERAL[..], &MODAL].concat();
    for seed in seeds(60) {
        let text = conclusions::proof(true, seed).0;
        let mut spoiled = certificate(&accepted(&text), "main");
        let steps = spoiled["steps"].as_array_mut().unwrap();
        let at = fastrand::Rng::with_seed(seed).usize(..steps.len() - 1);
        steps[at]["right"].as_array_mut().unwrap().push("spoiled".into());
        assert!(replay(&spoiled, &rules).is_err(), "{text}");

        let (above, proof) = text.split_once("theorem main").unwrap();
        let line = proof.lines().rfind(|line| line.contains("have")).unwrap();
        let wider = format!("{above}theorem main{}", proof.replacen(line, &line.replacen('⇒', "⇒ spoiled,", 1), 1));
        assert_eq!(errors(&Workspace::check_text(&wider)).pop().map(|error| error.code), Some("no-match"), "{wider}");
    }
}
