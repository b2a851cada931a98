//! Completion. In a step, what fits the goal comes first.

use super::sort::Sort;
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::fitting::{Candidate, Fitter};
use crate::queries::occurrences::{Target, occurrences};
use crate::queries::place::{Place, place_after};
use harrop_check::notation::Notation;
use harrop_check::source::{Control, Space, count, line_start};
use harrop_check::statements::{Entity, FAMILIES, Kind, STEPS};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{StepId, StepKind};
use harrop_grammar::{Span, symbols};
use harrop_theory::formulas::{terms, walk};
use rustc_hash::FxHashSet;

const MAX_ITEMS: usize = 300;

/// How many bytes of each side of a sequent an item shows.
const DETAIL_BYTES: usize = 60;

/// In a longer declaration, the goal is not worked out for a list that has to come at once.
const MAX_PROOF_BYTES: usize = 1 << 20;

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Completion {
    pub label: String,
    /// What goes in, if that is not the label.
    pub text: Option<String>,
    pub detail: String,
    pub sort: Sort,
    pub fits_goal: bool,
}

/// The items are in the order in which to show them, and replace `span`.
pub struct Completions {
    pub span: Span,
    pub items: Vec<Completion>,
    pub is_incomplete: bool,
}

impl Completion {
    fn new(label: &str, detail: impl Into<String>, sort: Sort) -> Completion {
        Completion { label: label.into(), text: None, detail: detail.into(), sort, fits_goal: false }
    }

    fn inserting(self, text: String) -> Completion {
        Completion { text: Some(text), ..self }
    }
}

pub fn complete(module: &Module, offset: u32, control: &Control) -> Completions {
    let line = Span { start: line_start(module.source(), offset), end: offset }.of(module.source());
    let before = line.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\''));
    let typed = &line[before.len()..];
    let span = Span { start: offset - typed.len() as u32, end: offset };
    if line.ends_with("/\\") {
        // Its backslash makes editors ask, though no word has begun.
        return Completions { span, items: Vec::new(), is_incomplete: false };
    }
    if before.ends_with('\\') && !before.ends_with("/\\") {
        return Completions {
            span: Span { start: span.start - 1, ..span },
            items: abbreviations(),
            is_incomplete: false,
        };
    }
    let typed = typed.to_lowercase();
    let matches = |name: &str| typed.is_empty() || name.to_lowercase().contains(&typed);
    let (item, start) = module.item_at(span.start);
    let place = place_after(&item.text()[..start as usize]);
    let span = if matches!(place, Place::Step | Place::Model) { with_hole(module.source(), span) } else { span };
    let mut items = local_items(&item, span.start - item.span().start, place, control);
    let is_allowed =
        |word: &&&str| place == Place::Forbidden || item.prohibition().is_none_or(|it| !it.steps.contains(word));
    items.extend(keywords(place).iter().filter(is_allowed).map(|word| Completion::new(word, "", Sort::Keyword)));
    items.extend(declared_items(&item, place, matches));
    if place == Place::Summand {
        items.extend(families());
    }
    let mut seen = FxHashSet::default();
    items.retain(|item| (item.fits_goal || matches(&item.label)) && seen.insert(item.label.clone()));
    let is_incomplete = items.len() > MAX_ITEMS || !typed.is_empty();
    items.truncate(MAX_ITEMS);
    Completions { span, items, is_incomplete }
}

/// A word, with the `?` that it touches.
fn with_hole(source: &str, word: Span) -> Span {
    let start = word.start - u32::from(source[..word.start as usize].ends_with('?'));
    Span { start, end: word.end + u32::from(start == word.start && source[word.end as usize..].starts_with('?')) }
}

fn abbreviations() -> Vec<Completion> {
    let item = |(word, symbol): (&str, &str)| {
        Completion::new(&format!("\\{word}"), symbol, Sort::Symbol).inserting(symbol.into())
    };
    symbols::abbreviations().map(item).collect()
}

fn keywords(place: Place) -> &'static [&'static str] {
    match place {
        Place::Declaration => {
            &["theorem", "lemma", "rule", "axiom", "calculus", "use", "def", "symbol", "import", "refute", "forbid"]
        }
        Place::Step | Place::Forbidden => &STEPS,
        Place::Model => &["forces", "forces no atom", "has", "lies below", "sees", "is fallible", "auto"],
        Place::Modifier => &["from", "on", "with"],
        _ => &[],
    }
}

fn families() -> impl Iterator<Item = Completion> {
    FAMILIES.iter().map(|family| {
        Completion::new(&family.signature(), "a family of axioms", Sort::Rule).inserting(format!("{}(", family.name))
    })
}

/// What the declaration itself suggests.
fn local_items(item: &Item, offset: u32, place: Place, control: &Control) -> Vec<Completion> {
    match place {
        Place::Step | Place::Fact if item.text().len() <= MAX_PROOF_BYTES => in_proof(item, offset, place, control),
        Place::Formula | Place::Model => {
            let others = occurrences(item).into_iter().filter(|found| found.span.start != offset);
            let letters = others.filter(|found| matches!(found.target, Target::Atom | Target::Context));
            let letters = letters.map(|found| Completion::new(found.span.of(item.text()), "", Sort::Atom));
            variables(item, offset, control).into_iter().chain(letters).collect()
        }
        _ => Vec::new(),
    }
}

/// Those that are bound at an offset, the innermost first, and then those of the goal there, which no text need have named.
fn variables(item: &Item, offset: u32, control: &Control) -> Vec<Completion> {
    let (tree, text) = (item.tree(), item.text());
    let around = tree.exprs.iter().filter_map(|expr| Some((expr.span, expr.sign().filter(|it| it.0.binds())?.1)));
    let bound = around.filter(|&(span, variable)| span.touches(offset) && tree[variable].span.end < offset);
    let mut items: Vec<_> =
        bound.map(|(_, it)| Completion::new(tree[it].span.of(text), "a bound variable", Sort::Atom)).collect();
    if item.calculus().language.is_first_order() && tree.declaration.proof().is_some() && text.len() <= MAX_PROOF_BYTES
    {
        let Elaboration { proofs, trace, .. } = elaborate_at_once(item, control);
        let last =
            tree.steps.iter().rposition(|step| step.span.start <= offset && !matches!(step.kind, StepKind::Block(_)));
        let goal = last.and_then(|at| trace.goal_of(StepId(at as u32)));
        let letters = walk::atoms(&proofs.store, goal.into_iter().flat_map(|goal| goal.sequent.formulas()));
        let free = letters.into_iter().filter(|&letter| terms::is_variable(&proofs.store, letter));
        items.extend(free.map(|it| Completion::new(terms::name_of(&proofs.store, it), "free in the goal", Sort::Atom)));
    }
    items
}

/// What fits the goal, and then the other facts in scope.
fn in_proof(item: &Item, offset: u32, place: Place, control: &Control) -> Vec<Completion> {
    let Elaboration { mut proofs, trace, .. } = elaborate_at_once(item, control);
    let mut items = Vec::new();
    if place == Place::Step
        && let Some(goal) = Cursor::at(item.tree(), &trace, offset).open_goals(&trace).next()
    {
        let candidates = Fitter::new(item, &trace, &goal.sequent, offset).fitting(&mut proofs);
        items.extend(candidates.iter().map(|candidate| fitting_item(item, candidate)));
    }
    let notation = item.notation();
    for fact in trace.facts_at(offset).take(10 * MAX_ITEMS) {
        let statement = fact.proof.map(|proof| notation.sequent(&proofs.store, proofs.sequent(proof), DETAIL_BYTES));
        items.push(Completion::new(fact.name.of(item.text()), statement.unwrap_or_default(), Sort::Fact));
    }
    items
}

fn fitting_item(item: &Item, candidate: &Candidate) -> Completion {
    let detail = match candidate.ways[0].goals.len() {
        0 => "closes the goal".into(),
        goals => format!("fits; leaves {}", count(goals, "goal")),
    };
    let sort = item.lookup(Space::Rules, &candidate.name).map_or(Sort::Fact, |entity| Sort::of(entity));
    Completion { fits_goal: true, ..Completion::new(&candidate.name, detail, sort) }
}

/// The declared names that can stand in a place. It gives one too many if there are more.
fn declared_items(item: &Item, place: Place, matches: impl Fn(&str) -> bool) -> Vec<Completion> {
    let is_wanted = |entity: &Entity| match place {
        Place::Summand => Sort::of(entity) == Sort::Calculus || entity.is_primitive(),
        Place::Forbidden => entity.schema().is_some(),
        Place::Formula => Sort::of(entity) == Sort::Def,
        Place::Step => item.can_use(entity),
        Place::Fact => entity.schema().is_some_and(|schema| schema.rule.premises().is_empty()) && item.can_use(entity),
        _ => false,
    };
    let members = item.calculus().members.iter().filter(|_| matches!(place, Place::Step | Place::Forbidden));
    let wanted = members.chain(item.visible()).filter(|entity| matches(&entity.name) && is_wanted(entity));
    wanted
        .take(MAX_ITEMS + 1)
        .map(|entity| Completion::new(&entity.name, detail(item, entity), Sort::of(entity)))
        .collect()
}

fn detail(item: &Item, entity: &Entity) -> String {
    match &entity.kind {
        Kind::Schema(schema) => {
            let conclusion = Notation::default().sequent(item.store(), schema.rule.conclusion(), DETAIL_BYTES);
            match schema.rule.premises().len() {
                0 => conclusion,
                premises => format!("{conclusion}, from {}", count(premises, "premise")),
            }
        }
        Kind::Calculus(calculus) => count(calculus.members.len(), "rule"),
        _ => String::new(),
    }
}
