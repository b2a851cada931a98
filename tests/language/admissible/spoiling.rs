//! The trusted module refuses a proof that has been spoiled.

use harrop_analysis::{Control, Workspace};
use harrop_kernel::{Formula, Members, Proof, Proofs, Side, Substitution};
use harrop_tests::rulebook::Rulebook;
use harrop_theory::structural::Prover;
use harrop_theory::structural::trusted::{
    End, Flaw, Induction, Ledger, Measure, Role, Setting, Split, Statement, Tree,
};

/// A calculus with all its proofs, and the one that is spoiled.
struct Bench {
    proofs: Proofs,
    whole: Ledger,
    induction: Induction,
    trees: Vec<Tree>,
    /// What was proved before it.
    earlier: Ledger,
}

fn admit(proofs: &mut Proofs, ledger: &mut Ledger, induction: &Induction, trees: &[Tree]) -> Result<(), Flaw> {
    ledger.admit(proofs, induction.clone(), trees.into(), &mut Control::default().meter(u64::MAX)).unwrap()
}

impl Bench {
    fn new(name: &str, role: Role) -> Bench {
        let module = Workspace::check_text(&Rulebook::named(name).text());
        let (calculus, meter) = (module.end().rules(), &mut Control::default().meter(u64::MAX));
        let mut proofs = calculus.arena(module.end().store());
        let whole = Prover::run(&mut proofs, &calculus, true, meter).unwrap().ledger;
        let mut earlier = Ledger::new(whole.setting().clone());
        for lemmas in whole.lemmas().chunk_by(|a, b| std::sync::Arc::ptr_eq(&a.induction, &b.induction)) {
            let (induction, trees) =
                ((*lemmas[0].induction).clone(), Vec::from_iter(lemmas.iter().map(|it| it.tree.clone())));
            if lemmas.iter().any(|lemma| lemma.statement.role == role) {
                let mut bench = Bench { proofs, whole: whole.clone(), induction, trees, earlier };
                assert_eq!(bench.verdict(&bench.trees.clone()), Ok(()), "unspoiled, it is taken");
                return bench;
            }
            admit(&mut proofs, &mut earlier, &induction, &trees).unwrap();
        }
        panic!("{role:?} is not proved in {name}");
    }

    fn verdict(&mut self, trees: &[Tree]) -> Result<(), Flaw> {
        admit(&mut self.proofs, &mut self.earlier.clone(), &self.induction, trees)
    }

    /// The verdicts with each leaf of the first tree changed in turn.
    fn with_each_leaf(
        &mut self,
        mut spoil: impl FnMut(&mut Proofs, &Statement, &Tree) -> End,
    ) -> Vec<Result<(), Flaw>> {
        let verdict = |at| {
            let mut trees = self.trees.clone();
            let leaf = leaves(&mut trees[0]).swap_remove(at);
            leaf.end = spoil(&mut self.proofs, &self.induction.statements[0], leaf);
            admit(&mut self.proofs, &mut self.earlier.clone(), &self.induction, &trees)
        };
        (0..self.trees[0].leaves().len()).step_by(3).map(verdict).collect()
    }
}

fn leaves(tree: &mut Tree) -> Vec<&mut Tree> {
    if !matches!(tree.end, End::Split(..)) {
        return vec![tree];
    }
    let End::Split(_, parts) = &mut tree.end else { unreachable!() };
    parts.iter_mut().flat_map(leaves).collect()
}

/// One step by a statement, from its hypotheses as assumptions.
fn step(proofs: &mut Proofs, statement: &Statement, values: &Substitution) -> Proof {
    let mut rows: Vec<_> = statement.rule.rows().map(|row| values.sequent(&mut proofs.store, row)).collect();
    let conclusion = rows.pop().unwrap();
    let premises: Vec<Proof> = rows.into_iter().map(|row| proofs.assume(row).unwrap()).collect();
    proofs.infer(&statement.rule, values.clone(), &premises, conclusion).unwrap()
}

const SOME: [(&str, Role); 7] = [
    ("G3i", Role::Identity),
    ("G3S4", Role::Weakening(Side::Left)),
    ("G3i", Role::Contraction(Side::Left)),
    ("G3i", Role::Cut),
    ("LJ", Role::Mix),
    ("G3T", Role::Repetition(9)),
    ("G3c", Role::Inversion { rule: 1, premise: 0 }),
];

#[test]
fn a_missing_or_stuck_case_is_noticed() {
    for (name, role) in SOME {
        let mut bench = Bench::new(name, role);
        assert!(bench.with_each_leaf(|_, _, _| End::Stuck).iter().all(|it| *it == Err(Flaw::Cases)), "{role:?}");
        let mut trees = bench.trees.clone();
        let End::Split(_, parts) = &mut trees[0].end else { panic!("{role:?} has cases") };
        parts.pop();
        assert_eq!(bench.verdict(&trees), Err(Flaw::Cases));
        assert_eq!(bench.verdict(&[]), Err(Flaw::Cases));
    }
}

#[test]
fn a_derivation_that_assumes_its_goal_or_belongs_elsewhere_is_noticed() {
    for (name, role) in
        SOME.into_iter().filter(|it| !matches!(it.1, Role::Inversion { .. } | Role::Repetition(_) | Role::Mix))
    {
        let mut bench = Bench::new(name, role);
        let verdicts = bench.with_each_leaf(|proofs, statement, leaf| {
            let goal = leaf.case.instance.sequent(&mut proofs.store, statement.rule.conclusion());
            End::Derived(proofs.assume(goal).unwrap())
        });
        assert!(verdicts.iter().all(|it| *it == Err(Flaw::Assumption)), "{role:?}: {verdicts:?}");
        let mut trees = bench.trees.clone();
        let End::Split(_, parts) = &mut trees[0].end else { panic!("{role:?} has cases") };
        parts.swap(0, 1);
        assert_eq!(bench.verdict(&trees), Err(Flaw::Conclusion), "{role:?}");
    }
}

#[test]
fn a_circular_use_of_the_hypothesis_is_noticed() {
    for (name, role) in SOME {
        let verdicts = Bench::new(name, role)
            .with_each_leaf(|proofs, statement, leaf| End::Derived(step(proofs, statement, &leaf.case.instance)));
        assert!(verdicts.iter().all(|it| *it == Err(Flaw::Measure)), "{role:?}: {verdicts:?}");
    }
}

#[test]
fn a_wrong_measure_is_noticed() {
    for (name, role, measure, flaw) in [
        ("G3i", Role::Cut, Measure::Height, Flaw::Measure),
        ("G3i", Role::Identity, Measure::Height, Flaw::Measure),
        ("G3i", Role::Contraction(Side::Left), Measure::Height, Flaw::Measure),
        ("LJ", Role::Contraction(Side::Left), Measure::PreservedHeight, Flaw::Height),
        ("G3ip", Role::Inversion { rule: 3, premise: 0 }, Measure::PreservedHeight, Flaw::Height),
    ] {
        let mut bench = Bench::new(name, role);
        bench.induction.measure = measure;
        assert_eq!(bench.verdict(&bench.trees.clone()), Err(flaw), "{name}, {role:?}");
    }
    let mut bench = Bench::new("LJ", Role::Mix);
    bench.induction.statements[0].rank = 2;
    assert_eq!(bench.verdict(&bench.trees.clone()), Err(Flaw::Measure));
}

#[test]
fn a_lemma_that_is_not_proved_yet_or_a_rule_from_elsewhere_is_noticed() {
    let mut bench = Bench::new("G3i", Role::Cut);
    bench.earlier = Ledger::new(bench.whole.setting().clone());
    assert_eq!(bench.verdict(&bench.trees.clone()), Err(Flaw::Rule));

    let mut bench = Bench::new("G3i", Role::Identity);
    let mut rules = bench.whole.setting().rules.clone();
    rules.retain(|rule| rule.name() != "ax");
    bench.earlier = Ledger::new(Setting::new(&bench.proofs.store, rules, false));
    assert_eq!(bench.verdict(&bench.trees.clone()), Err(Flaw::Rule));
}

#[test]
fn a_further_rule_makes_further_cases() {
    let mut bench = Bench::new("G3i", Role::Weakening(Side::Left));
    let rules = &bench.whole.setting().rules;
    bench.earlier = Ledger::new(Setting::new(&bench.proofs.store, [&rules[..], &rules[2..3]].concat(), false));
    assert_eq!(bench.verdict(&bench.trees.clone()), Err(Flaw::Cases));
}

#[test]
fn an_atomic_axiom_does_not_serve_for_a_letter() {
    let mut bench = Bench::new("G3i", Role::Identity);
    let (axiom, case) =
        (Statement::of_rule(bench.whole.setting().rules[0].clone(), Role::Foreign), bench.trees[0].case.clone());
    let conclusion = axiom.rule.conclusion().clone();
    let mut values =
        Substitution::of_letters([(conclusion.right[0], case.instance.letter(bench.induction.statements[0].subject))]);
    conclusion
        .left
        .iter()
        .filter(|&&it| it != conclusion.right[0])
        .for_each(|&it| values.set_context(it, Members::new()));
    let end = End::Derived(step(&mut bench.proofs, &axiom, &values));
    assert_eq!(bench.verdict(&[Tree { case, end }]), Err(Flaw::Rule));
}

/// Otherwise mix would drop any context.
#[test]
fn a_context_of_copies_takes_nothing_else() {
    let mut bench = Bench::new("LJ", Role::Mix);
    let mix = bench.induction.statements[0].clone();
    let unsound = Statement { copies: Vec::new(), ..mix.clone() };
    let rule = harrop_kernel::Rule::of_rows(
        &bench.proofs.store,
        "drop",
        mix.rule.origin(),
        mix.rule.premises().into(),
        mix.rule.conclusion().clone(),
    );
    let unsound = Statement { rule: rule.unwrap().into(), ..unsound };
    let case = bench.trees[0].case.clone();
    let end = End::Derived(step(&mut bench.proofs, &mix, &case.instance));
    (bench.earlier, bench.induction.statements) = (bench.whole.clone(), vec![unsound]);
    assert_eq!(bench.verdict(&[Tree { case, end }]), Err(Flaw::Rule));
}

#[test]
fn a_split_that_is_none_is_noticed() {
    let mut bench = Bench::new("G3i", Role::Cut);
    for split in [Split::Last(2), Split::Letter(Formula::BOT), Split::Context(Formula::TOP)] {
        let tree = Tree { end: End::Split(split, Vec::new()), ..bench.trees[0].clone() };
        assert_eq!(bench.verdict(&[tree]), Err(Flaw::Cases), "{split:?}");
    }
}
