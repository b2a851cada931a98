//! Multiset operations on the sides of sequents. They keep the order, and are never quadratic.

use harrop_kernel::{Formula, Members, Sequent, Side};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// Up to this length, scanning beats hashing.
const SHORT: usize = 48;

/// A side prepared for many membership tests.
pub enum Lookup<'a> {
    Scan(&'a [Formula]),
    Hash(FxHashSet<Formula>),
}

impl<'a> Lookup<'a> {
    pub fn new(members: &'a [Formula]) -> Self {
        if members.len() <= SHORT { Lookup::Scan(members) } else { Lookup::Hash(members.iter().copied().collect()) }
    }

    pub fn has(&self, formula: Formula) -> bool {
        match self {
            Lookup::Scan(members) => members.contains(&formula),
            Lookup::Hash(members) => members.contains(&formula),
        }
    }
}

/// `whole` with one occurrence removed for each occurrence in `part`.
pub fn difference(whole: &[Formula], part: &[Formula]) -> Members {
    if part.len() <= SHORT {
        let mut rest = Members::from_slice(whole);
        for member in part {
            if let Some(at) = rest.iter().rposition(|candidate| candidate == member) {
                rest.remove(at);
            }
        }
        return rest;
    }
    let mut counts = FxHashMap::<Formula, usize>::with_capacity_and_hasher(part.len(), FxBuildHasher);
    part.iter().for_each(|&member| *counts.entry(member).or_default() += 1);
    let mut is_taken = |member| counts.get_mut(member).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    whole.iter().filter(|&member| !is_taken(member)).copied().collect()
}

/// The first occurrence of each formula.
pub fn distinct(members: &[Formula]) -> Members {
    if members.len() <= SHORT {
        let mut found = Members::new();
        members
            .iter()
            .enumerate()
            .filter(|&(at, member)| !members[..at].contains(member))
            .for_each(|pair| found.push(*pair.1));
        return found;
    }
    let mut seen = FxHashSet::with_capacity_and_hasher(members.len(), FxBuildHasher);
    members.iter().copied().filter(|&member| seen.insert(member)).collect()
}

/// Whether every formula of `part` occurs in `whole`.
pub fn is_subset(part: &[Formula], whole: &[Formula]) -> bool {
    let whole = Lookup::new(whole);
    part.iter().all(|&member| whole.has(member))
}

/// How many members a sequent has besides one on the right. Limits on work count these.
pub fn width(sequent: &Sequent) -> usize {
    sequent.left.len() + sequent.right.len().saturating_sub(1)
}

/// With both sides in order, so that sequents with the same members are equal.
pub fn sorted(sequent: &Sequent) -> Sequent {
    let mut sorted = sequent.clone();
    Side::BOTH.into_iter().for_each(|side| sorted[side].sort_unstable());
    sorted
}

/// [`distinct`] on both sides.
pub(crate) fn as_set(sequent: &Sequent) -> Sequent {
    Sequent::from_sides(|side| distinct(&sequent[side]))
}

/// [`difference`] on both sides.
pub(crate) fn minus(whole: &Sequent, part: &Sequent) -> Sequent {
    Sequent::from_sides(|side| difference(&whole[side], &part[side]))
}

pub(crate) fn plus(first: &Sequent, second: &Sequent) -> Sequent {
    Sequent::from_sides(|side| first[side].iter().chain(&second[side]).copied().collect())
}

/// Each member as often as the sequent has it that has it more often.
pub(crate) fn union(first: &Sequent, second: &Sequent) -> Sequent {
    plus(first, &minus(second, first))
}

/// The members that pass a test.
pub(crate) fn those(sequent: &Sequent, mut test: impl FnMut(Side, Formula) -> bool) -> Sequent {
    Sequent::from_sides(|side| sequent[side].iter().copied().filter(|&member| test(side, member)).collect())
}

/// Every member, after its side.
pub(crate) fn placed(sequent: &Sequent) -> impl Iterator<Item = (Side, Formula)> {
    Side::BOTH.into_iter().flat_map(|side| sequent[side].iter().map(move |&member| (side, member)))
}

pub(crate) fn is_empty(sequent: &Sequent) -> bool {
    sequent.left.is_empty() && sequent.right.is_empty()
}
