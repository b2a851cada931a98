//! A calculus: its rules, and which of them can do the work of which rule of LJ and CK.
//!
//! Extraction and search ask for a [`Standard`] rule or a modal principle. A [`Calculus`] answers with one of the user's
//! rules, primitive or derived, or with a derivation that search has found. So their proofs are in the user's own rules.

use super::base::{Recognised, Renaming, SideContext};
use super::principles::{PRINCIPLES, Principle};
use super::rule_lemma::{PrefixPrinciple, RuleLemma};
use super::silence::{Silence, Silent};
use super::standard::{STANDARDS, Standard};
use crate::portable::Packed;
use harrop_kernel::{Formula, Origin, Proofs, Rule, Store, is_at_most_one};
use std::sync::Arc;

/// What the `Δ` of a standard rule has to stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SideFormulas {
    Nothing,
    Formula,
    /// Either of these.
    Slot,
    Multiset,
}

impl SideFormulas {
    pub fn of(store: &Store, members: &[Formula]) -> SideFormulas {
        match *members {
            [] => SideFormulas::Nothing,
            [sole] if !store.has_context(sole) => SideFormulas::Formula,
            _ if is_at_most_one(store, members) => SideFormulas::Slot,
            _ => SideFormulas::Multiset,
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
    standards: [Vec<Renaming>; STANDARDS],
    principles: [Vec<Arc<Rule>>; PRINCIPLES],
    /// The derived rules that no declaration states, with the steps that stand in for each use of them.
    derivations: Vec<(Arc<Rule>, Arc<Packed>)>,
    /// Those that the test of each primitive rule has found.
    pub(crate) lemmas: Vec<(Arc<Rule>, Arc<[RuleLemma]>)>,
    pub(crate) prefix_principles: Vec<PrefixPrinciple>,
    /// For a Hilbert system: its axioms, with LJ's rules for `→` in place of modus ponens.
    pub(crate) as_sequents: Option<Arc<Calculus>>,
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

    /// Whether one of its rules has an `atomic` letter.
    #[doc(hidden)]
    pub fn has_side_conditions(&self) -> bool {
        self.primitives.iter().any(|rule| rule.atomic().next().is_some())
    }

    /// Whether one of its rules has a term, a quantifier or a symbol.
    #[doc(hidden)]
    pub fn is_first_order(&self) -> bool {
        self.primitives.iter().any(|rule| rule.is_first_order())
    }

    /// Without those rules.
    pub(crate) fn propositional_part(&self) -> Calculus {
        let mut calculus = self.clone();
        calculus.primitives.retain(|rule| !rule.is_first_order());
        calculus
    }

    pub fn has_wide_rules(&self) -> bool {
        self.is_wide && self.primitives.iter().any(|rule| rule.is_wide())
    }

    /// Only the rules that a single-conclusion calculus could have too.
    pub fn without_wide_rules(&self) -> Calculus {
        let mut calculus = self.clone();
        calculus.primitives.retain(|rule| !rule.is_wide());
        calculus.standards.iter_mut().for_each(|renamings| renamings.retain(|renaming| !renaming.rule.is_wide()));
        calculus
    }

    /// Notes what one of its rules is. Earlier rules are preferred.
    pub fn adopt(&mut self, recognised: &Recognised) {
        match recognised {
            Recognised::Standard(standard, renaming) => self.standards[*standard as usize].push(renaming.clone()),
            Recognised::Principle(principle, rule) => self.principles[*principle as usize].push(rule.clone()),
        }
    }

    /// The same for a rule that only this proof derives.
    pub(crate) fn adopt_with_derivation(&mut self, recognised: &Recognised, derivation: Packed) {
        self.adopt(recognised);
        self.derive(recognised.rule(), derivation);
    }

    /// From now on these steps stand in for each use of the rule.
    pub(crate) fn derive(&mut self, rule: &Arc<Rule>, derivation: Packed) {
        self.derivations.push((rule.clone(), Arc::new(derivation)));
    }

    pub(crate) fn derivation(&self, rule: &Arc<Rule>) -> Option<&Packed> {
        self.derivations.iter().find(|(known, _)| Arc::ptr_eq(known, rule)).map(|(_, derivation)| &**derivation)
    }

    pub(crate) fn renaming(&self, standard: Standard, side_formulas: SideFormulas) -> Option<&Renaming> {
        self.standards[standard as usize].iter().find(|renaming| match renaming.side_context {
            SideContext::Fixed | SideContext::Context(_) => true,
            SideContext::Slot(_) => {
                side_formulas != SideFormulas::Multiset || self.is_wide && renaming.rule.origin() == Origin::Primitive
            }
            SideContext::Letter(_) => side_formulas == SideFormulas::Formula,
            SideContext::Nothing => side_formulas == SideFormulas::Nothing,
        })
    }

    /// A rule that does the work of a standard one, for a goal with this right side.
    pub fn rule(&self, standard: Standard, right: Option<Formula>) -> Option<&Arc<Rule>> {
        self.renaming(standard, right.map_or(SideFormulas::Nothing, |_| SideFormulas::Formula))
            .map(|renaming| &renaming.rule)
    }

    /// One whose `Δ` can stand for these members.
    pub fn rule_beside(&self, standard: Standard, store: &Store, side_formulas: &[Formula]) -> Option<&Arc<Rule>> {
        self.renaming(standard, SideFormulas::of(store, side_formulas)).map(|renaming| &renaming.rule)
    }

    /// Whether it has the standard rule, for every right side that the proof of a formula can have in it.
    pub fn has(&self, standard: Standard) -> bool {
        self.rule(standard, Some(Formula::TOP)).is_some()
            && (self.rule(standard, None).is_some() || !self.has_empty_goals())
    }

    /// The same, by declared rules alone.
    pub(crate) fn declares(&self, standard: Standard) -> bool {
        self.has(standard)
            && self.standards[standard as usize].iter().all(|renaming| self.derivation(&renaming.rule).is_none())
    }

    /// Whether a rule has a premise with nothing on its right.
    pub(crate) fn has_empty_goals(&self) -> bool {
        self.primitives.iter().flat_map(|rule| rule.premises()).any(|row| row.right.is_empty())
    }

    /// The rules of LJ that it lacks. `⊤` is an atom without `RTop`, and `Rw` matters only beside an empty right side.
    #[doc(hidden)]
    pub fn lacking(&self) -> impl Iterator<Item = Standard> {
        let matters =
            |standard: Standard| standard != Standard::RTop && (standard != Standard::Rw || self.has_empty_goals());
        Standard::ALL
            .into_iter()
            .filter(move |&standard| standard.is_in_lj() && !self.has(standard) && matters(standard))
    }

    pub(crate) fn has_lj(&self) -> bool {
        self.lacking().next().is_none()
    }

    pub fn has_all(&self, standards: &[Standard]) -> bool {
        standards.iter().all(|&standard| self.has(standard))
    }

    /// Whether weakening and contraction are both there on the left.
    pub fn is_structural(&self) -> bool {
        self.has(Standard::Lw) && self.has(Standard::Lc)
    }

    pub fn silent(&self) -> Silence {
        let silent =
            |weakening, contraction| Silent { weakening: self.has(weakening), contraction: self.has(contraction) };
        let right = if self.is_wide { silent(Standard::WideRw, Standard::WideRc) } else { Silent::default() };
        Silence { left: silent(Standard::Lw, Standard::Lc), right }
    }

    /// The rules that give the principle in one step, such as `T_a` and `LBox`.
    pub(crate) fn rules_for(&self, principle: Principle) -> &[Arc<Rule>] {
        &self.principles[principle as usize]
    }

    /// With the rules of LJ and the silent ones. Any other rule or principle stays only if some rule for it passes the test.
    pub(crate) fn restricted(&self, passes: impl Fn(&Arc<Rule>) -> bool) -> Calculus {
        let mut calculus = self.clone();
        calculus.primitives.retain(|rule| {
            passes(rule) || self.standard_of(rule).is_some_and(|standard| standard.is_in_lj() || standard.is_silent())
        });
        for standard in [Standard::KBox, Standard::KDia, Standard::LDia] {
            calculus.standards[standard as usize].retain(|renaming| passes(&renaming.rule));
        }
        calculus.principles.iter_mut().filter(|rules| !rules.iter().any(&passes)).for_each(Vec::clear);
        calculus
    }

    pub fn has_principle(&self, principle: Principle) -> bool {
        !self.rules_for(principle).is_empty()
    }

    pub fn standard_of(&self, rule: &Arc<Rule>) -> Option<Standard> {
        Standard::ALL
            .into_iter()
            .find(|&standard| self.standards[standard as usize].iter().any(|known| Arc::ptr_eq(&known.rule, rule)))
    }

    /// The rules that may fail on some frame: all but those of CK.
    #[doc(hidden)]
    pub fn frame_rules(&self) -> impl Iterator<Item = &Arc<Rule>> {
        self.primitives.iter().filter(|rule| self.standard_of(rule).is_none_or(|standard| standard == Standard::LDia))
    }

    /// The derived rules and theorems in it.
    pub fn derived(&self) -> impl Iterator<Item = &Arc<Rule>> {
        let rules =
            self.standards.iter().flatten().map(|renaming| &renaming.rule).chain(self.principles.iter().flatten());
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
