//! A calculus with its assessment, and what its file adds to that.

use super::assessment::Assessment;
use crate::source::quote;
use crate::statements::{Entity, NamedCalculus, Schema};
use harrop_kernel::Store;
use harrop_theory::judge::verdict::Answer;
use harrop_theory::rules::Standard;
use harrop_theory::rules::form::Form;
use harrop_theory::search::Standing;
use std::sync::Arc;

pub struct Judged<'a> {
    pub store: &'a Store,
    pub calculus: &'a NamedCalculus,
    pub assessment: Arc<Assessment>,
    /// A theorem of the calculus whose statement is `⇒ ⊥`, or an atom.
    pub absurd_theorem: Option<&'a Entity>,
}

impl Judged<'_> {
    /// `None` if it is not established either way.
    pub fn is_consistent(&self) -> Option<bool> {
        if self.assessment.has_frame { Some(true) } else { self.inconsistency(quote).map(|_| false) }
    }

    /// The conditions on frames, by name. They say nothing of a calculus without `□` and `◇`, which gets none.
    pub(super) fn conditions(&self) -> impl Iterator<Item = (&'static str, &Answer)> {
        let verdict = &self.assessment.verdict;
        let conditions = [("T-free", &verdict.t_free), ("T-full", &verdict.t_full), ("serial", &verdict.serial)];
        conditions.into_iter().filter(|_| self.calculus.language.is_modal())
    }

    /// What shows that the calculus proves `⇒ ⊥`, with a name as `shown` has it.
    pub(super) fn inconsistency(&self, shown: impl Fn(&str) -> String) -> Option<String> {
        if let Some(member) = self.inconsistent_member() {
            Some(format!("{} is not classically valid", shown(&member.name)))
        } else if let Some(theorem) = self.absurd_theorem {
            Some(format!("{} gives `⇒ ⊥`", shown(&theorem.name)))
        } else {
            self.assessment.proves_falsity.then(|| "it proves `⇒ ⊥`".into())
        }
    }

    fn inconsistent_member(&self) -> Option<&Arc<Entity>> {
        let has_lj = self.assessment.verdict.missing.iter().all(|standard| !standard.is_in_lj());
        self.calculus.members.get(self.assessment.invalid_rule?).filter(|_| has_lj)
    }

    /// The paper's negative results: a propositional rule that is classically and not
    /// intuitionistically valid, over LJ or over CK with axioms of the library.
    pub fn impossibility(&self, is_in_library: impl Fn(&Entity) -> bool) -> Option<String> {
        let store = self.store;
        let language = self.calculus.language;
        let is_intermediate =
            |schema: &Schema| matches!(schema.findings().standing.get(), Some(Some(Standing::Intermediate(_))));
        let witness = self.calculus.members.iter().find(|member| member.schema().is_some_and(is_intermediate))?;
        let is_covered = |member: &Arc<Entity>| {
            let is_general = |schema: &Schema| {
                member.language(store).is_propositional()
                    && Form::of(store, &schema.rule).is_ok()
                    && schema.rule.conditions().is_empty()
            };
            let is_standard = is_in_library(member) && !member.is_not_constructive();
            is_standard || member.schema().is_some_and(|schema| schema.is_in_ck() || is_general(schema))
        };
        let has_frame = self.assessment.verdict.t_free == Answer::Yes || self.assessment.verdict.t_full == Answer::Yes;
        let has_base = language.is_propositional() || language.base().any(|standard| standard == Standard::KDia);
        (has_frame && has_base && !language.is_first_order() && self.calculus.members.iter().all(is_covered)).then(
            || {
                format!(
                    "no constructive calculus exists for the logic of {}: with {} its propositional part lies properly \
                 above IPC, so it lacks the disjunction property or fails one of Visser's rules",
                    quote(&self.calculus.name),
                    quote(&witness.name)
                )
            },
        )
    }
}
