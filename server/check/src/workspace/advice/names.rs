//! What an unknown name was meant to be: one declared later, another book's name, or a slip of the finger.

use super::calculi;
use super::rules::{Reading, are_opposite, side_of};
use crate::proofs::fits;
use crate::source::{Diagnostic, Edit, Misspelling, Space, apply_within, distance_from, quote};
use crate::statements::{Entity, Kind};
use crate::workspace::item::Item;
use harrop_grammar::ast::Declaration;
use harrop_grammar::{Span, names};
use harrop_theory::portable::PackedSequent;

const MAX_OFFERED: usize = 3;

/// How many candidates are tried on the goal.
const MAX_TRIED: usize = 20;

/// A fix also changes the other books' names among this many references after its own.
const MAX_FOLLOWING: usize = 100;

/// Completes the message about an unknown name.
pub fn suggest(item: &Item, mut diagnostic: Diagnostic, misspelling: &Misspelling) -> Diagnostic {
    let span = diagnostic.span;
    let name = names::normal(span.of(&item.outline.source));
    if let Some(later) = item.outline.names.get(misspelling.space, &name) {
        let later = item.outline.item(later.since as usize);
        diagnostic.message += if later.at == item.at {
            "; a declaration cannot use itself"
        } else {
            "; it is declared further down, so move it up"
        };
        return diagnostic.with_related(later.name_span(), "declared here");
    }
    let unknown = Unknown { item, name: &name, space: misspelling.space, goal: misspelling.goal.as_deref() };
    if unknown.is_summand() && calculi::is_classical(&name) {
        diagnostic.message += "; for classical logic, write `LK`, or declare `axiom lem: p ∨ ¬p` and write `LJ + lem`";
        return diagnostic;
    }
    let meant = unknown.meant(misspelling.similar_fact.as_deref());
    if meant.is_empty() {
        return diagnostic;
    }
    diagnostic.message += &format!("; did you mean `{}`?", meant.join("` or `"));
    let following = following(item, span);
    meant.iter().fold(diagnostic, |diagnostic, meant| with_change(diagnostic, item, meant, &following))
}

/// A failed step hides the steps after it, so the fix for one name mends the next too, where they leave no choice.
fn following(item: &Item, after: Span) -> Vec<Edit> {
    let tree = item.tree();
    if tree.declaration.proof().is_none() {
        return Vec::new();
    }
    let facts = tree.facts();
    let change = |span: Span| {
        let name = span.of(&item.outline.source);
        let is_known =
            item.lookup(Space::Rules, name).is_some() || item.outline.names.get(Space::Rules, name).is_some();
        let is_foreign =
            !is_known && Reading::of(name).is_some() && facts.clone().all(|fact| fact.of(item.text()) != name);
        let meant = is_foreign.then(|| Unknown { item, name, space: Space::Rules, goal: None }.in_other_books())?;
        (meant.len() == 1).then(|| Edit::new(span, &*meant[0].name))
    };
    let spans = tree.references().map(|reference| reference.name.shifted(item.span().start));
    spans.filter(|span| span.start >= after.end).take(MAX_FOLLOWING).filter_map(change).collect()
}

fn with_change(diagnostic: Diagnostic, item: &Item, meant: &str, following: &[Edit]) -> Diagnostic {
    let source = &item.outline.source;
    let rest = match following {
        [] => String::new(),
        [only] => format!(", and {} to {}", quote(only.span.of(source)), quote(&only.text)),
        _ => ", and the other such names after it".into(),
    };
    let edits = [&[Edit::new(diagnostic.span, meant)], following].concat();
    let region = Span { end: edits.iter().map(|edit| edit.span.end).fold(0, u32::max), ..diagnostic.span };
    diagnostic.with_edit(format!("Change to `{meant}`{rest}"), region, apply_within(source, region, &edits))
}

struct Unknown<'a> {
    item: &'a Item<'a>,
    name: &'a str,
    space: Space,
    goal: Option<&'a PackedSequent>,
}

impl<'a> Unknown<'a> {
    fn is_summand(&self) -> bool {
        matches!(self.item.tree().declaration, Declaration::Use { .. } | Declaration::Calculus { .. })
    }

    /// The names to offer, which are equally likely.
    fn meant(&self, similar_fact: Option<&str>) -> Vec<String> {
        let sums = if self.is_summand() { calculi::sums_for(self.name) } else { Vec::new() };
        if !sums.is_empty() {
            return sums;
        }
        let rules = self.in_other_books();
        let has_side = self.space == Space::Rules && Reading::of(self.name).is_some_and(|read| read.side.is_some());
        let is_sure = has_side || rules.first().is_some_and(|rule| self.goal.is_some() && self.fits(rule));
        match self.misspelt(similar_fact).filter(|_| !is_sure || rules.is_empty() && similar_fact.is_some()) {
            Some(name) => vec![name.into()],
            None => rules.iter().take(MAX_OFFERED).map(|rule| rule.name.to_string()).collect(),
        }
    }

    /// All that could stand in its place.
    fn candidates(&self) -> impl Iterator<Item = &'a Entity> {
        let is_apt = |entity: &&Entity| match entity.kind {
            _ if entity.kind.space() != self.space => false,
            Kind::Calculus(_) => self.is_summand(),
            Kind::Schema(_) if self.is_summand() => entity.is_primitive(),
            Kind::Refutation(_) => false,
            _ => true,
        };
        self.item.visible().map(|entity| &**entity).filter(is_apt)
    }

    fn fits(&self, entity: &Entity) -> bool {
        self.goal.zip(entity.schema()).is_some_and(|(goal, schema)| {
            let mut store = self.item.store().clone();
            let goal = goal.unpack(&mut store);
            fits(&mut store, schema, &goal, self.item.calculus().rules().silent()).is_some()
        })
    }

    /// The rules whose names say the same, and of those the ones that serve best here.
    fn in_other_books(&self) -> Vec<&'a Entity> {
        let Some(reading) = Reading::of(self.name).filter(|_| self.space == Space::Rules) else { return Vec::new() };
        let ranked = |entity: &'a Entity| {
            let other = Reading::of(&entity.name).filter(|&other| reading.agrees_with(other))?;
            let is_unusable = !self.is_summand() && !self.item.can_use(entity);
            Some(((is_unusable, !self.fits(entity), reading.gap(other)), entity))
        };
        let mut ranked: Vec<_> = self.candidates().filter_map(ranked).take(MAX_TRIED).collect();
        ranked.sort_by_key(|&(rank, entity)| (rank, &entity.name));
        ranked.iter().take_while(|(rank, _)| *rank == ranked[0].0).map(|&(_, entity)| entity).collect()
    }

    /// The nearest name that is not of the other side. Among equals, one that fits the goal.
    fn misspelt(&self, similar_fact: Option<&'a str>) -> Option<&'a str> {
        let distance = distance_from(self.name);
        let side = side_of(self.name);
        let close = self.candidates().filter_map(|entity| Some((distance(&entity.name)?, entity)));
        let mut close: Vec<_> = close.filter(|(_, entity)| !are_opposite(side, side_of(&entity.name))).collect();
        close.sort_by_key(|&(distance, entity)| (distance, &entity.name));
        let first = close.iter().take(MAX_TRIED);
        let ranked = first.map(|&(far, entity)| (far.in_any_case, !self.fits(entity), far, &*entity.name));
        let fact = similar_fact.and_then(|fact| distance(fact).map(|far| (far.in_any_case, false, far, fact)));
        ranked.chain(fact).min().map(|(.., name)| name)
    }
}
