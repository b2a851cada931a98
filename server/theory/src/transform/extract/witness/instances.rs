//! Proves an instance of a run of `∀` as a person would: by a step for each and no cut between, or by a lemma if it has many.

use crate::build::Builder;
use crate::formulas::terms;
use crate::transform::extract::Lemma;
use harrop_kernel::{Formula, Members, Origin, Proof, Quantifier, Rule, Sequent, Store, Substitution};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// With more instances than this, a formula gets a lemma.
const FEW: usize = 4;

pub(super) struct Instances {
    /// For each instance of one quantifier, the formula that it comes from and the term.
    steps: FxHashMap<Formula, (Formula, Formula)>,
    counts: FxHashMap<Formula, usize>,
    /// With its variables, for a formula and a number of quantifiers.
    lemmas: FxHashMap<(Formula, usize), (Arc<Rule>, Members)>,
}

impl Instances {
    pub fn new(store: &Store, steps: FxHashMap<Formula, (Formula, Formula)>, may_state_lemmas: bool) -> Instances {
        let mut instances = Instances { steps, counts: FxHashMap::default(), lemmas: FxHashMap::default() };
        let runs = instances.steps.keys().filter(|_| may_state_lemmas).filter_map(|&head| instances.run(store, head));
        for (general, _) in Vec::from_iter(runs) {
            *instances.counts.entry(general).or_default() += 1;
        }
        instances
    }

    /// The formula and the terms of which `head` is the instance, if those are several and leave no `∀`.
    fn run(&self, store: &Store, head: Formula) -> Option<(Formula, Members)> {
        let is_last = terms::quantified(store, head).is_none_or(|it| it.0 != Quantifier::All);
        let steps = Vec::from_iter(std::iter::successors(self.steps.get(&head).filter(|_| is_last), |it| {
            self.steps.get(&it.0)
        }));
        (steps.len() > 1).then(|| (steps[steps.len() - 1].0, steps.iter().rev().map(|step| step.1).collect()))
    }

    /// The formula that `head` is such an instance of, and a proof from that. A new lemma is added to `stated`.
    pub fn prove(&mut self, builder: &mut Builder, head: Formula, stated: &mut Vec<Lemma>) -> Option<(Formula, Proof)> {
        let (general, terms) = self.run(&builder.proofs.store, head)?;
        if self.counts.get(&general).is_none_or(|&count| count <= FEW) {
            return Some((general, step_by_step(builder, general, &terms)?));
        }
        let (rule, variables) = match self.lemmas.entry((general, terms.len())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(state_lemma(builder, general, terms.len(), stated)?),
        };
        Some((general, builder.infer(rule, Substitution::of_letters(variables.iter().copied().zip(terms)), &[]).ok()?))
    }
}

/// For so many quantifiers, at new variables.
fn state_lemma(
    builder: &mut Builder,
    general: Formula,
    count: usize,
    stated: &mut Vec<Lemma>,
) -> Option<(Arc<Rule>, Members)> {
    let store = &mut builder.proofs.store;
    let if_new = |name: String| Some(terms::variable(store, &name)).filter(|&it| !store.occurs(it, general));
    let variables: Members = terms::variants("t").filter_map(if_new).take(count).collect();
    let proof = step_by_step(builder, general, &variables)?;
    let statement = builder.proofs.sequent(proof).clone();
    let rule = Arc::new(Rule::of_rows(&builder.proofs.store, "instance", Origin::Derived, Vec::new(), statement).ok()?);
    stated.push(Lemma { rule: rule.clone(), proof, is_copy: false });
    Some((rule, variables))
}

fn step_by_step(builder: &mut Builder, general: Formula, terms: &[Formula]) -> Option<Proof> {
    let mut formulas = vec![general];
    for &term in terms {
        formulas.push(terms::instance(&mut builder.proofs.store, *formulas.last()?, term));
    }
    let head = formulas.pop()?;
    let same = builder.id(head).ok()?;
    formulas
        .iter()
        .rev()
        .try_fold(same, |proof, &from| builder.by_first_order_rule(&Sequent::new([from], [head]), &[proof]))
}
