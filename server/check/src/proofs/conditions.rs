//! Says which side condition stands in the way of a step. It is the kernel that holds a proof to them.

use super::elaborator::Elaborator;
use crate::source::quote;
use crate::statements::{Failed, Label, Schema};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Rule, Substitution};
use harrop_theory::formulas::members::Lookup;

impl Elaborator<'_> {
    /// A derived rule's letters stand for all formulas, unless it declares them atomic.
    pub(super) fn take_letters(&mut self, schema: Option<&Schema>) {
        let mut letters = Vec::new();
        if let Some(schema) = schema.filter(|it| it.label == Label::Derived && self.lower.scope.has_side_conditions()) {
            let atomic: Vec<Formula> = schema.atomic_letters().collect();
            let atomic = Lookup::new(&atomic);
            letters.extend(schema.letters(&self.proofs.store).iter().filter(|&&letter| !atomic.has(letter)));
        }
        self.proofs.store.regard_as_letters(letters);
    }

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
