//! The rules that are tried, in their order.

use crate::build::{Builder, Quantifiers};
use crate::formulas::members::placed;
use crate::formulas::{terms, walk};
use crate::rules::Standard;
use crate::search::backward::inverse_premises;
use harrop_kernel::{Formula, Rule, Sequent, Side};
use std::sync::Arc;

/// A larger rule is not tried.
const MAX_SIZE: u32 = 200;

pub(super) struct Move {
    pub rule: Arc<Rule>,
    /// The members of its conclusion that are no contexts.
    pub patterns: Vec<(Side, Formula)>,
    pub open_letters: Vec<Formula>,
    /// Whether it loses nothing, and so is never taken back.
    pub is_free: bool,
}

/// Those without premises come first, and then the free ones.
pub(super) fn all(builder: &Builder) -> Vec<Move> {
    let (store, calculus) = (&builder.proofs.store, builder.calculus());
    let mut moves = Vec::new();
    for rule in &calculus.primitives {
        let (open_letters, asked) = (walk::open_letters(store, rule), walk::asked_letters(store, rule));
        let is_silent =
            calculus.standard_of(rule).is_some_and(|it| it.is_silent() && calculus.has(it) && it != Standard::Rw);
        let is_guess = |letter: &Formula| !terms::is_variable(store, *letter) || !open_letters.contains(letter);
        let largest = |rows: &[Sequent]| rows.iter().flat_map(Sequent::formulas).map(|it| store.size(it)).max();
        let size = largest(std::slice::from_ref(rule.conclusion()));
        if is_silent || asked.iter().any(is_guess) || size.max(largest(rule.premises())) > Some(MAX_SIZE) {
            continue;
        }
        let is_strong = rule.fresh().next().is_some() && Quantifiers::is_usual(store, rule);
        let is_inverse =
            is_strong && !calculus.has_wide_rules() || !inverse_premises(store, calculus, rule, false).contains(&false);
        let is_free = is_inverse && asked.is_empty() && largest(rule.premises()) < size;
        let patterns = placed(rule.conclusion()).filter(|(_, member)| !store.has_context(*member)).collect();
        moves.push(Move { rule: rule.clone(), patterns, open_letters, is_free });
    }
    moves.sort_by_key(|next| (!next.rule.premises().is_empty(), !next.is_free, next.rule.premises().len()));
    moves
}
