//! The conditions on a frame that have a name.
//!
//! Each is written once, as clauses over the arrows of the frame. A model is tested against them, and the search for a frame
//! hands them to the solver.

use super::kripke::Kripke;
use crate::rules::Principle;

/// A larger frame is not described.
const MAX_WORLDS: usize = 64;

#[non_exhaustive]
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Condition {
    /// No world lies below another.
    Discrete,
    Linear,
    Reflexive,
    Serial,
    Symmetric,
    Transitive,
    Euclidean,
    /// A world sees only later worlds and fallible ones, as in the lax logics.
    Lax,
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Below(usize, usize),
    Sees(usize, usize),
    Fallible(usize),
}

impl Condition {
    const ALL: [Condition; 8] = {
        use Condition::*;
        [Discrete, Linear, Reflexive, Serial, Symmetric, Transitive, Euclidean, Lax]
    };

    /// The one that goes with a principle in the textbooks.
    pub(crate) fn of_principle(principle: Principle) -> Option<Condition> {
        match principle {
            Principle::Ta | Principle::Tb => Some(Condition::Reflexive),
            Principle::D | Principle::Da => Some(Condition::Serial),
            Principle::FourA | Principle::FourB => Some(Condition::Transitive),
            Principle::Ba | Principle::Bb => Some(Condition::Symmetric),
            Principle::FiveA | Principle::FiveB => Some(Condition::Euclidean),
            Principle::DiaBot | Principle::DiaOr | Principle::BoxImp => None,
        }
    }

    /// Calls `clause` with the facts that, where they all hold, demand one of its second list.
    pub(super) fn clauses(self, worlds: usize, mut clause: impl FnMut(&[Fact], &[Fact])) {
        use Fact::{Below, Fallible, Sees};
        let pairs = (0..worlds).flat_map(|a| (0..worlds).map(move |b| (a, b)));
        let triples = pairs.clone().flat_map(|(a, b)| (0..worlds).map(move |c| (a, b, c)));
        let all_from = |a| (0..worlds).map(|b| Sees(a, b)).collect::<Vec<_>>();
        match self {
            Condition::Discrete => pairs.filter(|(a, b)| a != b).for_each(|(a, b)| clause(&[Below(a, b)], &[])),
            Condition::Linear => pairs.for_each(|(a, b)| clause(&[], &[Below(a, b), Below(b, a)])),
            Condition::Reflexive => (0..worlds).for_each(|a| clause(&[], &[Sees(a, a)])),
            Condition::Serial => (0..worlds).for_each(|a| clause(&[], &all_from(a))),
            Condition::Symmetric => pairs.for_each(|(a, b)| clause(&[Sees(a, b)], &[Sees(b, a)])),
            Condition::Transitive => triples.for_each(|(a, b, c)| clause(&[Sees(a, b), Sees(b, c)], &[Sees(a, c)])),
            Condition::Euclidean => triples.for_each(|(a, b, c)| clause(&[Sees(a, b), Sees(a, c)], &[Sees(b, c)])),
            Condition::Lax => pairs.for_each(|(a, b)| clause(&[Sees(a, b)], &[Below(a, b), Fallible(b)])),
        }
    }

    /// Those that the order and the relation of `□` and `◇` meet. None for a large frame.
    #[doc(hidden)]
    pub fn met_by(model: &Kripke) -> Vec<Condition> {
        Condition::among(model, &Condition::ALL)
    }

    pub(super) fn among(model: &Kripke, conditions: &[Condition]) -> Vec<Condition> {
        let count = model.worlds.len();
        if count > MAX_WORLDS || conditions.is_empty() {
            return Vec::new();
        }
        let bits = |worlds: &[usize]| worlds.iter().fold(0u64, |bits, world| bits | 1 << world);
        let later: Vec<u64> = (0..count).map(|world| bits(&model.later_worlds(world))).collect();
        let sees: Vec<u64> = model.worlds.iter().map(|world| bits(&world.sees[0])).collect();
        let is_so = |fact: &Fact| match *fact {
            Fact::Below(a, b) => later[a] >> b & 1 == 1,
            Fact::Sees(a, b) => sees[a] >> b & 1 == 1,
            Fact::Fallible(a) => model.worlds[a].is_fallible,
        };
        let is_met = |condition: &Condition| {
            let mut is_met = true;
            condition.clauses(count, |given, wanted| is_met &= !given.iter().all(is_so) || wanted.iter().any(is_so));
            is_met
        };
        conditions.iter().copied().filter(is_met).collect()
    }
}
