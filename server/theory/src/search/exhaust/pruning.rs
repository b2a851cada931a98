//! Cuts off the goals that are false at one world that sees itself. Where every rule is valid there, they have no proof.

use crate::formulas::Language;
use crate::rules::Calculus;
use crate::semantics::frames::{self, Frame, Validity};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sequent, Shape, Store};

/// The work of asking the SAT solver about one goal.
const TEST_COST: usize = 600;

/// Evidence that the rules are valid there. A spare connective has no meaning there.
#[derive(Clone, Copy)]
pub(super) struct Pruning(());

impl Pruning {
    pub fn of(store: &mut Store, calculus: &Calculus, meter: &mut Meter) -> Result<Option<Pruning>, Stuck> {
        for rule in &calculus.primitives {
            let has_spares = !Language::of_rule(store, rule).spares.is_empty();
            if has_spares || frames::test_rule(store, rule, Frame::Reflexive, meter)? != Validity::Valid {
                return Ok(None);
            }
        }
        Ok(Some(Pruning(())))
    }

    pub fn cuts_off(self, store: &mut Store, goal: &Sequent, meter: &mut Meter) -> Result<bool, Stuck> {
        meter.charge(TEST_COST)?;
        let either = goal.right.iter().fold(Formula::BOT, |rest, &member| store.intern(Shape::Or(member, rest)));
        let claim = goal.left.iter().fold(either, |rest, &member| store.intern(Shape::Imp(member, rest)));
        Ok(matches!(frames::test_formula(store, claim, Frame::Reflexive, meter)?, Validity::Invalid(_)))
    }
}
