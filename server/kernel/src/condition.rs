//! What a rule may ask of its instances, besides their form.

use crate::{Formula, Sign, Store, Substitution};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum SideCondition {
    /// The letter takes only atoms.
    Atomic(Formula),
    /// The variable takes only a variable, and one that is in the value of no other letter or context of the rule.
    Fresh(Formula),
}

impl SideCondition {
    /// What it asks of the formulas that a substitution puts in.
    pub fn under(self, substitution: &Substitution) -> SideCondition {
        match self {
            SideCondition::Atomic(letter) => SideCondition::Atomic(substitution.letter(letter)),
            SideCondition::Fresh(variable) => SideCondition::Fresh(substitution.letter(variable)),
        }
    }

    /// Whether an instance meets it, of a rule with these subformulas.
    pub(crate) fn holds(
        self,
        store: &Store,
        parts: impl Fn() -> FxHashSet<Formula>,
        substitution: &Substitution,
    ) -> bool {
        let value = substitution.letter(self.subject());
        match self {
            SideCondition::Atomic(_) => store.is_atomic(value),
            SideCondition::Fresh(variable) => {
                let others = parts().into_iter().filter(|&part| part != variable);
                let mut leaves = others.filter(|&part| store.shape(part).parts().next().is_none());
                let has_it = |leaf| match substitution.context(leaf) {
                    Some(members) => members.iter().any(|&member| store.occurs(value, member)),
                    None => store.is_letter(leaf) && store.occurs(value, substitution.letter(leaf)),
                };
                store.sign(value).is_some_and(Sign::is_variable) && !leaves.any(has_it)
            }
        }
    }

    /// The formula that it speaks of.
    pub fn subject(self) -> Formula {
        let (SideCondition::Atomic(formula) | SideCondition::Fresh(formula)) = self;
        formula
    }
}
