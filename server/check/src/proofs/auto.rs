//! The step `auto`.

use super::dependencies::{Dependencies, non_constructive_rules, step_hint};
use super::elaborator::Elaborator;
use super::search::{Finding, SearchGoal};
use super::trace::{By, Refutation};
use crate::calculi::model_summary;
use crate::source::{Diagnostic, Severity, quote};
use crate::statements::Failed;
use harrop_grammar::Span;
use harrop_grammar::ast::StepId;
use harrop_kernel::{Proof, Sequent};
use harrop_theory::Stuck;
use harrop_theory::search::Model;
use std::sync::Arc;

impl Elaborator<'_> {
    pub(super) fn auto(&mut self, id: StepId, goal: &Sequent) -> Result<By, Failed> {
        let span = self.lower.tree[id].span;
        if self.calculus.is_broken {
            return Err(Failed);
        }
        let mut meter = self.control.meter(harrop_theory::search::BUDGET);
        let result = match self.earlier.search(SearchGoal::new(&self.proofs.store, goal), &self.kit, &mut meter) {
            Ok(result) => result,
            Err(stuck) => return self.put_off(stuck, span),
        };
        // A rule that cannot be applied is not in the kit, and might prove the goal.
        let has_every_rule = self.calculus.members.len() <= self.kit.primitives.len();
        match &result.finding {
            Finding::Proof(packed) => match self.uncounted(|this| packed.unpack(this.proofs)) {
                Ok(proof) => Ok(self.found(proof, span)),
                Err(error) => self.stuck(error.into(), span),
            },
            Finding::Unprovable(model) if has_every_rule => self.unprovable(id, goal, model.as_ref()),
            Finding::Unprovable(_) | Finding::Unknown => {
                let message = format!(
                    "`auto` found no proof of {} in {} within its budget; whether there is one is unknown",
                    self.shown_sequent(goal),
                    quote(&self.calculus.name)
                );
                self.lower.fail("not-found", span, message + ", so try a step or two by hand")
            }
        }
    }

    fn unprovable(&mut self, id: StepId, goal: &Sequent, model: Option<&Arc<Model>>) -> Result<By, Failed> {
        self.trace.refutations.extend(model.map(|model| Refutation { step: id, model: model.clone() }));
        let why = model.map_or("the search was complete".into(), |model| model_summary(model));
        let has_premises = self.trace.facts.iter().any(|fact| fact.have.is_none() && fact.proof.is_some());
        let aside = if has_premises { " without the rule's premises, which `auto` does not use" } else { "" };
        let calculus = quote(&self.calculus.name);
        let message = format!("{} is not provable in {calculus}{aside}: {why}", self.shown_sequent(goal));
        self.lower.fail("unprovable", self.lower.tree[id].span, message)
    }

    /// Leaves an interrupted step for a patient check.
    pub(super) fn put_off(&mut self, stuck: Stuck, span: Span) -> Result<By, Failed> {
        if stuck != Stuck::Interrupted {
            return self.stuck(stuck, span);
        }
        self.trace.outcome.is_provisional = true;
        self.lower.diagnostics.push(Diagnostic::new(Severity::Hint, "searching", span, "still at work…"));
        Ok(By::Nothing)
    }

    /// Takes a proof that no step spells out, with the hint if it is not constructive.
    pub(super) fn found(&mut self, proof: Proof, span: Span) -> By {
        let calculus = self.calculus;
        if calculus.members.iter().any(|member| member.is_not_constructive()) {
            let mut used = Dependencies::default();
            let rules = self.proofs.steps_of(proof).into_iter().filter_map(|step| self.proofs.rule(step));
            rules.filter_map(|rule| calculus.position_of_rule(rule)).for_each(|at| used.insert(at));
            if used.members(calculus).any(|member| member.is_not_constructive()) {
                let message = format!("this step uses {}", non_constructive_rules(used.members(calculus)));
                self.lower.diagnostics.push(step_hint(span, message));
            }
        }
        By::Proof(proof)
    }
}
