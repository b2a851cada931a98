//! The searches that other modules ask for, each as some phases of the [`plan`].

use super::answer::Answer;
use super::backward::Task;
use super::first_order;
use super::methods::Search;
use super::plan::{self, Phase, Row};
use crate::build::Builder;
use crate::rules::Calculus;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};

/// How many turns a search without a budget takes, and how many of them are early.
const TURNS: u32 = 40;
const EARLY_TURNS: u32 = 10;

#[doc(hidden)]
#[non_exhaustive]
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    /// From the goal alone. The calculus is the builder's, with what Harrop derives.
    Alone(&'a Calculus),
    /// The same, with these facts.
    From(&'a Calculus, &'a [Proof]),
    /// Only for a countermodel, in which these facts hold.
    Against(&'a Calculus, &'a [Proof]),
    /// Every step that an author could type. It is slow to give up.
    Last,
}

/// Searches for a proof of `goal` or a countermodel. `derivable` is the builder's calculus with what Harrop derives.
#[doc(hidden)]
pub fn prove_with_derivable(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Answer, Stuck> {
    first_order::answer(builder, derivable, Task { goal, facts: &[] }, meter, &mut |builder, derivable, task, meter| {
        Search::new(builder, derivable, task).follow(plan::rows(&[Phase::Alone, Phase::Last]), meter)
    })
}

/// For a caller with a small budget, who wants a proof.
#[doc(hidden)]
pub fn prove_briefly(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Answer, Stuck> {
    first_order::answer(builder, derivable, Task { goal, facts: &[] }, meter, &mut |builder, derivable, task, meter| {
        Search::new(builder, derivable, task)
            .follow(plan::rows(&[Phase::Alone, Phase::Last]).filter(Row::is_brief), meter)
    })
}

#[doc(hidden)]
pub fn prove_at(builder: &mut Builder, stage: Stage, goal: &Sequent, meter: &mut Meter) -> Result<Answer, Stuck> {
    let (derivable, facts, phase) = match stage {
        Stage::Alone(derivable) => (derivable, &[][..], Phase::Alone),
        Stage::From(derivable, facts) => (derivable, facts, Phase::FromFacts),
        Stage::Against(derivable, facts) => (derivable, facts, Phase::AgainstFacts),
        Stage::Last => (builder.calculus(), &[][..], Phase::Last),
    };
    let task = Task { goal, facts };
    let is_first_order = first_order::is_needed(builder, task);
    // No model would count, and the rules of LJ have a decision procedure.
    if is_first_order && (phase == Phase::AgainstFacts || phase == Phase::Last && derivable.has_lj()) {
        return Ok(Answer::Unknown);
    }
    first_order::answer(builder, derivable, task, meter, &mut |builder, derivable, task, meter| {
        // Some facts have become hypotheses.
        if is_first_order && phase == Phase::FromFacts {
            let alone = &mut Search::new(builder, derivable, Task { facts: &[], ..task });
            if let found @ Answer::Proof(_) = alone.follow(plan::rows(&[Phase::Alone]), meter)? {
                return Ok(found);
            }
        }
        Search::new(builder, derivable, task).follow(plan::rows(&[phase]), meter)
    })
}

/// Lets the methods take turns, with growing shares, until there is an answer or the meter is cancelled. After each turn
/// `progress` is told up to how many worlds there is no countermodel.
#[doc(hidden)]
pub fn prove_in_turns(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
    progress: &mut dyn FnMut(usize),
) -> Result<Answer, Stuck> {
    let task = Task { goal, facts: &[] };
    let is_first_order = first_order::is_needed(builder, task);
    first_order::answer(builder, derivable, task, meter, &mut |builder, derivable, task, meter| {
        let progress = &mut |worlds| progress(if is_first_order { 0 } else { worlds });
        take_turns(&mut Search::new(builder, derivable, task), meter, progress)
    })
}

fn take_turns(search: &mut Search, meter: &mut Meter, progress: &mut dyn FnMut(usize)) -> Result<Answer, Stuck> {
    let turn = |number| {
        let phases: &[Phase] =
            if number < EARLY_TURNS { &[Phase::EveryTurn, Phase::EarlyTurn] } else { &[Phase::EveryTurn] };
        (phases, number)
    };
    for (phases, doublings) in [(&[Phase::Opening][..], 0)].into_iter().chain((0..TURNS).map(turn)) {
        match search.follow(plan::rows(phases).map(|row| row.doubled(doublings)), meter)? {
            Answer::Unknown => progress(search.worlds_tried()),
            answer => return Ok(answer),
        }
    }
    Ok(Answer::Unknown)
}
