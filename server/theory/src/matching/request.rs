//! What matching is asked, and what it answers.

use harrop_kernel::{Formula, Members, Rule, Sequent, Substitution};
use smallvec::SmallVec;

/// What is given for a premise. The letters of a schematic fact are instantiated to fit.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub sequent: &'a Sequent,
    pub is_schematic: bool,
}

/// Which of weakening and contraction are silent.
#[derive(Clone, Copy)]
pub struct Silent {
    pub weakening: bool,
    pub contraction: bool,
}

impl Silent {
    #[doc(hidden)]
    pub fn is_both(self) -> bool {
        self.weakening && self.contraction
    }
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub rule: &'a Rule,
    /// See [`crate::walk::open_letters`].
    pub open_letters: &'a [Formula],
    pub goal: &'a Sequent,
    pub on: &'a [Formula],
    pub with: &'a [(Formula, Formula)],
    /// One for each premise, or none, and then the premises become goals.
    pub facts: &'a [Fact<'a>],
    pub silent: Silent,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub substitution: Substitution,
    /// The goal's formulas that the rule acts on, in the rule's order.
    pub principals: Members,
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
}

/// Why nothing matches. Patterns have the letters filled in that were known by then.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Mismatch {
    Right {
        wanted: Option<Formula>,
    },
    Principal {
        wanted: Formula,
    },
    /// A formula of `on` that the rule cannot act on.
    Chosen(Formula),
    FactRight {
        fact: usize,
        wanted: Option<Formula>,
    },
    /// A formula on a fact's left side that neither the premise nor the goal supplies.
    FactLeft {
        fact: usize,
        member: Formula,
    },
    Undetermined(Formula),
    /// The rule's contexts can only be read off facts.
    Split,
    /// It would match with weakening or contraction, which the calculus lacks.
    Structure,
    Circular,
    TooHard,
}
