//! Which rule of a calculus can do the work of which rule of LJ and CK.
//!
//! Extraction and search ask for a [`Role`] or a [`Law`]. A [`Calculus`] answers with a rule of the user's calculus,
//! primitive or derived, or with steps that search has found. So their proofs are in that calculus's own rules.

use super::base::{Ending, Offer, Variant};
use super::rule_lemma::{PrefixLaw, RuleLemma};
use super::silence::{Silence, Silent};
use super::standard::{Law, ROLES, Role};
use crate::portable::Packed;
use harrop_kernel::{Formula, Origin, Proofs, Rule, Store, is_at_most_one};
use std::sync::Arc;

/// What the `Δ` of a role has to stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kept {
    Nothing,
    Formula,
    /// Either of these.
    Slot,
    Multiset,
}

impl Kept {
    pub fn of(store: &Store, members: &[Formula]) -> Kept {
        match *members {
            [] => Kept::Nothing,
            [sole] if !store.is_opaque(sole) => Kept::Formula,
            _ if is_at_most_one(store, members) => Kept::Slot,
            _ => Kept::Multiset,
        }
    }
}

/// The rules at hand in a calculus.
#[derive(Clone, Default)]
pub struct Calculus {
    /// The calculus itself.
    pub primitives: Vec<Arc<Rule>>,
    /// Whether its right sides are multisets.
    pub is_wide: bool,
    roles: [Vec<Variant>; ROLES],
    laws: [Vec<Arc<Rule>>; 6],
    /// The derived rules that no declaration states, with the steps that stand in for each use of them.
    derivations: Vec<(Arc<Rule>, Arc<Packed>)>,
    /// Those that the test of each primitive rule has found.
    pub(crate) lemmas: Vec<(Arc<Rule>, Arc<[RuleLemma]>)>,
    pub(crate) prefix_laws: Vec<PrefixLaw>,
}

impl Calculus {
    /// An empty arena for its proofs. `store` holds its rules.
    pub fn arena(&self, store: &Store) -> Proofs {
        let mut proofs = Proofs::new(store.clone());
        if self.is_wide {
            proofs.widen();
        }
        proofs
    }

    pub fn has_wide_rules(&self) -> bool {
        self.is_wide && self.primitives.iter().any(|rule| rule.is_wide())
    }

    /// Only the rules that a single-conclusion calculus could have too.
    pub fn without_wide_rules(&self) -> Calculus {
        let mut calculus = self.clone();
        calculus.primitives.retain(|rule| !rule.is_wide());
        calculus.roles.iter_mut().for_each(|variants| variants.retain(|variant| !variant.rule.is_wide()));
        calculus
    }

    /// Takes up an offer. Earlier offers are preferred.
    pub fn add(&mut self, offer: &Offer) {
        match offer {
            Offer::Role(role, variant) => self.roles[*role as usize].push(variant.clone()),
            Offer::Law(law, rule) => self.laws[*law as usize].push(rule.clone()),
        }
    }

    /// Takes up the offer of a rule that only this proof derives.
    pub(crate) fn add_with_derivation(&mut self, offer: &Offer, derivation: Packed) {
        self.add(offer);
        self.derivations.push((offer.rule().clone(), Arc::new(derivation)));
    }

    pub(crate) fn derivation(&self, rule: &Arc<Rule>) -> Option<&Packed> {
        self.derivations.iter().find(|(known, _)| Arc::ptr_eq(known, rule)).map(|(_, derivation)| &**derivation)
    }

    pub(crate) fn variant(&self, role: Role, kept: Kept) -> Option<&Variant> {
        self.roles[role as usize].iter().find(|variant| match variant.ending {
            Ending::Fixed | Ending::Context(_) => true,
            Ending::Slot(_) => kept != Kept::Multiset || self.is_wide && variant.rule.origin() == Origin::Primitive,
            Ending::Letter(_) => kept == Kept::Formula,
            Ending::Nothing => kept == Kept::Nothing,
        })
    }

    /// A rule that fills the role for a goal with this right side.
    pub fn rule(&self, role: Role, right: Option<Formula>) -> Option<&Arc<Rule>> {
        self.variant(role, right.map_or(Kept::Nothing, |_| Kept::Formula)).map(|variant| &variant.rule)
    }

    /// One whose `Δ` can stand for these members.
    pub fn rule_beside(&self, role: Role, store: &Store, kept: &[Formula]) -> Option<&Arc<Rule>> {
        self.variant(role, Kept::of(store, kept)).map(|variant| &variant.rule)
    }

    /// Whether the role is filled, for every right side that the proof of a formula can have in it.
    pub fn has(&self, role: Role) -> bool {
        self.rule(role, Some(Formula::TOP)).is_some() && (self.rule(role, None).is_some() || !self.has_empty_goals())
    }

    /// The same, by declared rules alone.
    pub(crate) fn declares(&self, role: Role) -> bool {
        self.has(role) && self.roles[role as usize].iter().all(|variant| self.derivation(&variant.rule).is_none())
    }

    /// Whether a rule has a premise with nothing on its right.
    pub(crate) fn has_empty_goals(&self) -> bool {
        self.primitives.iter().flat_map(|rule| rule.premises()).any(|row| row.right.is_empty())
    }

    /// The rules of LJ that it lacks. `⊤` is an atom without `RTop`, and `Rw` matters only beside an empty right side.
    #[doc(hidden)]
    pub fn lacking(&self) -> impl Iterator<Item = Role> {
        let matters = |role: Role| role != Role::RTop && (role != Role::Rw || self.has_empty_goals());
        Role::ALL.into_iter().filter(move |&role| role.is_in_lj() && !self.has(role) && matters(role))
    }

    pub(crate) fn has_lj(&self) -> bool {
        self.lacking().next().is_none()
    }

    pub fn has_all(&self, roles: &[Role]) -> bool {
        roles.iter().all(|&role| self.has(role))
    }

    /// Whether weakening and contraction are both there on the left.
    pub fn is_structural(&self) -> bool {
        self.has(Role::Lw) && self.has(Role::Lc)
    }

    pub fn silent(&self) -> Silence {
        let silent =
            |weakening, contraction| Silent { weakening: self.has(weakening), contraction: self.has(contraction) };
        let right = if self.is_wide { silent(Role::WideRw, Role::WideRc) } else { Silent::default() };
        Silence { left: silent(Role::Lw, Role::Lc), right }
    }

    pub fn law(&self, law: Law) -> Option<&Arc<Rule>> {
        self.rules_for(law).first()
    }

    /// All that give the law in one step, such as `T_a` and `LBox`.
    pub(crate) fn rules_for(&self, law: Law) -> &[Arc<Rule>] {
        &self.laws[law as usize]
    }

    /// With the rules of LJ and the silent ones, and only those other rules, roles and laws for which some rule passes the test.
    pub(crate) fn restricted(&self, passes: impl Fn(&Arc<Rule>) -> bool) -> Calculus {
        let mut calculus = self.clone();
        calculus
            .primitives
            .retain(|rule| passes(rule) || self.role_of(rule).is_some_and(|role| role.is_in_lj() || role.is_silent()));
        for role in [Role::KBox, Role::KDia, Role::LDia] {
            calculus.roles[role as usize].retain(|variant| passes(&variant.rule));
        }
        calculus.laws.iter_mut().filter(|rules| !rules.iter().any(&passes)).for_each(Vec::clear);
        calculus
    }

    pub fn has_law(&self, law: Law) -> bool {
        self.law(law).is_some()
    }

    pub fn role_of(&self, rule: &Arc<Rule>) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.roles[role as usize].iter().any(|known| Arc::ptr_eq(&known.rule, rule)))
    }

    /// The rules that may fail on some frame: all but those of CK.
    #[doc(hidden)]
    pub fn frame_rules(&self) -> impl Iterator<Item = &Arc<Rule>> {
        self.primitives.iter().filter(|rule| self.role_of(rule).is_none_or(|role| role == Role::LDia))
    }

    /// The derived rules and theorems in it.
    pub fn derived(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let rules = self.roles.iter().flatten().map(|variant| &variant.rule).chain(self.laws.iter().flatten());
        rules.filter(|rule| rule.origin() == Origin::Derived)
    }

    /// Whether both are made of the very same rules.
    pub fn same(&self, other: &Calculus) -> bool {
        let rules = |calculus: &Calculus| {
            calculus.primitives.iter().chain(calculus.derived()).map(Arc::as_ptr).collect::<Vec<_>>()
        };
        rules(self) == rules(other)
    }
}
