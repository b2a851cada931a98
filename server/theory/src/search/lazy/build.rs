//! Makes a kernel proof of an outcome. Members that it does not need go up to where there is slack, or else are dropped.

use super::moves::Move;
use super::outcomes::{Outcome, Passage, Reason};
use crate::build::{Builder, Built};
use crate::formulas::members::{minus, sorted, width};
use crate::search::reuse::Reuse;
use crate::work::{Meter, deep};
use harrop_kernel::{Proof, Sequent, Side, Substitution};
use rustc_hash::FxHashMap;

/// The work of a step for each member.
const COST: usize = 4;

pub(super) struct Writer<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub reuse: &'a Reuse,
    pub moves: &'a [Move],
    pub outcomes: &'a [Outcome],
    pub facts: &'a [Proof],
    pub meter: &'a mut Meter,
    pub made: FxHashMap<(usize, Sequent), Proof>,
}

impl Writer<'_, '_> {
    pub fn proof(&mut self, found: usize, wanted: &Sequent) -> Built {
        self.meter.charge(COST * (1 + width(wanted)))?;
        let key = (found, sorted(wanted));
        if let Some(&known) = self.made.get(&key) {
            return Ok(known);
        }
        let Outcome { needs, reason, .. } = &self.outcomes[found];
        let proof = match reason {
            Reason::Fact(at) => self.facts[*at],
            Reason::Step { at, substitution, routes } => {
                deep(|| self.step(&self.moves[*at], substitution.clone(), routes, &minus(wanted, needs)))?
            }
        };
        let proof = self.reuse.fit(self.builder, proof, wanted)?;
        self.made.insert(key, proof);
        Ok(proof)
    }

    fn step(&mut self, next: &Move, mut substitution: Substitution, passages: &[Passage], extra: &Sequent) -> Built {
        for side in Side::BOTH {
            let mut extra = extra[side].clone();
            if let Some(sink) = next.sinks[side as usize] {
                substitution.set_context(sink, std::mem::take(&mut extra));
            }
            for (route, passage) in next.routes.iter().zip(passages) {
                let Some(context) = route.contexts[side as usize] else { continue };
                let more = if passage.slack[side as usize] { std::mem::take(&mut extra) } else { Default::default() };
                substitution.set_context(context, passage.share[side].iter().copied().chain(more).collect());
            }
        }
        let (rule, mut premises) = (&next.pattern.rule, Vec::new());
        for (route, passage) in next.routes.iter().zip(passages) {
            for (&at, &found) in route.premises.iter().zip(&passage.premises) {
                let wanted = substitution.sequent(&mut self.builder.proofs.store, &rule.premises()[at]);
                premises.push((at, self.proof(found, &wanted)?));
            }
        }
        premises.sort_unstable();
        self.builder.instance(rule, substitution, &Vec::from_iter(premises.into_iter().map(|(_, proof)| proof)))
    }
}
