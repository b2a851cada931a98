//! Sequents.

use crate::{Formula, Shape, Store};
use smallvec::SmallVec;
use std::ops::{Index, IndexMut};

/// A multiset of formulas. Its order is kept for display and means nothing.
pub type Members = SmallVec<[Formula; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn other(self) -> Side {
        if self == Side::Left { Side::Right } else { Side::Left }
    }
}

/// A sequent. In rules and their proofs, context variables may stand among its members, behind any prefixes.
///
/// `==` also compares the order of the members; [`Sequent::same`] does not.
#[derive(PartialEq, Eq, Hash, Debug, Default)]
pub struct Sequent {
    pub left: Members,
    pub right: Members,
}

// A small vector's own `clone` copies member by member.
impl Clone for Sequent {
    #[inline]
    fn clone(&self) -> Sequent {
        Sequent { left: Members::from_slice(&self.left), right: Members::from_slice(&self.right) }
    }
}

impl Index<Side> for Sequent {
    type Output = Members;
    #[inline]
    fn index(&self, side: Side) -> &Members {
        if side == Side::Left { &self.left } else { &self.right }
    }
}

impl IndexMut<Side> for Sequent {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut Members {
        if side == Side::Left { &mut self.left } else { &mut self.right }
    }
}

impl Sequent {
    pub fn new(left: impl IntoIterator<Item = Formula>, right: impl IntoIterator<Item = Formula>) -> Sequent {
        Sequent { left: left.into_iter().collect(), right: right.into_iter().collect() }
    }

    #[inline]
    pub fn from_sides(mut members: impl FnMut(Side) -> Members) -> Sequent {
        Sequent { left: members(Side::Left), right: members(Side::Right) }
    }

    /// The members of both sides.
    pub fn formulas(&self) -> impl Iterator<Item = Formula> + '_ {
        self.left.iter().chain(&self.right).copied()
    }

    /// The member on the right, if there is exactly one.
    #[inline]
    pub fn sole(&self) -> Option<Formula> {
        if let [sole] = self.right[..] { Some(sole) } else { None }
    }

    /// Equality, with the sides read as multisets.
    #[inline]
    pub fn same(&self, other: &Sequent) -> bool {
        same(&self.right, &other.right) && same(&self.left, &other.left)
    }

    /// Whether it has at most one member on the right, and no variable behind a prefix there.
    #[inline]
    pub fn is_single(&self, store: &Store) -> bool {
        match self.right[..] {
            [] => true,
            [sole] => !store.has_context(sole) || store.variable(sole) == Some(sole),
            _ => false,
        }
    }

    /// Whether each member is a formula without loose numbers, or a variable behind prefixes alone. On the left that is no slot.
    pub(crate) fn has_variables_in_place(&self, store: &Store) -> bool {
        let suits = |member, side| match store.variable(member) {
            Some(variable) => side == Side::Right || is_multiset(store, variable),
            None => !store.has_context(member) && store.is_member(member),
        };
        self.left.iter().all(|&member| store.is_plain(member) || suits(member, Side::Left))
            && self.right.iter().all(|&member| store.is_plain(member) || suits(member, Side::Right))
    }
}

fn is_multiset(store: &Store, variable: Formula) -> bool {
    matches!(store.shape(variable), Shape::Context(_))
}

/// Whether the members come to one formula or none, however their variables are filled in.
#[inline]
pub fn is_at_most_one(store: &Store, members: &[Formula]) -> bool {
    match *members {
        [] => true,
        [sole] => store.variable(sole).is_none_or(|variable| !is_multiset(store, variable)),
        _ => false,
    }
}

#[inline]
pub(crate) fn same(these: &[Formula], those: &[Formula]) -> bool {
    these == those || these.len() == those.len() && sorted(these) == sorted(those)
}

pub(crate) fn sorted(members: &[Formula]) -> SmallVec<[Formula; 32]> {
    let mut sorted = SmallVec::from_slice(members);
    sorted.sort_unstable();
    sorted
}
