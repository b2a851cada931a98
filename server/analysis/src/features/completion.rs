//! Completion. In a step, what fits the goal comes first.

use super::Sort;
use super::goals::locate;
use crate::queries::fitting::{fitting, is_usable};
use crate::queries::occurrences::{Target, occurrences};
use harrop_check::notation::Notation;
use harrop_check::source::{Control, Space, count, line_start};
use harrop_check::statements::{Entity, FAMILIES, Kind, family_signature};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::{Span, Token, symbols, tokens};
use rustc_hash::FxHashSet;

const MAX_ITEMS: usize = 300;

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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Declaration,
    Summand,
    Step,
    Fact,
    Formula,
    /// After a step's name.
    Modifier,
    Nowhere,
}

/// What can stand after the text `before`, which starts with the declaration.
fn place(before: &str) -> Place {
    use Token::*;
    let (mut place, mut depth, mut in_rows, mut last) = (Place::Declaration, 0usize, false, Newline);
    for (token, _) in tokens(before) {
        let at_rest = if depth == 0 {
            Place::Declaration
        } else if in_rows {
            Place::Formula
        } else {
            Place::Step
        };
        place = match token {
            Comment | OpenText | Import | Theorem | Axiom | Def | Calculus | Have => Place::Nowhere,
            Rule => {
                in_rows = true;
                Place::Nowhere
            }
            Use | Equals => Place::Summand,
            Colon | Assign | Show | On | With => Place::Formula,
            By => Place::Step,
            From => Place::Fact,
            OpenBrace => {
                depth += 1;
                if in_rows { Place::Formula } else { Place::Step }
            }
            CloseBrace => {
                (depth, in_rows) = (depth.saturating_sub(1), false);
                if depth == 0 { Place::Declaration } else { Place::Step }
            }
            Newline if matches!(last, Plus | Comma | By | From | Colon | And | Or | Imp) => place,
            Newline | Semicolon => at_rest,
            Name | Visser if place == Place::Step => Place::Modifier,
            _ => place,
        };
        last = token;
    }
    place
}

fn completion(label: &str, detail: impl Into<String>, sort: Sort) -> Completion {
    Completion { label: label.into(), text: None, detail: detail.into(), sort, fits_goal: false }
}

fn entity_completion(item: &Item, entity: &Entity) -> Completion {
    let show = |row| Notation::default().sequent(item.store(), row, 60);
    let detail = match &entity.kind {
        Kind::Schema(schema) if schema.rule.premises().is_empty() => show(schema.rule.conclusion()),
        Kind::Schema(schema) => {
            format!("{}, from {}", show(schema.rule.conclusion()), count(schema.rule.premises().len(), "premise"))
        }
        Kind::Calculus(calculus) => count(calculus.members.len(), "rule"),
        _ => String::new(),
    };
    completion(&entity.name, detail, Sort::of(entity))
}

pub fn complete(module: &Module, offset: u32, control: &Control) -> Completions {
    let source = module.source();
    let line = &source[line_start(source, offset) as usize..offset as usize];
    let stem = line.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '\''));
    let (prefix, mut span) =
        (line[stem.len()..].to_lowercase(), Span { start: offset - (line.len() - stem.len()) as u32, end: offset });
    if stem.ends_with('\\') && !stem.ends_with("/\\") {
        span.start -= 1;
        let symbol = |(word, symbol): (&str, &str)| Completion {
            text: Some(symbol.into()),
            ..completion(&format!("\\{word}"), symbol, Sort::Symbol)
        };
        return Completions { span, items: symbols::abbreviations().map(symbol).collect(), is_incomplete: false };
    }
    let (item, start) = module.item_at(span.start);
    let place = place(&item.text()[..start as usize]);
    let keywords = |words: &[&str]| words.iter().map(|word| completion(word, "", Sort::Keyword)).collect::<Vec<_>>();
    let mut items = match place {
        Place::Declaration => keywords(&["theorem", "lemma", "rule", "axiom", "calculus", "use", "def", "import"]),
        Place::Modifier => keywords(&["from", "on", "with"]),
        Place::Step | Place::Fact if item.text().len() <= MAX_PROOF_BYTES => in_proof(item, start, place, control),
        Place::Formula => {
            let atoms = occurrences(&item)
                .into_iter()
                .filter(|found| matches!(found.target, Target::Atom | Target::Context) && found.span.start != start);
            atoms.map(|found| completion(found.span.of(item.text()), "", Sort::Atom)).collect()
        }
        _ => Vec::new(),
    };
    items.extend(if place == Place::Step { keywords(&["have", "show", "auto", "visser"]) } else { Vec::new() });
    let is_wanted = |entity: &Entity| match (place, Sort::of(entity)) {
        (Place::Summand, sort) => sort == Sort::Calculus || entity.is_primitive(),
        (Place::Formula, sort) => sort == Sort::Def,
        (Place::Step, _) => is_usable(&item, entity),
        (Place::Fact, _) => {
            entity.schema().is_some_and(|schema| schema.rule.premises().is_empty()) && is_usable(&item, entity)
        }
        _ => false,
    };
    let (mut seen, matches) =
        (FxHashSet::default(), |name: &str| prefix.is_empty() || name.to_lowercase().contains(&prefix));
    let members = item.calculus().members.iter().filter(|_| place == Place::Step);
    let named = members.chain(item.visible()).filter(|entity| matches(&entity.name) && is_wanted(entity));
    items.extend(named.take(MAX_ITEMS + 1).map(|entity| entity_completion(&item, entity)));
    let families = FAMILIES
        .iter()
        .filter(|_| place == Place::Summand)
        .filter_map(|family| Some((family.0, family_signature(family.0)?)));
    items.extend(families.map(|(name, signature)| Completion {
        text: Some(format!("{name}(")),
        ..completion(&signature, "a family of axioms", Sort::Rule)
    }));
    items.retain(|item| (item.fits_goal || matches(&item.label)) && seen.insert(item.label.clone()));
    let is_incomplete = items.len() > MAX_ITEMS || !prefix.is_empty();
    items.truncate(MAX_ITEMS);
    Completions { span, items, is_incomplete }
}

/// What fits the goal, and then the other facts in scope.
fn in_proof(item: Item, offset: u32, place: Place, control: &Control) -> Vec<Completion> {
    let Elaboration { mut proofs, trace, .. } = super::trace(item, control);
    let notation = item.notation();
    let goals = locate(item.tree(), &trace, offset).goals.filter(|_| place == Place::Step);
    let goal = goals.and_then(|goals| trace.open_goals(goals).next());
    let candidates = goal.map(|goal| fitting(&item, &mut proofs, &trace, &goal.sequent, offset)).unwrap_or_default();
    let fits = candidates.into_iter().map(|candidate| {
        let detail = Some(candidate.ways[0].goals)
            .filter(|&goals| goals > 0)
            .map_or("closes the goal".into(), |goals| format!("fits; leaves {}", count(goals, "goal")));
        let sort = item.lookup(Space::Rules, &candidate.name).map_or(Sort::Fact, |entity| Sort::of(entity));
        Completion { fits_goal: true, ..completion(&candidate.name, detail, sort) }
    });
    let facts = trace.facts_at(offset).take(10 * MAX_ITEMS).map(|fact| {
        completion(
            fact.name.of(item.text()),
            fact.proof.map(|proof| notation.sequent(&proofs.store, proofs.sequent(proof), 60)).unwrap_or_default(),
            Sort::Fact,
        )
    });
    fits.chain(facts).collect()
}
