//! What a rule may ask of its instances, besides their form.

use crate::{Formula, Store, Substitution};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum SideCondition {
    /// The letter takes only atoms.
    Atomic(Formula),
}

impl SideCondition {
    /// What it asks of the formulas that a substitution puts in.
    pub fn under(self, substitution: &Substitution) -> SideCondition {
        let SideCondition::Atomic(letter) = self;
        SideCondition::Atomic(substitution.letter(letter))
    }

    pub fn holds(self, store: &Store) -> bool {
        let SideCondition::Atomic(formula) = self;
        store.is_atomic(formula)
    }

    /// The formula that it speaks of.
    pub fn subject(self) -> Formula {
        let SideCondition::Atomic(formula) = self;
        formula
    }
}
