//! The instances of formulas and sequents.

use crate::{Formula, Members, Sequent, Shape, Sign, Store, is_at_most_one};
use smallvec::SmallVec;

/// Values for a rule's letters and context variables. What has no value stands for itself.
///
/// A letter with arguments takes another sign, or a formula or term whose loose numbers are their places.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Substitution {
    /// Sorted by letter.
    letters: SmallVec<[(Formula, Formula); 4]>,
    contexts: SmallVec<[(Formula, Members); 2]>,
}

impl Substitution {
    pub fn of_letters(letters: impl IntoIterator<Item = (Formula, Formula)>) -> Substitution {
        let mut substitution = Substitution::default();
        letters.into_iter().for_each(|pair| substitution.letters.push(pair));
        substitution.letters.sort_unstable_by_key(|pair| pair.0);
        substitution.letters.dedup_by_key(|pair| pair.0);
        substitution
    }

    /// Gives `Γ` or `Δ` its members.
    pub fn set_context(&mut self, variable: Formula, members: Members) {
        match self.contexts.iter_mut().find(|known| known.0 == variable) {
            Some(known) => known.1 = members,
            None => self.contexts.push((variable, members)),
        }
    }

    #[inline]
    pub fn letter(&self, letter: Formula) -> Formula {
        self.letters.binary_search_by_key(&letter, |pair| pair.0).map_or(letter, |at| self.letters[at].1)
    }

    pub fn letters(&self) -> &[(Formula, Formula)] {
        &self.letters
    }

    #[inline]
    pub fn context(&self, variable: Formula) -> Option<&Members> {
        self.contexts.iter().find(|known| known.0 == variable).map(|known| &known.1)
    }

    pub fn contexts(&self) -> &[(Formula, Members)] {
        &self.contexts
    }

    /// A letter takes a value of its own kind, never a context. A slot takes at most one formula, unless `has_wide_slots`.
    pub(crate) fn is_well_formed(&self, store: &Store, has_wide_slots: bool) -> bool {
        self.letters.iter().all(|&(letter, value)| can_take(store, letter, value))
            && self.contexts.iter().all(|(variable, members)| {
                let shape = store.shape(*variable);
                matches!(shape, Shape::Context(_))
                    || matches!(shape, Shape::Slot(_)) && (has_wide_slots || is_at_most_one(store, members))
            })
    }

    /// The instance of a formula proper.
    pub fn formula(&self, store: &mut Store, formula: Formula) -> Formula {
        if self.letters.is_empty() { formula } else { store.replace_atoms(formula, &|atom| self.letter(atom)) }
    }

    /// The instance of a side.
    #[inline]
    pub fn members(&self, store: &mut Store, members: &[Formula]) -> Members {
        let mut result = Members::new();
        for &member in members {
            match store.variable(member).and_then(|variable| Some((variable, self.context(variable)?))) {
                Some((variable, values)) if variable == member => values.iter().for_each(|&value| result.push(value)),
                Some((_, values)) => result.extend(values.iter().map(|&value| store.prefixed(member, value))),
                None => result.push(self.formula(store, member)),
            }
        }
        result
    }

    pub fn sequent(&self, store: &mut Store, sequent: &Sequent) -> Sequent {
        Sequent { left: self.members(store, &sequent.left), right: self.members(store, &sequent.right) }
    }
}

#[inline]
fn can_take(store: &Store, letter: Formula, value: Formula) -> bool {
    let Some(own) = store.sign(letter) else { return store.is_member(value) && !store.has_context(value) };
    let is_alike = |other: Sign| (other.arity, other.is_term) == (own.arity, own.is_term);
    let has_places = store.sort(value) == own.sort() && store.loose(value) <= u32::from(own.arity);
    !own.is_symbol && !store.has_context(value) && (has_places || store.sign(value).is_some_and(is_alike))
}
