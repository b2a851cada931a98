//! Search, against a naive prover, an evaluator and a checker that share nothing with it.

use crate::generated::seeds;
use harrop_analysis::prove::{Answer, Countermodel, prove};
use harrop_analysis::{Control, Workspace};
use harrop_tests::calculi::{Calculus, DECIDED};
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::generate;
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

#[test]
fn auto_works_in_published_calculi_and_ends_where_a_goal_comes_back() {
    for (calculus, provable, other) in [
        ("G3ip", "¬¬(((a → b) → a) → a) ∧ ¬¬(¬¬c → c)", "((a → b) → a) → a"),
        ("G4ip", "(⊤ → a) → ¬¬((a → b) ∨ (b → c))", "¬¬a → a"),
        ("iK4", "□(a → b), □a ⇒ □□□b", "□a → a"),
        ("iS4", "□(□a ∨ □b) ⇒ □(a ∨ b) ∧ (□□a ∨ b)", "□(a ∨ b) → □a ∨ □b"),
        ("iGL", "□(□(a ∧ b) → a ∧ b), c ⇒ □a ∧ □□b", "¬□⊥"),
        ("iSL", "(□a → a) → a ∧ ¬¬□⊥", "□a → a"),
        ("IEL", "□¬a ↔ ¬□a", "□a → a"),
        ("WK", "□(a → b), ◇a, □¬b ⇒ c", "◇(a ∨ b) → ◇a ∨ ◇b"),
        ("iK4 + T_a + c_a", "□□a ∨ b ⇒ □□□b ∨ a", "□a"),
    ] {
        let Ok(Answer::Proved(text)) = prove(provable, calculus, &Control::default()) else { panic!("{calculus}") };
        accepted(&text);
        assert!(!matches!(prove(other, calculus, &Control::default()), Ok(Answer::Proved(_))), "{calculus}");
    }
}

#[test]
fn auto_uses_premises_and_haves_but_only_if_it_must() {
    accepted("rule chain { h: Γ, p ⇒ q; k: Γ, q ⇒ Δ --- Γ, p ∧ r ⇒ Δ } by auto");
    accepted("rule refute { h: Γ, p ⇒ --- Γ ⇒ p → q } by auto");
    accepted("use CK\nrule regular { h: p ⇒ q --- □□p, ◇r ⇒ □□q ∧ ◇r } by auto");
    accepted("use G3ip\nrule r { h: Γ, p, q ⇒ r --- Γ, p ∧ q ⇒ s ∨ r } by auto");
    let module = accepted(
        "axiom far: ◇^9 p → p\nuse CK + far
        theorem needs: ◇^9 (a ∧ (b → b)) ⇒ a { have h: ◇^9 (a ∧ (b → b)) ⇒ a ∧ (b → b) by mp from far, id; auto }
        theorem spares: a ⇒ a ∨ b { have h: a ⇒ a ∨ b { cut with ◇^9 a → a; far; ROr1; id }; auto }
        use LJ\ntheorem user: c ⇒ c ∨ d by spares",
    );
    assert!(harrop_analysis::features::lenses(&module)[0].rests_on.contains("far"));
}

#[test]
fn auto_takes_no_fact_for_more_than_it_is() {
    let failures = |text: &str| -> Vec<&str> {
        let found = Workspace::check_text(text).diagnostics();
        found.iter().filter(|found| found.is_failure()).map(|found| found.code).collect()
    };
    assert_eq!(failures("rule r { h: Γ ⇒ p --- ⇒ p } by auto"), ["unprovable"]);
    assert_eq!(failures("rule r { h: ⇒ p --- ⇒ q } by auto"), ["unprovable"]);
    assert_eq!(failures("use CK\nrule r { h: Γ ⇒ p --- Γ ⇒ □p } by auto"), ["unprovable"]);
    assert_eq!(failures("theorem t: a { cut with ⊤; { have h: a by ?; RTop }; auto }"), ["hole", "unprovable"]);
    assert_eq!(failures("theorem t: a ∨ b { have h: a by ?; auto }\ntheorem u: a ∨ b by t"), ["hole", "incomplete"]);
}
