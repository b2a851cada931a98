//! Holds proofs to a `forbid`.
//!
//! It works on a module that has been linked, and so can hold a proof to the `forbid` of another file, such as a sheet. A
//! breach is an error, but leaves the proof complete: below the next `use` it can be cited again.

use super::item::Item;
use super::module::Module;
use crate::source::{Diagnostic, Space, quote};
use crate::statements::{Culprit, Entity, NamedCalculus, Prohibition, keyword_of};
use harrop_grammar::ast::{Reference, StepKind};
use harrop_grammar::{Span, names};
use harrop_theory::rules::Calculus;
use harrop_theory::work::deep;
use rustc_hash::FxHashSet;
use std::sync::PoisonError;

/// How many are reported for one proof.
const MAX_BREACHES: usize = 100;

/// A `forbid`, with the module in which it stands and the one whose proofs are held to it.
#[derive(Clone, Copy)]
struct Inspector<'a> {
    prohibition: &'a Prohibition,
    origin: &'a Module,
    module: &'a Module,
}

impl<'a> Inspector<'a> {
    fn new(place: Item<'a>, module: &'a Module) -> Option<Self> {
        Some(Inspector { prohibition: place.prohibition()?, origin: place.module, module })
    }

    /// `user` is a module that sees the entity. Another may have lost its name to a clash.
    fn culprit(self, user: &Module, entity: &Entity) -> Option<Culprit> {
        let key = (self.prohibition.stamp, entity.id.stamp);
        let known = || self.module.culprits.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(culprit) = known().get(&key) {
            return culprit.clone();
        }
        let home = user.home_of(entity.id);
        let culprit = match self.prohibition.entities.iter().find(|listed| self.is_copy(listed, entity, home)) {
            Some(original) => Some(Culprit::Is(original.name.as_ref().into())),
            None if entity.is_primitive() => None,
            // What has not been linked yet may still turn out to rest on anything.
            None => home.filter(|home| home.link().is_some()).map(|home| deep(|| self.culprit_in(home)))?,
        };
        known().insert(key, culprit.clone());
        culprit
    }

    /// Whoever proves a forbidden theorem afresh may use that. To copy the steps of one that is not the library's is no such proof.
    fn is_copy(self, listed: &Entity, entity: &Entity, home: Option<Item>) -> bool {
        let has_same_steps = || {
            let original = self.origin.home_of(listed.id).filter(|original| !original.is_in_library());
            original.zip(home).is_some_and(|(original, home)| original.names_of_steps() == home.names_of_steps())
        };
        listed.id == entity.id
            || listed.says_the_same(self.module.end().store(), entity) && (entity.is_primitive() || has_same_steps())
    }

    /// The library's rules count by what they rest on, and not by the steps in which they happen to be written.
    fn culprit_in(self, proof: Item) -> Option<Culprit> {
        let step = proof.forbidden_steps(self.prohibition).next().filter(|_| !proof.is_in_library());
        // `visser` takes a proof apart, and the result no longer names it.
        let has_visser = proof.tree().steps.iter().any(|step| matches!(step.kind, StepKind::Visser(_)));
        let needed = proof.outcome()?.citations.iter().filter(|citation| citation.is_needed || has_visser);
        let cited = needed.filter_map(|citation| proof.module.home_of(citation.cited)?.entity());
        let name = step.map(|(keyword, _)| keyword.into()).or_else(|| {
            let (Culprit::Is(name) | Culprit::RestsOn(name)) =
                proof.dependencies().chain(cited).find_map(|used| self.culprit(proof.module, used))?;
            Some(name)
        });
        name.map(Culprit::RestsOn)
    }
}

impl<'a> Item<'a> {
    /// Whether the `forbid` in force rules out a rule or a theorem, or something that it rests on.
    pub fn is_forbidden(&self, entity: &Entity) -> bool {
        Inspector::new(*self, self.module).is_some_and(|inspector| inspector.culprit(self.module, entity).is_some())
    }

    /// Its [rules](Item::rules) without those that are forbidden. `None` if that takes none away.
    pub fn permitted_rules(&self) -> Option<Calculus> {
        self.prohibition()?;
        let (whole, derived) = (self.calculus(), self.derived_rules_of(self.calculus()));
        whole
            .members
            .iter()
            .map(|member| &**member)
            .chain(derived.iter().copied())
            .find(|rule| self.is_forbidden(rule))?;
        let mut rest = NamedCalculus::new(&whole.name, whole.is_broken);
        whole.members.iter().filter(|rule| !self.is_forbidden(rule)).for_each(|rule| rest.add(self.store(), rule));
        rest.is_wide = whole.is_wide;
        Some(rest.rules_with(derived.into_iter().filter(|rule| !self.is_forbidden(rule))))
    }

    /// An error for each use of what is forbidden at `place`, with its span in the file.
    pub fn breaches(&self, place: Item) -> Vec<Diagnostic> {
        let Some(inspector) = Inspector::new(place, self.module) else { return Vec::new() };
        let error = |span: Span, message| Diagnostic::error("forbidden", span.shifted(self.span().start), message);
        let steps = self
            .forbidden_steps(inspector.prohibition)
            .map(|(keyword, span)| error(span, format!("`{keyword}` is forbidden here")));
        let uses = self.uses().into_iter().filter_map(|(entity, span)| {
            let (name, culprit) = (quote(&entity.name), inspector.culprit(self.module, entity)?);
            let what = match culprit {
                Culprit::Is(original) if *original == *entity.name => name,
                Culprit::Is(original) => format!("{name} is a copy of {}, which", quote(&original)),
                Culprit::RestsOn(original) => format!("{name} rests on {}, which", quote(&original)),
            };
            Some(match span {
                Some(span) => error(span, format!("{what} is forbidden here")),
                None => error(
                    self.tree().name()?,
                    format!("{what} is forbidden here, and this proof needs it in a step that is not written out"),
                ),
            })
        });
        let mut errors: Vec<Diagnostic> = steps.chain(uses).take(MAX_BREACHES).collect();
        errors.sort_by_key(|error| error.span.start);
        errors
    }

    fn forbidden_steps(&self, prohibition: &Prohibition) -> impl Iterator<Item = (&'static str, Span)> {
        self.tree().steps.iter().filter_map(|step| {
            let keyword = keyword_of(&step.kind).filter(|keyword| prohibition.steps.contains(keyword))?;
            Some((keyword, Span::new(0, keyword.len()).shifted(step.span.start)))
        })
    }

    /// The keyword or the rule of each step. What the facts are called makes no difference.
    fn names_of_steps(&self) -> Vec<&'a str> {
        let (tree, text) = (self.tree(), self.text());
        let facts: FxHashSet<&str> = tree.facts().map(|name| name.of(text)).collect();
        let name = |kind: &StepKind| match kind {
            StepKind::Apply(step) => Some(step.rule.name.of(text)).filter(|name| !facts.contains(name)),
            kind => keyword_of(kind),
        };
        tree.steps.iter().filter_map(|step| name(&step.kind)).collect()
    }

    /// The rules and theorems that its own steps use, each with the place of its name. A silent step has none.
    pub fn uses(&self) -> Vec<(&'a Entity, Option<Span>)> {
        let Some(outcome) = self.outcome().filter(|_| self.tree().declaration.proof().is_some()) else {
            return Vec::new();
        };
        // Where a fact hides a rule that is used elsewhere in the proof, that use counts as silent.
        let facts: FxHashSet<_> = self.tree().facts().map(|name| names::normal(name.of(self.text()))).collect();
        let references = self.tree().references().filter(|it| !facts.contains(&names::normal(it.span.of(self.text()))));
        let mut uses: Vec<_> = references.filter_map(|it| Some((self.primitive_named(it)?, Some(it.span)))).collect();
        let named: FxHashSet<_> = uses.iter().map(|(rule, _)| rule.id.stamp).collect();
        let silent = outcome.dependencies.members(self.calculus()).filter(|rule| !named.contains(&rule.id.stamp));
        uses.extend(silent.map(|rule| (&**rule, None)));
        for citation in &outcome.citations {
            let Some(cited) = self.module.home_of(citation.cited).and_then(|home| home.entity()) else { continue };
            uses.extend(
                citation.spans.iter().map(|&span| (&**cited, Some(span).filter(|_| Some(span) != self.tree().name()))),
            );
        }
        uses
    }

    fn primitive_named(&self, reference: &Reference) -> Option<&'a Entity> {
        let written: String = names::normal(reference.span.of(self.text())).split_whitespace().collect();
        let of_family = || self.outline.shared.families.get(written.trim_start_matches(names::LIBRARY_PREFIX));
        let entity = if reference.indices.is_empty() { self.lookup(Space::Rules, &written) } else { of_family() };
        entity.map(|entity| &**entity).filter(|entity| entity.is_primitive())
    }
}
