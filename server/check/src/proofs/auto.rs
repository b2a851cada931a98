//! The step `auto`.

use super::departures::{Departure, Route};
use super::dependencies::Dependencies;
use super::elaborator::Elaborator;
use super::seek::{MAX_FACTS, Sought, refute, seek_permitted};
use super::trace::{By, Refutation};
use crate::calculi::{WITHIN_RULES, no_finite_model, why_unprovable};
use crate::notation::Notation;
use crate::source::{Diagnostic, list, ordinal, quote};
use crate::statements::{Failed, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::StepId;
use harrop_kernel::{Members, Proof, Sequent, Side, Substitution};
use harrop_theory::build::{Builder, Built};
use harrop_theory::formulas::members::distinct;
use harrop_theory::formulas::walk;
use harrop_theory::matching::Contexts;
use harrop_theory::rules::Calculus;
use harrop_theory::search::{Unprovable, has_no_finite_model};
use harrop_theory::work::Stuck;
use std::sync::Arc;

impl Elaborator<'_> {
    pub(super) fn auto(&mut self, id: StepId, goal: &Sequent) -> Result<By, Failed> {
        let span = self.lower.tree[id].span;
        // Where it is forbidden, its answer would give the exercise away.
        if self.calculus.is_broken || self.declaration.scope.forbids_auto() {
            return Err(Failed);
        }
        let first_step = self.proofs.count();
        let sought = self.uncounted(|this| {
            let facts = || this.locals.latest().take(MAX_FACTS).filter_map(|at| this.trace.facts[at as usize].proof);
            seek_permitted(this.earlier, this.proofs, &this.rules, goal, &this.trace.premises, || facts().collect())
        });
        match sought {
            Err(stuck) => self.put_off(stuck, span),
            Ok((Sought::Proof(proof), _)) => {
                let proof = self.uncounted(|this| this.with_names(proof, goal)).or_else(|it| self.stuck(it, span))?;
                let steps = self.new_steps(proof, first_step);
                self.use_facts(proof, &steps, first_step);
                Ok(self.found(proof, steps, span))
            }
            Ok((Sought::Unprovable(unprovable), permitted)) => self.unprovable(id, goal, unprovable, permitted),
            Ok((Sought::Unknown { .. }, Some(_))) => {
                let shown = self.shown_sequent(goal);
                let message = format!("`auto` found no proof of {shown}{WITHIN_RULES}; try a step or two by hand");
                self.lower.fail("not-found", span, message)
            }
            Ok((Sought::Unknown { has_run_out }, None)) => {
                let (shown, calculus) = (self.shown_sequent(goal), quote(&self.calculus.name));
                let (code, message) = match self.uncounted(|this| this.refute_instance(goal)) {
                    Err(stuck) => return self.put_off(stuck, span),
                    Ok(Some(why)) => ("unprovable", format!("{shown} is not provable in {calculus}{why}")),
                    Ok(None) => {
                        let cause = self.why_not_found(goal, has_run_out);
                        ("not-found", format!("`auto` found no proof of {shown} in {calculus}{cause}"))
                    }
                };
                self.lower.fail(code, span, message)
            }
        }
    }

    /// The variables that search has made up get the names of bound ones.
    fn with_names(&mut self, proof: Proof, goal: &Sequent) -> Built {
        if !self.rules.is_first_order() {
            return Ok(proof);
        }
        let facts: Vec<Proof> =
            self.locals.latest().take(MAX_FACTS).filter_map(|at| self.trace.facts[at as usize].proof).collect();
        let notation = self.notation.get_or_init(|| Notation::of(self.declaration));
        notation.name_found_variables(&mut Builder::new(self.proofs, &self.rules), proof, goal, &facts)
    }

    /// Those of a proof that the arena did not hold before `first_step`, which leaves out any proof that was given up.
    fn new_steps(&self, proof: Proof, first_step: usize) -> Vec<Proof> {
        let mut is_needed = vec![false; self.proofs.count() - first_step];
        let mut steps = Vec::new();
        for step in self.proofs.since(first_step).collect::<Vec<_>>().into_iter().rev() {
            if step == proof || is_needed[step.index() - first_step] {
                let above = self.proofs.premises(step).iter().filter_map(|it| it.index().checked_sub(first_step));
                above.for_each(|at| is_needed[at] = true);
                steps.push(step);
            }
        }
        steps
    }

    /// A model reads a context as one formula, and so misses why `Γ ⇒ Γ` fails. This tries the instance in which each
    /// context that is on both sides is empty, and gives the end of a sentence.
    fn refute_instance(&mut self, goal: &Sequent) -> Result<Option<String>, Stuck> {
        let [left, right] = Side::BOTH.map(|side| walk::variables(&self.proofs.store, goal[side].iter().copied()));
        let (mut empty, mut names) = (Substitution::default(), Vec::new());
        for context in distinct(&left).into_iter().filter(|context| right.contains(context)) {
            empty.set_context(context, Members::new());
            names.push(self.shown(context));
        }
        if names.is_empty() {
            return Ok(None);
        }
        let (instance, mut premises) = (empty.sequent(&mut self.proofs.store, goal), Vec::new());
        for &premise in &self.trace.premises {
            let premise = self.proofs.sequent(premise).clone();
            let premise = empty.sequent(&mut self.proofs.store, &premise);
            premises.push(self.proofs.assume(premise)?);
        }
        Ok(refute(self.earlier, self.proofs, &self.rules, &instance, &premises)?.map(|ground| {
            let (instance, why) = (self.shown_sequent(&instance), why_unprovable(&ground, &self.rules));
            format!("{}. With {} empty it is {instance}, and {why}", self.aside_on_premises(), list(names))
        }))
    }

    fn aside_on_premises(&self) -> &'static str {
        if self.trace.premises.is_empty() { "" } else { " from the rule's premises" }
    }

    /// The end of a sentence, with what to do next.
    fn why_not_found(&self, goal: &Sequent, has_run_out: bool) -> String {
        const OPEN: &str = "whether there is one is unknown, so try";
        let is_named = |&premise: &Proof| self.trace.facts.iter().any(|fact| fact.proof == Some(premise));
        let is_undetermined = |schema: &Schema| {
            !schema.open_letters.is_empty()
                || Contexts::of(&self.proofs.store, &schema.rule, self.rules.is_wide).is_none()
        };
        let undetermined = self.calculus.members.iter().find(|member| member.schema().is_some_and(is_undetermined));
        match (self.trace.premises.iter().position(|premise| !is_named(premise)), undetermined) {
            (Some(at), _) => {
                format!(", and cannot use the {} premise, which has no name; write `h:` before it", ordinal(at))
            }
            _ if self.calculus.has_side_conditions && !self.proofs.store.letters().is_empty() => {
                "; the letters of a derived rule stand for any formula, unless it declares them `atomic`".into()
            }
            _ if has_no_finite_model(&self.proofs.store, &self.rules) => {
                format!(", but tries no induction, and {}; {OPEN} a step by hand", no_finite_model(&self.calculus.name))
            }
            _ if has_run_out => format!(" within its budget; {OPEN} a step or two by hand"),
            _ if self.calculus.language.is_first_order()
                || goal.formulas().any(|it| self.proofs.store.is_first_order(it)) =>
            {
                format!(", and no small countermodel; {OPEN} a step by hand")
            }
            (_, Some(rule)) => format!(", but cannot try {0} in every way; {OPEN} {0} by hand", quote(&rule.name)),
            _ => ", though it tried every step that fits; change the goal, or add a rule to the `use`".into(),
        }
    }

    /// Counts a use of each fact that a proof's new steps have taken.
    fn use_facts(&mut self, proof: Proof, steps: &[Proof], first_step: usize) {
        let premises = steps.iter().flat_map(|&step| self.proofs.premises(step));
        let mut taken: Vec<Proof> = premises.copied().chain([proof]).filter(|step| step.index() < first_step).collect();
        for at in self.locals.latest().take(if taken.is_empty() { 0 } else { MAX_FACTS }) {
            let fact = &mut self.trace.facts[at as usize];
            if fact.proof.is_some_and(|proof| taken.contains(&proof)) {
                taken.retain(|&step| Some(step) != fact.proof);
                fact.uses += 1;
                self.flaws.borrowed += usize::from(!fact.is_sound);
            }
        }
    }

    fn unprovable(
        &mut self,
        id: StepId,
        goal: &Sequent,
        ground: Unprovable,
        permitted: Option<Arc<Calculus>>,
    ) -> Result<By, Failed> {
        let why = why_unprovable(&ground, permitted.as_ref().unwrap_or(&self.rules));
        self.trace.refutations.push(Refutation { step: id, ground });
        let (aside, within) = (self.aside_on_premises(), if permitted.is_some() { WITHIN_RULES } else { "" });
        let calculus = quote(&self.calculus.name);
        let message = format!("{} is not provable in {calculus}{aside}{within}: {why}", self.shown_sequent(goal));
        self.lower.fail("unprovable", self.lower.tree[id].span, message)
    }

    /// Leaves an interrupted step for a patient check.
    pub(super) fn put_off(&mut self, stuck: Stuck, span: Span) -> Result<By, Failed> {
        if stuck != Stuck::Interrupted {
            return self.stuck(stuck, span);
        }
        self.trace.outcome.is_provisional = true;
        self.lower.diagnostics.push(Diagnostic::still_at_work(span));
        Ok(By::Nothing)
    }

    /// Takes a proof with these steps, which the text does not spell out.
    pub(super) fn found(&mut self, proof: Proof, steps: Vec<Proof>, span: Span) -> By {
        let mut used = Dependencies::default();
        let rules = steps.into_iter().filter_map(|step| self.proofs.rule(step));
        rules.filter_map(|rule| self.calculus.position_of_rule(rule)).for_each(|at| used.insert(at));
        self.departures.extend(Departure::among(used.members(self.calculus), span, Route::Search));
        By::Proof(proof)
    }
}
