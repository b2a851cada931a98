//! Says which side condition stands in the way of a step. It is the kernel that holds a proof to them.

use super::elaborator::Elaborator;
use crate::source::{Diagnostic, quote};
use crate::statements::{Failed, Label, Schema};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Proof, Rule, SideCondition, Substitution};
use harrop_theory::build::essential;
use harrop_theory::formulas::{terms, walk};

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
        if let SideCondition::Fresh(variable) = condition {
            return self.not_fresh(&schema.rule, variable, instance, span);
        }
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

    /// An eigenvariable that nothing has determined is no cause.
    fn not_fresh(&mut self, rule: &Rule, variable: Formula, instance: &Substitution, span: Span) -> Result<(), Failed> {
        let conclusion = instance.sequent(&mut self.proofs.store, rule.conclusion());
        let (store, value) = (&self.proofs.store, instance.letter(variable));
        if instance.letters().iter().all(|pair| pair.0 != variable) || terms::is_unnamed(store, value) {
            return Ok(());
        }
        let (name, shown) = (self.quoted(span), self.shown(value));
        let has_it = |&formula: &Formula| store.occurs(value, formula);
        let other = walk::letters(store, rule).into_iter().find(|&it| it != variable && has_it(&instance.letter(it)));
        let fault = match (conclusion.formulas().find(has_it), other) {
            _ if !terms::is_variable(store, value) => "is no variable".into(),
            (Some(member), _) => format!("is free in {}", self.shown(member)),
            (None, Some(letter)) => {
                let (letter, places) = (terms::name_of(store, letter).to_string(), walk::letters(store, rule));
                let rows: Vec<_> = rule.premises().iter().flat_map(|row| row.formulas()).chain(places).collect();
                let rows = rows
                    .into_iter()
                    .filter(|&it| !store.occurs(variable, it) && !store.has_context(it))
                    .collect::<Vec<_>>();
                let images = instance.members(&mut self.proofs.store, &rows);
                let image = images
                    .into_iter()
                    .find(|&it| self.proofs.store.occurs(value, it) && self.proofs.store.loose(it) == 0);
                let place = image.map(|image| format!(", in {}", self.shown(image))).unwrap_or_default();
                format!("is free in what its `{letter}` stands for{place}")
            }
            (None, None) => "is free in a context of its premises".into(),
        };
        self.lower.fail("fresh", span, format!("{name} needs a fresh variable, and {shown} {fault}; take a new one"))
    }

    /// Refuses the proof of a derived rule that generalises over a variable of a premise, unless the rule declares it `fresh`.
    pub(super) fn require_fresh(&mut self, root: Proof, rule: &Rule, whole: Span) -> Result<(), Failed> {
        let Some((step, SideCondition::Fresh(variable))) = self.proofs.withheld_condition(root, rule) else {
            return Ok(());
        };
        let (store, tree) = (&self.proofs.store, self.lower.tree);
        let has_it = |row: &&harrop_kernel::Sequent| row.formulas().any(|member| store.occurs(variable, member));
        let premise = rule.premises().iter().find(has_it).map(|row| self.shown_sequent(row)).unwrap_or_default();
        let made =
            self.trace.goals.iter().rev().find(|goal| goal.proof.is_some_and(|it| essential(self.proofs, it) == step));
        let span = made.and_then(|goal| goal.step).map_or(whole, |step| tree[step].span);
        let name = terms::name_of(store, variable);
        let cure = match has_it(&rule.conclusion()) {
            true => format!("the conclusion has `{name}` too, so give one of them another name"),
            false => format!("write `fresh {name}` after the rule's rows"),
        };
        let message = format!("this step generalises over `{name}`, which is free in the premise {premise}; {cure}");
        self.lower.report(Diagnostic::error("fresh", span, message))
    }
}
