//! Proofs that belong to no arena. Unpacking sends every step through the kernel again.

use super::formulas::Formulas;
use harrop_kernel::{Error, Formula, Inference, Proof, Proofs, Sequent, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};

/// A proof that belongs to no arena.
pub struct Packed {
    old: Vec<Formula>,
    formulas: Formulas,
    steps: Vec<Step>,
}

pub(crate) struct Step {
    pub position: usize,
    pub sequent: Sequent,
    pub inference: Inference,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
}

impl Packed {
    pub fn new(proofs: &Proofs, proof: Proof) -> Packed {
        let order = proofs.steps_of(proof);
        let (mut old, mut seen, mut steps) = (Vec::new(), FxHashSet::default(), Vec::new());
        let mut note = |formula: Formula| old.extend(seen.insert(formula).then_some(formula));
        for &step in &order {
            proofs.sequent(step).formulas().for_each(&mut note);
            if let Inference::Instance(_, substitution) = proofs.inference(step) {
                substitution.letters().iter().for_each(|pair| note(pair.1));
                substitution.contexts().iter().flat_map(|context| &context.1).for_each(|&member| note(member));
            }
            let premises = proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok());
            let (sequent, inference) = (proofs.sequent(step).clone(), proofs.inference(step).clone());
            steps.push(Step { position: steps.len(), sequent, inference, premises: premises.collect() });
        }
        Packed { formulas: Formulas::pack(&proofs.store, &old), old, steps }
    }

    /// The steps, oldest first, with their formulas in `store`. The rules must still mean what they did: their
    /// formulas are in the frozen part of the store.
    pub(crate) fn steps(&self, store: &mut Store) -> impl Iterator<Item = Step> + use<'_> {
        let new: FxHashMap<Formula, Formula> = self.old.iter().copied().zip(self.formulas.unpack(store)).collect();
        self.steps.iter().map(move |Step { position, sequent, inference, premises }| {
            let sequent = Sequent::from_sides(|side| sequent[side].iter().map(|member| new[member]).collect());
            let inference = match inference {
                Inference::Instance(rule, old) => {
                    let mut substitution =
                        Substitution::of_letters(old.letters().iter().map(|pair| (pair.0, new[&pair.1])));
                    for (variable, members) in old.contexts() {
                        substitution.set_context(*variable, members.iter().map(|member| new[member]).collect());
                    }
                    Inference::Instance(rule.clone(), substitution)
                }
                Inference::Assumed | Inference::Repeated(_) => inference.clone(),
            };
            Step { position: *position, sequent, inference, premises: premises.clone() }
        })
    }

    /// The same proof, in `proofs`.
    pub fn unpack(&self, proofs: &mut Proofs) -> Result<Proof, Error> {
        self.unpack_over(proofs, &[])
    }

    /// The same, with `facts` in place of what it assumes.
    #[doc(hidden)]
    pub fn unpack_over(&self, proofs: &mut Proofs, facts: &[Proof]) -> Result<Proof, Error> {
        let mut made: Vec<Proof> = Vec::with_capacity(self.steps.len());
        for Step { sequent, inference, premises, .. } in self.steps(&mut proofs.store) {
            let premises: Vec<Proof> = premises.iter().map(|&at| made[at]).collect();
            made.push(match inference {
                Inference::Assumed => match facts.iter().find(|&&fact| proofs.sequent(fact).same(&sequent)) {
                    Some(&fact) => fact,
                    None => proofs.assume(sequent)?,
                },
                Inference::Repeated(rule) => proofs.repeat(&rule, premises[0], sequent)?,
                Inference::Instance(rule, substitution) => proofs.infer(&rule, substitution, &premises, sequent)?,
            });
        }
        made.last().copied().ok_or(Error::Conclusion)
    }
}
