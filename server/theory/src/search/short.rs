//! The short search by which Harrop derives rules and lemmas for itself.

use super::backward::{self, Effort, Ending, Task};
use super::decided::with_instances;
use super::logic::Logic;
use crate::form::Form;
use crate::{Builder, Meter, Stuck};
use harrop_kernel::Rule;
use std::sync::Arc;

const SHARE: u64 = 200_000;

/// How many instances of each axiom the decision procedure gets, and its work.
const INSTANCES: usize = 32;
const INSTANCES_SHARE: u64 = 600_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    Rule,
    /// One of many, which the caller chains. So no cut on a subformula is needed.
    Lemma,
}

/// The proof may have fewer hypotheses than the goal.
pub(crate) fn short(builder: &mut Builder, task: Task, aim: Aim, meter: &mut Meter) -> Result<Ending, Stuck> {
    let effort = match aim {
        Aim::Rule => Effort { depths: [4, 4], share: SHARE, cuts: true },
        Aim::Lemma => Effort { depths: [3, 2], share: SHARE, cuts: false },
    };
    let ending = backward::focused(builder, task, effort, meter)?;
    if let Ending::Proof(_) = ending {
        return Ok(ending);
    }
    let kit = builder.kit;
    let Some(logic) = Logic::within(kit) else {
        return Ok(backward::thorough(builder, task, SHARE, meter)?.map_or(ending, Ending::Proof));
    };
    let is_further = |rule: &&Arc<Rule>| kit.role_of(rule).is_none() && Form::of(&builder.proofs.store, rule).is_ok();
    let further: Vec<Arc<Rule>> = kit.primitives.iter().filter(is_further).cloned().collect();
    if further.is_empty() {
        return Ok(ending);
    }
    let attempt = |meter: &mut Meter| with_instances(builder, logic, task.goal, &further, INSTANCES, meter).map(Some);
    match meter.share(INSTANCES_SHARE, attempt) {
        Ok(Some(found)) => Ok(found.map_or(ending, Ending::Proof)),
        Ok(None) => Ok(Ending::GaveUp),
        Err(stuck) if stuck.is_want_of_rule() => Ok(ending),
        Err(stuck) => Err(stuck),
    }
}
