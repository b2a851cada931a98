//! The four quantifier rules of a calculus, known by their shapes.

use super::builder::{Builder, Built};
use crate::formulas::members::{difference, distinct};
use crate::formulas::terms;
use crate::rules::Calculus;
use harrop_kernel::{Error, Formula, Members, Proof, Quantifier, Rule, Shape, Side, Store, Substitution};
use std::sync::Arc;

/// Those for `∀` and then for `∃`, each on the left and on the right.
pub(crate) struct Quantifiers([[QuantifierRule; 2]; 2]);

/// It takes `A(t)` to the quantified formula, which its premise may have too, and leaves the rest as it is.
struct QuantifierRule {
    rule: Arc<Rule>,
    predicate: Formula,
    term: Formula,
    context: Formula,
    /// The context or the letter for the rest of the right side.
    beside: Option<Formula>,
}

impl QuantifierRule {
    fn of(store: &Store, rule: &Arc<Rule>, kind: Quantifier, side: Side) -> Option<QuantifierRule> {
        let ([premise], conclusion) = (rule.premises(), rule.conclusion()) else { return None };
        let has_kind =
            |&member: &Formula| Some((member, terms::quantified(store, member).filter(|it| it.0 == kind)?.1));
        let (principal, body) = conclusion[side].iter().find_map(has_kind)?;
        let mut rest = conclusion.clone();
        rest[side] = difference(&conclusion[side], &[principal]);
        let [instance] = difference(&premise[side], &conclusion[side])[..] else { return None };
        let (Shape::Apply(predicate, term), [context]) = (store.shape(instance), &rest.left[..]) else { return None };
        let is_bare =
            |member: Formula| store.variable(member) == Some(member) || matches!(store.shape(member), Shape::Atom(_));
        let is_strong = (kind == Quantifier::All) == (side == Side::Right);
        let is_usual = matches!(store.shape(body), Shape::Apply(head, own) if head == predicate && store.shape(own) == Shape::Bound(0))
            && store.is_letter(predicate)
            && terms::is_variable(store, term)
            && rule.fresh().eq(is_strong.then_some(term))
            && rule.atomic().next().is_none()
            && store.has_context(*context)
            && rest.formulas().all(is_bare)
            && rest.right.len() <= 1
            && premise[side.other()] == rest[side.other()]
            && difference(&rest[side], &premise[side]).is_empty();
        let beside = rest.right.first().copied();
        (is_usual && (side == Side::Right || beside.is_some())).then(|| QuantifierRule {
            rule: rule.clone(),
            predicate,
            term,
            context: *context,
            beside,
        })
    }
}

impl Quantifiers {
    /// Where it has two forms of a rule, the one with a single conclusion.
    pub fn of(store: &Store, calculus: &Calculus) -> Option<Quantifiers> {
        let find = |kind, side| {
            let all = calculus.primitives.iter().filter_map(|rule| QuantifierRule::of(store, rule, kind, side));
            all.min_by_key(|found| found.rule.is_wide())
        };
        let both = |kind| Some([find(kind, Side::Left)?, find(kind, Side::Right)?]);
        Some(Quantifiers([both(Quantifier::All)?, both(Quantifier::Exists)?]))
    }

    /// Whether a rule is one of the four, in a calculus that need not have the others.
    pub fn is_usual(store: &Store, rule: &Arc<Rule>) -> bool {
        let kinds = [Quantifier::All, Quantifier::Exists];
        kinds
            .into_iter()
            .any(|kind| Side::BOTH.iter().any(|&side| QuantifierRule::of(store, rule, kind, side).is_some()))
    }

    /// Replaces the instance of a formula at a term, on one side of a proof with one conclusion. On the left, a proof without
    /// that instance stays as it is.
    pub fn apply(&self, builder: &mut Builder, side: Side, formula: Formula, term: Formula, proof: Proof) -> Built {
        let store = &mut builder.proofs.store;
        let (kind, body) = terms::quantified(store, formula).ok_or(Error::Conclusion)?;
        let instance = terms::instance(store, formula, term);
        if side == Side::Left && !builder.uses(proof, instance) {
            return Ok(proof);
        }
        let own = &self.0[kind as usize][side as usize];
        let right = if side == Side::Left { distinct(&builder.proofs.sequent(proof).right) } else { Members::new() };
        let (slot, letter) = own.beside.into_iter().partition::<Members, _>(|&it| builder.proofs.store.has_context(it));
        let letters = [(own.predicate, body), (own.term, term)].into_iter();
        let mut substitution = Substitution::of_letters(letters.chain(letter.into_iter().zip(right.clone())));
        slot.into_iter().for_each(|slot| substitution.set_context(slot, right.clone()));
        builder.gather(&own.rule, &mut substitution, own.context, &[proof]);
        builder.infer(&own.rule, substitution, &[proof])
    }

    /// The same for several quantifiers in a row, whose terms are given from the outermost on.
    pub fn apply_all(
        &self,
        builder: &mut Builder,
        side: Side,
        formula: Formula,
        terms: &[Formula],
        proof: Proof,
    ) -> Built {
        let mut next = formula;
        let mut step = |&term: &Formula| {
            let instance = terms::instance(&mut builder.proofs.store, next, term);
            (std::mem::replace(&mut next, instance), term)
        };
        let steps: Vec<(Formula, Formula)> = terms.iter().map(&mut step).collect();
        steps
            .into_iter()
            .rev()
            .try_fold(proof, |proof, (formula, term)| self.apply(builder, side, formula, term, proof))
    }

    /// From a proof of a formula in which nothing is assumed about some variables, a proof of it for all their values.
    pub fn generalise(&self, builder: &mut Builder, variables: &[Formula], proof: Proof) -> Built {
        variables.iter().rev().try_fold(proof, |proof, &variable| {
            let right = builder.right(proof).ok_or(Error::Conclusion)?;
            let formula = builder.proofs.store.quantify(Quantifier::All, variable, right);
            self.apply(builder, Side::Right, formula, variable, proof)
        })
    }
}
