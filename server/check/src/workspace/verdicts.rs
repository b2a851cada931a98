//! What is said of a calculus in the light of its whole file, and so of the rules in it that are not constructive.

use super::item::Item;
use super::module::Module;
use crate::calculi::{Assessment, Judged};
use crate::proofs::Status;
use crate::source::Control;
use crate::statements::{Entity, Label, NamedCalculus};
use harrop_kernel::{Sequent, Shape};
use std::sync::Arc;

#[doc(hidden)]
impl Module {
    /// `None` while the check has put it off.
    fn assessment(&self, calculus: &NamedCalculus) -> Option<Arc<Assessment>> {
        let now = || self.end().assess(calculus, &mut Control::default().meter(u64::MAX)).ok();
        self.assessments.get(&calculus.stamp).map_or_else(now, Option::clone)
    }

    /// Whether all is known of the declaration at an offset, though the check may have put other things off.
    pub fn is_settled_at(&self, offset: u32) -> bool {
        let (item, _) = self.item_at(offset);
        let awaits_verdict = || self.assessments.values().any(Option::is_none);
        let is_settled = match item.link().filter(|_| item.tree().has_argument()) {
            Some(link) => link.status != Status::Pending && !(link.is_not_constructive && awaits_verdict()),
            None => !awaits_verdict(),
        };
        self.is_finished() && is_settled && item.outcome().is_none_or(|outcome| !outcome.is_provisional)
    }

    /// Judges a calculus with all that the file derives in it. `None` while the check has put that off.
    pub fn judge<'a>(&'a self, calculus: &'a NamedCalculus) -> Option<Judged<'a>> {
        let assessment = self.assessment(calculus)?;
        let absurd_theorem = if assessment.has_frame { None } else { self.absurd_theorem(calculus) };
        Some(Judged { store: self.end().store(), calculus, assessment, absurd_theorem })
    }

    /// The first of the file's calculi that has the rule and a guarantee.
    pub fn where_safe(&self, rule: &Entity) -> Option<Judged<'_>> {
        self.first_with(rule, |assessment, _| assessment.is_guaranteed() == Some(true))
    }

    /// The first in which the rule is to blame.
    pub fn where_unsafe(&self, rule: &Entity) -> Option<Judged<'_>> {
        self.first_with(rule, |assessment, position| assessment.unsafe_rules().contains(&position))
    }

    fn first_with(&self, rule: &Entity, test: impl Fn(&Assessment, usize) -> bool) -> Option<Judged<'_>> {
        let passes = |calculus: &&NamedCalculus| {
            calculus.position(rule).is_some_and(|at| self.assessment(calculus).is_some_and(|found| test(&found, at)))
        };
        self.judge(self.outline.declared_calculi().find(passes)?)
    }

    fn absurd_theorem(&self, calculus: &NamedCalculus) -> Option<&Entity> {
        let is_absurd = |statement: &Sequent| {
            let right = statement.sole().map(|right| self.end().store().shape(right));
            statement.left.is_empty() && matches!(right, Some(Shape::Bot | Shape::Atom(_)))
        };
        let found = self.outline.names.entries().iter().find(|entry| {
            entry.entity.schema().is_some_and(|schema| {
                schema.label == Label::Theorem
                    && is_absurd(schema.rule.conclusion())
                    && schema.rule.conditions().is_empty()
            }) && self.home(entry).is_some_and(|home| home.holds_in(calculus))
        });
        found.map(|entry| &*entry.entity)
    }

    pub(super) fn impossibility(&self, judged: &Judged) -> Option<String> {
        judged.impossibility(|rule| self.home_of(rule.id).is_none_or(|home| home.is_in_library()))
    }
}

impl<'a> Item<'a> {
    /// Whether a primitive rule is neither constructive nor safe in the calculus here, as far as is known.
    pub(super) fn suspects(&self, rule: &Entity) -> bool {
        let calculus = self.calculus();
        rule.is_not_constructive()
            && self.module.assessment(calculus).is_some_and(|found| !found.clears(calculus, rule))
    }

    /// The rules of that kind that its proof rests on.
    pub fn suspect_rules(&self) -> Vec<&'a Arc<Entity>> {
        let has_any = self.link().is_some_and(|link| link.is_not_constructive);
        self.dependencies().filter(|rule| has_any && self.suspects(rule)).collect()
    }

    /// Whether a name that stands in this declaration is that of such a rule, or rests on one.
    pub fn is_suspect(&self, entity: &Entity) -> bool {
        if self.tree().declaration.proof().is_none() && entity.is_primitive() {
            return entity.is_not_constructive() && self.module.where_safe(entity).is_none();
        }
        let home =
            self.module.home_of(entity.id).filter(|home| home.link().is_some_and(|link| link.is_not_constructive));
        self.suspects(entity) || home.is_some_and(|home| home.dependencies().any(|rule| self.suspects(rule)))
    }
}
