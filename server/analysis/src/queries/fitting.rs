//! Which facts, rules and theorems fit a goal.

use harrop_check::proofs::{Trace, fits};
use harrop_check::source::Space;
use harrop_check::workspace::Item;
use harrop_kernel::{Members, Proofs, Sequent};
use harrop_theory::matching::{self, Match};
use rustc_hash::FxHashSet;

/// How many of the file's latest declarations are tried.
const MAX_TRIED: usize = 1000;

pub struct Candidate {
    pub name: String,
    /// At least one.
    pub ways: Vec<Way>,
}

/// One way to apply a rule.
#[derive(Default)]
pub struct Way {
    /// What follows `on`, if there are other ways.
    pub on: Members,
    /// How many goals it leaves.
    pub goals: usize,
}

/// What fits the goal at an offset: first what closes it, then by the number of new goals.
pub fn fitting(item: &Item, proofs: &mut Proofs, trace: &Trace, goal: &Sequent, offset: u32) -> Vec<Candidate> {
    let silent = item.kit().silent();
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    for fact in trace.facts_at(offset) {
        let name = fact.name.of(item.text());
        let closes = |known: &Sequent| known.right == goal.right && matching::fits(&known.left, &goal.left, silent);
        if seen.insert(name) && fact.proof.is_some_and(|proof| closes(proofs.sequent(proof))) {
            found.push(Candidate { name: name.into(), ways: vec![Way::default()] });
        }
    }
    let latest = item.visible().take(MAX_TRIED);
    let library = item.outline.library.iter().flat_map(|library| library.end().visible());
    for entity in item.calculus().members.iter().chain(latest).chain(library) {
        let Some(schema) = entity.schema() else { continue };
        let is_hidden = item.lookup(Space::Rules, &entity.name).is_some_and(|named| named.id != entity.id);
        if !is_hidden
            && seen.insert(&entity.name)
            && let Some(matches) = fits(&mut proofs.store, schema, goal, silent)
            && item.can_use(entity)
        {
            let way = |found: Match| Way {
                on: found.choice(&mut proofs.store, &schema.rule, silent),
                goals: found.goals.len(),
            };
            let ways = matches.into_iter().map(way);
            found.push(Candidate { name: entity.name.to_string(), ways: ways.collect() });
        }
    }
    found.sort_by_key(|candidate| candidate.ways[0].goals);
    found
}
