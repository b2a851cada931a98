//! Finds the `def` that a formula is an instance of.

use super::entity::{Def, Kind};
use super::names::{Entry, Names};
use crate::source::Space;
use harrop_kernel::{Formula, Members, Shape, Store};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// How many `def`s with parameters are tried on one formula, the latest first.
const MAX_PATTERNS: usize = 32;

/// How many symbols the match of one `def` may compare.
const MAX_MATCH: usize = 500;

/// A file's `def`s. The numbers are positions among its names.
#[derive(Default)]
pub struct DefIndex {
    all: Vec<u32>,
    /// For each of `all`, a hash of its stamp and of those before it.
    digests: Vec<u64>,
    constants: FxHashMap<Formula, u32>,
    patterns: Vec<u32>,
}

impl DefIndex {
    pub fn new(names: &Names, store: &Store) -> DefIndex {
        let mut index = DefIndex::default();
        for (at, entry) in (0..).zip(names.entries()).filter(|(_, entry)| entry.entity.kind.space() == Space::Formulas)
        {
            index.all.push(at);
            index.digests.push(FxBuildHasher.hash_one((index.digests.last(), entry.id.stamp)));
            match &entry.entity.kind {
                // A name for a single symbol would hide more than it shows.
                Kind::Def(def) if store.size(def.body) == 1 => {}
                Kind::Def(def) if def.parameters.is_empty() => _ = index.constants.entry(def.body).or_insert(at),
                Kind::Def(_) => index.patterns.push(at),
                _ => {}
            }
        }
        index
    }
}

/// The `def`s of its file that one declaration can see.
#[derive(Clone, Copy)]
pub struct Defs<'a> {
    pub(super) names: &'a Names,
    pub(super) index: &'a DefIndex,
    pub(super) at: usize,
}

impl<'a> Defs<'a> {
    pub fn is_empty(&self) -> bool {
        self.visible(&self.index.all).is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.get(Space::Formulas, name).is_some_and(|entry| entry.is_visible_at(self.at))
    }

    /// A hash of the very entities that they are, in order.
    pub fn digest(&self) -> u64 {
        self.visible(&self.index.all).len().checked_sub(1).map_or(0, |last| self.index.digests[last])
    }

    /// The name of a `def`, and the arguments with which it is `formula`. The largest that fits is taken.
    pub fn fold(&self, store: &Store, formula: Formula) -> Option<(&'a str, Members)> {
        let (name, arguments) = self.fold_anywhere(store, formula)?;
        let is_as_written = |argument: &Argument| argument.depth == 0 || store.loose(argument.value) == 0;
        arguments.iter().all(is_as_written).then(|| (name, arguments.iter().map(|it| it.value).collect()))
    }

    /// The same, where an argument may have a variable that is bound outside the formula.
    pub(crate) fn fold_anywhere(&self, store: &Store, formula: Formula) -> Option<(&'a str, Vec<Argument>)> {
        if let Some(constant) = self.index.constants.get(&formula).map(|&at| self.entry(at))
            && constant.is_visible_at(self.at)
        {
            return Some((&constant.entity.name, Vec::new()));
        }
        let latest = self.visible(&self.index.patterns).iter().rev().take(MAX_PATTERNS);
        let matches = latest.map(|&at| &self.entry(at).entity).filter_map(|entity| {
            let Kind::Def(def) = &entity.kind else { return None };
            Some((store.size(def.body), &*entity.name, arguments(store, def, formula)?))
        });
        matches.max_by_key(|&(size, ..)| size).map(|(_, name, arguments)| (name, arguments))
    }

    fn entry(&self, at: u32) -> &'a Entry {
        &self.names.entries()[at as usize]
    }

    fn visible(&self, entries: &'a [u32]) -> &'a [u32] {
        &entries[..entries.partition_point(|&at| self.entry(at).is_visible_at(self.at))]
    }
}

/// The arguments with which a `def` is `formula`.
fn arguments(store: &Store, def: &Def, formula: Formula) -> Option<Vec<Argument>> {
    let kind = |formula| store.shape(formula).symbol();
    if kind(def.body) != kind(formula) || store.size(def.body) > store.size(formula) {
        return None;
    }
    let mut values = vec![None; def.parameters.len()];
    let mut stack = vec![(def.body, formula, 0)];
    let mut seen = FxHashSet::default();
    while let Some((pattern, value, depth)) = stack.pop() {
        let (ours, argument) = (store.shape(pattern), Argument { value, depth });
        let fits = match def.parameters.iter().position(|&parameter| parameter == pattern) {
            Some(at) => values[at].get_or_insert(argument).is_also(store, argument),
            None if !store.has_atoms(pattern) || ours.is_letter() => pattern == value,
            None => {
                stack.extend(pairs_of_parts(store, pattern, value, depth).filter(|&pair| seen.insert(pair)));
                kind(pattern) == kind(value) && seen.len() <= MAX_MATCH
            }
        };
        if !fits {
            return None;
        }
    }
    values.into_iter().collect()
}

/// Each with the number of quantifiers above it, of which `depth` are above the whole.
fn pairs_of_parts(store: &Store, a: Formula, b: Formula, depth: u32) -> impl Iterator<Item = (Formula, Formula, u32)> {
    let depth = depth + u32::from(matches!(store.shape(a), Shape::Quantified(..)));
    store.shape(a).parts().zip(store.shape(b).parts()).map(move |(a, b)| (a, b, depth))
}

/// An argument as it stands in a formula, under so many of the `def`'s own quantifiers.
#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub value: Formula,
    pub depth: u32,
}

impl Argument {
    /// Whether the two are one argument, which has no variable of those quantifiers.
    fn is_also(self, store: &Store, other: Argument) -> bool {
        let mut stack = vec![(self.value, other.value, 0)];
        for _ in 0..MAX_MATCH {
            let Some((a, b, inner)) = stack.pop() else { return true };
            let fits = match (store.shape(a), store.shape(b)) {
                _ if store.loose(a) <= inner || self.depth + other.depth == 0 => a == b,
                (Shape::Bound(ours), Shape::Bound(theirs)) => {
                    ours >= inner + self.depth && ours + other.depth == theirs + self.depth
                }
                (ours, theirs) => {
                    stack.extend(pairs_of_parts(store, a, b, inner));
                    ours.symbol() == theirs.symbol()
                }
            };
            if !fits {
                break;
            }
        }
        false
    }
}
