//! What the referee asks of a model with domains.
//!
//! Each world has some elements, and passes them on along every arrow. Its domain is closed under the functions, and `=` is a
//! congruence on it, which may grow too. [`defects`] checks that.
//!
//! Over a given set of elements a first-order formula is a propositional one ([`grounding`]). So the [`rules`] are tested as those are.

pub(super) mod defects;
pub(super) mod grounding;
pub(super) mod rules;

use crate::formulas::{terms, walk};
use crate::rules::axiom::{conjunction, disjunction};
use harrop_kernel::{Quantifier, Sequent, Shape, Store};

/// A sequent as one formula, for all values of its variables. A context counts as one atom.
pub(super) fn closure(store: &mut Store, sequent: &Sequent) -> Sequent {
    let (left, right) = (conjunction(store, &sequent.left), disjunction(store, &sequent.right));
    let mut variables = walk::atoms(store, sequent.formulas());
    variables.retain(|&letter| terms::is_variable(store, letter));
    if variables.is_empty() {
        return sequent.clone();
    }
    let body = store.intern(Shape::Imp(left, right));
    Sequent::new([], [variables.into_iter().rev().fold(body, |body, it| store.quantify(Quantifier::All, it, body))])
}
