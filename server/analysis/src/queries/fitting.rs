//! Which facts, rules and theorems fit a goal.

use crate::proofs::{Trace, fits};
use crate::source::Space;
use crate::statements::{Entity, Label};
use crate::workspace::Env;
use harrop_kernel::{Members, Proofs, Sequent};
use harrop_theory::matching;
use rustc_hash::FxHashSet;

/// How many of the file's latest declarations are tried.
const MAX_TRIED: usize = 1000;

pub struct Candidate {
    pub name: String,
    /// For each way to apply it, the principal formulas and the number of new goals.
    pub matches: Vec<(Members, usize)>,
}

/// Whether the calculus at `env` may use a rule or a theorem, as far as is known.
pub fn is_usable(env: &Env, entity: &Entity) -> bool {
    match entity.schema().map(|schema| schema.label) {
        Some(Label::Derived | Label::Theorem) => env
            .home_of(entity.key, entity.stamp)
            .is_some_and(|home| home.dependencies().all(|member| env.calculus().position(member).is_some())),
        label => label.is_some() && env.calculus().position(entity).is_some(),
    }
}

/// What fits the goal at an offset: first what closes it, then by the number of new goals.
pub fn fitting(env: &Env, proofs: &mut Proofs, trace: &Trace, goal: &Sequent, offset: u32) -> Vec<Candidate> {
    let (silent, mut seen, mut found) = (env.calculus().kit().silent(), FxHashSet::default(), Vec::new());
    for fact in trace.facts_at(offset) {
        let name = fact.name.of(env.text());
        let closes = |known: &Sequent| known.right == goal.right && matching::fits(&known.left, &goal.left, silent);
        if seen.insert(name) && fact.proof.is_some_and(|proof| closes(proofs.sequent(proof))) {
            found.push(Candidate { name: name.into(), matches: vec![(Members::new(), 0)] });
        }
    }
    let mut reader = env.outline.reader(env.at);
    let latest = reader
        .visible()
        .take(MAX_TRIED)
        .chain(env.outline.library.iter().flat_map(|library| library.outline.reader(usize::MAX).visible()));
    for entity in env.calculus().members.iter().chain(latest) {
        let is_hidden = reader.get(Space::Rules, &entity.name).is_some_and(|named| named.stamp != entity.stamp);
        let matches = entity
            .schema()
            .filter(|_| !is_hidden && seen.insert(&entity.name))
            .and_then(|schema| fits(&mut proofs.store, schema, goal, silent));
        if let Some(matches) = matches.filter(|_| is_usable(env, entity)) {
            found.push(Candidate {
                name: entity.name.to_string(),
                matches: matches.into_iter().map(|m| (m.principals, m.goals.len())).collect(),
            });
        }
    }
    found.sort_by_key(|candidate| candidate.matches[0].1);
    found
}
