//! Properties of generated proofs, with a second checker as the judge.

use harrop_analysis::Workspace;
use harrop_analysis::actions::Extraction;
use harrop_tests::calculi::{Calculus, DECIDED, PUBLISHED, SERIAL_CALCULI, T_FREE_OR_T_FULL, WITH_SPARES};
use harrop_tests::formula::Sequent;
use harrop_tests::generate;
use harrop_tests::replay::Rule;
use harrop_tests::{accepted, certificate, errors, extracted, replay::replay};

/// For a generator that builds on its own results, as that of proofs does, and so has no smaller cases.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..harrop_tests::strategies::cases(usual)
}

/// Replays what was extracted from a theorem with this statement. It must be the statement with one of its targets.
#[track_caller]
pub fn assert_is_target(found: &Extraction, new: &str, stated: &Sequent, rules: &[Rule]) {
    let stated = Sequent::parse(&stated.to_string());
    let proved = replay(&certificate(&Workspace::check_text(new), &found.name), rules).unwrap();
    let (mut leaves, mut antecedents, mut hypotheses) = (stated.right, Vec::new(), stated.left.clone());
    while let Some(at) = leaves.iter().position(|leaf| leaf.0 == "∨") {
        let parts = leaves.swap_remove(at).1;
        leaves.extend(parts);
    }
    while let Some(hypothesis) = hypotheses.pop() {
        antecedents.extend(hypothesis.1.first().filter(|_| hypothesis.0 == "→").cloned());
        hypotheses.extend(hypothesis.1.into_iter().filter(|_| hypothesis.0 == "∧"));
    }
    let targets = if found.is_disjunct { leaves } else { antecedents };
    assert!(proved.left == stated.left && matches!(&proved.right[..], [sole] if targets.contains(sole)), "{new}");
}

fn extraction_reaches_a_target(calculi: &[Calculus]) {
    let mut outcomes = [0, 0];
    for (&calculus, seed) in calculi.iter().flat_map(|calculus| seeds(40).map(move |seed| (calculus, seed))) {
        let (text, sequent) = generate::proof(calculus, seed);
        let module = accepted(&text);
        assert_eq!(
            replay(&certificate(&module, "main"), calculus.0),
            Ok(Sequent::parse(&sequent.to_string())),
            "{text}"
        );
        let (found, new) = extracted(&module, "main").unwrap_or_else(|cause| panic!("{cause}\n{text}"));
        assert!(!found.title.contains("`use`"), "{new}");
        assert_is_target(&found, &new, &sequent, calculus.0);
        outcomes[usize::from(found.is_disjunct)] += 1;
    }
    assert!(outcomes[0] > 0 && outcomes[1] > outcomes[0], "{outcomes:?}");
}

#[test]
fn extraction_succeeds_in_published_calculi() {
    extraction_reaches_a_target(&PUBLISHED);
}

#[test]
fn extraction_succeeds_in_all_four_languages() {
    extraction_reaches_a_target(&DECIDED);
}

#[test]
fn extraction_succeeds_with_axioms_and_users_rules() {
    extraction_reaches_a_target(&T_FREE_OR_T_FULL);
}

#[test]
fn extraction_succeeds_with_spare_connectives() {
    extraction_reaches_a_target(&WITH_SPARES);
}

#[test]
fn extraction_succeeds_in_serial_calculi() {
    extraction_reaches_a_target(&SERIAL_CALCULI);
}

#[test]
fn a_spoiled_line_is_rejected_by_both_checkers() {
    for seed in seeds(60) {
        let (mut rng, calculus) =
            (fastrand::Rng::with_seed(seed), [T_FREE_OR_T_FULL, PUBLISHED].concat()[seed as usize % 18]);
        let text = generate::proof(calculus, seed).0;
        let line = rng.choice(text.lines().filter(|line| line.starts_with("  have")).collect::<Vec<_>>()).unwrap();
        let (left, rest) = line.split_once('⇒').unwrap();
        let spoiled = text.replacen(line, &format!("{left}⇒ spoiled by {}", rest.split_once(" by ").unwrap().1), 1);
        assert!(!errors(&Workspace::check_text(&spoiled)).is_empty(), "{spoiled}");
        let mut steps = certificate(&accepted(&text), "main");
        let at = rng.usize(..steps["steps"].as_array().unwrap().len());
        steps["steps"][at]["right"] = "spoiled".into();
        assert!(replay(&steps, calculus.0).is_err(), "{steps}");
    }
}

#[test]
fn every_accepted_mutant_has_a_certificate_that_replays() {
    const WORDS: [&[&str]; 4] = [
        &["a", "b", "c", "⊤", "⊥"],
        &["∧", "∨", "→"],
        &["□", "◇", "¬", ""],
        &["ROr1", "ROr2", "LAnd1", "LAnd2", "KBox", "RImp", "Lw", "Lc", "Rw", "id"],
    ];
    let mut counts = [0, 0];
    for seed in seeds(30) {
        let (mut rng, calculus) =
            (fastrand::Rng::with_seed(seed), T_FREE_OR_T_FULL[seed as usize % T_FREE_OR_T_FULL.len()]);
        let text = generate::proof(calculus, seed).0;
        let places = harrop_grammar::tokens(&text)
            .map(|token| token.1)
            .filter(|span| span.start as usize > text.find("use ").unwrap());
        let places: Vec<_> = places
            .filter_map(|span| Some((span, *WORDS.iter().find(|words| words.contains(&span.of(&text)))?)))
            .collect();
        for _ in 0..30 {
            // One word changes; or it does so wherever it stands in a stretch of the text; or a hypothesis goes.
            let ((span, words), mut mutant) = (places[rng.usize(..places.len())], text.clone());
            let (start, new) = (span.start as usize, words[rng.usize(..words.len())]);
            match (rng.usize(..3), text[start..].find([',', '⇒', '\n']).filter(|_| text[..start].ends_with(": "))) {
                (_, Some(length)) => mutant.replace_range(start..start + length, "⊤"),
                (0, _) => mutant.replace_range(span.range(), new),
                (reach, _) => {
                    let stretch = places
                        .iter()
                        .rev()
                        .map(|place| place.0)
                        .filter(|other| reach == 1 || other.start >= span.start);
                    stretch
                        .filter(|other| other.of(&text) == span.of(&text))
                        .for_each(|other| mutant.replace_range(other.range(), new));
                }
            }
            let module = Workspace::check_text(&mutant);
            let is_accepted = module.diagnostics().iter().all(|found| !found.is_failure());
            if is_accepted && mutant != text {
                let statement = mutant.split_once("theorem main:").unwrap().1.split_once('{').unwrap().0;
                assert_eq!(
                    replay(&certificate(&module, "main"), calculus.0),
                    Ok(Sequent::parse(statement)),
                    "{mutant}"
                );
            }
            assert!(errors(&module).iter().all(|error| error.code != "kernel"), "{mutant}");
            counts[usize::from(is_accepted)] += usize::from(mutant != text);
        }
    }
    assert!(counts[0] > 20 && counts[1] > 20, "{counts:?}");
}
