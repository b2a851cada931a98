//! The names of the facts in scope.

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::borrow::Cow;

pub(super) struct Locals<'a> {
    /// The position of each name's fact in the trace.
    facts: FxHashMap<Cow<'a, str>, u32>,
    /// The bindings in order, each with the fact that it hides.
    bindings: Vec<(Cow<'a, str>, Option<u32>)>,
}

impl<'a> Locals<'a> {
    pub fn with_capacity(facts: usize) -> Self {
        Locals { facts: FxHashMap::with_capacity_and_hasher(facts, FxBuildHasher), bindings: Vec::with_capacity(facts) }
    }

    pub fn get(&self, name: &str) -> Option<u32> {
        self.facts.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.facts.keys().map(|name| &**name)
    }

    /// The positions of the facts, the latest first.
    pub fn latest(&self) -> impl Iterator<Item = u32> {
        let mut seen = FxHashSet::default();
        self.bindings.iter().rev().map(|(name, _)| self.facts[name]).filter(move |&fact| seen.insert(fact))
    }

    pub fn bind(&mut self, name: Cow<'a, str>, fact: u32) {
        let hidden = self.facts.insert(name.clone(), fact);
        self.bindings.push((name, hidden));
    }

    pub fn count(&self) -> usize {
        self.bindings.len()
    }

    /// Undoes all but the first `count` bindings.
    pub fn truncate(&mut self, count: usize) {
        for (name, hidden) in self.bindings.drain(count..).rev() {
            match hidden {
                Some(fact) => self.facts.insert(name, fact),
                None => self.facts.remove(&name),
            };
        }
    }
}
