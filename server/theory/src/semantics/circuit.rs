//! The one encoder of formulas as clauses: Boolean gates in the SAT solver.

use super::sat::{Lit, Sat};
use crate::work::{Meter, Stuck};
use rustc_hash::FxHashMap;

/// The work of making a variable, of a literal in a clause, and of a conflict.
const VARIABLE_COST: usize = 30;
const LITERAL_COST: usize = 6;
const CONFLICT_COST: u64 = 100;

/// The meter is asked after this many conflicts.
const CONFLICTS_AT_ONCE: u64 = 300;

pub(super) struct Circuit {
    solver: Sat,
    truth: Lit,
    gates: FxHashMap<Vec<Lit>, Lit>,
    uncharged: usize,
}

impl Circuit {
    pub fn new(meter: &Meter) -> Circuit {
        let mut solver = Sat::new(meter.cancel());
        let truth = solver.variable(true);
        solver.require([truth]);
        Circuit { solver, truth, gates: FxHashMap::default(), uncharged: 0 }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The solver tries `false` first, which keeps models sparse.
    pub fn input(&mut self) -> Lit {
        self.uncharged += VARIABLE_COST;
        self.solver.variable(false)
    }

    /// One of the literals has to be true.
    pub fn require(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let clause: Vec<Lit> = literals.into_iter().collect();
        self.uncharged += LITERAL_COST * clause.len();
        self.solver.require(clause);
    }

    /// Constants are folded away, and equal gates are shared.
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

    /// A gate of its own, which the solver tries as false first.
    pub fn either(&mut self, a: Lit, b: Lit) -> Lit {
        let gate = self.input();
        self.require([!gate, a, b]);
        self.require([!a, gate]);
        self.require([!b, gate]);
        gate
    }

    /// Charges for what has been built.
    pub fn charge(&mut self, meter: &mut Meter) -> Result<(), Stuck> {
        meter.charge(std::mem::take(&mut self.uncharged))
    }

    /// Whether the assumptions can hold. What the solver has learnt survives an error.
    pub fn solve(&mut self, assumptions: &[Lit], meter: &mut Meter) -> Result<bool, Stuck> {
        let work = |solver: &Sat| 3 * solver.propagations() + CONFLICT_COST * solver.conflicts();
        loop {
            self.charge(meter)?;
            let before = work(&self.solver);
            let answer = self.solve_within(assumptions, CONFLICTS_AT_ONCE);
            self.uncharged += 1 + (work(&self.solver) - before) as usize;
            if let Some(answer) = answer {
                return Ok(answer);
            }
        }
    }

    /// The same free of charge. `None` if it is cancelled, or takes more conflicts.
    pub fn solve_within(&mut self, assumptions: &[Lit], conflicts: u64) -> Option<bool> {
        self.solver.allow(conflicts);
        self.solver.solve(assumptions)
    }

    /// In the solution that was found last.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.solver.is_true(literal)
    }
}
