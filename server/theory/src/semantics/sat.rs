//! How the SAT solver is kept within bounds.

use crate::work::Cancel;
use batsat::{Callbacks, ClauseKind, Lit};

/// How many conflicts a question about one rule may take.
pub(crate) const MAX_CONFLICTS: u64 = 20_000;

/// Stops the solver after a number of conflicts, and keeps the clauses that it learns.
pub(crate) struct Limits {
    cancel: Cancel,
    pub conflicts_left: u64,
    pub learnt: Vec<Vec<Lit>>,
}

impl Limits {
    pub fn new(cancel: &Cancel, conflicts: u64) -> Limits {
        Limits { cancel: cancel.clone(), conflicts_left: conflicts, learnt: Vec::new() }
    }
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
        self.learnt.push(clause.to_vec());
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.cancel.is_set()
    }
}
