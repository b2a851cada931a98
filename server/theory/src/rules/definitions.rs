//! The axioms that define a function by cases on `0` and `S`, as those for `+` and `·` do.

use super::calculus::Calculus;
use crate::formulas::members::{distinct, is_subset};
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Rule, Sequent, Sort, Store};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What an argument of the left side asks for, with the variable that it binds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Any(Formula),
    Zero,
    Successor(Formula),
}

/// An axiom `f(…) = t`, which rewrites from left to right.
#[derive(Clone)]
pub(crate) struct Definition {
    pub rule: Arc<Rule>,
    pub function: Formula,
    pub cases: Vec<Case>,
    pub sides: (Formula, Formula),
}

impl Definition {
    pub fn all(store: &Store, calculus: &Calculus) -> Vec<Definition> {
        calculus.primitives.iter().filter_map(|rule| Definition::of(store, rule)).collect()
    }

    fn of(store: &Store, rule: &Arc<Rule>) -> Option<Definition> {
        let is_outright = rule.premises().is_empty() && walk::proper(store, &rule.conclusion().left).is_empty();
        let (left, right) = terms::sides(store, rule.conclusion().sole().filter(|_| is_outright)?)?;
        let function = Some(store.head(left)).filter(|&it| !store.is_letter(it) && !is_constructor(store, it))?;
        let cases: Vec<Case> = store.arguments(left).iter().map(|&term| case(store, term)).collect::<Option<_>>()?;
        let bound = |case: &Case| if let Case::Any(it) | Case::Successor(it) = *case { Some(it) } else { None };
        let variables: Members = cases.iter().filter_map(bound).collect();
        let is_function = distinct(&variables) == variables && is_subset(&walk::atoms(store, [right]), &variables);
        // `s + t = t + s` says something of `+`, and would rewrite for ever.
        let gets_smaller = cases.iter().any(|case| !matches!(case, Case::Any(_))) || !has_sign(store, right, function);
        (is_function && gets_smaller).then(|| Definition { rule: rule.clone(), function, cases, sides: (left, right) })
    }

    /// Whether it has this case for one argument, takes any others, and calls only `known` functions, or itself at the predecessor.
    fn recurses(&self, store: &Store, place: Option<usize>, known: &FxHashSet<Formula>) -> bool {
        let predecessor = place.and_then(|at| if let Case::Successor(it) = self.cases[at] { Some(it) } else { None });
        let is_smaller = |call| predecessor.is_some() && place.map(|at| store.arguments(call)[at]) == predecessor;
        let is_fine = |term| match store.head(term) {
            head if head == self.function => is_smaller(term),
            head => store.is_letter(head) || is_constructor(store, head) || known.contains(&head),
        };
        self.cases.iter().enumerate().all(|(at, case)| matches!(case, Case::Any(_)) != (Some(at) == place))
            && terms_in(store, [self.sides.1]).all(is_fine)
    }
}

fn case(store: &Store, term: Formula) -> Option<Case> {
    match terms::predecessor(store, term) {
        Some(inner) => terms::is_variable(store, inner).then_some(Case::Successor(inner)),
        None if Builtin::heading(store, term) == Some(Builtin::Zero) => Some(Case::Zero),
        None => terms::is_variable(store, term).then_some(Case::Any(term)),
    }
}

fn is_constructor(store: &Store, sign: Formula) -> bool {
    matches!(Builtin::heading(store, sign), Some(Builtin::Zero | Builtin::Successor))
}

fn has_sign(store: &Store, term: Formula, sign: Formula) -> bool {
    walk::subformulas(store, [term]).contains(&sign)
}

fn terms_in(store: &Store, roots: impl IntoIterator<Item = Formula>) -> impl Iterator<Item = Formula> {
    walk::subformulas(store, roots).into_iter().filter(|&part| store.sort(part) == Sort::TERM)
}

/// Whether every closed term of the calculus's rules has a numeral: each function symbol is defined by primitive recursion.
pub(crate) fn computes(store: &Store, calculus: &Calculus) -> bool {
    let definitions = Definition::all(store, calculus);
    let is_total = |function, known: &FxHashSet<Formula>| {
        let own = || definitions.iter().filter(move |definition| definition.function == function);
        let has_case = |at: usize, is_zero| {
            own().any(|it| (it.cases[at] == Case::Zero) == is_zero && it.recurses(store, Some(at), known))
        };
        let arity = store.sign(function).map_or(0, |sign| usize::from(sign.arity));
        own().any(|it| it.recurses(store, None, known))
            || (0..arity).any(|at| has_case(at, true) && has_case(at, false))
    };
    let rows = calculus.primitives.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
    let is_function = |&head: &Formula| store.sign(head).is_some_and(|it| it.is_symbol) && !is_constructor(store, head);
    let mut open = distinct(&Members::from_iter(terms_in(store, rows).map(|it| store.head(it)).filter(is_function)));
    let mut known = FxHashSet::default();
    while let Some(at) = open.iter().position(|&function| is_total(function, &known)) {
        known.insert(open.remove(at));
    }
    open.is_empty()
}
