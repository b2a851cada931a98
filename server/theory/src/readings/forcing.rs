//! The test of one rule under one reading, as a SAT problem.
//!
//! Each subformula of the rule is *derived* or not, and *forced* or not. A context counts as a letter. The derived
//! ones are closed under the clauses that extraction has for a line by this rule. A solution is a counterexample:
//! the premises hold in it, and the conclusion does not.

use super::reading::{Reading, Way};
use crate::sat::Limits;
use crate::{Kit, Law, Meter, Role, Stuck};
use batsat::{Lit, Solver, SolverInterface, lbool};
use harrop_kernel::{Formula, Node, Rule, Sequent, Store};
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_CONFLICTS: u64 = 20_000;

/// The work that a solver is charged for existing, and for each subformula whenever it is asked.
const SOLVER_COST: usize = 2000;
const FORMULA_COST: usize = 20;

#[derive(Clone, Copy)]
struct Values {
    derived: Lit,
    forced: Lit,
}

pub(super) struct Test<'a> {
    solver: Solver<Limits>,
    formulas: &'a [Formula],
    values: FxHashMap<Formula, Values>,
    /// One for each lemma, which counts where it is true.
    switches: Vec<Lit>,
}

pub(super) struct Counterexample {
    pub derived: FxHashSet<Formula>,
    pub forced: FxHashSet<Formula>,
}

pub(super) enum Answer {
    /// With the positions of the lemmas that it takes.
    Safe(Vec<usize>),
    Fails(Counterexample),
}

impl<'a> Test<'a> {
    /// `formulas` are the rule's subformulas, parts first.
    pub fn new(
        store: &Store,
        kit: &Kit,
        rule: &Rule,
        formulas: &'a [Formula],
        reading: Reading,
        meter: &mut Meter,
    ) -> Result<Test<'a>, Stuck> {
        meter.charge(SOLVER_COST + FORMULA_COST * formulas.len())?;
        let solver = Solver::new(Default::default(), Limits::new(meter.cancel(), MAX_CONFLICTS));
        let mut test = Test { solver, formulas, values: FxHashMap::default(), switches: Vec::new() };
        for &formula in formulas {
            let values = Values { derived: test.fresh(), forced: test.fresh() };
            test.values.insert(formula, values);
            test.close(kit, store.node(formula), values.derived);
            test.force(reading, store.node(formula), values);
        }
        for row in rule.rows() {
            test.add(test.clause(row, |values| values.derived));
        }
        for premise in rule.premises() {
            test.add(test.clause(premise, |values| values.forced));
        }
        for literal in test.clause(rule.conclusion(), |values| values.forced) {
            test.add([!literal]);
        }
        Ok(test)
    }

    /// It is tried as true first, so that a counterexample derives much and leaves little to search for.
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::TRUE, true), true)
    }

    fn add(&mut self, clause: impl Into<Vec<Lit>>) {
        self.solver.add_clause_reuse(&mut clause.into());
    }

    /// If all of the left side has the value, so has the right side.
    fn clause(&self, sequent: &Sequent, value: fn(Values) -> Lit) -> Vec<Lit> {
        let of = |formula| self.values.get(&formula).copied().map(value);
        sequent.left.iter().filter_map(|&member| Some(!of(member)?)).chain(sequent.right.and_then(of)).collect()
    }

    /// Extraction's clauses for one symbol.
    fn close(&mut self, kit: &Kit, node: Node, whole: Lit) {
        let parts: Vec<Lit> = node.parts().map(|part| self.values[&part].derived).collect();
        let clauses = match (node, &parts[..]) {
            (Node::Bot, _) => vec![vec![!whole]],
            (Node::Top, _) if kit.has(Role::RTop) => vec![vec![whole]],
            (Node::And(..), &[a, b]) => vec![vec![!a, !b, whole], vec![!whole, a], vec![!whole, b]],
            (Node::Or(..), &[a, b]) => vec![vec![!a, whole], vec![!b, whole]],
            (Node::Imp(..), &[a, b]) => vec![vec![!whole, !a, b]],
            (Node::Box(_), &[a]) if kit.has_law(Law::Ta) => vec![vec![!whole, a]],
            (Node::Dia(_), &[a]) if kit.has_law(Law::Tb) => vec![vec![!a, whole]],
            _ => Vec::new(),
        };
        clauses.into_iter().for_each(|clause| self.add(clause));
    }

    /// A formula is forced just if it is derived and meets its symbol's condition. A letter's condition is unknown.
    fn force(&mut self, reading: Reading, node: Node, Values { derived, forced }: Values) {
        self.add([!forced, derived]);
        let parts: Vec<Lit> = node.parts().map(|part| self.values[&part].forced).collect();
        let mut is_either = |a: Lit, b: Lit| {
            self.add([!forced, a, b]);
            self.add([!derived, !a, forced]);
            self.add([!derived, !b, forced]);
        };
        match (node, reading.way(node), &parts[..]) {
            (Node::Top, ..) | (_, Some(Way::Opaque), _) => is_either(derived, derived),
            (_, Some(Way::Open), &[a]) => is_either(a, a),
            (Node::Or(..), _, &[a, b]) => is_either(a, b),
            (Node::Imp(..), _, &[a, b]) => is_either(!a, b),
            (Node::And(..), _, &[a, b]) => {
                self.add([!forced, a]);
                self.add([!forced, b]);
                self.add([!derived, !a, !b, forced]);
            }
            (_, Some(Way::Never), _) => self.add([!forced]),
            _ => {}
        }
    }

    pub fn add_lemma(&mut self, lemma: &Sequent) {
        let switch = self.fresh();
        let mut clause = self.clause(lemma, |values| values.derived);
        clause.push(!switch);
        self.add(clause);
        self.switches.push(switch);
    }

    pub fn run(&mut self, meter: &mut Meter) -> Result<Answer, Stuck> {
        let before = self.solver.num_conflicts();
        let answer = self.solver.solve_limited(&self.switches);
        meter.charge(FORMULA_COST * self.formulas.len() + 100 * (self.solver.num_conflicts() - before) as usize)?;
        if answer == lbool::FALSE {
            let is_needed = |&at: &usize| self.solver.unsat_core_contains_var(self.switches[at].var());
            return Ok(Answer::Safe((0..self.switches.len()).filter(is_needed).collect()));
        }
        if answer != lbool::TRUE {
            return Err(Stuck::Budget);
        }
        let having = |value: fn(Values) -> Lit| {
            let has = |formula: &Formula| self.solver.value_lit(value(self.values[formula])) == lbool::TRUE;
            self.formulas.iter().copied().filter(has).collect()
        };
        Ok(Answer::Fails(Counterexample { derived: having(|it| it.derived), forced: having(|it| it.forced) }))
    }
}
