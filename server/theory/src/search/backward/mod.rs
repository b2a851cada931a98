//! Backward search with a calculus's rules as they stand. It asks nothing of the calculus, and promises nothing.
//!
//! [`thorough`] tries every step that an author could type, to a growing depth, and so finds the lowest proof.
//! [`focused`] gets much further. It never takes back a step that loses nothing, and where the calculus has weakening
//! and contraction it keeps every hypothesis, and cuts with facts and with instances of axioms.
//! Without them it tries the splits of a context. With several conclusions it treats both sides alike.

mod facts;
mod guesses;
mod moves;
mod rounds;
mod task;

pub(super) use moves::inverse_premises;
pub(crate) use task::Task;

use crate::build::Builder;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Proof};
use moves::Guesses;
use rounds::{BackwardProver, Plan};

const THOROUGH_DEPTH: usize = 15;

/// How far a focused search goes.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// How many choices a branch may have, in each of its two passes.
    pub depths: [usize; 2],
    /// The work of each pass.
    pub share: u64,
    /// Whether it cuts with subformulas.
    pub cuts: bool,
}

pub(crate) enum Outcome {
    Proof(Proof),
    /// All that the effort allows has been tried.
    Exhausted,
    GaveUp,
}

impl Outcome {
    pub fn proof(self) -> Option<Proof> {
        if let Outcome::Proof(proof) = self { Some(proof) } else { None }
    }
}

/// An open letter is tried with each subformula. `None` also if the share is spent.
pub(crate) fn thorough(
    builder: &mut Builder,
    task: Task,
    share: u64,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let values = task.subformulas(builder);
    thorough_with(builder, task, &values, share, meter)
}

/// The same, with these values for open letters.
pub(super) fn thorough_with(
    builder: &mut Builder,
    task: Task,
    values: &[Formula],
    share: u64,
    meter: &mut Meter,
) -> Result<Option<Proof>, Stuck> {
    let moves = moves::as_typed(builder, values);
    let plan = Plan { moves, facts: task.facts, lemmas: &[], is_focused: false, keeps_all: &[] };
    meter.share(share, |meter| BackwardProver::new(builder, &plan, meter).run(task.goal, THOROUGH_DEPTH))
}

/// Rules with open letters wait for the second pass.
pub(crate) fn focused(builder: &mut Builder, task: Task, effort: Effort, meter: &mut Meter) -> Result<Outcome, Stuck> {
    let keeps_all = builder.calculus().silent().free_sides();
    let mut values = task.subformulas(builder);
    values.extend((!values.contains(&Formula::BOT)).then_some(Formula::BOT));
    let Some(lemmas) = meter.share(effort.share, |meter| facts::lemmas(builder, task, &values, meter).map(Some))?
    else {
        return Ok(Outcome::GaveUp);
    };
    let mut outcome = Outcome::Exhausted;
    for (guesses, depth) in [None, Some(Guesses { values: &values, cuts: effort.cuts })].into_iter().zip(effort.depths)
    {
        let moves = moves::focused(builder, guesses);
        if guesses.is_some() && moves.iter().all(|next| next.open_letters.is_empty()) {
            break;
        }
        let plan = Plan { moves, facts: task.facts, lemmas: &lemmas, is_focused: true, keeps_all };
        let pass = |meter: &mut Meter| BackwardProver::new(builder, &plan, meter).run(task.goal, depth).map(Some);
        match meter.share(effort.share, pass)? {
            Some(Some(proof)) => return Ok(Outcome::Proof(proof)),
            Some(None) => {}
            None => outcome = Outcome::GaveUp,
        }
    }
    Ok(outcome)
}
