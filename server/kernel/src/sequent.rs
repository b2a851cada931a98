//! Single-conclusion sequents.

use crate::{Formula, Node, Store};
use smallvec::SmallVec;

/// A multiset of formulas. Its order is kept for display and means nothing.
pub type Members = SmallVec<[Formula; 4]>;

/// A sequent. In rules and their proofs, `□ⁿΓ` may stand on the left and `Δ` on the right.
///
/// `==` also compares the order on the left; [`Sequent::same`] does not.
#[derive(PartialEq, Eq, Hash, Debug, Default)]
pub struct Sequent {
    pub left: Members,
    pub right: Option<Formula>,
}

// A small vector's own `clone` copies member by member.
impl Clone for Sequent {
    #[inline]
    fn clone(&self) -> Sequent {
        Sequent { left: Members::from_slice(&self.left), right: self.right }
    }
}

impl Sequent {
    pub fn new(left: impl IntoIterator<Item = Formula>, right: Option<Formula>) -> Sequent {
        Sequent { left: left.into_iter().collect(), right }
    }

    /// The members of both sides.
    pub fn formulas(&self) -> impl Iterator<Item = Formula> + '_ {
        self.left.iter().copied().chain(self.right)
    }

    /// Equality, with the left sides read as multisets.
    pub fn same(&self, other: &Sequent) -> bool {
        self.right == other.right
            && self.left.len() == other.left.len()
            && (self.left == other.left || self.sorted() == other.sorted())
    }

    pub(crate) fn sorted(&self) -> SmallVec<[Formula; 32]> {
        let mut left = SmallVec::from_slice(&self.left);
        left.sort_unstable();
        left
    }

    /// Whether context variables stand only where they may.
    pub fn is_well_formed(&self, store: &Store) -> bool {
        self.left.iter().all(|&member| !store.is_opaque(member) || store.as_context(member).is_some())
            && self.right.is_none_or(|right| !store.is_opaque(right) || matches!(store.node(right), Node::Slot(_)))
    }
}
