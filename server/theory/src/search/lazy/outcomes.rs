//! A goal whose members are not all settled, and the ways in which it is proved.

use crate::formulas::members::{is_empty, minus, placed, sorted, those};
use crate::search::reuse::Reuse;
use harrop_kernel::{Formula, Sequent, Side, Store, Structural, Substitution};
use rustc_hash::FxHashMap;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    /// The reusable members, each once.
    pub set: Sequent,
    /// The others: those that its proof has to use up, and those that it is offered.
    pub must: Sequent,
    pub may: Sequent,
    /// The member that the next step has to act on.
    pub focus: Option<(Side, Formula)>,
}

impl Goal {
    pub fn key(&self) -> Goal {
        Goal { set: sorted(&self.set), must: sorted(&self.must), may: sorted(&self.may), focus: self.focus }
    }
}

/// For each side, whether a proof can take any further members, as that of `⊤` does.
pub(super) type Slack = [bool; 2];

pub(super) struct Outcome {
    /// The members that it cannot do without. A reusable one is there once.
    pub needs: Sequent,
    pub slack: Slack,
    pub reason: Reason,
}

pub(super) enum Reason {
    Fact(usize),
    Step {
        /// A position among the moves.
        at: usize,
        /// For the letters and the greedy contexts.
        substitution: Substitution,
        routes: Vec<Passage>,
    },
}

/// What goes along one route.
#[derive(Clone)]
pub(super) struct Passage {
    pub share: Sequent,
    pub slack: Slack,
    /// Positions among the outcomes.
    pub premises: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Strict,
    Droppable,
    Reusable,
}

/// Remembers what the rules can do with each member.
pub(super) struct Kinds<'a> {
    reuse: &'a Reuse,
    known: [FxHashMap<Formula, Kind>; 2],
}

impl<'a> Kinds<'a> {
    pub fn new(reuse: &'a Reuse) -> Self {
        Kinds { reuse, known: Default::default() }
    }

    pub fn of(&mut self, store: &mut Store, side: Side, member: Formula) -> Kind {
        *self.known[side as usize].entry(member).or_insert_with(|| {
            match [Structural::Weakening, Structural::Contraction]
                .map(|kind| self.reuse.allows(store, kind, side, member))
            {
                [true, true] => Kind::Reusable,
                [true, false] => Kind::Droppable,
                [false, _] => Kind::Strict,
            }
        })
    }

    /// The members that are not reusable.
    pub fn counted(&mut self, store: &mut Store, sequent: &Sequent) -> Sequent {
        those(sequent, |side, member| self.of(store, side, member) != Kind::Reusable)
    }

    /// Whether a proof with this slack can take these members besides those that it needs.
    pub fn absorbs(&mut self, store: &mut Store, slack: Slack, members: &Sequent) -> bool {
        placed(members).all(|(side, member)| slack[side as usize] || self.of(store, side, member) != Kind::Strict)
    }

    /// Whether an outcome serves wherever one would that takes so much of the offer, and has that slack.
    pub fn covers(&mut self, store: &mut Store, goal: &Goal, outcome: &Outcome, taken: &Sequent, slack: Slack) -> bool {
        let own = self.taken(store, goal, outcome);
        is_empty(&minus(&own, taken))
            && self.absorbs(store, outcome.slack, &minus(taken, &own))
            && (0..2).all(|side| outcome.slack[side] || !slack[side])
    }

    /// What it takes of the offer.
    pub fn taken(&mut self, store: &mut Store, goal: &Goal, outcome: &Outcome) -> Sequent {
        minus(&self.counted(store, &outcome.needs), &goal.must)
    }
}
