//! What is said of a rule or a calculus in the light of its whole file.

use super::item::Item;
use super::module::Module;
use crate::calculi::Judged;
use crate::proofs::{Status, non_constructive_rules};
use crate::source::{Diagnostic, Severity};
use crate::statements::{Calculus, Entity, Label};
use harrop_kernel::{Node, Sequent};
use harrop_theory::axiom;
use harrop_theory::form::Form;

impl<'a> Item<'a> {
    /// The label of a rule or an axiom, with a span relative to it.
    pub fn label(&self) -> Option<Diagnostic> {
        if self.entity()?.is_primitive() {
            return self.outcome()?.diagnostics.first().cloned();
        }
        self.derived_label()
    }

    pub(super) fn derived_label(&self) -> Option<Diagnostic> {
        self.statement().schema().filter(|schema| schema.label == Label::Derived)?;
        let link = self.link()?;
        let message = match link.status {
            _ if link.is_not_constructive => {
                format!("derived; it rests on {}", non_constructive_rules(self.dependencies()))
            }
            Status::Complete => "derived from constructive rules".into(),
            Status::Pending | Status::Incomplete => "derived, once its proof is complete".into(),
        };
        Some(Diagnostic::new(Severity::Hint, "derived", self.tree().declaration.name()?, message))
    }

    /// What a primitive rule does to the logic, if more is known than its label.
    pub fn standing(&self) -> Option<&'a Diagnostic> {
        self.entity().filter(|entity| entity.is_primitive())?;
        self.outcome()?.diagnostics.get(1)
    }

    /// Ax_R, for a rule in the general form.
    pub fn axiom_formula(&self, limit: usize) -> Option<String> {
        let mut store = self.store().clone();
        let form = Form::of(&store, &self.statement().schema()?.rule).ok()?;
        let formula = axiom::formula(&mut store, &form);
        Some(self.notation().formula(&store, formula, limit))
    }
}

#[doc(hidden)]
impl Module {
    /// Judges a calculus with all that the file derives in it.
    pub fn judge<'a>(&'a self, calculus: &'a Calculus) -> Judged<'a> {
        let end = self.end();
        let mut judged = Judged::new(end.store(), calculus, calculus.members.iter().collect(), &end.kit_of(calculus));
        if !judged.has_frame() {
            judged.absurd_theorem = self.absurd_theorem(calculus);
        }
        judged
    }

    fn absurd_theorem(&self, calculus: &Calculus) -> Option<&Entity> {
        let is_absurd = |statement: &Sequent| {
            let right = statement.right.map(|right| self.end().store().node(right));
            statement.left.is_empty() && matches!(right, Some(Node::Bot | Node::Atom(_)))
        };
        let found = self.outline.names.entries().iter().find(|entry| {
            entry
                .entity
                .schema()
                .is_some_and(|schema| schema.label == Label::Theorem && is_absurd(schema.rule.conclusion()))
                && self.home(entry).is_some_and(|home| home.holds_in(calculus))
        });
        found.map(|entry| &*entry.entity)
    }

    pub(super) fn impossibility(&self, judged: &Judged) -> Option<String> {
        judged.impossibility(|rule| self.home_of(rule.id).is_none_or(|home| home.is_in_library()))
    }
}
