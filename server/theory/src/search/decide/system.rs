//! The rules by which the decision procedure works.

use super::logic::Logic;
use harrop_kernel::{Shape, first_order};

/// One of the five logics, and what is built into its modal rules. Any further principle comes as instances.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search) struct System {
    pub logic: Logic,
    /// `T_a` and `T_b`, which are flat clauses.
    pub opens_boxes: bool,
    pub adds_diamonds: bool,
    /// `4_a`: a boxed hypothesis passes to the next world with its box and without.
    pub keeps_boxes: bool,
    /// `4_b`: there the goal may keep its diamond.
    pub keeps_diamonds: bool,
    /// Whether `◇⊥` is false, so that no world may see a fallible one.
    pub is_infallible: bool,
    /// Whether all worlds share their variables. Otherwise each modal depth has its own.
    pub has_one_level: bool,
    /// With the excluded middle. It has no rule for `◇`, and its refutations are never translated.
    pub is_classical: bool,
}

impl System {
    pub fn of(logic: Logic) -> System {
        System {
            logic,
            opens_boxes: false,
            adds_diamonds: logic == Logic::Pll,
            keeps_boxes: false,
            keeps_diamonds: logic == Logic::Pll,
            is_infallible: false,
            has_one_level: !matches!(logic, Logic::CkBox | Logic::Ck),
            is_classical: false,
        }
    }

    /// Whether the diamond rule keeps every hypothesis.
    pub(super) fn is_lax(self) -> bool {
        matches!(self.logic, Logic::Bll | Logic::Pll)
    }

    /// Whether it has rules for this symbol. Any other is read as an atom.
    pub(super) fn opens(self, shape: Shape) -> bool {
        match shape {
            Shape::Box(_) => matches!(self.logic, Logic::CkBox | Logic::Ck),
            Shape::Dia(_) => !matches!(self.logic, Logic::Lj | Logic::CkBox),
            Shape::Prefix(..) | Shape::Infix(..) | Shape::Constant(_) | first_order!() => false,
            Shape::Top | Shape::Bot | Shape::And(..) | Shape::Or(..) | Shape::Imp(..) => true,
            Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) => false,
        }
    }
}
