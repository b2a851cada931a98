//! The rules that a search tries, in their order, and what their shapes say about taking a step back.

use super::guesses::{self, Values};
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::{Calculus, Standard};
use harrop_kernel::{Formula, Rule, Sequent, Side, Store, Structural};
use std::sync::Arc;

/// How many values the open letters of one rule get in a focused search.
const MAX_GUESSES: usize = 64;

/// The work of one match, and what each further symbol adds in a rule that has more than that many.
pub(super) const MATCH_COST: usize = 20;
const SYMBOL_COST: usize = 10;

pub(super) struct Move {
    pub rule: Arc<Rule>,
    pub open_letters: Vec<Formula>,
    pub guesses: Vec<Values>,
    /// For each premise, whether it is no harder than the goal. Such a premise costs no depth, and if it fails after the
    /// others are proved, nothing else is tried.
    pub is_inverse: Vec<bool>,
    /// The work that one match is charged, besides the goal's width.
    pub cost: usize,
}

impl Move {
    fn new(
        store: &Store,
        rule: &Arc<Rule>,
        open_letters: Vec<Formula>,
        guesses: Vec<Values>,
        is_inverse: Vec<bool>,
    ) -> Move {
        let symbols = walk::subformulas(store, rule.rows().flat_map(Sequent::formulas)).len();
        let cost = MATCH_COST + SYMBOL_COST * symbols.saturating_sub(MATCH_COST);
        Move { rule: rule.clone(), open_letters, guesses, is_inverse, cost }
    }

    /// Whether it leaves nothing to choose.
    pub fn is_free(&self) -> bool {
        self.is_inverse.iter().all(|&is_inverse| is_inverse)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Guesses<'a> {
    pub values: &'a [Formula],
    pub cuts: bool,
}

/// The primitive rules, and those that search has derived.
pub(super) fn as_typed(builder: &Builder, values: &[Formula]) -> Vec<Move> {
    let calculus = builder.calculus();
    let is_silent = |rule: &Rule| {
        rule.structural() == Some(Structural::Weakening)
            && rule.structural_side().is_some_and(|side| calculus.silent()[side].weakening)
    };
    let rules = calculus.primitives.iter().chain(calculus.derived().filter(|rule| calculus.derivation(rule).is_some()));
    let plain = |rule: &Arc<Rule>| {
        let open_letters = walk::open_letters(&builder.proofs.store, rule);
        let guesses = guesses::all(&open_letters, values);
        Move::new(&builder.proofs.store, rule, open_letters, guesses, vec![false; rule.premises().len()])
    };
    let mut moves: Vec<Move> = rules.filter(|rule| !is_silent(rule)).map(plain).collect();
    moves.sort_by_key(|next| (next.open_letters.len(), next.rule.structural().is_some(), next.is_inverse.len()));
    moves
}

/// The primitive rules and, unless some are wide, the derived ones of LJ. Without `guesses`, only those that have no open letter.
pub(super) fn focused(builder: &mut Builder, guesses: Option<Guesses>) -> Vec<Move> {
    let calculus = builder.calculus();
    let store = &mut builder.proofs.store;
    let derived = calculus.derived().filter(|rule| {
        calculus.standard_of(rule).is_some_and(|standard| standard.is_in_lj() || standard == Standard::LAnd)
    });
    let derived = derived.filter(|_| !calculus.has_wide_rules());
    let rules: Vec<_> =
        derived.chain(&calculus.primitives).filter(|rule| is_of_use(store, calculus, rule, guesses)).collect();
    let mut moves = Vec::new();
    for rule in rules {
        let open_letters = walk::open_letters(store, rule);
        let Some(values) = guesses.map(|guesses| guesses.values).or(open_letters.is_empty().then_some(&[])) else {
            continue;
        };
        let guesses = guesses::fitting(store, rule, &open_letters, values, MAX_GUESSES);
        let is_inverse = inverse_premises(store, calculus, rule, !open_letters.is_empty());
        moves.push(Move::new(store, rule, open_letters, guesses, is_inverse));
    }
    moves.sort_by_key(|next| (!next.is_free(), next.open_letters.len(), next.is_inverse.len()));
    moves
}

fn is_of_use(store: &Store, calculus: &Calculus, rule: &Arc<Rule>, guesses: Option<Guesses>) -> bool {
    let ends_in_nothing = |rule: &Arc<Rule>| rule.conclusion().right.is_empty();
    let is_wide_cut = || {
        rule.is_wide()
            && rule.conclusion().formulas().all(|member| store.has_context(member))
            && !walk::open_letters(store, rule).is_empty()
    };
    match calculus.standard_of(rule).or_else(|| is_wide_cut().then_some(Standard::Cut)) {
        Some(Standard::Lw) => !calculus.has(Standard::Lw),
        Some(Standard::Lc | Standard::WideRw | Standard::WideRc) => false,
        Some(Standard::Cut) => guesses.is_some_and(|guesses| guesses.cuts),
        Some(Standard::Rw) => !calculus.has_lj() || calculus.primitives.iter().any(ends_in_nothing),
        _ => true,
    }
}

/// Going by the rule's shape. A wrong guess can lose a proof, and never gives a wrong one.
pub(in crate::search) fn inverse_premises(
    store: &Store,
    calculus: &Calculus,
    rule: &Arc<Rule>,
    has_open_letters: bool,
) -> Vec<bool> {
    let conclusion = rule.conclusion();
    let silent = calculus.silent();
    if matches!(calculus.standard_of(rule), Some(Standard::RImp | Standard::RAnd)) && !calculus.has_wide_rules() {
        return vec![true; rule.premises().len()];
    }
    let keeps = |row: &Sequent, side: Side| {
        let mut contexts = conclusion[side].iter().filter(|&&member| store.has_context(member));
        let is_kept = |&member: &Formula| store.variable(member) == Some(member) && row[side].contains(&member);
        if silent[side].is_both() { contexts.any(is_kept) } else { contexts.all(is_kept) }
    };
    let has_context_on_right = rule.is_wide() && conclusion.right.iter().any(|&member| store.has_context(member));
    let keeps_goal = |row: &Sequent| {
        let keeps_right = if has_context_on_right { keeps(row, Side::Right) } else { row.right == conclusion.right };
        keeps_right && keeps(row, Side::Left)
    };
    let keeping: Vec<bool> = rule.premises().iter().map(keeps_goal).collect();
    // Steps that cost no depth have to come to an end.
    let is_sure = match has_open_letters {
        true => calculus.is_structural() && keeping.contains(&false),
        false => largest(store, rule.premises()) <= largest(store, [conclusion]),
    };
    let above = walk::atoms(store, rule.premises().iter().flat_map(Sequent::formulas));
    let keeps_all = calculus.is_structural() && (!rule.is_wide() || silent.right.is_both());
    let loses_nothing = keeps_all || above.len() == walk::letters(store, rule).len();
    keeping.into_iter().map(|keeps| keeps && is_sure && loses_nothing).collect()
}

/// The size of the largest formula.
fn largest<'a>(store: &Store, rows: impl IntoIterator<Item = &'a Sequent>) -> Option<u32> {
    rows.into_iter().flat_map(Sequent::formulas).map(|formula| store.size(formula)).max()
}
