//! The searches that other modules ask for, each as some phases of the [`plan`].

use super::abstraction::is_first_order;
use super::answer::Answer;
use super::backward::Task;
use super::first_order::FirstOrderSearch;
use super::methods::Search;
use super::plan::{self, Phase};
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
    follow(builder, derivable, Task { goal, facts: &[] }, &[Phase::Alone, Phase::Last], false, meter)
}

/// For a caller with a small budget, who wants a proof.
#[doc(hidden)]
pub fn prove_briefly(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Answer, Stuck> {
    follow(builder, derivable, Task { goal, facts: &[] }, &[Phase::Alone, Phase::Last], true, meter)
}

#[doc(hidden)]
pub fn prove_at(builder: &mut Builder, stage: Stage, goal: &Sequent, meter: &mut Meter) -> Result<Answer, Stuck> {
    let (derivable, facts, phase) = match stage {
        Stage::Alone(derivable) => (derivable, &[][..], Phase::Alone),
        Stage::From(derivable, facts) => (derivable, facts, Phase::FromFacts),
        Stage::Against(derivable, facts) => (derivable, facts, Phase::AgainstFacts),
        Stage::Last => (builder.calculus(), &[][..], Phase::Last),
    };
    follow(builder, derivable, Task { goal, facts }, &[phase], false, meter)
}

fn follow(
    builder: &mut Builder,
    derivable: &Calculus,
    task: Task,
    phases: &[Phase],
    is_brief: bool,
    meter: &mut Meter,
) -> Result<Answer, Stuck> {
    let rows = |phases| plan::rows(phases).filter(|row| !is_brief || row.is_brief());
    if !is_first_order(builder, task) {
        return Search::new(builder, derivable, task).follow(rows(phases), meter);
    }
    // The rules of LJ have a decision procedure, which has had its turn.
    if phases == [Phase::Last] && derivable.has_lj() {
        return Ok(Answer::Unknown);
    }
    let own = plan::first_order_rows(phases, 0).filter(|row| !is_brief || row.is_brief());
    FirstOrderSearch::new(builder, derivable, task).follow(own, meter, &mut |builder, derivable, task, meter| {
        // Some facts have become hypotheses.
        if phases == [Phase::FromFacts] {
            let alone = &mut Search::new(builder, derivable, Task { facts: &[], ..task });
            if let found @ Answer::Proof(_) = alone.follow(rows(&[Phase::Alone]), meter)? {
                return Ok(found);
            }
        }
        Search::new(builder, derivable, task).follow(rows(phases), meter)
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
    if !is_first_order(builder, task) {
        return propositional_turns(&mut Search::new(builder, derivable, task), meter, progress);
    }
    let search = &mut FirstOrderSearch::new(builder, derivable, task);
    let is_propositional = search.is_propositional();
    take_turns(|phases, doublings| {
        let rows = plan::first_order_rows(phases, doublings);
        let answer = search.follow(rows, meter, &mut |builder, derivable, task, meter| {
            let search = &mut Search::new(builder, derivable, task);
            match is_propositional {
                true => propositional_turns(search, meter, &mut |_| progress(0)),
                false => search.follow(plan::rows(&[Phase::Alone]), meter),
            }
        })?;
        if let Answer::Unknown = answer {
            progress(0);
        }
        Ok(answer)
    })
}

fn propositional_turns(
    search: &mut Search,
    meter: &mut Meter,
    progress: &mut dyn FnMut(usize),
) -> Result<Answer, Stuck> {
    take_turns(|phases, doublings| {
        let answer = search.follow(plan::rows(phases).map(|row| row.doubled(doublings)), meter)?;
        if let Answer::Unknown = answer {
            progress(search.worlds_tried());
        }
        Ok(answer)
    })
}

/// `turn` is given the phases of each, and how many times their shares are doubled.
fn take_turns(mut turn: impl FnMut(&[Phase], u32) -> Result<Answer, Stuck>) -> Result<Answer, Stuck> {
    let phases = |number| -> &[Phase] {
        if number < EARLY_TURNS { &[Phase::EveryTurn, Phase::EarlyTurn] } else { &[Phase::EveryTurn] }
    };
    let turns = [(&[Phase::Opening][..], 0)].into_iter().chain((0..TURNS).map(|number| (phases(number), number)));
    let mut answers = turns.map(|(phases, doublings)| turn(phases, doublings));
    answers.find(|answer| !matches!(answer, Ok(Answer::Unknown))).unwrap_or(Ok(Answer::Unknown))
}
