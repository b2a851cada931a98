//! The order in which the methods are tried, and their shares of the work.
//!
//! What a proof rests on decides where else it can be cited. So the order for `auto` is part of the language, and starts from
//! the least: the declared rules that pass one context on, then all rules with those that Harrop derives, then the modal
//! principles, then the facts at hand. The search for a countermodel finds no proof, and may stand anywhere.

use super::backward::Task;
use super::methods::Method::{self, *};
use super::methods::Rules::{Declared, Derivable};
use super::methods::{Found, Search};
use crate::build::Builder;
use crate::rules::Calculus;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};

/// The work that one `auto` may do.
pub const BUDGET: u64 = 100_000_000;

/// Shares of the work.
const LOW: u64 = 100_000;
const QUICK: u64 = 500_000;
const FAIR: u64 = 2_000_000;
const INSTANCES: u64 = 8_000_000;
const LONG: u64 = 10_000_000;
const ALL: u64 = u64::MAX;

type Plan = [(Method, u64)];

const ALONE: &Plan = &[
    (FocusedIfWide(LONG), QUICK),
    (Decide(Declared), ALL),
    (Textbook(Declared), ALL),
    (Instances(Declared, 4), INSTANCES),
    (RefuteEarly, QUICK),
    (Instances(Declared, 32), INSTANCES),
    (Instances(Declared, 512), INSTANCES),
    (Thorough, LOW),
    (ThoroughWithoutGuesses, LOW),
    (Decide(Derivable), ALL),
    (Textbook(Derivable), ALL),
    (Instances(Derivable, 4), INSTANCES),
    (Instances(Derivable, 32), INSTANCES),
    (Instances(Derivable, 512), INSTANCES),
    (Focused(LONG), QUICK),
    (Refute, QUICK),
    (Focused(LONG), ALL),
    (Extended, ALL),
    (Labelled, LONG),
    (Refute, FAIR),
    (Extended, ALL),
];
const FROM_FACTS: &Plan = &[(Focused(LONG), ALL), (Thorough, LOW)];
const AGAINST_FACTS: &Plan = &[(Refute, FAIR)];
const LAST: &Plan = &[(Thorough, LONG), (ThoroughWithSplits, LONG)];

/// A search without a budget starts with these, which find the proofs that read best.
const OPENING: &Plan = &[
    (FocusedIfWide(LONG), QUICK),
    (Decide(Declared), FAIR),
    (Textbook(Declared), ALL),
    (Thorough, LOW),
    (ThoroughWithoutGuesses, LOW),
    (Decide(Derivable), FAIR),
    (Textbook(Derivable), ALL),
];

/// The shares of each turn are twice those of the last. The methods that start afresh stop after so many turns, since the
/// memory of their failures is never freed.
const TURNS: u32 = 40;
const FRESH_TURNS: u32 = 10;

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

/// Searches for a proof of `goal` in the builder's calculus, or a countermodel.
pub fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    prove_with_derivable(builder, builder.calculus(), goal, meter)
}

/// The same, with the rules that Harrop derives in that calculus.
#[doc(hidden)]
pub fn prove_with_derivable(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Found, Stuck> {
    follow(&mut Search::new(builder, derivable, Task { goal, facts: &[] }), &[ALONE, LAST].concat(), meter)
}

/// For a caller with a small budget, who wants a proof.
#[doc(hidden)]
pub fn prove_briefly(
    builder: &mut Builder,
    derivable: &Calculus,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Found, Stuck> {
    let mut plan = [ALONE, LAST].concat();
    plan.retain(|step| !matches!(step.0, Refute | RefuteEarly | Labelled));
    follow(&mut Search::new(builder, derivable, Task { goal, facts: &[] }), &plan, meter)
}

#[doc(hidden)]
pub fn prove_at(builder: &mut Builder, stage: Stage, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    let (derivable, facts, plan) = match stage {
        Stage::Alone(derivable) => (derivable, &[][..], ALONE),
        Stage::From(derivable, facts) => (derivable, facts, FROM_FACTS),
        Stage::Against(derivable, facts) => (derivable, facts, AGAINST_FACTS),
        Stage::Last => (builder.calculus(), &[][..], LAST),
    };
    follow(&mut Search::new(builder, derivable, Task { goal, facts }), plan, meter)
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
) -> Result<Found, Stuck> {
    let search = &mut Search::new(builder, derivable, Task { goal, facts: &[] });
    for plan in [OPENING.to_vec()].into_iter().chain((0..TURNS).map(turn)) {
        match follow(search, &plan, meter)? {
            Found::Unknown => progress(search.worlds_tried()),
            found => return Ok(found),
        }
    }
    Ok(Found::Unknown)
}

fn turn(number: u32) -> Vec<(Method, u64)> {
    let share = QUICK << number;
    let mut plan =
        vec![(Decide(Declared), 8 * share), (Decide(Derivable), 8 * share), (Refute, share), (Extended, ALL)];
    if number < FRESH_TURNS {
        let most = 8 << number;
        let instances = [Declared, Derivable].map(|rules| (Instances(rules, most), 2 * share));
        plan.extend(instances.into_iter().chain([
            (Labelled, share),
            (Focused(share), ALL),
            (Thorough, share / 2),
            (ThoroughWithSplits, share / 2),
        ]));
    }
    plan
}

fn follow(search: &mut Search, plan: &Plan, meter: &mut Meter) -> Result<Found, Stuck> {
    for &(method, share) in plan {
        match search.attempt(method, share, meter)? {
            Found::Unknown => {}
            found => return Ok(found),
        }
    }
    Ok(Found::Unknown)
}
