//! What matching is asked, and what it answers.

use crate::rules::Silence;
use harrop_kernel::{Formula, Rule, Sequent, Side, Substitution};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;

/// How many pairs of symbols one step may compare.
pub const BUDGET: usize = 10_000_000;

/// What is given for a premise. The letters of a schematic fact are instantiated to fit.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub sequent: &'a Sequent,
    pub is_schematic: bool,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub rule: &'a Rule,
    /// See [`crate::formulas::walk::open_letters`].
    pub open_letters: &'a [Formula],
    pub goal: &'a Sequent,
    /// For the left side, and for the right.
    pub on: [&'a [Formula]; 2],
    pub with: &'a [(Formula, Formula)],
    /// One for each premise, or none, and then the premises become goals.
    pub facts: &'a [Fact<'a>],
    pub silent: Silence,
}

impl<'a> Request<'a> {
    /// For a backward step with no arguments.
    pub fn plain(rule: &'a Rule, goal: &'a Sequent, silent: Silence) -> Request<'a> {
        Request { rule, open_letters: &[], goal, on: [&[], &[]], with: &[], facts: &[], silent }
    }
}

#[derive(Clone, Debug)]
pub struct Match {
    pub substitution: Substitution,
    /// The goal's formulas that the rule acts on, in the rule's order.
    pub principals: Sequent,
    /// The instance of each fact, if any of them is schematic.
    pub facts: Vec<Substitution>,
    /// The premises, if there were no facts.
    pub goals: SmallVec<[Sequent; 2]>,
}

impl Match {
    /// For two matches of one rule.
    #[doc(hidden)]
    pub fn has_same_goals(&self, other: &Match) -> bool {
        self.goals.iter().zip(&other.goals).all(|(a, b)| a.same(b))
    }

    /// It is the same for matches with the same goals, so that telling two apart takes no sorting.
    pub(super) fn fingerprint(&self) -> u64 {
        let members = self.goals.iter().enumerate().flat_map(|(at, goal)| goal.formulas().map(move |it| (at, it)));
        // The hash is nearly linear, and sums of its squares collide less.
        members.map(|member| FxBuildHasher.hash_one(member).wrapping_pow(2)).fold(0, u64::wrapping_add)
    }
}

/// Why nothing matches. Patterns have the letters filled in that were known by then.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Mismatch {
    Right {
        wanted: Option<Formula>,
    },
    Principal {
        side: Side,
        wanted: Formula,
    },
    /// A formula of `on` that the rule cannot act on.
    Chosen(Formula),
    FactRight {
        fact: usize,
        wanted: Option<Formula>,
    },
    /// A formula of a fact that neither the premise nor the goal supplies.
    FactMember {
        fact: usize,
        side: Side,
        member: Formula,
    },
    Undetermined(Formula),
    /// The rule's contexts can only be read off facts.
    Split,
    /// It would match with weakening or contraction, which the calculus lacks, or but for a side condition.
    Structure,
    /// The `Δ` of a derived rule would have to stand for more than the one formula that it was proved for.
    Overfull,
    /// A letter would have to contain itself or, if it has arguments, no one value suits all its places.
    Circular,
    TooHard,
}
