//! Search, against an evaluator and a checker that share nothing with it.

use crate::generated::seeds;
use harrop_analysis::prove::{Answer, Problem, prove};
use harrop_analysis::{Control, Workspace};
use harrop_tests::calculi::{Calculus, DECIDED, EXTENDED, PUBLISHED, SERIAL_CALCULI, T_FREE_OR_T_FULL};
use harrop_tests::formula::{Formula, Sequent, make};
use harrop_tests::generate;
use harrop_tests::kripke::assert_refutes;
use harrop_tests::strategies::{self, for_all};
use harrop_tests::{accepted, certificate, errors, replay::replay, workloads};

fn answer(sequent: &str, calculus: &str) -> Answer {
    prove(sequent, calculus, &Control::default()).unwrap_or_else(|bad| panic!("{}", bad.diagnostic.message))
}

#[track_caller]
fn proof(sequent: &str, calculus: &str) -> String {
    let Answer::Proved(text) = answer(sequent, calculus) else { panic!("{sequent} is provable in {calculus}") };
    accepted(&text);
    text
}

/// Whether the sequent is provable, once the evidence for the answer has been checked.
fn decided(calculus: Calculus, sequent: &Sequent) -> bool {
    let file = accepted(&calculus.header());
    match Problem::read_after(&file, &sequent.to_string(), None).ok().unwrap().solve(&Control::default()) {
        Answer::Proved(text) => assert_eq!(
            replay(&certificate(&accepted(&text), "goal"), calculus.0),
            Ok(Sequent::parse(&sequent.to_string()))
        ),
        Answer::Unprovable(model) => {
            assert_refutes(&model.expect("a countermodel"), sequent, calculus.0);
            return false;
        }
        Answer::Unknown => panic!("{sequent} is left open in {}", calculus.sum()),
    }
    true
}

#[test]
fn random_sequents_get_a_proof_or_a_countermodel() {
    DECIDED.into_iter().for_each(|calculus| decide_random_sequents(calculus, 250, 3));
}

#[test]
fn so_they_do_with_t_d_and_4() {
    EXTENDED.into_iter().for_each(|calculus| decide_random_sequents(calculus, 80, 3));
}

#[test]
fn small_ones_do_in_other_calculi_too() {
    let others = [&T_FREE_OR_T_FULL[..], &SERIAL_CALCULI, &PUBLISHED].concat();
    others.into_iter().for_each(|calculus| decide_random_sequents(calculus, 30, 2));
}

fn decide_random_sequents(calculus: Calculus, count: u64, depth: usize) {
    let mut counts = [0, 0];
    let sequents = strategies::sequent(strategies::formula(depth, &["a", "b"], &calculus.prefixes()));
    for_all(count, sequents, |sequent| counts[usize::from(decided(calculus, &sequent))] += 1);
    assert!(counts.iter().all(|&answers| answers > count / 10), "{}: {counts:?}", calculus.sum());
}

#[test]
fn whatever_the_generator_proves_search_proves() {
    for (calculus, seed) in
        DECIDED.into_iter().chain(EXTENDED).flat_map(|calculus| seeds(20).map(move |seed| (calculus, seed)))
    {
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
fn modal_goals_get_no_cut_where_a_rule_does() {
    for (sequent, calculus, most, rules) in [
        ("◇(a ∨ b), □c ⇒ ◇(a ∧ c) ∨ ◇(b ∧ c)", "IK", 6, &["mp", "DiaOr", "KDia"][..]),
        ("□a → □□□a", "CS4", 4, &["mp", "4_a"]),
        ("□(a ∧ b) ⇒ ◇a", "CS4", 4, &["LBox", "RDia"]),
        ("b → □□□(a → a)", "WK", 6, &["WK_Box"]),
        ("b → □a → □□□a", "iK4", 6, &["K4_Box"]),
        ("□(a ∧ b) → □b ∧ □a", "iS4", 4, &["S4_LBox"]),
        ("◇◇◇a ⇒ ◇a", "CK + 4", 7, &["4_b"]),
        ("□a ∧ b ⇒ ◇a", "CK + D", 3, &["mp", "D"]),
    ] {
        let text = proof(sequent, calculus);
        let steps = text.split_once('{').unwrap().1;
        let has_all = rules.iter().all(|rule| steps.contains(rule));
        assert!(has_all && !steps.contains("cut") && steps.trim().lines().count() <= most + 1, "{text}");
    }
}

#[test]
fn a_contradiction_is_drawn_once() {
    let text = proof("b ∧ □◇⊥ ⇒ a ∧ □a ∧ c", "IK + T_a");
    assert!(text.matches("cut").count() == 1 && text.contains("LBox") && !text.contains("RAnd"), "{text}");
}

#[test]
fn the_frame_is_described_where_the_rules_ask_something_of_it() {
    let file = accepted("axiom linear: (p → q) ∨ (q → p)\nrule back { Γ ⇒ ◇□p --- Γ ⇒ p }");
    for (sequent, calculus, frame) in [
        ("◇□p → p", "CS4", "accessibility is reflexive and transitive"),
        ("◇p → p", "PLL", "accessibility is reflexive and transitive"),
        ("p ∨ ¬p", "LJ + linear", "the order is linear"),
        ("□p → p", "CK + D + back", "accessibility is serial and symmetric"),
        ("p ∨ ¬p", "LJ", ""),
        ("¬◇⊥", "CK", ""),
    ] {
        let problem = Problem::read_after(&file, sequent, Some(calculus)).ok().unwrap();
        let Answer::Unprovable(Some(model)) = problem.solve(&Control::default()) else { panic!("{sequent}") };
        assert_eq!(model.text[model.worlds.len()..].concat().trim_start_matches("in this frame "), frame, "{sequent}");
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
        ("p", "IK", 1),
        ("p ∨ ¬p", "IK", 2),
        ("p ⇒ □p", "CS4", 2),
        ("◇p → p", "LJ + MDia", 2),
        ("□p → ◇p", "CKBox + K_b", 1),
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
fn other_calculi_are_searched() {
    for (sequent, calculus) in [
        ("□p ⇒ □□◇p", "CS4"),
        ("◇(p ∨ q) ⇒ ◇q ∨ ◇p", "IK"),
        ("¬◇p ⇒ □¬p", "IK"),
        ("◇□p ⇒ p", "IS5"),
        ("□□p ⇒ ◇◇p", "CK + D"),
        ("a ∧ b → a", "id + RImp + LAnd1"),
        ("(□a → ¬□¬a) → □c ⇒ □c", "IK + D"),
        ("¬◇(a ∧ b), ◇a → □b ⇒ □¬a", "IK"),
        ("(◇(a ∨ b) → ◇a ∨ ◇b) → □c ⇒ □(c ∨ d)", "IK"),
        ("¬◇(a ∨ b) ⇒ □□¬◇b", "IS4"),
        ("a → b, ◇◇a ⇒ ◇◇(b ∨ c)", "LJ + MDia"),
        ("□(a → b), ◇(a ∧ c) ⇒ ◇b", "CKBox + K_b"),
    ] {
        proof(sequent, calculus);
    }
    // These hold on every frame, and have no proof.
    for (sequent, calculus) in [("a → a", "id + RAnd"), ("a ⇒ a ∧ a", "id + RImp")] {
        assert!(matches!(answer(sequent, calculus), Answer::Unprovable(None)), "{sequent}");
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
