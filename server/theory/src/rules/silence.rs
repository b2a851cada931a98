//! The structural steps that need not be written, and how far they lead.

use crate::formulas::members::{difference, is_subset};
use harrop_kernel::{Formula, Sequent, Side};
use std::ops::Index;

/// Which of weakening and contraction are silent on one side.
#[derive(Clone, Copy, Default)]
pub struct Silent {
    pub weakening: bool,
    pub contraction: bool,
}

impl Silent {
    pub fn is_both(self) -> bool {
        self.weakening && self.contraction
    }

    /// Whether they lead from one multiset to the other.
    pub fn fits(self, known: &[Formula], wanted: &[Formula]) -> bool {
        if known == wanted {
            return true;
        }
        let excess = difference(known, wanted);
        (excess.is_empty() || self.contraction && is_subset(&excess, wanted))
            && (self.weakening || known.len() - excess.len() == wanted.len())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Silence {
    pub left: Silent,
    pub right: Silent,
}

impl Silence {
    /// Those that have both rules. The right counts only with the left.
    pub(crate) fn free_sides(self) -> &'static [Side] {
        &Side::BOTH[..Side::BOTH.into_iter().take_while(|&side| self[side].is_both()).count()]
    }

    /// Whether silent steps lead from one sequent to the other.
    pub fn fits(self, known: &Sequent, wanted: &Sequent) -> bool {
        self.right.fits(&known.right, &wanted.right) && self.left.fits(&known.left, &wanted.left)
    }
}

impl Index<Side> for Silence {
    type Output = Silent;
    fn index(&self, side: Side) -> &Silent {
        if side == Side::Left { &self.left } else { &self.right }
    }
}
