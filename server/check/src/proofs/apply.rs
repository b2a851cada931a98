//! The step that applies a rule, an axiom, a theorem or a fact.

use super::arguments::Arguments;
use super::elaborator::Elaborator;
use super::explain::Attempt;
use super::references::Source;
use super::trace::By;
use crate::notation::Notation;
use crate::statements::{Failed, Label, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::Application;
use harrop_kernel::{Proof, Rule, Sequent, Substitution};
use harrop_theory::build::Builder;
use harrop_theory::formulas::members::width;
use harrop_theory::matching::{self, Match, Mismatch, Request};
use harrop_theory::work::Stuck;
use smallvec::SmallVec;

/// A statement with more symbols in a formula, or more hypotheses, is first tried as it stands, which costs nothing.
const LARGE_FORMULA: u32 = 200;
const MANY_HYPOTHESES: usize = 8;

impl<'a> Elaborator<'a> {
    pub(super) fn apply(&mut self, step: &Application, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let has_arguments = span != step.rule.span;
        match self.source_for(&step.rule, goal)? {
            Source::Fact(_) if has_arguments => {
                let message = format!(
                    "{} is a fact of this proof and is not schematic; name it alone, without `on`, `with` or `from`",
                    self.quoted(step.rule.span)
                );
                self.lower.fail("arguments", span, message)
            }
            Source::Fact(proof) => {
                self.require_fit(&self.proofs.sequent(proof).clone(), goal, span, Some(step.rule.span))?;
                let proof = self.builder().fit(proof, goal);
                self.built(proof, span)
            }
            Source::Schema(schema) if !has_arguments && self.fits_as_stated(schema, goal) => {
                let proof = self.builder().conclude(&schema.rule, Substitution::default(), &[], goal);
                self.built(proof, span)
            }
            Source::Schema(schema) => self.apply_schema(Attempt { step, schema, goal, span }),
        }
    }

    fn is_large_theorem(&self, schema: &Schema) -> bool {
        let statement = schema.rule.conclusion();
        let is_large = |formula| self.proofs.store.size(formula) > LARGE_FORMULA;
        schema.label == Label::Theorem && (statement.left.len() > MANY_HYPOTHESES || statement.formulas().any(is_large))
    }

    fn fits_as_stated(&self, schema: &Schema, goal: &Sequent) -> bool {
        let statement = schema.rule.conclusion();
        self.is_large_theorem(schema)
            && self.silent.fits(statement, goal)
            && schema.rule.unmet(&self.proofs.store, &Substitution::default()).is_none()
    }

    fn apply_schema(&mut self, attempt: Attempt) -> Result<By, Failed> {
        let arguments = self.arguments(attempt.step, attempt.schema, attempt.goal)?;
        let mut facts = SmallVec::<[Sequent; 2]>::new();
        for &source in &arguments.from {
            facts.push(self.statement(source).clone());
        }
        let is_large = |source: &Source| matches!(source, Source::Schema(schema) if self.is_large_theorem(schema));
        let rule = &*attempt.schema.rule;
        let found = if arguments.from.iter().any(is_large) {
            self.matches(attempt, rule, &arguments, &facts, true)
                .or_else(|_| self.matches(attempt, rule, &arguments, &facts, false))
        } else {
            self.matches(attempt, rule, &arguments, &facts, false)
        };
        if let Some(plain) = found.is_err().then(|| self.unconditional(rule)).flatten()
            && let Some(first) = self.matches(attempt, &plain, &arguments, &facts, false).unwrap_or_default().first()
        {
            self.require_conditions(attempt.schema, &first.substitution, attempt.step.rule.span)?;
        }
        match found {
            Ok(mut matches) if matches.len() == 1 => self.take(attempt, matches.remove(0), &arguments.from),
            Ok(matches) => self.ambiguous(attempt, &matches),
            Err(mismatch) => self.explain(attempt, mismatch, &facts),
        }
    }

    /// `statements` are those of `from`. If `keeps_large`, a large theorem among them is not instantiated.
    fn matches(
        &mut self,
        attempt: Attempt,
        rule: &Rule,
        arguments: &Arguments,
        statements: &[Sequent],
        keeps_large: bool,
    ) -> Result<Vec<Match>, Mismatch> {
        let mut facts = SmallVec::<[matching::Fact; 4]>::new();
        for (sequent, source) in statements.iter().zip(&arguments.from) {
            let is_schematic =
                matches!(source, Source::Schema(schema) if !(keeps_large && self.is_large_theorem(schema)));
            facts.push(matching::Fact { sequent, is_schematic });
        }
        let request = Request {
            rule,
            open_letters: &attempt.schema.open_letters,
            goal: attempt.goal,
            on: [&arguments.on.left, &arguments.on.right],
            with: &arguments.with,
            facts: &facts,
            silent: self.silent,
        };
        let mut matches = matching::find(&mut self.proofs.store, request)?;
        if rule.fresh().next().is_some() {
            let others =
                self.declaration.statement.schema().map(|own| own.reserved(&self.proofs.store)).unwrap_or_default();
            let notation = self.notation.get_or_init(|| Notation::of(self.declaration));
            for found in &mut matches {
                notation.name_eigenvariables(&mut self.proofs.store, rule, found, attempt.goal, &others);
            }
        }
        Ok(matches)
    }

    /// Makes the premises into goals or, if `from` has named them, closes the goal.
    fn take(&mut self, attempt: Attempt, found: Match, from: &[Source]) -> Result<By, Failed> {
        let Attempt { schema, goal, span, .. } = attempt;
        if !found.goals.is_empty() {
            let first = self.trace.goals.len() as u32;
            for premise in found.goals {
                self.new_goal(premise);
            }
            return Ok(By::Rule(schema.rule.clone(), Box::new(found.substitution), first));
        }
        for ((source, instance), reference) in from.iter().zip(&found.facts).zip(&attempt.step.from) {
            if let Source::Schema(cited) = source {
                self.require_conditions(cited, instance, reference.span)?;
            }
        }
        let mut builder = self.builder();
        let proof = instances(&mut builder, from, found.facts)
            .and_then(|premises| builder.conclude(&schema.rule, found.substitution, &premises, goal));
        self.spend_width((width(goal) * (1 + from.len())) as u64);
        self.built(proof, span)
    }
}

/// The proofs of what `from` names, with each theorem and axiom under its substitution.
fn instances(
    builder: &mut Builder,
    from: &[Source],
    substitutions: Vec<Substitution>,
) -> Result<SmallVec<[Proof; 4]>, Stuck> {
    let mut substitutions = substitutions.into_iter();
    let mut premises = SmallVec::new();
    for source in from {
        let substitution = substitutions.next();
        premises.push(match source {
            Source::Fact(proof) => *proof,
            Source::Schema(schema) => builder.instance(&schema.rule, substitution.unwrap_or_default(), &[])?,
        });
    }
    Ok(premises)
}
