//! The one routine that instantiates a proof.
//!
//! [`instantiate`] goes through the steps, premises first, and works out what each becomes under a [`Map`]. Its caller
//! says how that [`Instance`] goes through the kernel: as it is, with fewer hypotheses, or in primitive rules. Nothing
//! else applies a substitution to a step. A proof with eigenvariables goes through [`super::keep_apart`] first.

use super::builder::Built;
use crate::formulas::walk;
use crate::portable::Step;
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Proofs, Rule, Sequent, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::hash::Hash;

/// What becomes of the formulas of a proof.
pub(crate) trait Map {
    fn formula(&self, store: &mut Store, formula: Formula) -> Formula;

    /// What becomes of a side, whose members may be contexts.
    fn members(&self, store: &mut Store, members: &[Formula]) -> Members;

    fn is_identity(&self) -> bool {
        false
    }

    fn sequent(&self, store: &mut Store, sequent: &Sequent) -> Sequent {
        Sequent { left: self.members(store, &sequent.left), right: self.members(store, &sequent.right) }
    }

    /// The substitution that instantiates `rule` as `inner` does, and then maps the result.
    fn after(&self, store: &mut Store, rule: &Rule, inner: &Substitution) -> Substitution {
        if self.is_identity() {
            return inner.clone();
        }
        let letters = walk::letters(store, rule).into_iter();
        let mut both =
            Substitution::of_letters(letters.map(|letter| (letter, self.formula(store, inner.letter(letter)))));
        for variable in walk::variables(store, rule.rows().flat_map(Sequent::formulas)) {
            let members = inner.members(store, &[variable]);
            both.set_context(variable, self.members(store, &members));
        }
        both
    }
}

impl Map for Substitution {
    fn formula(&self, store: &mut Store, formula: Formula) -> Formula {
        Substitution::formula(self, store, formula)
    }

    fn members(&self, store: &mut Store, members: &[Formula]) -> Members {
        Substitution::members(self, store, members)
    }

    fn is_identity(&self) -> bool {
        self.letters().is_empty() && self.contexts().is_empty()
    }
}

/// A step of the arena, or of a packed proof.
pub(crate) trait Original {
    type Id: Copy + Eq + Hash;

    fn id(&self) -> Self::Id;

    fn premises<'a>(&'a self, proofs: &'a Proofs) -> &'a [Self::Id];

    fn inference<'a>(&'a self, proofs: &'a Proofs) -> &'a Inference;

    fn sequent<'a>(&'a self, proofs: &'a Proofs) -> &'a Sequent;
}

impl Original for Proof {
    type Id = Proof;

    fn id(&self) -> Proof {
        *self
    }

    fn premises<'a>(&'a self, proofs: &'a Proofs) -> &'a [Proof] {
        proofs.premises(*self)
    }

    fn inference<'a>(&'a self, proofs: &'a Proofs) -> &'a Inference {
        proofs.inference(*self)
    }

    fn sequent<'a>(&'a self, proofs: &'a Proofs) -> &'a Sequent {
        proofs.sequent(*self)
    }
}

impl Original for Step {
    type Id = usize;

    fn id(&self) -> usize {
        self.position
    }

    fn premises<'a>(&'a self, _: &'a Proofs) -> &'a [usize] {
        &self.premises
    }

    fn inference<'a>(&'a self, _: &'a Proofs) -> &'a Inference {
        &self.inference
    }

    fn sequent<'a>(&'a self, _: &'a Proofs) -> &'a Sequent {
        &self.sequent
    }
}

/// A step under a map, before it has gone through the kernel.
pub(crate) struct Instance<'a, O, M> {
    pub original: O,
    pub map: &'a M,
    /// What was made of the original's premises.
    pub premises: &'a [Proof],
}

impl<O: Original, M: Map> Instance<'_, O, M> {
    pub fn inference(&self, proofs: &mut Proofs) -> Inference {
        match self.original.inference(proofs).clone() {
            Inference::Instance(rule, inner) if !self.map.is_identity() => {
                let substitution = self.map.after(&mut proofs.store, &rule, &inner);
                Inference::Instance(rule, substitution)
            }
            unchanged => unchanged,
        }
    }

    pub fn sequent(&self, proofs: &mut Proofs) -> Sequent {
        let original = self.original.sequent(proofs).clone();
        self.map.sequent(&mut proofs.store, &original)
    }
}

impl<M: Map> Instance<'_, Proof, M> {
    /// Sends it through the kernel as it is. A step that does not change stays the very same, and so does an assumption.
    pub fn replay(&self, proofs: &mut Proofs) -> Built {
        if self.map.is_identity() && proofs.premises(self.original) == self.premises {
            return Ok(self.original);
        }
        let conclusion = self.sequent(proofs);
        Ok(match self.inference(proofs) {
            Inference::Assumed => self.original,
            Inference::Repeated(rule) => proofs.repeat(&rule, self.premises[0], conclusion)?,
            Inference::Instance(rule, both) => proofs.infer(&rule, both, self.premises, conclusion)?,
        })
    }
}

/// The instance of a whole proof, step for step.
pub(crate) fn instance_of(proofs: &mut Proofs, root: Proof, map: &Substitution) -> Built {
    instantiate(proofs, proofs.steps_of(root), map, &mut FxHashMap::default(), |proofs, step| step.replay(proofs))
}

/// Has `make` prove the instance of each step, and notes the result in `made`. It returns the last.
///
/// The premises of a step must come before it, or be in `made` already.
pub(crate) fn instantiate<O: Original, M: Map>(
    proofs: &mut Proofs,
    steps: impl IntoIterator<Item = O>,
    map: &M,
    made: &mut FxHashMap<O::Id, Proof>,
    mut make: impl FnMut(&mut Proofs, &Instance<O, M>) -> Built,
) -> Built {
    let steps = steps.into_iter();
    made.reserve(steps.size_hint().0);
    let mut last = None;
    for original in steps {
        let premises: SmallVec<[Proof; 4]> = original.premises(proofs).iter().map(|premise| made[premise]).collect();
        let instance = Instance { original, map, premises: &premises };
        let proof = make(proofs, &instance)?;
        made.insert(instance.original.id(), proof);
        last = Some(proof);
    }
    Ok(last.ok_or(Error::Conclusion)?)
}

/// The steps that `root` rests on and that are not in `made`, each after its premises.
pub(crate) fn steps_to_make(proofs: &Proofs, root: Proof, made: &FxHashMap<Proof, Proof>) -> Vec<Proof> {
    let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
    let mut path = vec![(root, proofs.premises(root).iter())];
    while let Some((step, premises)) = path.last_mut() {
        match premises.find(|&&premise| !made.contains_key(&premise) && seen.insert(premise)) {
            Some(&premise) => path.push((premise, proofs.premises(premise).iter())),
            None => {
                steps.push(*step);
                path.pop();
            }
        }
    }
    steps
}
