//! The places of context variables in a row.

use crate::formulas::walk;
use harrop_kernel::{Formula, Sequent, Side, Store};
use smallvec::SmallVec;

/// The sides that are read as multisets.
pub(super) type Sides = &'static [Side];

pub(super) fn sides(is_wide: bool) -> Sides {
    if is_wide { &Side::BOTH } else { &[Side::Left] }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Occurrence {
    pub variable: Formula,
    /// The variable with its prefixes.
    pub member: Formula,
    pub side: Side,
}

pub(super) type Occurrences = SmallVec<[Occurrence; 2]>;

pub(super) fn occurrences(store: &Store, row: &Sequent, sides: Sides) -> Occurrences {
    let mut found = SmallVec::new();
    for &side in sides {
        for &member in &row[side] {
            if let Some(variable) = store.variable(member) {
                found.push(Occurrence { variable, member, side });
            }
        }
    }
    found
}

impl Occurrence {
    pub fn is_bare(self) -> bool {
        self.member == self.variable
    }

    pub fn depth(self, store: &Store) -> u32 {
        store.size(self.member) - 1
    }

    /// The value of the variable that shows here as `formula`.
    pub fn value_of(self, store: &Store, formula: Formula) -> Option<Formula> {
        walk::behind(store, self.member, formula)
    }

    /// How a value of the variable shows here.
    pub fn showing(self, store: &mut Store, value: Formula) -> Formula {
        if self.is_bare() { value } else { store.prefixed(self.member, value) }
    }

    /// Whether both take the same formulas of a goal.
    pub fn is_like(self, store: &Store, other: Occurrence) -> bool {
        self.side == other.side && self.value_of(store, other.member) == Some(other.variable)
    }
}
