//! Countermodels for minimal logic and for spare prefixes, before the second judge.

use harrop_analysis::Control;
use harrop_analysis::prove::{Answer, prove};
use harrop_tests::formula::Sequent;
use harrop_tests::kripke::assert_refutes_with;
use harrop_tests::replay::Rule;
use harrop_tests::strategies::{for_all, formula, sequent};
use harrop_tests::{accepted, example, report};

#[test]
fn minimal_logic_is_lj_with_an_atom_for_falsity() {
    let (minimal, mut only_here) = (accepted("use LJ - LBot - Rw"), 0);
    for_all(150, sequent(formula(2, &["a", "b", "⊥"], &[])), |goal| {
        let in_lj = |text: &str| matches!(prove(text, "LJ", &Control::default()), Ok(Answer::Proved(_)));
        let is_theorem = in_lj(&goal.to_string().replace('⊥', "f"));
        match report(&minimal, &goal.to_string()).answer {
            Answer::Proved(_) => assert!(is_theorem),
            Answer::Unprovable(model) => assert_refutes_with(&model.unwrap(), &[], &goal, &[]),
            Answer::Unknown => panic!("{goal} is left open"),
        }
        only_here += usize::from(!is_theorem && in_lj(&goal.to_string()));
    });
    assert!(only_here > 10, "{only_here}");
}

#[test]
fn falsity_is_no_atom_where_a_rule_makes_it_explode() {
    for rule in ["axiom e: ⊥ → p", "rule e { Γ ⇒ ⊥ --- Γ ⇒ p }", "axiom e: ¬¬p → p"] {
        let found = report(&accepted(&format!("{rule}\nuse LJ - LBot - Rw + e")), "a ∨ b, ¬a ⇒ b");
        assert!(matches!(found.answer, Answer::Proved(_)), "{rule}");
    }
}

const AGENTS: [Rule; 3] = [("K1", "Γ ⇒ p; □₁Γ ⇒ □₁p"), ("K2", "Γ ⇒ p; □₂Γ ⇒ □₂p"), ("T1", "Γ, p ⇒ Δ; Γ, □₁p ⇒ Δ")];

#[test]
fn each_box_has_a_relation_of_its_own() {
    let (agents, mut counts) = (accepted(&example("agents")), [0; 2]);
    for_all(80, sequent(formula(2, &["a", "b"], &["□₁", "□₂"])), |goal| {
        let found = report(&agents, &goal.to_string());
        match found.answer {
            Answer::Proved(_) => counts[0] += 1,
            Answer::Unprovable(model) => {
                assert_refutes_with(&model.unwrap(), &found.relations, &goal, &AGENTS);
                counts[1] += 1;
            }
            Answer::Unknown => panic!("{goal} is left open"),
        }
    });
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
    let Answer::Unprovable(Some(model)) = report(&agents, "□₁□₂a ⇒ □₁a").answer else { panic!() };
    assert!(model.text[0].contains("by □₁") && model.svg.unwrap().contains(">□₁<"), "{:?}", model.text);
}

#[test]
fn a_prefix_with_the_rules_of_a_diamond_is_read_as_one() {
    let rules = [("Box", "Γ ⇒ p; ■Γ ⇒ ■p"), ("Dia", "Γ, p ⇒ q; ■Γ, △p ⇒ △q")];
    let header = accepted("rule Box { Γ ⇒ p --- ■Γ ⇒ ■p }\nrule Dia { Γ, p ⇒ q --- ■Γ, △p ⇒ △q }\nuse LJ + Box + Dia");
    let goal = "△a, △b ⇒ △(a ∧ b)";
    let found = report(&header, goal);
    let Answer::Unprovable(Some(model)) = &found.answer else { panic!("{goal} has a countermodel") };
    assert_refutes_with(model, &found.relations, &Sequent::parse(goal), &rules);
}
