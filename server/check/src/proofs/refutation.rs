//! Checks a `refute`. A typed model goes to the referee that confirms those of the search.

use super::elaborator::Elaborator;
use super::model::Typed;
use super::seek::{Sought, seek};
use crate::calculi::{Explainer, false_remark, no_finite_model};
use crate::source::{Diagnostic, Severity, quote};
use crate::statements::Failed;
use harrop_grammar::Span;
use harrop_grammar::ast::{self, ModelLine, Step, StepKind};
use harrop_kernel::Sequent;
use harrop_theory::formulas::walk;
use harrop_theory::search::{BUDGET, has_no_finite_model};
use harrop_theory::semantics::{Objection, Referee};
use harrop_theory::work::Stuck;

impl Elaborator<'_> {
    pub(super) fn refute_statement(&mut self, refutation: &ast::Refutation) -> Result<(), Failed> {
        let goal = self.declaration.statement.refuted().filter(|_| !self.calculus.is_broken).ok_or(Failed)?;
        self.require_language(goal, refutation.sequent.span)?;
        let steps = &self.lower.tree.steps;
        let is_hole = |step: &&Step| matches!(step.kind, StepKind::Hole);
        for hole in steps.iter().filter(is_hole) {
            let message = format!("hole: a countermodel to {}", self.shown_sequent(goal));
            self.lower.diagnostics.push(Diagnostic::new(Severity::Warning, "hole", hole.span, message));
            self.flaws.own += 1;
        }
        match (steps.iter().find(|step| matches!(step.kind, StepKind::Auto)), &refutation.lines[..]) {
            (Some(auto), []) if steps.len() == 1 => self.refute_by_search(goal, auto.span),
            (Some(auto), _) => self.lower.fail("syntax", auto.span, "`auto` finds the whole model, so it stands alone"),
            (None, []) if !steps.is_empty() => Err(Failed),
            (None, _) => self.refute_by_model(goal, refutation),
        }
    }

    fn refute_by_search(&mut self, goal: &Sequent, span: Span) -> Result<(), Failed> {
        if self.declaration.scope.forbids_auto() {
            return Err(Failed);
        }
        let (shown, calculus) = (self.shown_sequent(goal), quote(&self.calculus.name));
        match self.uncounted(|this| seek(this.earlier, this.proofs, &this.rules, goal, &[], Vec::new)) {
            Err(stuck) => self.put_off(stuck, span).map(drop),
            Ok(Sought::Unprovable(ground)) => {
                self.trace.model = ground.model().cloned();
                Ok(())
            }
            Ok(Sought::Proof(_)) => {
                let message =
                    format!("{shown} is provable in {calculus}, so it has no countermodel; state it as a `theorem`");
                self.lower.fail("provable", span, message)
            }
            Ok(Sought::Unknown { .. }) => {
                let advice = match has_no_finite_model(&self.proofs.store, &self.rules) {
                    true => no_finite_model(&self.calculus.name),
                    false => "try a model by hand".into(),
                };
                let message =
                    format!("`auto` found neither a countermodel to {shown} in {calculus} nor a proof; {advice}");
                self.lower.fail("not-found", span, message)
            }
        }
    }

    fn refute_by_model(&mut self, goal: &Sequent, refutation: &ast::Refutation) -> Result<(), Failed> {
        let referee = Referee::new(&self.proofs.store, self.calculus.rules(), goal, Vec::new());
        if has_no_finite_model(&self.proofs.store, &self.rules) {
            let message = format!("{}, so nothing can be refuted in it", no_finite_model(&self.calculus.name));
            return self.lower.fail("countermodel", refutation.body, message);
        } else if !referee.can_judge() {
            let message = format!(
                "Kripke models give the spare infixes and constants of {} no meaning; write `auto`, which may refute by trying every step",
                quote(&self.calculus.name)
            );
            return self.lower.fail("countermodel", refutation.body, message);
        }
        let mut typed = self.read_model(&refutation.lines, &referee)?;
        if typed.places.is_empty() {
            let message = "this has no world; add a line such as `w0 forces no atom`, or `?` to leave a hole";
            return if self.lower.tree.steps.is_empty() {
                self.lower.fail("unsolved", refutation.body, message)
            } else {
                Err(Failed)
            };
        }
        let (store, mut meter) = (&self.proofs.store, self.control.meter(BUDGET));
        // Elements say nothing about a propositional sequent, so they may be left out.
        let is_implicit = referee.is_first_order
            && typed.model.elements.is_empty()
            && !goal.formulas().any(|it| store.is_first_order(it));
        if is_implicit {
            typed.model = referee.with_one_element(store, &typed.model);
        }
        let work = walk::subformulas(store, goal.formulas()).len().saturating_mul(typed.model.size());
        // A model with a hole or a wrong line is drawn, and not judged.
        let is_finished = typed.is_whole && self.lower.tree.steps.is_empty();
        let objection = meter.charge(work).and_then(|()| {
            self.trace.model = Some(typed.model.clone());
            if is_finished { referee.objection(store, &typed.model, &mut meter) } else { Ok(None) }
        });
        match objection {
            Err(Stuck::Budget) => {
                self.lower.fail("limit", refutation.name, "this passes the limit on the work of checking one model")
            }
            Err(stuck) => self.put_off(stuck, refutation.name).map(drop),
            Ok(Some(objection)) => self.object(&typed, goal, &objection),
            Ok(None) if is_finished => self.check_remarks(&typed, &refutation.lines, &referee),
            Ok(None) => Err(Failed),
        }
    }

    fn object(&mut self, typed: &Typed, goal: &Sequent, objection: &Objection) -> Result<(), Failed> {
        let (store, calculus) = (&self.proofs.store, self.calculus);
        let explainer = Explainer { store, notation: self.notation(), calculus, model: &typed.model };
        let (world, message) = explainer.objection(goal, objection);
        self.lower.fail("countermodel", typed.places[world], message)
    }

    fn check_remarks(&mut self, typed: &Typed, lines: &[ModelLine], referee: &Referee) -> Result<(), Failed> {
        let remarks =
            lines.iter().filter_map(|line| if let ModelLine::Remark(span) = line { Some(*span) } else { None });
        let written: Vec<(Span, &str)> = remarks.map(|span| (span, span.of(self.lower.text))).collect();
        match false_remark(&written, &typed.model, referee) {
            Some((span, message)) => self.lower.fail("countermodel", span, message),
            None => Ok(()),
        }
    }
}
