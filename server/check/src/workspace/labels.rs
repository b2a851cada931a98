//! What is said of a rule in the light of its whole file.

use super::item::Item;
use crate::calculi::label_rule;
use crate::proofs::{Status, non_constructive_rules};
use crate::source::{Control, Diagnostic, Severity, quote};
use crate::statements::Label;
use harrop_theory::rules::axiom;
use harrop_theory::rules::form::Form;

impl Item<'_> {
    /// The label of a rule or an axiom, with a span relative to it.
    pub fn label(&self) -> Option<Diagnostic> {
        let entity = self.entity()?;
        if !entity.is_primitive() {
            return self.derived_label();
        }
        let mut label = self.findings().into_iter().next()?;
        if let Some(judged) = entity.is_not_constructive().then(|| self.module.where_safe(entity)).flatten() {
            label.message += &format!(". Yet it is safe in {}", quote(&judged.calculus.name));
        }
        Some(label)
    }

    /// What is known of a primitive rule on its own: its label, and then perhaps its standing.
    fn findings(&self) -> Vec<Diagnostic> {
        match self.outcome() {
            Some(outcome) => outcome.diagnostics().to_vec(),
            None if self.is_in_library() => label_rule(self.declaration(), &Control::default()).diagnostics,
            None => Vec::new(),
        }
    }

    fn derived_label(&self) -> Option<Diagnostic> {
        self.statement().schema().filter(|schema| schema.label == Label::Derived)?;
        let link = self.link()?;
        let suspects = self.suspect_rules();
        let message = match link.status {
            _ if !suspects.is_empty() => format!("derived; it rests on {}", non_constructive_rules(&suspects)),
            Status::Complete if link.is_not_constructive => "derived from safe rules".into(),
            Status::Complete => "derived from constructive rules".into(),
            Status::Pending | Status::Incomplete => "derived, once its proof is complete".into(),
        };
        Some(Diagnostic::new(Severity::Hint, "derived", self.tree().declaration.name()?, message))
    }

    /// What a primitive rule does to the logic, if more is known than its label.
    pub fn standing(&self) -> Option<Diagnostic> {
        let entity = self.entity().filter(|entity| entity.is_primitive())?;
        let [label, rest @ ..] = &self.findings()[..] else { return None };
        rest.first().cloned().or_else(|| {
            let judged = entity.is_not_constructive().then(|| self.module.where_safe(entity))??;
            let message = format!("{}, so extraction is guaranteed there", judged.tested(entity).why_safe());
            Some(Diagnostic::new(Severity::Information, "safe", label.span, message))
        })
    }

    /// The situation in which a primitive rule fails, if it is to blame in one of the file's calculi.
    pub fn failure(&self) -> Option<String> {
        let entity = self.entity().filter(|_| !self.is_in_library())?;
        let judged = self.module.where_unsafe(entity)?;
        let tested = judged.tested(entity);
        Some(format!("{} in {}: {}", tested.standing(), quote(&judged.calculus.name), tested.why_unsafe()))
    }

    /// Ax_R, for a rule in the general form that has no `atomic` letter.
    pub fn axiom_formula(&self, limit: usize) -> Option<String> {
        let mut store = self.store().clone();
        let schema = self.statement().schema().filter(|schema| schema.rule.atomic().next().is_none())?;
        let form = Form::of(&store, &schema.rule).ok()?;
        let formula = axiom::of_rule(&mut store, &schema.rule, &form);
        Some(self.notation().formula(&store, formula, limit))
    }
}
