//! Boolean gates in a SAT solver. Constants are folded away, and equal gates are shared.

use super::sat::Limits;
use crate::work::{Meter, Stuck};
use batsat::{Lit, Solver, SolverInterface, lbool};
use rustc_hash::FxHashMap;

/// The work of making a variable, of a literal in a clause, and of a conflict.
const VARIABLE_COST: usize = 30;
const LITERAL_COST: usize = 6;
const CONFLICT_COST: u64 = 100;

/// The meter is asked after this many conflicts.
const CONFLICTS_AT_ONCE: u64 = 300;

pub(super) struct Circuit {
    solver: Solver<Limits>,
    truth: Lit,
    gates: FxHashMap<Vec<Lit>, Lit>,
    uncharged: usize,
}

impl Circuit {
    pub fn new(meter: &Meter) -> Circuit {
        let mut solver = Solver::new(Default::default(), Limits::new(meter.cancel(), 0));
        let truth = Lit::new(solver.new_var(lbool::TRUE, true), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Circuit { solver, truth, gates: FxHashMap::default(), uncharged: 0 }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The solver tries `false` first, which keeps models sparse.
    pub fn input(&mut self) -> Lit {
        self.uncharged += VARIABLE_COST;
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    /// One of the literals has to be true.
    pub fn require(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<Lit> = literals.into_iter().collect();
        self.uncharged += LITERAL_COST * clause.len();
        self.solver.add_clause_reuse(&mut clause);
    }

    pub fn all(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let mut parts: Vec<Lit> = literals.into_iter().collect();
        self.uncharged += LITERAL_COST * parts.len();
        parts.retain(|&part| part != self.truth);
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => return self.truth,
            [only] => return only,
            _ if parts.contains(&!self.truth) => return !self.truth,
            _ => {}
        }
        if let Some(&known) = self.gates.get(&parts) {
            return known;
        }
        let gate = self.input();
        parts.iter().for_each(|&part| self.require([!gate, part]));
        self.require(parts.iter().map(|&part| !part).chain([gate]));
        self.gates.insert(parts, gate);
        gate
    }

    pub fn any(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(literals.into_iter().map(|literal| !literal))
    }

    /// Charges for what has been built.
    pub fn charge(&mut self, meter: &mut Meter) -> Result<(), Stuck> {
        meter.charge(std::mem::take(&mut self.uncharged))
    }

    /// Whether the assumptions can hold. What the solver has learnt survives an error.
    pub fn solve(&mut self, assumptions: &[Lit], meter: &mut Meter) -> Result<bool, Stuck> {
        let work = |solver: &Solver<Limits>| 3 * solver.num_propagations() + CONFLICT_COST * solver.num_conflicts();
        loop {
            self.charge(meter)?;
            *self.solver.cb_mut() = Limits::new(meter.cancel(), CONFLICTS_AT_ONCE);
            let before = work(&self.solver);
            let answer = self.solver.solve_limited(assumptions);
            self.uncharged += 1 + (work(&self.solver) - before) as usize;
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
        }
    }

    /// In the solution that was found last.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
