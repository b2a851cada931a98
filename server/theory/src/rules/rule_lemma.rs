//! What follows from the rows of a rule, besides those rows. Each lemma is a Horn clause for every line by that rule.

use super::form::Form;
use crate::portable::Packed;
use harrop_kernel::{Formula, Name, Rule, Sequent, Store};
use std::sync::Arc;

/// A sequent of the rule's subformulas that the calculus derives from the rule's premises.
pub(crate) struct RuleLemma {
    pub sequent: Sequent,
    pub proof: LemmaProof,
}

/// Where a lemma's proof comes from.
pub(crate) enum LemmaProof {
    /// The rule itself, with `id` for its only premise that ends in `Δ`, which has this position.
    Case(usize),
    Steps(Packed),
    /// The lemma speaks of one context, on the right too. These steps prove it with [`member`] for that context.
    EachMember(Formula, Packed),
}

/// For a spare prefix, a proof of what `T_a` or `T_b` says of a modality, with [`member`] for its letter.
#[derive(Clone)]
pub(crate) struct PrefixPrinciple {
    pub spare: Name,
    /// It is `○p ⇒ p`, and otherwise `p ⇒ ○p`.
    pub drops_prefix: bool,
    pub proof: Arc<Packed>,
}

/// The letter that stands for any member of a context.
pub(crate) fn member(store: &mut Store) -> Formula {
    store.atom("p")
}

impl RuleLemma {
    /// Those that need no search: a left rule with one case gives what that case assumes.
    pub fn of_form(store: &Store, rule: &Rule) -> Vec<RuleLemma> {
        let Some(form) =
            Form::of(store, rule).ok().filter(|form| form.cases().count() == 1 && rule.fresh().next().is_none())
        else {
            return Vec::new();
        };
        let left = &rule.conclusion().left;
        let cases = form.premises.iter().enumerate().filter(|(_, premise)| form.is_case(premise));
        let assumed = cases.flat_map(|(at, case)| case.left.iter().map(move |&formula| (at, formula)));
        let lemma =
            |(at, formula)| RuleLemma { sequent: Sequent::new(left.clone(), [formula]), proof: LemmaProof::Case(at) };
        assumed.filter(|(_, formula)| !left.contains(formula)).map(lemma).collect()
    }
}
