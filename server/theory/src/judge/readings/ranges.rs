//! What a first-order rule says about terms, for its test and for extraction alike.
//!
//! All the quantifiers of one line range over the same terms: the rule's own, and any at which one of them is asked or offered
//! elsewhere. Its premises are opened at each of those.

use crate::build::Axioms;
use crate::formulas::members::distinct;
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use crate::matching::Differences;
use harrop_kernel::{Formula, Members, Rule, Sequent, Shape, Sort, Store};

/// Only so many of a rule's atoms are compared with each other.
const MAX_ATOMS: usize = 16;

pub(crate) struct Ranges {
    /// The arguments of its atoms that have no bound variable and no eigenvariable.
    pub terms: Members,
    /// Its outermost quantified formulas, without an eigenvariable and with one.
    pub quantified: Members,
    pub dependent: Members,
    /// An equation, and two atoms that differ by its sides. Once it is derived, they are derived and forced alike.
    pub transports: Vec<[Formula; 3]>,
    /// The letters `A` of which it has `A(0)` and some `A(S(…))`, if every term has a numeral. The range of such a rule is
    /// closed under smaller numerals.
    pub inductive: Members,
}

impl Ranges {
    /// `computes` is [`crate::rules::definitions::computes`].
    pub fn of(store: &mut Store, rule: &Rule, axioms: &Axioms, computes: bool) -> Ranges {
        let members = || rule.rows().flat_map(Sequent::formulas);
        let is_dependent = |store: &Store, formula| rule.fresh().any(|variable| store.occurs(variable, formula));
        let is_atom = |part| matches!(store.shape(part), Shape::Apply(..)) && store.sort(part) == Sort::Formula;
        let atoms: Vec<Formula> = walk::subformulas(store, members()).into_iter().filter(|&it| is_atom(it)).collect();
        let arguments = atoms.iter().flat_map(|&atom| store.arguments(atom));
        let terms =
            distinct(&Members::from_iter(arguments.filter(|&it| store.loose(it) == 0 && !is_dependent(store, it))));
        let outermost = walk::propositional(store, members());
        let (dependent, quantified) = outermost
            .iter()
            .copied()
            .filter(|&it| terms::quantified(store, it).is_some())
            .partition(|&it| is_dependent(store, it));
        let has_place = |letter, builtin| {
            let is_at =
                |atom| matches!(store.arguments(atom)[..], [term] if Builtin::heading(store, term) == Some(builtin));
            atoms.iter().any(|&atom| store.head(atom) == letter && is_at(atom))
        };
        let mut inductive = Members::from_iter(walk::letters(store, rule));
        inductive.retain(|it| has_place(*it, Builtin::Zero) && has_place(*it, Builtin::Successor));
        inductive.retain(|_| computes && axioms.substitutes_anywhere());
        let mut atoms: Vec<Formula> =
            outermost.into_iter().filter(|&it| is_atom(it) && !is_dependent(store, it)).collect();
        atoms.truncate(if axioms.substitutes_anywhere() { MAX_ATOMS } else { 0 });
        Ranges { terms, quantified, dependent, transports: transports(store, &atoms), inductive }
    }
}

fn transports(store: &mut Store, atoms: &[Formula]) -> Vec<[Formula; 3]> {
    let schematic: Vec<Formula> = atoms.iter().copied().filter(|&atom| store.is_letter(store.head(atom))).collect();
    let mut found = Vec::new();
    for &equation in atoms {
        let Some(sides) = terms::sides(store, equation) else { continue };
        for (a, b) in schematic.iter().flat_map(|&a| schematic.iter().map(move |&b| (a, b))).filter(|(a, b)| a != b) {
            found.extend(Differences::of(store, a, b, &|s, t| (s, t) == sides).map(|_| [equation, a, b]));
        }
    }
    found
}
