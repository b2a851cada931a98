//! The lemmas of a rule at one line: their clauses, and the proof of one that the result needs.

use super::lines::{Images, Line, Lines};
use crate::build::{Builder, Built, essential};
use crate::formulas::walk;
use crate::rules::rule_lemma::{self, LemmaProof, RuleLemma};
use crate::work::Meter;
use harrop_kernel::{Error, Formula, Inference, Members, Proof, Proofs, Rule, Sequent, Store, Substitution};
use smallvec::SmallVec;
use std::sync::Arc;

/// What a lemma says at a step of an instance.
pub(super) fn instances(proofs: &mut Proofs, lemma: &RuleLemma, step: Proof, images: &Images) -> Vec<Sequent> {
    let Inference::Instance(_, inner) = proofs.inference(step).clone() else { return Vec::new() };
    instances_by(&mut proofs.store, lemma, |store, sequent| {
        let sequent = inner.sequent(store, sequent);
        images.sequent(store, sequent)
    })
}

/// The same, at the instance of its rule under `values`.
pub(super) fn instances_under(store: &mut Store, lemma: &RuleLemma, values: &Substitution) -> Vec<Sequent> {
    instances_by(store, lemma, |store, sequent| values.sequent(store, sequent))
}

fn instances_by(store: &mut Store, lemma: &RuleLemma, map: impl Fn(&mut Store, &Sequent) -> Sequent) -> Vec<Sequent> {
    let LemmaProof::EachMember(context, _) = lemma.proof else { return vec![map(store, &lemma.sequent)] };
    let mut members = map(store, &Sequent::new([context], [])).left;
    members.retain(|member| !store.has_context(*member));
    let instance = |member| {
        let mut just_this = Substitution::default();
        just_this.set_context(context, Members::from_slice(&[member]));
        just_this.sequent(store, &lemma.sequent)
    };
    members.into_iter().map(instance).collect()
}

impl Lines {
    /// A proof of the lemma's instance at a line that has `head` on its right.
    pub fn prove_lemma(
        &mut self,
        builder: &mut Builder,
        lemma: &RuleLemma,
        line: Line,
        head: Formula,
        meter: &mut Meter,
    ) -> Built {
        let (rule, substitution) = self.inference(builder, line).ok_or(Error::Conclusion)?;
        let premises = self.realise_premises(builder, line, meter)?;
        prove(builder, lemma, (&rule, substitution), premises, head)
    }
}

/// The same, at an instance of its rule whose premises have these proofs.
pub(super) fn prove(
    builder: &mut Builder,
    lemma: &RuleLemma,
    (rule, mut substitution): (&Arc<Rule>, Substitution),
    mut premises: SmallVec<[Proof; 4]>,
    head: Formula,
) -> Built {
    premises.iter_mut().for_each(|proof| *proof = essential(builder.proofs, *proof));
    match &lemma.proof {
        LemmaProof::Case(at) => {
            premises[*at] = builder.id(head)?;
            substitution.set_context(rule.conclusion().sole().ok_or(Error::Conclusion)?, Members::from_slice(&[head]));
            builder.infer_narrowly(rule, substitution, &premises)
        }
        LemmaProof::Steps(steps) => builder.follow(steps, rule, &substitution, &premises),
        LemmaProof::EachMember(_, steps) => {
            let behind = |pattern| walk::behind(&builder.proofs.store, pattern, head);
            let member = lemma.sequent.sole().and_then(behind).ok_or(Error::Conclusion)?;
            let letter = rule_lemma::member(&mut builder.proofs.store);
            builder.follow(steps, rule, &Substitution::of_letters([(letter, member)]), &[])
        }
    }
}
