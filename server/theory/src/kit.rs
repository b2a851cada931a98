//! Which rule of a calculus can do the work of which rule of LJ and CK.
//!
//! Extraction and search ask for a [`Role`] or a [`Law`]. A [`Kit`] answers with a rule of the user's calculus,
//! primitive or derived, or with steps that search has found. So their proofs are in that calculus's own rules.

use crate::base::{Ending, Offer, Variant};
use crate::roles::{Law, ROLES, Role};
use harrop_kernel::{Formula, Origin, Rule};
use std::sync::Arc;

/// The rules at hand in a calculus.
#[derive(Clone, Default)]
pub struct Kit {
    /// The calculus itself.
    pub primitives: Vec<Arc<Rule>>,
    roles: [Vec<Variant>; ROLES],
    laws: [Option<Arc<Rule>>; 6],
}

impl Kit {
    /// Takes up an offer. Earlier offers are preferred.
    pub fn add(&mut self, offer: &Offer) {
        match offer {
            Offer::Role(role, variant) => self.roles[*role as usize].push(variant.clone()),
            Offer::Law(law, rule) => drop(self.laws[*law as usize].get_or_insert_with(|| rule.clone())),
        }
    }

    /// A variant of the role that can end in `right`, or in `Δ` if `is_slot`.
    pub(crate) fn variant(&self, role: Role, right: Option<Formula>, is_slot: bool) -> Option<&Variant> {
        self.roles[role as usize].iter().find(|variant| match variant.ending {
            Ending::Fixed | Ending::Slot(_) => true,
            Ending::Letter(_) => right.is_some() && !is_slot,
            Ending::Nothing => right.is_none(),
        })
    }

    /// A rule that fills the role for a goal with this right side.
    pub fn rule(&self, role: Role, right: Option<Formula>) -> Option<&Arc<Rule>> {
        self.variant(role, right, false).map(|variant| &variant.rule)
    }

    /// Whether the role is filled, for every right side.
    pub fn has(&self, role: Role) -> bool {
        [None, Some(Formula::TOP)].into_iter().all(|right| self.variant(role, right, false).is_some())
    }

    pub fn has_all(&self, roles: &[Role]) -> bool {
        roles.iter().all(|&role| self.has(role))
    }

    /// Whether weakening and contraction are both there.
    pub fn is_structural(&self) -> bool {
        self.has(Role::Lw) && self.has(Role::Lc)
    }

    pub fn silent(&self) -> crate::matching::Silent {
        crate::matching::Silent { weakening: self.has(Role::Lw), contraction: self.has(Role::Lc) }
    }

    pub fn law(&self, law: Law) -> Option<&Arc<Rule>> {
        self.laws[law as usize].as_ref()
    }

    pub fn has_law(&self, law: Law) -> bool {
        self.law(law).is_some()
    }

    pub fn role_of(&self, rule: &Arc<Rule>) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.roles[role as usize].iter().any(|known| Arc::ptr_eq(&known.rule, rule)))
    }

    /// The derived rules and theorems in it.
    pub fn derived(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let rules = self.roles.iter().flatten().map(|variant| &variant.rule).chain(self.laws.iter().flatten());
        rules.filter(|rule| rule.origin() == Origin::Derived)
    }

    /// Whether both are made of the very same rules.
    pub fn same(&self, other: &Kit) -> bool {
        let rules = |kit: &Kit| kit.primitives.iter().chain(kit.derived()).map(Arc::as_ptr).collect::<Vec<_>>();
        rules(self) == rules(other)
    }
}
