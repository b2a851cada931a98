//! What is worth telling of a counterexample.

use super::forcing::Counterexample;
use super::reading::{Reading, Way};
use crate::formulas::members::distinct;
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Sequent, Shape, Store, first_order};

/// The formulas that make a rule's premises hold and its conclusion fail.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Situation {
    pub forced: Members,
    pub unforced: Members,
    /// Whether those that are not forced are all derived.
    pub are_derived: bool,
}

impl Situation {
    /// The last row is the conclusion.
    pub(super) fn of(store: &Store, rows: &[Sequent], reading: &Reading, found: &Counterexample) -> Situation {
        let Some((conclusion, premises)) = rows.split_last() else { return Situation::default() };
        let mut forced = Members::from_slice(&conclusion.left);
        let mut unforced = Members::new();
        for premise in premises {
            match premise.left.iter().find(|member| !found.forced.contains(member)) {
                Some(&member) => unforced.push(member),
                None => forced.extend(premise.right.iter().copied().find(|member| found.forced.contains(member))),
            }
        }
        let mut failing: Vec<Formula> = conclusion.right.iter().rev().copied().collect();
        while let Some(formula) = failing.pop() {
            match store.shape(formula) {
                Shape::Or(..) => unforced.extend(walk::leaves(store, &[formula])),
                _ if !found.derived.contains(&formula) || walk::is_negated_context(store, formula) => {
                    unforced.push(formula)
                }
                Shape::Imp(a, b) => {
                    forced.push(a);
                    failing.push(b);
                }
                shape @ Shape::And(..) => failing.extend(shape.parts().find(|part| !found.forced.contains(part))),
                shape @ (Shape::Box(_) | Shape::Dia(_) | Shape::Prefix(..))
                    if reading.way(shape) == Some(Way::Open) =>
                {
                    failing.extend(shape.operand())
                }
                Shape::Top
                | Shape::Bot
                | Shape::Atom(_)
                | Shape::Context(_)
                | Shape::Slot(_)
                | Shape::Box(_)
                | Shape::Dia(_)
                | Shape::Prefix(..)
                | Shape::Infix(..)
                | Shape::Constant(_)
                | first_order!() => unforced.push(formula),
            }
        }
        // It goes without saying that a free context is forced, and that `⊥` and the `Δ` of a failing line are not.
        forced.retain(|formula| !matches!(store.shape(*formula), Shape::Context(_) | Shape::Top));
        unforced.retain(|formula| !matches!(store.shape(*formula), Shape::Slot(_) | Shape::Bot));
        let are_derived = unforced.iter().all(|formula| found.derived.contains(formula));
        Situation { forced: distinct(&forced), unforced: distinct(&unforced), are_derived }
    }
}
