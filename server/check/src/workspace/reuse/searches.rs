//! Keeps the results of searches by their goals, so that an edit beside an `auto` does not search again.

use crate::proofs::{SearchGoal, SearchResult};
use harrop_kernel::Store;
use harrop_theory::{Kit, Meter, Stuck};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// How many results, and how many proof steps in all, one generation holds.
const MAX_RESULTS: usize = 2048;
const MAX_STEPS: usize = 500_000;

/// All that a search reads.
#[derive(PartialEq, Eq, Hash)]
struct Query {
    goal: SearchGoal,
    /// The addresses of the kit's rules.
    rules: Vec<usize>,
}

struct Known {
    result: Arc<SearchResult>,
    /// It keeps the rules alive, and so their addresses taken.
    _kit: Arc<Kit>,
}

#[derive(Default)]
struct Generation {
    results: FxHashMap<Query, Known>,
    steps: usize,
}

/// When the young generation is full, the old one is dropped.
#[derive(Default)]
pub struct Searches(Mutex<[Generation; 2]>);

impl Searches {
    /// `statements` is the store that holds the kit's rules.
    pub fn search(
        &self,
        goal: SearchGoal,
        statements: &Store,
        kit: &Arc<Kit>,
        meter: &mut Meter,
    ) -> Result<Arc<SearchResult>, Stuck> {
        let rules = kit.primitives.iter().chain(kit.derived()).map(|rule| Arc::as_ptr(rule) as usize).collect();
        let query = Query { goal, rules };
        let generations = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = generations().iter().find_map(|generation| generation.results.get(&query)) {
            return Ok(known.result.clone());
        }
        let result = Arc::new(query.goal.search(statements, kit, meter)?);
        let [young, old] = &mut *generations();
        if young.results.len() >= MAX_RESULTS || young.steps >= MAX_STEPS {
            *old = std::mem::take(young);
        }
        young.steps += result.steps;
        young.results.insert(query, Known { result: result.clone(), _kit: kit.clone() });
        Ok(result)
    }
}
