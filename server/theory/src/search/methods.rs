//! Runs the rows of the [`plan`](super::plan) on one goal, and keeps what the methods remember between their turns.

use super::answer::{Answer, Unprovable};
use super::backward::{self, Effort, Task};
use super::base::BaseDecider;
use super::decide::{Logic, with_instances};
use super::exhaust::{self, Ending};
use super::modal::ModalProver;
use super::plan::{self, FAIR, For, Method, Phase, Row, Rules};
use super::refuter::Refuter;
use super::{hilbert, joining, labelled, lazy, textbook};
use crate::build::Builder;
use crate::matching::Contexts;
use crate::rules::Calculus;
use crate::rules::form::Form;
use crate::semantics::Referee;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Proofs, Rule, Sequent, Store};
use std::sync::Arc;

pub(super) struct Search<'a> {
    proofs: &'a mut Proofs,
    task: Task<'a>,
    /// The declared rules, and the derivable ones.
    calculi: [&'a Calculus; 2],
    bases: [BaseDecider; 2],
    modal: Option<ModalProver>,
    refuter: Option<Refuter>,
}

impl<'a> Search<'a> {
    pub fn new(builder: &'a mut Builder, derivable: &'a Calculus, task: Task<'a>) -> Self {
        let calculi = [builder.calculus(), derivable];
        Search { proofs: builder.proofs, task, calculi, bases: Default::default(), modal: None, refuter: None }
    }

    pub fn worlds_tried(&self) -> usize {
        self.refuter.as_ref().map_or(0, Refuter::worlds_tried)
    }

    /// The first answer. A method that runs out of budget, or wants a rule, has none.
    pub fn follow(&mut self, rows: impl Iterator<Item = Row>, meter: &mut Meter) -> Result<Answer, Stuck> {
        for row in rows {
            match if self.suits(row) { self.run(row, meter) } else { continue } {
                Ok(Answer::Unknown) => {}
                Err(stuck) if stuck == Stuck::Budget || stuck.is_want_of_rule() => {}
                other => return other,
            }
        }
        Ok(Answer::Unknown)
    }

    fn suits(&self, row: Row) -> bool {
        let (store, calculus) = (&self.proofs.store, self.calculi[position(row.rules)]);
        let further = |rules| self.bases[position(rules)].further_rules();
        let is_general = |rule: &Arc<Rule>| Form::of(store, rule).is_ok();
        match row.calculus {
            For::Any => true,
            For::Lj => calculus.has_lj(),
            For::LjWithDerived => calculus.has_lj() && !calculus.same(self.calculi[position(Rules::Declared)]),
            For::NoLj => !calculus.has_lj(),
            For::Substructural => !calculus.is_structural() || calculus.is_wide && !calculus.silent().right.is_both(),
            For::Axiomatic => hilbert::suits(store, calculus),
            For::Ck => Logic::within(calculus) == Some(Logic::Ck),
            For::WideRules => calculus.has_wide_rules(),
            For::SeveralContexts => !calculus.primitives.iter().all(|rule| has_one_context(store, rule)),
            For::RefutedInBase => further(row.rules).is_some(),
            For::SomeGeneralRule => further(row.rules).is_some_and(|rules| rules.iter().any(is_general)),
            For::OnlyGeneralRules => further(Rules::Declared).is_some_and(|rules| rules.iter().all(is_general)),
        }
    }

    fn run(&mut self, row: Row, meter: &mut Meter) -> Result<Answer, Stuck> {
        let task = self.task;
        let is_backward = matches!(
            row.method,
            Method::Thorough
                | Method::WithoutGuesses
                | Method::Focused(_)
                | Method::Lazy
                | Method::Exhaust
                | Method::Hilbert
        );
        // Only backward search knows sequents with several conclusions.
        let goal = &if is_backward { task.goal.clone() } else { joining::join(&mut self.proofs.store, task.goal) };
        let proof = match self.answer(row, goal, meter)? {
            Answer::Proof(proof) => proof,
            other => return Ok(other),
        };
        let builder = &mut Builder::new(self.proofs, self.calculi[position(row.rules)]);
        let proof = textbook::tidy(builder, proof, goal, task.facts, meter)?;
        let proof = if is_backward { proof } else { joining::split(builder, proof, task.goal)? };
        builder.fit(proof, task.goal).map(Answer::Proof)
    }

    fn answer(&mut self, row: Row, goal: &Sequent, meter: &mut Meter) -> Result<Answer, Stuck> {
        let (task, share, base) = (self.task, row.share, &mut self.bases[position(row.rules)]);
        let calculus = self.calculi[position(row.rules)];
        let plain = (row.rules == Rules::OneContext).then(|| with_one_context(&self.proofs.store, calculus));
        let builder = &mut Builder::new(self.proofs, plain.as_ref().unwrap_or(calculus));
        let proof: Option<Proof> = match row.method {
            Method::Decide => return base.decide(builder, goal, task.goal, share, meter),
            Method::Instances(most) => match Logic::within(calculus).zip(base.further_rules()) {
                Some((logic, rules)) => {
                    meter.share(share, |it| with_instances(builder, logic, goal, rules, most, it))?
                }
                None => None,
            },
            Method::Textbook => textbook::prove(builder, goal, meter)?,
            Method::Thorough => backward::thorough(builder, task, share, meter)?,
            Method::WithoutGuesses => backward::thorough_with(builder, task, &[], share, meter)?,
            Method::Focused(pass) => {
                let effort = Effort { depths: [10_000; 2], share: pass, cuts: true };
                meter.share(share, |meter| Ok(backward::focused(builder, task, effort, meter)?.proof()))?
            }
            Method::Refute => {
                let prover = modal_prover(&mut self.modal, builder, meter)?;
                let refuter =
                    self.refuter.get_or_insert_with(|| Refuter::new(referee(builder, task), prover.conditions()));
                let model = refuter.turn(&mut builder.proofs.store, prover, share, meter)?;
                return Ok(model.map(Unprovable::by_model).map_or(Answer::Unknown, Answer::Unprovable));
            }
            Method::ByPrinciples => self.modal.as_mut().map_or(Ok(None), |it| it.proof(builder, goal, meter))?,
            Method::Lazy => meter.share(share, |meter| lazy::prove(builder, task, meter))?,
            Method::Exhaust => match exhaust::run(builder, task, share, meter)? {
                Some(Ending::Exhausted(exhausted)) => {
                    // A countermodel says more, so the search for one gets another turn.
                    let refute =
                        Row { method: Method::Refute, rules: Rules::Derivable, calculus: For::Any, share: FAIR, ..row };
                    return Ok(match self.follow([refute].into_iter(), meter)? {
                        Answer::Unknown => Answer::Unprovable(Unprovable::by_exhaustion(exhausted)),
                        answer => answer,
                    });
                }
                Some(Ending::Proof(proof)) => Some(proof),
                None => None,
            },
            Method::Hilbert => {
                let search = &mut |builder: &mut Builder, meter: &mut Meter| by_other_provers(builder, task, meter);
                meter.share(share, |meter| hilbert::prove(builder, task, meter, search))?
            }
            Method::Labelled => {
                let principles = &modal_prover(&mut self.modal, builder, meter)?.principles;
                meter.share(share, |meter| labelled::prove(builder, principles, goal, meter))?
            }
        };
        Ok(proof.map_or(Answer::Unknown, Answer::Proof))
    }
}

/// With the builder's calculus as it stands.
fn by_other_provers(builder: &mut Builder, task: Task, meter: &mut Meter) -> Result<Option<Proof>, Stuck> {
    let phases: &[Phase] = if task.facts.is_empty() { &[Phase::Alone] } else { &[Phase::FromFacts] };
    let rows = plan::rows(phases).filter(|row| row.method != Method::Hilbert);
    let calculus = builder.calculus();
    Ok(if let Answer::Proof(proof) = Search::new(builder, calculus, task).follow(rows, meter)? {
        Some(proof)
    } else {
        None
    })
}

/// In [`Search::calculi`].
fn position(rules: Rules) -> usize {
    usize::from(rules == Rules::Derivable)
}

fn has_one_context(store: &Store, rule: &Rule) -> bool {
    Contexts::of(store, rule, false).is_some_and(|contexts| !contexts.are_several())
}

fn with_one_context(store: &Store, calculus: &Calculus) -> Calculus {
    let mut plain = calculus.clone();
    plain.primitives.retain(|rule| has_one_context(store, rule));
    plain
}

fn referee(builder: &Builder, task: Task) -> Referee {
    let facts = task.facts.iter().map(|&fact| builder.proofs.sequent(fact).clone()).collect();
    Referee::new(&builder.proofs.store, builder.calculus(), task.goal, facts)
}

fn modal_prover<'a>(
    known: &'a mut Option<ModalProver>,
    builder: &mut Builder,
    meter: &mut Meter,
) -> Result<&'a mut ModalProver, Stuck> {
    Ok(match known {
        Some(prover) => prover,
        none => none.insert(ModalProver::new(builder, meter)?),
    })
}
