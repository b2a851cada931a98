//! What the names in a step stand for.

use super::departures::{Departure, Route};
use super::elaborator::{Elaborator, Mention, Resolved};
use super::outcome::Citation;
use crate::calculi::needs;
use crate::source::{Diagnostic, Fix, Space, nearest, quote};
use crate::statements::{Entity, Failed, Kind, Label, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::{Reference, StepKind};
use harrop_kernel::{Proof, Rule, Sequent};
use harrop_theory::portable::PackedSequent;
use smallvec::SmallVec;
use std::sync::Arc;

/// A misspelt name is compared with the facts in scope only in a proof's first errors.
const MAX_SUGGESTIONS: usize = 30;

#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Fact(Proof),
    Schema(&'a Schema),
}

impl<'a> Elaborator<'a> {
    /// A fact, a rule, an axiom or a theorem.
    pub(super) fn source(&mut self, reference: &Reference) -> Result<Source<'a>, Failed> {
        if reference.indices.is_empty() {
            return self.source_named(reference.name);
        }
        let name = self.lower.family_member(reference)?.name();
        match self.calculus.members.iter().find(|member| *member.name == name) {
            Some(member) => self.use_entity(member, reference.span),
            None if self.calculus.is_broken => Err(Failed),
            None => self.not_in_calculus(&name, reference.span),
        }
    }

    /// The same, at the start of a step. An unknown name is noted with the goal, for a suggestion that fits it.
    pub(super) fn source_for(&mut self, reference: &Reference, goal: &Sequent) -> Result<Source<'a>, Failed> {
        let known = self.lower.diagnostics.len();
        self.source(reference).inspect_err(|_| {
            let error = self.lower.diagnostics.get_mut(known).filter(|_| known < MAX_SUGGESTIONS);
            if let Some(misspelling) = error.and_then(|error| error.misspelling.as_mut()) {
                misspelling.goal = Some(Box::new(PackedSequent::new(&self.proofs.store, goal)));
            }
        })
    }

    /// The same, but with no premises of its own.
    pub(super) fn fact(&mut self, reference: &Reference) -> Result<Source<'a>, Failed> {
        match self.source(reference)? {
            Source::Schema(schema) if !schema.rule.premises().is_empty() => {
                let name = self.quoted(reference.span);
                let message =
                    format!("{name} has premises of its own; `from` takes `have`s, premises, theorems and axioms");
                self.lower.fail("arguments", reference.span, message)
            }
            source => Ok(source),
        }
    }

    pub(super) fn statement(&self, source: Source<'a>) -> &Sequent {
        match source {
            Source::Fact(proof) => self.proofs.sequent(proof),
            Source::Schema(schema) => schema.rule.conclusion(),
        }
    }

    pub(super) fn source_named(&mut self, span: Span) -> Result<Source<'a>, Failed> {
        let name = self.lower.name(span);
        if let Some(at) = self.locals.get(&name) {
            let fact = &mut self.trace.facts[at as usize];
            fact.uses += 1;
            self.flaws.borrowed += usize::from(!fact.is_sound);
            self.mentions.push(Resolved { mention: Mention { name: span, fact: fact.proof }, position: Some(at) });
            return fact.proof.map(Source::Fact).ok_or(Failed);
        }
        self.mentions.push(Resolved { mention: Mention { name: span, fact: None }, position: None });
        let is_early = self.lower.diagnostics.len() < MAX_SUGGESTIONS;
        if is_early
            && self.lower.scope.lookup(Space::Rules, &name).is_none()
            && let Some(error) = self.out_of_scope(span)
        {
            return self.lower.report(error);
        }
        let similar_fact = || is_early.then(|| nearest(&name, self.locals.names()))?.map(str::to_string);
        let entity = self.lower.entity(span, similar_fact)?;
        self.use_entity(entity, span)
    }

    /// The error for an unknown name, if a `have` elsewhere in the proof has it.
    fn out_of_scope(&self, span: Span) -> Option<Diagnostic> {
        let name = self.lower.name(span);
        let haves = self.lower.tree.steps.iter().filter_map(|step| match step.kind {
            StepKind::Have { name: own, .. } if self.lower.name(own) == name => Some((own, step.span)),
            _ => None,
        });
        let (own, have) = haves.min_by_key(|(own, _)| (own.start > span.start, own.start.abs_diff(span.start)))?;
        let cause = match have {
            _ if have.covers(span) => "cannot be used in its own proof",
            _ if have.start > span.start => "is stated further down; move its `have` above this step",
            _ => "is out of scope, since its block has ended; move its `have` out of that block",
        };
        Some(
            Diagnostic::error("unknown-name", span, format!("{} {cause}", quote(&name)))
                .with_related(own, "stated here"),
        )
    }

    fn use_entity(&mut self, entity: &'a Arc<Entity>, span: Span) -> Result<Source<'a>, Failed> {
        let schema = self.applicable(entity, span)?;
        if schema.is_proved() && schema.rule.is_wide() && !self.calculus.allows_several() {
            let message = needs::several_conclusions(&quote(&entity.name), &self.calculus.name);
            return self.lower.fail("multiple-conclusions", span, message);
        } else if schema.is_proved() {
            self.cite(entity, &schema.rule, span);
        } else if self.calculus.position(entity).is_none() && !self.calculus.is_broken {
            return self.not_in_calculus(span.of(self.lower.text), span);
        } else if schema.label == Label::NotConstructive {
            self.departures.push(Departure { span, rules: vec![entity.clone()], by: Route::Name });
        }
        Ok(Source::Schema(schema))
    }

    fn applicable(&mut self, entity: &'a Entity, span: Span) -> Result<&'a Schema, Failed> {
        let cause = match &entity.kind {
            Kind::Schema(schema) => return Ok(schema),
            Kind::Def(_) | Kind::Symbol(_) | Kind::Broken(_) => return Err(Failed),
            Kind::Refutation(_) => "is a refutation, which proves nothing; a step names a rule, a theorem or a fact",
            Kind::Calculus(_) => "is a calculus; a step names one rule, theorem or fact",
        };
        self.lower.fail("not-a-rule", span, format!("{} {cause}", quote(&entity.name)))
    }

    fn not_in_calculus<T>(&mut self, name: &str, span: Span) -> Result<T, Failed> {
        let calculus = quote(&self.calculus.name);
        let namesake = self.calculus.counterpart(name);
        let instead = namesake.map(|own| format!("write {}, or ", quote(own))).unwrap_or_default();
        let message = format!("{} is not a rule of the calculus {calculus}; {instead}add it to the `use`", quote(name));
        let mut error = Diagnostic::error("not-in-calculus", span, message);
        if let Some(own) = namesake {
            error = error.with_edit(format!("Change to {}", quote(own)), span, own);
        }
        self.lower.report(error.with_fix(Fix::Use(name.into())))
    }

    /// Notes a use of a theorem or derived rule.
    pub(super) fn cite(&mut self, entity: &Entity, rule: &Arc<Rule>, span: Span) {
        let citations = &mut self.trace.outcome.citations;
        let at = *self.cited.entry(Arc::as_ptr(rule)).or_insert_with(|| {
            citations.push(Citation { cited: entity.id, spans: SmallVec::new(), is_needed: false });
            citations.len() - 1
        });
        citations[at].spans.push(span);
    }
}
