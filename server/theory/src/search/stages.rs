//! The order in which the ways to search are tried.
//!
//! What a proof rests on decides where else it can be cited. So the order is part of the language, and starts from the
//! least: the declared rules that pass one context on, then all rules with those that Harrop derives, then the facts at hand.

use super::backward::{self, Effort, Task};
use super::decided::{Found, decide};
use crate::matching::Contexts;
use crate::{Builder, Kit, Meter, Stuck};
use harrop_kernel::{Proof, Sequent};

/// The work of a look for a low proof, and of the last resort.
const LOW_SHARE: u64 = 100_000;
const LAST_SHARE: u64 = 10_000_000;

const FOCUSED: Effort = Effort { depths: [10_000; 2], share: 10_000_000, cuts: true };

#[doc(hidden)]
#[non_exhaustive]
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    /// From the goal alone. The kit is the builder's, with what Harrop derives.
    Alone(&'a Kit),
    /// The same, with these facts.
    From(&'a Kit, &'a [Proof]),
    /// Every step that an author could type. It is slow to give up.
    Last,
}

/// Searches for a proof of `goal` in the builder's calculus.
pub fn prove(builder: &mut Builder, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    prove_equipped(builder, builder.kit, goal, meter)
}

/// The same, with the rules that Harrop derives in that calculus.
#[doc(hidden)]
pub fn prove_equipped(
    builder: &mut Builder,
    equipped: &Kit,
    goal: &Sequent,
    meter: &mut Meter,
) -> Result<Found, Stuck> {
    match prove_at(builder, Stage::Alone(equipped), goal, meter)? {
        Found::Unknown => prove_at(builder, Stage::Last, goal, meter),
        found => Ok(found),
    }
}

#[doc(hidden)]
pub fn prove_at(builder: &mut Builder, stage: Stage, goal: &Sequent, meter: &mut Meter) -> Result<Found, Stuck> {
    let alone = Task { goal, facts: &[] };
    let low = |builder: &mut Builder, task, meter: &mut Meter| backward::thorough(builder, task, LOW_SHARE, meter);
    let focused = |builder: &mut Builder, task, meter: &mut Meter| {
        backward::focused(builder, task, FOCUSED, meter).map(|ending| ending.proof())
    };
    let declared = builder.kit;
    let mut plain = declared.clone();
    plain.primitives.retain(|rule| Contexts::of(&builder.proofs.store, rule).is_some_and(|it| !it.are_several()));
    let mut attempts = Attempts { builder, goal, meter, found: Found::Unknown };
    match stage {
        Stage::Alone(equipped) => {
            attempts.settle(declared, |builder, meter| decide(builder, goal, meter))?;
            attempts.seek(&plain, |builder, meter| low(builder, alone, meter))?;
            attempts.seek(&plain, |builder, meter| backward::thorough_with(builder, alone, &[], LOW_SHARE, meter))?;
            if !equipped.same(declared) {
                attempts.settle(equipped, |builder, meter| decide(builder, goal, meter))?;
            }
            attempts.seek(equipped, |builder, meter| focused(builder, alone, meter))?;
        }
        Stage::From(equipped, facts) => {
            attempts.seek(equipped, |builder, meter| focused(builder, Task { goal, facts }, meter))?;
            attempts.seek(equipped, |builder, meter| low(builder, Task { goal, facts }, meter))?;
        }
        Stage::Last => attempts.seek(&plain, |builder, meter| backward::thorough(builder, alone, LAST_SHARE, meter))?,
    }
    Ok(attempts.found)
}

/// Each attempt is made only while the answer is unknown.
struct Attempts<'a, 'b> {
    builder: &'a mut Builder<'b>,
    goal: &'a Sequent,
    meter: &'a mut Meter,
    found: Found,
}

impl Attempts<'_, '_> {
    fn settle(
        &mut self,
        kit: &Kit,
        attempt: impl FnOnce(&mut Builder, &mut Meter) -> Result<Found, Stuck>,
    ) -> Result<(), Stuck> {
        let Found::Unknown = self.found else { return Ok(()) };
        let builder = &mut Builder { proofs: self.builder.proofs, kit };
        let found = attempt(builder, self.meter).and_then(|found| match found {
            Found::Proof(proof) => builder.fit(proof, self.goal).map(Found::Proof),
            other => Ok(other),
        });
        self.found = match found {
            Err(stuck) if stuck == Stuck::Budget || stuck.is_want_of_rule() => Found::Unknown,
            other => other?,
        };
        Ok(())
    }

    fn seek(
        &mut self,
        kit: &Kit,
        attempt: impl FnOnce(&mut Builder, &mut Meter) -> Result<Option<Proof>, Stuck>,
    ) -> Result<(), Stuck> {
        self.settle(kit, |builder, meter| Ok(attempt(builder, meter)?.map_or(Found::Unknown, Found::Proof)))
    }
}
