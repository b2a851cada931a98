//! Keeps the results that depend on their arguments alone: searches by their goals, so that an edit beside an `auto`
//! does not search again, and what is known of a calculus by its rules.

use crate::calculi::Assessment;
use crate::proofs::{SearchGoal, SearchResult};
use crate::source::Control;
use crate::statements::{NamedCalculus, Shared};
use harrop_theory::rules::Calculus;
use harrop_theory::search::{self, with_derivable_rules};
use harrop_theory::work::{Meter, Stuck};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};

/// How many results, and how many proof steps in all, one generation holds.
const MAX_RESULTS: usize = 2048;
const MAX_STEPS: usize = 500_000;

#[derive(Default)]
pub struct Shelves {
    searches: Shelf<SearchGoal, SearchResult>,
    derivable: Shelf<(), Calculus>,
    assessments: Shelf<(), Assessment>,
}

impl Shelves {
    pub fn search(
        &self,
        goal: SearchGoal,
        shared: &Shared,
        rules: &Arc<Calculus>,
        control: &Control,
    ) -> Result<Arc<SearchResult>, Stuck> {
        self.searches.get(goal, rules, |goal| {
            let derivable = self.derivable(shared, rules, &mut control.meter(u64::MAX))?;
            let result = goal.search(&shared.store, rules, &derivable, &mut control.meter(search::BUDGET))?;
            Ok((result.steps, result))
        })
    }

    /// The calculus with what Harrop derives from it.
    pub fn derivable(&self, shared: &Shared, rules: &Arc<Calculus>, meter: &mut Meter) -> Result<Arc<Calculus>, Stuck> {
        self.derivable.get((), rules, |()| Ok((0, with_derivable_rules(&shared.store, shared.base(), rules, meter)?)))
    }

    pub fn assessment(
        &self,
        shared: &Shared,
        calculus: &NamedCalculus,
        rules: &Arc<Calculus>,
        meter: &mut Meter,
    ) -> Result<Arc<Assessment>, Stuck> {
        self.assessments.get((), rules, |()| {
            let derivable = self.derivable(shared, rules, meter)?;
            Ok((0, Assessment::new(shared, calculus, rules, &derivable, meter)?))
        })
    }
}

/// A key, the addresses of a calculus's rules, and whether it is wide.
type Query<K> = (K, Vec<usize>, bool);

struct Known<V> {
    result: Arc<V>,
    /// It keeps the rules alive, and so their addresses taken.
    _rules: Arc<Calculus>,
}

struct Generation<K, V> {
    results: FxHashMap<Query<K>, Known<V>>,
    steps: usize,
}

impl<K, V> Default for Generation<K, V> {
    fn default() -> Self {
        Generation { results: FxHashMap::default(), steps: 0 }
    }
}

/// When the young generation is full, the old one is dropped.
struct Shelf<K, V>(Mutex<[Generation<K, V>; 2]>);

impl<K, V> Default for Shelf<K, V> {
    fn default() -> Self {
        Shelf(Mutex::default())
    }
}

impl<K: Eq + Hash, V> Shelf<K, V> {
    /// `make` gives the result, after the number of proof steps that it holds.
    fn get(
        &self,
        key: K,
        rules: &Arc<Calculus>,
        make: impl FnOnce(&K) -> Result<(usize, V), Stuck>,
    ) -> Result<Arc<V>, Stuck> {
        let addresses = rules.primitives.iter().chain(rules.derived()).map(|rule| Arc::as_ptr(rule) as usize).collect();
        let query = (key, addresses, rules.is_wide);
        let generations = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = generations().iter().find_map(|generation| generation.results.get(&query)) {
            return Ok(known.result.clone());
        }
        let (steps, result) = make(&query.0)?;
        let result = Arc::new(result);
        let [young, old] = &mut *generations();
        if young.results.len() >= MAX_RESULTS || young.steps >= MAX_STEPS {
            *old = std::mem::take(young);
        }
        young.steps += steps;
        young.results.insert(query, Known { result: result.clone(), _rules: rules.clone() });
        Ok(result)
    }
}
