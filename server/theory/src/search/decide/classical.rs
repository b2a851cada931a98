//! Classical consequence among flat clauses: the solver answers, and the recorder supplies the steps.

use super::recorder::{Clause, Literal, Recorder};
use crate::semantics::sat::{Lit, Sat};
use crate::work::{Meter, Stuck};

/// The solver's conflicts in the first round. Each further round doubles them. The recorder's are cheaper, so it gets more.
const FIRST_ROUND: u64 = 500;

pub(super) enum Answer {
    /// The value of each variable.
    Model(Vec<bool>),
    /// A derived clause of negated assumptions.
    Refuted(Clause),
}

pub(super) struct Classical {
    solver: Sat,
    variables: Vec<Lit>,
    pub recorder: Recorder,
}

impl Classical {
    /// `order` lists every variable once. The solver tries to make a variable true if it `is_chosen`. Any other is false
    /// unless it follows, so no clause may have two of those among its positive literals.
    pub fn new(order: Vec<u32>, is_chosen: &[bool], meter: &Meter) -> Classical {
        let mut solver = Sat::recording(meter.cancel());
        let variable = |&is_chosen: &bool| if is_chosen { solver.variable(true) } else { solver.dependent_variable() };
        let variables = is_chosen.iter().map(variable).collect();
        Classical { solver, variables, recorder: Recorder::new(order) }
    }

    fn to_solver(&self, literals: &[Literal]) -> Vec<Lit> {
        literals
            .iter()
            .map(|literal| self.variables[literal.variable() as usize].apply_sign(literal.is_true()))
            .collect()
    }

    /// Adds a clause, and gives its number in the recorder.
    pub fn add(&mut self, mut literals: Vec<Literal>) -> u32 {
        literals.sort_unstable_by_key(|literal| literal.0);
        literals.dedup();
        self.solver.require(self.to_solver(&literals));
        self.recorder.add(literals, None)
    }

    /// The assumptions must not contradict one another outright.
    pub fn solve(&mut self, assumptions: &[Literal], meter: &mut Meter) -> Result<Answer, Stuck> {
        let assumed = self.to_solver(assumptions);
        let mut round = FIRST_ROUND;
        loop {
            let work = |solver: &Sat| solver.propagations() + 100 * solver.conflicts();
            let before = work(&self.solver);
            self.solver.allow(round);
            let answer = self.solver.solve(&assumed);
            meter.charge((work(&self.solver) - before) as usize + assumed.len())?;
            if answer == Some(true) {
                return Ok(Answer::Model(self.solver.solution()));
            }
            if answer == Some(false) {
                let in_core = |pair: &(&Literal, &Lit)| self.solver.is_in_core(*pair.1);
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
        for learnt in self.solver.take_learnt() {
            let denial: Vec<Literal> = learnt.iter().map(|lit| Literal::new(lit.var().idx(), !lit.sign())).collect();
            if let Some(clause) = self.recorder.refute(&denial, FIRST_ROUND, meter)? {
                self.recorder.add(clause.literals, clause.resolution);
            }
        }
        self.recorder.refute(all, u64::MAX, meter)?.ok_or(Stuck::Budget)
    }
}
