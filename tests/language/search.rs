//! Search, against a naive prover, an evaluator and a checker that share nothing with it.

use crate::generated::seeds;
use harrop_analysis::prove::{Answer, Countermodel, prove};
use harrop_analysis::{Control, Workspace};
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::generate::{self, Calculus, DECIDED};
use harrop_tests::{accepted, certificate, errors, replay::replay, workloads};
use std::collections::BTreeSet;

fn answer(sequent: &str, calculus: &str) -> Answer {
    prove(sequent, calculus, &Control::default()).unwrap_or_else(|bad| panic!("{}", bad.diagnostic.message))
}

#[track_caller]
fn proof(sequent: &str, calculus: &str) -> String {
    let Answer::Proved(text) = answer(sequent, calculus) else { panic!("{sequent} is provable in {calculus}") };
    accepted(&text);
    text
}

fn forces(model: &Countermodel, world: usize, formula: &Formula) -> bool {
    let mut later = vec![world];
    for at in 0..model.worlds.len() {
        let above = later.get(at).into_iter().flat_map(|&world| &model.worlds[world].above);
        later.extend(above.filter(|world| !later.contains(world)).collect::<BTreeSet<_>>());
    }
    let part = |world: usize, at: usize| forces(model, world, &formula.1[at]);
    match formula.0.as_str() {
        _ if model.worlds[world].fallible => true,
        "∧" => part(world, 0) && part(world, 1),
        "∨" => part(world, 0) || part(world, 1),
        "→" => later.iter().all(|&world| !part(world, 0) || part(world, 1)),
        "□" => later.iter().all(|&world| model.worlds[world].sees.iter().all(|&seen| part(seen, 0))),
        "◇" => later.iter().all(|&world| model.worlds[world].sees.iter().any(|&seen| part(seen, 0))),
        atom => atom == "⊤" || model.worlds[world].atoms.iter().any(|known| known == atom),
    }
}

/// Cut-free search for the lax logics, with sets on the left and a check for loops.
fn is_lax_theorem(
    left: &BTreeSet<Formula>,
    right: &Formula,
    is_pll: bool,
    below: &mut Vec<(BTreeSet<Formula>, Formula)>,
) -> bool {
    if left.contains(right) || left.contains(&make("⊥", [])) || below.contains(&(left.clone(), right.clone())) {
        return left.contains(right) || left.contains(&make("⊥", []));
    }
    below.push((left.clone(), right.clone()));
    let mut with = |added: &[Formula], right: &Formula| {
        is_lax_theorem(&left.iter().chain(added).cloned().collect(), right, is_pll, below)
    };
    let by_right = match (right.0.as_str(), &right.1[..]) {
        ("∧", [a, b]) => with(&[], a) && with(&[], b),
        ("∨", [a, b]) => with(&[], a) || with(&[], b),
        ("→", [a, b]) => with(std::slice::from_ref(a), b),
        ("◇", [a]) => is_pll && with(&[], a),
        _ => false,
    };
    let result = by_right
        || left.iter().any(|member| match (member.0.as_str(), &member.1[..]) {
            ("∧", parts) => with(parts, right),
            ("∨", parts) => with(&parts[..1], right) && with(&parts[1..], right),
            ("→", parts) => !left.contains(&parts[1]) && with(&[], &parts[0]) && with(&parts[1..], right),
            ("◇", parts) => right.0 == "◇" && with(parts, if is_pll { right } else { &right.1[0] }),
            _ => false,
        });
    below.pop();
    result
}

/// Whether the sequent is provable, once the evidence for the answer has been checked.
fn decided(calculus: Calculus, sequent: &Sequent) -> bool {
    match answer(&sequent.to_string(), &calculus.sum()) {
        Answer::Proved(text) => assert_eq!(
            replay(&certificate(&accepted(&text), "goal"), calculus.0),
            Ok(Sequent::parse(&sequent.to_string()))
        ),
        Answer::Unprovable(Some(model)) => {
            assert!(
                sequent.left.iter().all(|member| forces(&model, 0, member))
                    && !forces(&model, 0, sequent.right.as_ref().unwrap()),
                "{sequent}"
            );
            return false;
        }
        Answer::Unprovable(None) => {
            let (left, right) = (sequent.left.iter().cloned().collect(), sequent.right.as_ref().unwrap());
            assert!(
                calculus.sum().contains("LDia") && !is_lax_theorem(&left, right, calculus.0.len() > 1, &mut Vec::new()),
                "{sequent}"
            );
            return false;
        }
        Answer::Unknown => panic!("{sequent} is left open in {}", calculus.sum()),
    }
    true
}

#[test]
fn random_sequents_get_a_proof_or_a_countermodel() {
    for calculus in DECIDED {
        let (mut counts, depth) = ([0, 0], if calculus.sum().contains("LDia") { 2 } else { 3 });
        for seed in seeds(250) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut formula = || Formula::random(&mut rng, depth, &["a", "b"], &calculus.prefixes());
            counts[usize::from(decided(
                calculus,
                &Sequent { left: vec![formula(), formula()], right: Some(formula()) },
            ))] += 1;
        }
        assert!(counts[0] > 25 && counts[1] > 25, "{counts:?}");
    }
}

#[test]
fn whatever_the_generator_proves_search_proves() {
    for (calculus, seed) in DECIDED.into_iter().flat_map(|calculus| seeds(20).map(move |seed| (calculus, seed))) {
        let mut sequent = generate::proof(calculus, seed).1;
        assert!(decided(calculus, &sequent));
        // Past the size of a textbook goal, the proof comes from the learnt clauses.
        sequent.left.push((0..200).fold(make("z", []), |rest, _| make("∧", [&make("z", []), &rest])));
        assert!(decided(calculus, &sequent));
    }
}

#[test]
fn textbook_goals_get_short_cut_free_proofs() {
    assert_eq!(
        proof("p ∨ q ⇒ q ∨ p", "LJ"),
        "use LJ\n\ntheorem goal: p ∨ q ⇒ q ∨ p {\n  LOr\n  { ROr2; id }\n  { ROr1; id }\n}\n"
    );
    for (sequent, most) in [
        ("¬¬(p ∨ ¬p)", 11),
        ("(p → q → r) → (p → q) → p → r", 10),
        ("p ∧ (q ∨ r) ⇒ p ∧ q ∨ p ∧ r", 10),
        ("¬(p ∨ q) ↔ ¬p ∧ ¬q", 24),
        ("p, ¬p ⇒", 3),
    ] {
        let text = proof(sequent, "LJ");
        let steps = text
            .split_once('{')
            .unwrap()
            .1
            .split(['\n', ';'])
            .filter(|step| step.contains(char::is_alphabetic))
            .count();
        assert!(steps <= most && !certificate(&accepted(&text), "goal").to_string().contains("\"cut\""), "{text}");
    }
}

#[test]
fn hard_cases() {
    proof("◇((◇p → r) → ◇p), ◇p → r ⇒ r", "PLL");
    proof(&workloads::pigeonhole(5), "LJ");
    for (sequent, calculus, worlds) in [
        ("p ∨ ¬p", "LJ", 2),
        ("p → q", "LJ", 1),
        ("¬◇⊥", "CK", 2),
        ("◇(p ∨ q) → ◇p ∨ ◇q", "CK", 4),
        ("□p → p", "CKBox", 1),
    ] {
        let Answer::Unprovable(Some(model)) = answer(sequent, calculus) else { panic!("{sequent}") };
        assert!(model.worlds.len() <= worlds, "{sequent}: {:?}", model.text);
    }
}

#[test]
fn classical_refutations_that_need_the_solvers_own_lemmas_are_translated() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut literal = || format!("{}x{}", if rng.bool() { "¬" } else { "" }, rng.usize(..110));
    let clauses: Vec<String> = (0..600).map(|_| format!("{} ∨ {} ∨ {}", literal(), literal(), literal())).collect();
    proof(&format!("{} ⇒ ⊥", clauses.join(", ")), "LJ");
}

#[test]
fn other_calculi_are_searched_and_never_called_unprovable() {
    for (sequent, calculus) in [
        ("□p ⇒ □□◇p", "CS4"),
        ("◇(p ∨ q) ⇒ ◇q ∨ ◇p", "IK"),
        ("¬◇p ⇒ □¬p", "IK"),
        ("◇□p ⇒ p", "IS5"),
        ("□□p ⇒ ◇◇p", "CK + D"),
        ("a ∧ b → a", "id + RImp + LAnd1"),
    ] {
        proof(sequent, calculus);
    }
    for (sequent, calculus) in [("p ⇒ □p", "CS4"), ("p ∨ ¬p", "IK"), ("a → a", "id + RAnd")] {
        assert!(matches!(answer(sequent, calculus), Answer::Unknown), "{sequent}");
    }
    accepted("axiom lem: p ∨ ¬p\nuse LJ + lem\ntheorem peirce: ((p → q) → p) → p by auto");
    accepted(&format!("{}theorem t: (a → b) ∧ (c ∨ a) ⇒ b ∨ c by auto", harrop_tests::example("natural_deduction")));
    assert_eq!(errors(&Workspace::check_text("theorem t: p ∨ ¬p by auto"))[0].code, "unprovable");
}

#[test]
fn the_famous_axioms_have_no_constructive_calculus() {
    let standing = |formula: &str| accepted(&format!("axiom a: {formula}")).rules()[0].standing;
    for formula in [
        "p ∨ ¬p",
        "¬p ∨ ¬¬p",
        "((p → q) → p) → p",
        "(p → q) ∨ (q → p)",
        "(¬p → q ∨ r) → (¬p → q) ∨ (¬p → r)",
        "((¬¬p → p) → p ∨ ¬p) → ¬p ∨ ¬¬p",
    ] {
        assert_eq!(standing(formula), Some("no-constructive-calculus"), "{formula}");
    }
    assert_eq!(
        ["¬¬¬p → ¬p", "p → q", "p ∨ ¬q", "p → p"].map(standing),
        [Some("derivable"), Some("inconsistent"), Some("inconsistent"), None]
    );
}

#[test]
fn a_constructive_classically_valid_formula_is_provable() {
    let mut count = 0;
    for seed in 0..1500 {
        let formula = Formula::random(&mut fastrand::Rng::with_seed(seed), 3, &["p", "q"], &[]).to_string();
        let rule = accepted(&format!("axiom a: {formula}")).rules().remove(0);
        if rule.label == "constructive" && rule.standing.is_none() {
            proof(&formula, "LJ");
            count += 1;
        }
    }
    assert!(count > 50, "{count}");
}
