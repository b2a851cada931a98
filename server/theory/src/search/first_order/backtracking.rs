//! Depth-first search over goals that share unknowns, to a growing depth.
//!
//! A proof of one goal may solve an unknown in a way that fails the next, so each goal is handed the work that remains. A
//! proof that solves no earlier unknown is as good as any other, and no other is tried.

use super::unifier::Unifier;
use crate::work::{Stuck, deep};

/// Why no more is tried.
pub(super) enum Halt {
    Proved,
    /// What follows the goal whose first step has this position has failed, whatever the proof of that.
    Abandoned(usize),
    Stuck(Stuck),
}

impl From<Stuck> for Halt {
    fn from(stuck: Stuck) -> Halt {
        Halt::Stuck(stuck)
    }
}

/// `Ok` means that all has been tried.
pub(super) type Tried = Result<(), Halt>;

/// The work that remains.
pub(super) type Then<'a, S> = &'a mut dyn FnMut(&mut S) -> Tried;

/// What has been decided so far.
pub(super) struct Path<Step> {
    /// Each comes before those that prove its premises.
    pub steps: Vec<Step>,
    pub unifier: Unifier,
    /// Whether more depth could find more.
    pub is_cut_short: bool,
}

impl<Step> Default for Path<Step> {
    fn default() -> Self {
        Path { steps: Vec::new(), unifier: Unifier::default(), is_cut_short: false }
    }
}

pub(super) trait Backtracking: Sized {
    type Goal;
    type Step;

    fn path(&mut self) -> &mut Path<Self::Step>;

    /// Tries each step, and for each proof that it leads to, the rest.
    fn steps(&mut self, goal: &Self::Goal, depth: usize, then: Then<Self>) -> Tried;

    /// Whether it has no open unknown.
    fn is_settled(&mut self, goal: &Self::Goal) -> bool;

    /// Whether it finds a proof, which is then on the path.
    fn run(&mut self, goal: &Self::Goal, most: usize) -> Result<bool, Stuck> {
        match self.prove(goal, most, &mut |_| Err(Halt::Proved)) {
            Err(Halt::Stuck(stuck)) => Err(stuck),
            other => Ok(matches!(other, Err(Halt::Proved))),
        }
    }

    /// A settled goal gets its lowest proof.
    fn prove(&mut self, goal: &Self::Goal, depth: usize, then: Then<Self>) -> Tried {
        let (first_step, mark) = (self.path().steps.len(), self.path().unifier.mark());
        let rest = &mut |this: &mut Self| {
            then(this)?;
            if this.path().unifier.has_kept(mark) { Err(Halt::Abandoned(first_step)) } else { Ok(()) }
        };
        let (least, was_cut_short) = (if self.is_settled(goal) { 0 } else { depth }, self.path().is_cut_short);
        for depth in least..=depth {
            self.path().is_cut_short = false;
            match self.attempt(|this| deep(|| this.steps(goal, depth, rest))) {
                Err(Halt::Abandoned(at)) if at == first_step => break,
                Ok(()) if !self.path().is_cut_short => break,
                other => other?,
            }
        }
        self.path().is_cut_short |= was_cut_short;
        Ok(())
    }

    /// Takes back what `work` has decided, unless it ends in a proof.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Tried) -> Tried {
        let (steps, mark) = (self.path().steps.len(), self.path().unifier.mark());
        let tried = work(self);
        if !matches!(tried, Err(Halt::Proved)) {
            self.path().steps.truncate(steps);
            self.path().unifier.undo(mark);
        }
        tried
    }

    /// Takes a step, and proves its premises. A single one needs no search of its own.
    fn step(&mut self, step: Self::Step, premises: &[Self::Goal], depth: usize, then: Then<Self>) -> Tried {
        self.attempt(|this| {
            this.path().steps.push(step);
            match premises {
                [only] => deep(|| this.steps(only, depth, then)),
                _ => this.prove_all(premises, depth, then),
            }
        })
    }

    fn prove_all(&mut self, goals: &[Self::Goal], depth: usize, then: Then<Self>) -> Tried {
        match goals {
            [] => then(self),
            [first, rest @ ..] => self.prove(first, depth, &mut |this| this.prove_all(rest, depth, then)),
        }
    }
}
