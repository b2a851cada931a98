//! What a propositional rule adds to LJ.

use super::decide::{Decider, Decision, Logic, System};
use crate::formulas::Language;
use crate::rules::form::Form;
use crate::rules::{Calculus, axiom};
use crate::semantics::frames::{self, Frame, Validity, Witness};
use crate::semantics::{Model, Referee, confirm_and_shrink};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Rule, Sequent, Store};

/// The work of deciding one rule.
const BUDGET: u64 = 60_000_000;

/// Where a propositional rule in the general form stands between LJ and inconsistency.
#[derive(Clone, Debug)]
pub enum Standing {
    Derivable,
    /// Classically valid, and not derivable in LJ.
    Intermediate(Option<Model>),
    Inconsistent(Witness),
}

/// Decides Ax_R. `None` for a rule with other symbols than those of LJ or with a side condition, for one outside the
/// general form, or when the budget ends.
pub fn standing(store: &mut Store, rule: &Rule, meter: &mut Meter) -> Result<Option<Standing>, Stuck> {
    let Ok(form) = Form::of(store, rule) else { return Ok(None) };
    let formula = axiom::formula(store, &form);
    if !Language::of_rule(store, rule).is_propositional() || !rule.conditions().is_empty() {
        return Ok(None);
    }
    match frames::test_formula(store, formula, Frame::Reflexive, meter)? {
        Validity::Invalid(witness) => return Ok(Some(Standing::Inconsistent(witness))),
        Validity::Unknown => return Ok(None),
        Validity::Valid => {}
    }
    let goal = Sequent::new([], Some(formula));
    meter.share(BUDGET, |meter| {
        let mut decider = Decider::new(store, System::of(Logic::Lj), &goal, Vec::new(), meter)?;
        let Decision::Refuted(world) = decider.run(meter)? else { return Ok(Some(Standing::Derivable)) };
        let model = decider.unfold(store, world, meter)?;
        let referee = Referee::new(store, &Calculus::default(), &goal, Vec::new());
        let confirmed = confirm_and_shrink(store, &referee, &model, &[], meter)?;
        Ok(confirmed.map(|confirmed| Standing::Intermediate(Model::of(confirmed.model()))))
    })
}
