//! The ways in which a textbook proof may use an axiom, a theorem or a fact.

use crate::build::Builder;
use crate::formulas::walk;
use crate::matching;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Proof, Rule, Shape};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// How many antecedents of one lemma are taken off, and the work of one instance.
const MAX_ANTECEDENTS: usize = 4;
const INSTANCE_COST: usize = 20;

/// A proof of `A₁ → … → Aₙ → gives`.
#[derive(Clone)]
pub(super) struct Lemma {
    pub proof: Proof,
    pub antecedents: Members,
    pub gives: Formula,
}

#[derive(Default)]
pub(super) struct Lemmas {
    instances: Vec<Lemma>,
    /// The axioms `A → B` that are used for any goal of the form `B`, which determines `A` and is no smaller.
    axioms: Vec<(Arc<Rule>, Formula, Formula)>,
}

impl Lemmas {
    pub fn of(builder: &mut Builder, cited: &[Proof], meter: &mut Meter) -> Result<Lemmas, Stuck> {
        let (mut lemmas, mut seen) = (Lemmas::default(), FxHashSet::default());
        for &step in cited {
            meter.charge(INSTANCE_COST)?;
            let sequent = builder.proofs.sequent(step).clone();
            if sequent.right.iter().any(|&right| builder.proofs.store.has_context(right)) || !seen.insert(sequent) {
                continue;
            }
            let proof = builder.or_bottom(step)?;
            let whole = builder.right(proof).map(|gives| Lemma { proof, antecedents: Members::new(), gives });
            let further = |lemma: &Lemma| {
                let Shape::Imp(a, gives) = builder.shape(lemma.gives) else { return None };
                Some(Lemma { proof, antecedents: lemma.antecedents.iter().copied().chain([a]).collect(), gives })
            };
            lemmas.instances.extend(std::iter::successors(whole, further).take(1 + MAX_ANTECEDENTS));
            if let Some(rule) = builder.proofs.rule(step)
                && let Some((a, b)) = reducing_implication(builder, rule)
                && lemmas.axioms.iter().all(|known| !Arc::ptr_eq(&known.0, rule))
            {
                lemmas.axioms.push((rule.clone(), a, b));
            }
        }
        // An implication is of use once it is applied.
        lemmas.instances.sort_by_key(|lemma| matches!(builder.shape(lemma.gives), Shape::Imp(..)));
        Ok(lemmas)
    }

    pub fn all(&self) -> impl Iterator<Item = &Lemma> {
        self.instances.iter()
    }

    pub fn giving(&self, builder: &mut Builder, goal: Formula, meter: &mut Meter) -> Result<Vec<Lemma>, Stuck> {
        meter.charge(self.instances.len() / 4 + INSTANCE_COST * self.axioms.len())?;
        let mut found: Vec<Lemma> = self.all().filter(|lemma| lemma.gives == goal).cloned().collect();
        for (rule, antecedent, consequent) in &self.axioms {
            let store = &mut builder.proofs.store;
            let Some(mut letters) = matching::instance(store, *consequent, goal).filter(|_| !store.has_context(goal))
            else {
                continue;
            };
            let antecedents = Members::from_slice(&[letters.formula(store, *antecedent)]);
            for context in walk::variables(store, rule.conclusion().left.iter().copied()) {
                letters.set_context(context, Members::new());
            }
            if found.iter().all(|known| known.antecedents != antecedents) {
                found.push(Lemma { proof: builder.instance(rule, letters, &[])?, antecedents, gives: goal });
            }
        }
        Ok(found)
    }
}

fn reducing_implication(builder: &Builder, rule: &Rule) -> Option<(Formula, Formula)> {
    let store = &builder.proofs.store;
    let Shape::Imp(a, b) = store.shape(rule.conclusion().sole()?) else { return None };
    let is_axiom = rule.premises().is_empty() && rule.conclusion().left.iter().all(|&it| store.has_context(it));
    let determines_all = walk::atoms(store, [b]).len() == walk::letters(store, rule).len();
    (is_axiom && determines_all && store.size(a) <= store.size(b)).then_some((a, b))
}
