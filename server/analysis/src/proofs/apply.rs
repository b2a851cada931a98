//! The step that applies a rule, an axiom, a theorem or a fact.

use super::memo::Meaning;
use super::{By, Elaborator, conclude};
use crate::source::{Diagnostic, Fix, count, list, nearest, quote};
use crate::statements::{Entity, Failed, Kind, Label, Schema};
use crate::workspace::hint;
use harrop_grammar::Span;
use harrop_grammar::ast::{Application, Reference};
use harrop_kernel::{Formula, Members, Node, Proof, Sequent, Substitution};
use harrop_theory::matching::{self, Fact, Match, Request};
use smallvec::SmallVec;

/// A statement with more symbols than this is first tried as it stands, which costs nothing.
const LARGE: u32 = 200;

/// What a name in a step stands for.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Fact(Proof),
    Schema(&'a Schema),
}

impl<'a> Elaborator<'a, '_> {
    pub(super) fn source(&mut self, reference: &Reference) -> Result<Source<'a>, Failed> {
        let (span, calculus) = (reference.span, self.env.calculus());
        let missing = |name: &str| {
            let message =
                format!("{} is not a rule of the calculus {}; add it to the `use`", quote(name), quote(&calculus.name));
            Diagnostic::error("not-in-calculus", span, message).with_fix(Fix::Use(name.into()))
        };
        let entity: &'a Entity = if reference.indices.is_empty() {
            let name = self.lower.name(reference.name);
            if let Some(&at) = self.locals.get(&name) {
                let fact = &mut self.trace.facts[at as usize];
                let (proof, flaw) = (fact.proof, usize::from(!fact.is_sound));
                (fact.uses, self.flaws, self.borrowed_flaws) =
                    (fact.uses + 1, self.flaws + flaw, self.borrowed_flaws + flaw);
                return proof
                    .inspect(|&proof| self.note_name(span, Meaning::Fact(proof), Some(at)))
                    .map(Source::Fact)
                    .ok_or(Failed);
            }
            let is_early = self.lower.diagnostics.len() < 30;
            let local =
                || nearest(&name, self.locals.keys().filter(|_| is_early).map(|name| &**name)).map(str::to_string);
            self.lower.entity(reference.name, self.env.item().setting.is_lenient, local)?
        } else {
            let name = self.lower.family_member(reference)?.name();
            match calculus.members.iter().find(|member| *member.name == name) {
                Some(member) => member,
                None if calculus.is_broken => return Err(Failed),
                None => return self.lower.report(missing(&name)),
            }
        };
        let name = || quote(&entity.name);
        let schema = match &entity.kind {
            Kind::Schema(schema) => schema,
            Kind::Wide(_) => {
                let message = format!(
                    "{} cannot be applied: it has room for more than one formula on the right, and a sequent has not",
                    name()
                );
                return self.lower.fail("multiple-conclusions", span, message);
            }
            Kind::Calculus(_) => {
                return self.lower.fail(
                    "not-a-rule",
                    span,
                    format!("{} is a calculus; a step names one rule, theorem or fact", name()),
                );
            }
            Kind::Def(_) | Kind::Broken(_) => return Err(Failed),
        };
        if matches!(schema.label, Label::Derived | Label::Theorem) {
            self.cite(entity, span);
        } else if calculus.position(entity).is_none() && !calculus.is_broken {
            return self.lower.report(missing(span.of(self.lower.text)));
        } else if schema.label == Label::NotConstructive {
            self.lower.diagnostics.push(hint(span, format!("this step uses {}, which is not constructive", name())));
        }
        self.note_name(span, Meaning::Entity(entity.stamp), None);
        Ok(Source::Schema(schema))
    }

    pub(super) fn apply(&mut self, step: &Application, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let name = step.rule.span.of(self.lower.text);
        let schema = match self.source(&step.rule)? {
            Source::Schema(schema) => schema,
            Source::Fact(_) if span != step.rule.span => {
                let message = format!(
                    "{} is a fact of this proof and is not schematic; name it alone, without `on`, `with` or `from`",
                    quote(name)
                );
                return self.lower.fail("arguments", span, message);
            }
            Source::Fact(proof) => {
                self.require_fit(&self.proofs.sequent(proof).clone(), goal, span, name)?;
                return self.builder().fit(proof, goal).map(By::Proof).or_else(|stuck| self.stuck(stuck, span));
            }
        };
        let rule = &schema.rule;
        let (on, with) = (self.chosen(step, goal)?, self.letters(step, schema)?);
        let sources = self.premises(step, rule.premises().len())?;
        let store = &self.proofs.store;
        let is_large =
            |sequent: &Sequent| sequent.left.len() > 8 || sequent.formulas().any(|formula| store.size(formula) > LARGE);
        let statement = rule.conclusion();
        if span == step.rule.span
            && schema.label == Label::Theorem
            && is_large(statement)
            && statement.right == goal.right
            && matching::fits(&statement.left, &goal.left, self.silent)
        {
            let proof = conclude(&mut self.builder(), rule, Substitution::default(), &[], goal);
            return proof.map(By::Proof).or_else(|stuck| self.stuck(stuck, span));
        }
        let is_stated = |source: &Source| matches!(source, Source::Schema(s) if s.label == Label::Theorem && is_large(s.rule.conclusion()));
        let (mut sequents, mut stated) = (SmallVec::<[Sequent; 2]>::new(), SmallVec::<[bool; 4]>::new());
        for source in &sources {
            sequents.push(self.statement(*source).clone());
            stated.push(is_stated(source));
        }
        let mut find = |prefers_stated: bool| {
            let mut facts = SmallVec::<[Fact; 4]>::new();
            for ((sequent, source), &is_stated) in sequents.iter().zip(&sources).zip(&stated) {
                facts.push(Fact {
                    sequent,
                    is_schematic: matches!(source, Source::Schema(_)) && !(prefers_stated && is_stated),
                });
            }
            let request = Request {
                rule,
                open_letters: &schema.open_letters,
                goal,
                on: &on,
                with: &with,
                facts: &facts,
                silent: self.silent,
            };
            matching::find(&mut self.proofs.store, request)
        };
        let found = if stated.contains(&true) { find(true).or_else(|_| find(false)) } else { find(false) };
        match found {
            Ok(mut matches) if matches.len() == 1 => self.take(schema, matches.remove(0), &sources, goal, span),
            Ok(matches) => self.ambiguous(step, &matches, span),
            Err(mismatch) => self.explain(mismatch, step, schema, &sequents, goal, span),
        }
    }

    pub(super) fn statement(&self, source: Source<'a>) -> &Sequent {
        match source {
            Source::Fact(proof) => self.proofs.sequent(proof),
            Source::Schema(schema) => schema.rule.conclusion(),
        }
    }

    fn take(
        &mut self,
        schema: &Schema,
        found: Match,
        sources: &[Source],
        goal: &Sequent,
        span: Span,
    ) -> Result<By, Failed> {
        if !found.goals.is_empty() {
            let first = self.trace.goals.len() as u32;
            found.goals.into_iter().for_each(|premise| _ = self.new_goal(premise));
            return Ok(By::Rule(schema.rule.clone(), Box::new(found.substitution), first));
        }
        let (mut builder, mut instances, mut premises) =
            (self.builder(), found.facts.into_iter(), SmallVec::<[Proof; 4]>::new());
        let proved = sources.iter().try_for_each(|source| {
            let instance = instances.next();
            premises.push(match source {
                Source::Fact(proof) => *proof,
                Source::Schema(schema) => builder.instance(&schema.rule, instance.unwrap_or_default(), &[])?,
            });
            Ok(())
        });
        let proof = proved.and_then(|()| conclude(&mut builder, &schema.rule, found.substitution, &premises, goal));
        self.width_left = self.width_left.saturating_sub((goal.left.len() * (1 + sources.len())) as u64);
        proof.map(By::Proof).or_else(|stuck| self.stuck(stuck, span))
    }

    /// The formulas of `on`.
    fn chosen(&mut self, step: &Application, goal: &Sequent) -> Result<Members, Failed> {
        let (tree, mut on) = (self.lower.tree, Members::new());
        for &written in &tree[step.on] {
            let formula = self.lower.member(&mut self.proofs.store, written)?;
            if !goal.left.contains(&formula) {
                let (store, notation) = (&self.proofs.store, self.notation());
                let message = format!(
                    "{} is not on the left of the goal {}",
                    notation.quote(store, formula),
                    notation.quote_sequent(store, goal)
                );
                return self.lower.fail("no-match", tree[written].span, message);
            }
            on.push(formula);
        }
        Ok(on)
    }

    /// The values of `with`.
    fn letters(&mut self, step: &Application, schema: &Schema) -> Result<SmallVec<[(Formula, Formula); 2]>, Failed> {
        let (tree, mut with) = (self.lower.tree, SmallVec::<[(Formula, Formula); 2]>::new());
        for binding in &step.with {
            let (span, store) = (tree[binding.value].span, &mut self.proofs.store);
            let value = match schema.rule.structural() {
                Some(_) => self.lower.member(store, binding.value)?,
                None => self.lower.formula(store, binding.value)?,
            };
            let named = binding.letter.map(|letter| store.atom(&self.lower.name(letter)));
            let letter = match (named, &schema.open_letters[..]) {
                (Some(letter), open) if open.contains(&letter) => Some(letter),
                (None, &[only]) if step.with.len() == 1 => Some(only),
                (Some(letter), _) => Some(letter).filter(|letter| schema.letters(store).contains(letter)),
                (None, _) => {
                    Some(schema.letters(store)).filter(|all| all.len() == 1 && step.with.len() == 1).map(|all| all[0])
                }
            };
            self.require_language([value].into_iter(), span)?;
            let Some(letter) = letter.filter(|&letter| with.iter().all(|known| known.0 != letter)) else {
                return self.bad_letter(step, schema, binding.letter, letter.is_some(), span);
            };
            with.push((letter, value));
        }
        Ok(with)
    }

    fn bad_letter<T>(
        &mut self,
        step: &Application,
        schema: &Schema,
        letter: Option<Span>,
        is_repeated: bool,
        value: Span,
    ) -> Result<T, Failed> {
        let (store, text) = (&self.proofs.store, self.lower.text);
        let name = |&letter: &Formula| {
            if let Node::Atom(name) = store.node(letter) { quote(store.text(name)) } else { String::new() }
        };
        let letters = schema.letters(store);
        let has = if letters.is_empty() {
            "it has none".into()
        } else {
            format!("it has {}", list(letters.iter().map(name)))
        };
        let rule = quote(step.rule.span.of(text));
        let message = match letter {
            Some(letter) if is_repeated => format!("{} is set twice", quote(letter.of(text))),
            Some(letter) => format!("{rule} has no letter {}; {has}", quote(letter.of(text))),
            None => format!("say which letter of {rule} this is, as in `with p := …`; {has}"),
        };
        self.lower.fail("arguments", letter.unwrap_or(value), message)
    }

    /// What `from` names.
    fn premises(&mut self, step: &Application, wanted: usize) -> Result<SmallVec<[Source<'a>; 4]>, Failed> {
        let mut sources = SmallVec::new();
        for reference in &step.from {
            _ = self.fact(reference).map(|source| sources.push(source));
        }
        match &step.from[..] {
            _ if sources.len() < step.from.len() => Err(Failed),
            [first, ..] if sources.len() != wanted => {
                let rule = quote(step.rule.span.of(self.lower.text));
                let message = format!(
                    "{rule} has {}, but `from` names {}",
                    count(wanted, "premise"),
                    count(sources.len(), "fact")
                );
                self.lower.fail("arguments", first.span.to(step.from[sources.len() - 1].span), message)
            }
            _ => Ok(sources),
        }
    }

    /// A `have`, a premise, a theorem or an axiom.
    pub(super) fn fact(&mut self, reference: &Reference) -> Result<Source<'a>, Failed> {
        match self.source(reference)? {
            Source::Schema(schema) if !schema.rule.premises().is_empty() => {
                let name = quote(reference.span.of(self.lower.text));
                self.lower.fail(
                    "arguments",
                    reference.span,
                    format!("{name} has premises of its own; `from` takes `have`s, premises, theorems and axioms"),
                )
            }
            source => Ok(source),
        }
    }
}
