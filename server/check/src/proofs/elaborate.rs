//! A whole declaration: its premises, its proof, and what the proof rests on.

use super::earlier::Earlier;
use super::elaborator::Elaborator;
use super::have::Have;
use super::outcome::{Outcome, Remarks, Status};
use super::steps::RunHave;
use super::trace::{Fact, Trace};
use crate::calculi::{Labelled, label_rule};
use crate::source::Control;
use crate::statements::{Declaration, rows_of};
use harrop_grammar::Span;
use harrop_grammar::ast::{self, StepId};
use harrop_kernel::{Origin, Proof, Proofs, Rule, first_wide_row};
use harrop_theory::work::Stuck;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Checks a declaration's proof or model or, if it has neither, labels its rule.
pub fn check_declaration(declaration: Declaration, earlier: &mut dyn Earlier, control: &Control) -> Outcome {
    if !declaration.tree().has_argument() {
        let Labelled { diagnostics, is_provisional } = label_rule(declaration, control);
        return Outcome { remarks: Remarks::of(diagnostics, Vec::new()), is_provisional, ..Outcome::default() };
    }
    elaborate(declaration, earlier, &mut Proofs::new(declaration.store.clone()), control).outcome
}

/// Elaborates a declaration into `proofs`, whose store must hold the statements of its file.
pub fn elaborate(declaration: Declaration, earlier: &mut dyn Earlier, proofs: &mut Proofs, control: &Control) -> Trace {
    Elaborator::new(declaration, earlier, proofs, control).run(&mut Elaborator::have)
}

/// The same, but `prove` is handed each `have` that is in no other.
pub fn elaborate_with(
    declaration: Declaration,
    earlier: &mut dyn Earlier,
    proofs: &mut Proofs,
    control: &Control,
    mut prove: impl FnMut(Have),
) -> Trace {
    Elaborator::new(declaration, earlier, proofs, control)
        .run(&mut |elaborator, step| prove(Have::new(elaborator, step)))
}

impl<'a> Elaborator<'a> {
    fn run(mut self, run_have: &mut RunHave<'_, 'a>) -> Trace {
        let first_step = self.proofs.count();
        if let Some(proof) = self.lower.tree.declaration.proof() {
            self.prove_statement(proof, run_have);
        } else if let Some(refutation) = self.lower.tree.refutation() {
            self.flaws.own += usize::from(self.refute_statement(refutation).is_err());
        }
        self.find_dependencies(first_step);
        self.trace.outcome.is_wide = self.calculus.is_wide && self.is_wide();
        self.finish()
    }

    fn prove_statement(&mut self, proof: StepId, run_have: &mut RunHave<'_, 'a>) {
        let rule = self.declaration.statement.schema().map(|schema| &*schema.rule);
        let span = self.lower.tree[proof].span;
        self.proofs.store.regard_as_letters(self.declaration.general_letters());
        self.assume_premises(rule, span);
        let goal = rule.filter(|rule| self.is_in_language(rule)).map(|rule| rule.conclusion().clone());
        self.trace.root = self.prove(goal, proof, run_have).and_then(|goal| self.trace.goals[goal as usize].proof);
        let is_derived = self.trace.root.zip(rule).is_some_and(|(root, rule)| self.proofs.derives(root, rule));
        if let Some((root, rule)) = self.trace.root.zip(rule).filter(|(_, rule)| !is_derived && rule.is_first_order()) {
            self.flaws.own += usize::from(self.require_fresh(root, rule, span).is_err());
        }
        if !is_derived && self.flaws.count() == 0 && !self.trace.outcome.is_provisional {
            _ = self.stuck::<()>(Stuck::Kernel(harrop_kernel::Error::Conclusion), span);
            self.flaws.own += 1;
        }
    }

    /// `rule` is `None` if the statement has an error. The premises are named all the same.
    fn assume_premises(&mut self, rule: Option<&Rule>, scope: Span) {
        let ast::Declaration::Rule { rows, .. } = &self.lower.tree.declaration else { return };
        for (at, row) in rows.iter().enumerate().take(rows.len().saturating_sub(1)) {
            let proof = rule.and_then(|rule| self.proofs.assume(rule.premises()[at].clone()).ok());
            self.trace.premises.extend(proof);
            if let Some(name) = row.name {
                self.name_fact(Fact { name, scope, proof, have: None, is_sound: true, uses: 0 });
            }
        }
    }

    fn is_in_language(&mut self, rule: &Rule) -> bool {
        let mut rows = rule.rows().zip(rows_of(self.lower.tree));
        rows.all(|(row, written)| self.require_language(row, written.span).is_ok())
    }

    /// Goes over the steps under the root. The arena held `first_step` steps before this proof.
    fn find_dependencies(&mut self, first_step: usize) {
        let mut is_seen = vec![false; self.proofs.count() - first_step];
        // `visser` may reach steps of other proofs.
        let mut older = FxHashSet::default();
        let mut stack: Vec<Proof> = self.trace.root.into_iter().collect();
        while let Some(step) = stack.pop() {
            let is_new = match step.index().checked_sub(first_step) {
                Some(at) => !std::mem::replace(&mut is_seen[at], true),
                None => older.insert(step),
            };
            if is_new {
                stack.extend_from_slice(self.proofs.premises(step));
                self.depend_on(step);
            }
        }
    }

    /// Whether a right side in the proof may come to several formulas, even where those of the statement do not.
    fn is_wide(&self) -> bool {
        let (Some(root), Some(schema)) = (self.trace.root, self.declaration.statement.schema()) else { return false };
        let steps = self.proofs.steps_of(root);
        let rows = schema.rule.rows().chain(steps.iter().map(|&step| self.proofs.sequent(step)));
        first_wide_row(&self.proofs.store, rows).is_some()
    }

    fn depend_on(&mut self, step: Proof) {
        let Some(rule) = self.proofs.rule(step) else { return };
        if rule.origin() == Origin::Derived {
            self.need(&rule.clone());
        } else if let Some(member) = self.calculus.position_of_rule(rule) {
            self.trace.outcome.dependencies.insert(member);
        } else {
            self.flaws.own += 1;
        }
    }

    /// Notes that the proof depends on a theorem or derived rule, which no step need have named.
    fn need(&mut self, rule: &Arc<Rule>) {
        if !self.cited.contains_key(&Arc::as_ptr(rule)) {
            let Some(entity) = self.earlier.entity_of(rule).cloned() else { return self.flaws.own += 1 };
            self.cite(&entity, rule, self.lower.tree.declaration.name().unwrap_or_default());
        }
        self.trace.outcome.citations[self.cited[&Arc::as_ptr(rule)]].is_needed = true;
    }

    fn finish(mut self) -> Trace {
        let (outcome, tree) = (&mut self.trace.outcome, self.lower.tree);
        // Stray text after the end takes nothing from a proof.
        let is_misread = tree.errors.iter().any(|error| error.span.start <= tree.span.end);
        outcome.status = if self.flaws.count() > 0 || self.calculus.is_broken || is_misread {
            Status::Incomplete
        } else if outcome.is_provisional {
            Status::Pending
        } else {
            Status::Complete
        };
        let is_not_constructive =
            outcome.dependencies.members(self.calculus).any(|member| member.is_not_constructive());
        outcome.is_not_constructive = is_not_constructive;
        self.lower.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        outcome.remarks = Remarks::of(self.lower.diagnostics, self.departures);
        self.trace
    }
}
