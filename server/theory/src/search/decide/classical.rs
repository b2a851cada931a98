//! Classical consequence among flat clauses: `batsat` answers, and the recorder supplies the steps.

use super::recorder::{Clause, Literal, Recorder};
use crate::semantics::sat::Limits;
use crate::work::{Meter, Stuck};
use batsat::{Lit, Solver, SolverInterface, Var, lbool};

/// The solver's conflicts in the first round. Each further round doubles them. The recorder's are cheaper, so it gets more.
const FIRST_ROUND: u64 = 500;

pub(super) enum Answer {
    /// The value of each variable.
    Model(Vec<bool>),
    /// A derived clause of negated assumptions.
    Refuted(Clause),
}

pub(super) struct Classical {
    solver: Solver<Limits>,
    variables: Vec<Var>,
    pub recorder: Recorder,
}

impl Classical {
    /// `order` lists every variable once. The solver tries to make a variable true if it `is_chosen`. Any other is false
    /// unless it follows, so no clause may have two of those among its positive literals.
    pub fn new(order: Vec<u32>, is_chosen: &[bool], meter: &Meter) -> Classical {
        let mut solver = Solver::new(Default::default(), Limits::new(meter.cancel(), 0));
        let variables = is_chosen.iter().map(|&is_chosen| solver.new_var(lbool::TRUE, is_chosen)).collect();
        Classical { solver, variables, recorder: Recorder::new(order) }
    }

    fn to_solver(&self, literals: &[Literal]) -> Vec<Lit> {
        literals
            .iter()
            .map(|literal| Lit::new(self.variables[literal.variable() as usize], literal.is_true()))
            .collect()
    }

    /// Adds a clause, and gives its number in the recorder.
    pub fn add(&mut self, mut literals: Vec<Literal>) -> u32 {
        literals.sort_unstable_by_key(|literal| literal.0);
        literals.dedup();
        self.solver.add_clause_reuse(&mut self.to_solver(&literals));
        self.recorder.add(literals, None)
    }

    /// The assumptions must not contradict one another outright.
    pub fn solve(&mut self, assumptions: &[Literal], meter: &mut Meter) -> Result<Answer, Stuck> {
        let assumed = self.to_solver(assumptions);
        let mut round = FIRST_ROUND;
        loop {
            self.solver.cb_mut().conflicts_left = round;
            let before = self.solver.num_propagations() + 100 * self.solver.num_conflicts();
            let answer = self.solver.solve_limited(&assumed);
            meter.charge(
                (self.solver.num_propagations() + 100 * self.solver.num_conflicts() - before) as usize + assumed.len(),
            )?;
            if answer == lbool::TRUE {
                return Ok(Answer::Model(self.solver.get_model().iter().map(|&value| value == lbool::TRUE).collect()));
            }
            if answer == lbool::FALSE {
                let in_core = |pair: &(&Literal, &Lit)| self.solver.unsat_core_contains_var(pair.1.var());
                let core: Vec<Literal> = assumptions.iter().zip(&assumed).filter(in_core).map(|pair| *pair.0).collect();
                return self.justify(&core, assumptions, round, meter).map(Answer::Refuted);
            }
            if let Some(clause) = self.recorder.refute(assumptions, 16 * round, meter)? {
                return Ok(Answer::Refuted(clause));
            }
            round *= 2;
        }
    }

    /// Finds the steps for assumptions that the solver has refuted.
    fn justify(&mut self, core: &[Literal], all: &[Literal], round: u64, meter: &mut Meter) -> Result<Clause, Stuck> {
        if let Some(clause) = self.recorder.refute(core, 4 * round, meter)? {
            return Ok(clause);
        }
        for learnt in std::mem::take(&mut self.solver.cb_mut().learnt) {
            let denial: Vec<Literal> = learnt.iter().map(|lit| Literal::new(lit.var().idx(), !lit.sign())).collect();
            if let Some(clause) = self.recorder.refute(&denial, FIRST_ROUND, meter)? {
                self.recorder.add(clause.literals, clause.resolution);
            }
        }
        self.recorder.refute(all, u64::MAX, meter)?.ok_or(Stuck::Budget)
    }
}
