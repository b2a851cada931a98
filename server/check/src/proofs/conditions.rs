//! Says which side condition stands in the way of a step. It is the kernel that holds a proof to them.

use super::elaborator::Elaborator;
use crate::source::quote;
use crate::statements::{Failed, Label, Schema};
use harrop_grammar::Span;
use harrop_kernel::{Rule, Substitution};

impl Elaborator<'_> {
    /// The rule without its side conditions, if it has any.
    pub(super) fn unconditional(&self, rule: &Rule) -> Option<Rule> {
        rule.conditions().first()?;
        let (premises, conclusion) = (rule.premises().to_vec(), rule.conclusion().clone());
        Rule::of_rows(&self.proofs.store, rule.name(), rule.origin(), premises, conclusion).ok()
    }

    /// `span` is that of the rule's name.
    pub(super) fn require_conditions(
        &mut self,
        schema: &Schema,
        instance: &Substitution,
        span: Span,
    ) -> Result<(), Failed> {
        let store = &self.proofs.store;
        let Some(condition) = schema.rule.unmet(store, instance) else { return Ok(()) };
        let value = condition.under(instance).subject();
        let (name, letter, shown) = (self.quoted(span), self.shown(condition.subject()), self.shown(value));
        let demand = match schema.label {
            Label::Theorem => format!("{name} is proved where a rule is `atomic`, so it takes only atoms for {letter}"),
            _ => format!("{name} takes only atoms for {letter}"),
        };
        let message = if store.letters().contains(&value) {
            let cure = quote(&format!("atomic {}", shown.trim_matches('`')));
            format!("{demand}, and {shown} stands for any formula in this rule; write {cure} after its rows")
        } else {
            format!("{demand}, and {shown} is no atom")
        };
        self.lower.fail("atomic", span, message)
    }
}
