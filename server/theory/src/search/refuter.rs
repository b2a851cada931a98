//! The search for a countermodel in any calculus, in turns.
//!
//! The finder comes first, since its models are the smallest. A large goal is beyond it, and is left to the decision
//! procedure: in a classical logic, and then in the calculus's own. The referee has the last word on each model.
//!
//! A finder tries first the frames that the textbooks give for the calculus's axioms, and then all. The classical logic is K, T,
//! D, K4 or S4.

use super::decide::{Decider, Decision, extension};
use super::joining;
use super::modal::ModalProver;
use crate::semantics::{Condition, Confirmed, Finder, Kripke, Referee, confirm_and_shrink};
use crate::work::{Meter, Stuck};
use harrop_kernel::Store;

/// Before the decision procedure has had its turn, frames have at most this many worlds. In the end they have at most so many.
const FEW_WORLDS: usize = 4;
const MAX_WORLDS: usize = 32;

/// A decision procedure gets this many times the share of a finder.
const DECIDER_SHARES: u64 = 4;

type Refuted = Result<Option<Confirmed>, Stuck>;

pub(super) struct Refuter {
    referee: Referee,
    conditions: Vec<Condition>,
    /// For the frames that meet the conditions, if there are any conditions, and then for all.
    finders: Vec<Finder>,
    classical: Option<Decider>,
    minimal: Option<Decider>,
    /// The decision procedures whose one model has not been judged yet.
    sources: Vec<Source>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Classical,
    Constructive,
    /// The same with an atom for `⊥`.
    Minimal,
}

impl Refuter {
    pub fn new(referee: Referee, conditions: Vec<Condition>) -> Refuter {
        let customary = (!conditions.is_empty()).then(|| Finder::new(conditions.clone()));
        let finders = customary.into_iter().chain([Finder::new(Vec::new())]).collect();
        let mut sources = vec![Source::Classical, Source::Constructive];
        sources.extend(referee.has_falsity_as_atom.then_some(Source::Minimal));
        Refuter { referee, conditions, finders, classical: None, minimal: None, sources }
    }

    /// No countermodel has as few worlds as this.
    pub fn worlds_tried(&self) -> usize {
        self.finders.last().map_or(0, Finder::worlds_tried)
    }

    pub fn turn(&mut self, store: &mut Store, prover: &mut ModalProver, share: u64, meter: &mut Meter) -> Refuted {
        if let Some(model) = self.find(store, prover, FEW_WORLDS, share, meter)? {
            return Ok(Some(model));
        }
        for source in self.sources.clone() {
            let decide = |meter: &mut Meter| self.decide(store, prover, source, meter);
            if let Some(model) = meter.share(share.saturating_mul(DECIDER_SHARES), decide)? {
                return Ok(Some(model));
            }
        }
        self.find(store, prover, MAX_WORLDS, share, meter)
    }

    fn find(&mut self, store: &Store, prover: &ModalProver, most: usize, share: u64, meter: &mut Meter) -> Refuted {
        let Refuter { referee, conditions, finders, .. } = self;
        for finder in finders.iter_mut().filter(|_| !prover.has_proved() || referee.has_falsity_as_atom) {
            if let Some(model) = meter.share(share, |meter| finder.find(store, referee, most, meter))? {
                return confirm_and_shrink(store, referee, &model, conditions, meter);
            }
        }
        Ok(None)
    }

    fn decide(&mut self, store: &mut Store, prover: &mut ModalProver, source: Source, meter: &mut Meter) -> Refuted {
        let goal = &joining::join(store, &self.referee.goal);
        let candidate: Option<Kripke> = match source {
            Source::Constructive => prover.decide(store, goal, meter)?,
            Source::Classical | Source::Minimal => {
                let decider = match (source, &mut self.classical, &mut self.minimal) {
                    (Source::Classical, Some(decider), _) | (Source::Minimal, _, Some(decider)) => decider,
                    (Source::Classical, none, _) => {
                        none.insert(extension::classical(store, &prover.principles, goal, meter)?)
                    }
                    (.., none) => none.insert(extension::minimal(store, goal, meter)?),
                };
                let Decision::Refuted(world) = decider.run(meter)? else { return Ok(None) };
                Some(decider.unfold(store, world, meter)?)
            }
        };
        let Some(candidate) = candidate else { return Ok(None) };
        let model = confirm_and_shrink(store, &self.referee, &candidate, &self.conditions, meter)?;
        self.sources.retain(|&other| other != source);
        Ok(model)
    }
}
