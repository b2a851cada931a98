//! The given proof and those of the theorems that it cites, made ready to be instantiated line by line.
//!
//! A derived rule is replaced by its proof, so that a line of a theorem assumes nothing. Then every line keeps only the
//! hypotheses that it uses.

use super::costs::LINE_COST;
use crate::build::{Builder, Built, Instance, eigenvariables, essential, instantiate, keep_apart, mentioned};
use crate::formulas::{terms, walk};
use crate::transform::extract::Theorems;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Error, Formula, Inference, Members, Origin, Proof, Rule, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) struct Step {
    /// Those of its sequent.
    pub letters: Members,
    /// The variables and functions that come in above it, but for its eigenvariables.
    pub open: Members,
    /// As a tree.
    pub size: u64,
    /// The theorem in whose proof it stands, unless that is the given one.
    pub theorem: Option<Arc<Rule>>,
}

#[derive(Default)]
pub(super) struct Templates {
    pub steps: FxHashMap<Proof, Step>,
    /// What has become of each step of the given proof.
    pub images: FxHashMap<Proof, Proof>,
    roots: FxHashMap<*const Rule, Option<Proof>>,
}

impl Templates {
    pub fn read_given(
        &mut self,
        builder: &mut Builder,
        theorems: &mut dyn Theorems,
        proof: Proof,
        meter: &mut Meter,
    ) -> Built {
        self.images = self.read(builder, theorems, (proof, None), meter)?;
        Ok(self.images[&proof])
    }

    /// The last step of a theorem's proof, if that is complete.
    pub fn root_of(
        &mut self,
        builder: &mut Builder,
        theorems: &mut dyn Theorems,
        theorem: &Arc<Rule>,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stuck> {
        if let Some(&known) = self.roots.get(&Arc::as_ptr(theorem)) {
            return Ok(known);
        }
        let root = match theorems.proof_of(builder.proofs, theorem)? {
            Some(proof) => Some(self.read(builder, theorems, (proof, Some(theorem)), meter)?[&proof]),
            None => None,
        };
        Ok(*self.roots.entry(Arc::as_ptr(theorem)).or_insert(root))
    }

    fn read(
        &mut self,
        builder: &mut Builder,
        theorems: &mut dyn Theorems,
        (proof, theorem): (Proof, Option<&Arc<Rule>>),
        meter: &mut Meter,
    ) -> Result<FxHashMap<Proof, Proof>, Stuck> {
        let mut images = Inliner { theorems, meter }.inline(builder, proof, &Substitution::default(), None)?;
        let trimmed = builder.redo_all(images[&proof], &Substitution::default(), meter)?;
        images.values_mut().for_each(|step| *step = trimmed.get(step).copied().unwrap_or(*step));
        let (proofs, store) = (&*builder.proofs, &builder.proofs.store);
        for step in proofs.steps_of(images[&proof]).into_iter().filter(|&step| essential(proofs, step) == step) {
            let above = || proofs.premises(step).iter().map(|&premise| essential(proofs, premise));
            let size = above().fold(1, |size: u64, premise| size.saturating_add(self.steps[&premise].size));
            let letters = Members::from_iter(walk::atoms(store, proofs.sequent(step).formulas()));
            let rows = proofs.premises(step).iter().flat_map(|&premise| proofs.sequent(premise).formulas());
            let (mut open, fresh) =
                (walk::atoms(store, mentioned(proofs, step).chain(rows)), eigenvariables(proofs, step));
            meter.charge(1 + open.len())?;
            open.retain(|it| terms::is_term_letter(store, *it) && !letters.contains(it) && !fresh.contains(it));
            self.steps.entry(step).or_insert(Step { letters, open: open.into(), size, theorem: theorem.cloned() });
        }
        Ok(images)
    }
}

struct Inliner<'a> {
    theorems: &'a mut dyn Theorems,
    meter: &'a mut Meter,
}

impl Inliner<'_> {
    /// What becomes of each step of a proof under `outer`. `premises` prove the instances of what it assumes, unless that stays.
    fn inline(
        &mut self,
        builder: &mut Builder,
        root: Proof,
        outer: &Substitution,
        premises: Option<&[Proof]>,
    ) -> Result<FxHashMap<Proof, Proof>, Stuck> {
        let (steps, calculus, mut made) = (builder.proofs.steps_of(root), builder.calculus(), FxHashMap::default());
        instantiate(builder.proofs, steps, outer, &mut made, |proofs, step| {
            self.step(&mut Builder::new(proofs, calculus), step, premises)
        })?;
        Ok(made)
    }

    fn step(
        &mut self,
        builder: &mut Builder,
        step: &Instance<Proof, Substitution>,
        assumed: Option<&[Proof]>,
    ) -> Built {
        self.meter.charge(LINE_COST + builder.proofs.sequent(step.original).left.len())?;
        let has_context = |rule: &Rule| rule.conclusion().formulas().any(|it| builder.proofs.store.has_context(it));
        let is_inlined = |rule: &Arc<Rule>| {
            rule.origin() == Origin::Derived
                && (!rule.premises().is_empty() || has_context(rule))
                && builder.calculus().standard_of(rule).is_none()
        };
        match (builder.proofs.rule(step.original).map(is_inlined), assumed) {
            (None, Some(assumed)) => {
                let wanted = step.sequent(builder.proofs);
                Ok(assumed
                    .iter()
                    .copied()
                    .find(|&it| builder.proofs.sequent(it).same(&wanted))
                    .ok_or(Error::PremiseCount)?)
            }
            (Some(true), _) if let Inference::Instance(rule, values) = step.inference(builder.proofs) => {
                let root = self.theorems.proof_of(builder.proofs, &rule)?.ok_or(Error::Conclusion)?;
                let (root, values) = keep_apart(builder.proofs, root, &values, self.meter)?;
                Ok(deep(|| self.inline(builder, root, &values, Some(step.premises)))?[&root])
            }
            _ => step.replay(builder.proofs),
        }
    }
}

impl Step {
    /// With these values for its letters.
    pub fn substitution(&self, values: &[Formula]) -> Substitution {
        Substitution::of_letters(
            self.letters.iter().copied().zip(values.iter().copied()).filter(|pair| pair.0 != pair.1),
        )
    }
}
