//! The SAT solver, which every question to it can cancel and which gives up after a number of conflicts.
//!
//! This is for clauses. A [`Circuit`](super::circuit::Circuit) turns formulas into them.

use crate::work::Cancel;
pub(crate) use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, lbool};

/// How many conflicts a question about one rule may take.
pub(crate) const MAX_CONFLICTS: u64 = 20_000;

pub(crate) struct Sat(Solver<Limits>);

struct Limits {
    cancel: Cancel,
    conflicts_left: u64,
    /// `None` if nobody wants them.
    learnt: Option<Vec<Vec<Lit>>>,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        self.learnt.iter_mut().for_each(|learnt| learnt.push(clause.to_vec()));
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.cancel.is_set()
    }
}

impl Sat {
    pub fn new(cancel: &Cancel) -> Sat {
        let limits = Limits { cancel: cancel.clone(), conflicts_left: MAX_CONFLICTS, learnt: None };
        Sat(Solver::new(Default::default(), limits))
    }

    /// One that keeps what it learns for [`Sat::take_learnt`].
    pub fn recording(cancel: &Cancel) -> Sat {
        let mut sat = Sat::new(cancel);
        sat.0.cb_mut().learnt = Some(Vec::new());
        sat
    }

    /// A new variable, for which the solver tries this value first.
    pub fn variable(&mut self, first: bool) -> Lit {
        Lit::new(self.0.new_var(lbool::new(first), true), true)
    }

    /// A new variable that has a value only if one follows.
    pub fn dependent_variable(&mut self) -> Lit {
        Lit::new(self.0.new_var(lbool::TRUE, false), true)
    }

    /// One of the literals has to be true.
    pub fn require(&mut self, clause: impl Into<Vec<Lit>>) {
        self.0.add_clause_reuse(&mut clause.into());
    }

    /// How many conflicts the questions from now on may take together. At first it is [`MAX_CONFLICTS`].
    pub fn allow(&mut self, conflicts: u64) {
        self.0.cb_mut().conflicts_left = conflicts;
    }

    /// Whether the assumptions can hold. `None` if it is cancelled or has had its conflicts.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Option<bool> {
        let answer = self.0.solve_limited(assumptions);
        (answer != lbool::UNDEF).then(|| answer == lbool::TRUE)
    }

    /// In the solution that was found last.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }

    /// The same for each variable, oldest first.
    pub fn solution(&self) -> Vec<bool> {
        self.0.get_model().iter().map(|&value| value == lbool::TRUE).collect()
    }

    /// Whether the last refutation needs this assumption.
    pub fn is_in_core(&self, assumption: Lit) -> bool {
        self.0.unsat_core_contains_var(assumption.var())
    }

    pub fn take_learnt(&mut self) -> Vec<Vec<Lit>> {
        self.0.cb_mut().learnt.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn conflicts(&self) -> u64 {
        self.0.num_conflicts()
    }

    pub fn propagations(&self) -> u64 {
        self.0.num_propagations()
    }
}
