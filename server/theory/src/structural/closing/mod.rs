//! Looks for the derivation that settles one case.
//!
//! [`forward`] applies the induction hypothesis, and the lemmas that are like it, to what the case gives. [`backward`] goes from
//! the goal by the rules of the calculus until it meets those facts. [`fitting`] supplies weakening and contraction between them.
//! The two take turns, so a derivation with few steps is found first.

mod backward;
mod fitting;
mod forward;
mod instances;

use super::trusted::{Audit, Case, Induction, Ledger, Measure, Role, Statement};
use crate::formulas::members::width;
use crate::rules::{Silence, Silent};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Proofs, Rule, Sequent, Side, Substitution};
use instances::Query;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The work of one step, besides its width.
const STEP_COST: usize = 30;

/// How often facts are made from facts.
const ROUNDS: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many rules may be applied above one another.
    pub depth: usize,
    /// Whether it tries what a textbook seldom needs: inversion in the proof of cut, and cut with a side of its own.
    pub is_inventive: bool,
    pub share: u64,
}

/// The statement at hand, and what its proof may use.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub ledger: &'a Ledger,
    pub induction: &'a Induction,
    pub statement: &'a Statement,
    /// If it is set, this lemma is to do the work of all that are like cut.
    pub cut: Option<&'a Statement>,
}

type Found = Result<Option<Proof>, Stuck>;

pub(super) fn close(proofs: &mut Proofs, task: Task, case: &Case, effort: Effort, meter: &mut Meter) -> Found {
    meter.share(effort.share, |meter| Closer::new(proofs, task, case, effort, meter).run())
}

struct Closer<'a> {
    proofs: &'a mut Proofs,
    meter: &'a mut Meter,
    task: Task<'a>,
    case: &'a Case,
    effort: Effort,
    audit: Audit<'a>,
    /// The statements of the induction, and then the lemmas.
    usable: Vec<&'a Statement>,
    silence: Silence,
    facts: Vec<Proof>,
    /// The goals that have failed with the facts as they are, and at what depth.
    failed: FxHashMap<(Sequent, Option<i32>), usize>,
}

impl<'a> Closer<'a> {
    fn new(proofs: &'a mut Proofs, task: Task<'a>, case: &'a Case, effort: Effort, meter: &'a mut Meter) -> Closer<'a> {
        let Task { ledger, induction, statement, cut } = task;
        let mut usable: Vec<&Statement> = induction.statements.iter().collect();
        for lemma in ledger.lemmas().iter().map(|lemma| &lemma.statement) {
            if !usable.iter().any(|known| Arc::ptr_eq(&known.rule, &lemma.rule)) {
                usable.push(lemma);
            }
        }
        usable.retain(|it| it.role != Role::Foreign && !(cut.is_some() && it.role.is_like_cut()));
        usable.extend(cut);
        let silent = |side| Silent {
            weakening: usable.iter().any(|it| it.role == Role::Weakening(side)),
            contraction: ledger.lemma(Role::Contractions(side)).is_some(),
        };
        let silence = Silence { left: silent(Side::Left), right: silent(Side::Right) };
        let audit = Audit::new(proofs, ledger.setting(), ledger.lemmas(), induction, statement, case);
        let (facts, failed) = Default::default();
        Closer { proofs, meter, task, case, effort, audit, usable, silence, facts, failed }
    }

    fn run(&mut self) -> Found {
        let goal = self.case.instance.sequent(&mut self.proofs.store, self.task.statement.rule.conclusion());
        let most = (self.task.induction.measure == Measure::PreservedHeight).then_some(0);
        self.assume_givens()?;
        let (mut old, mut found) = (0, None);
        for _ in 0..ROUNDS {
            found = self.deepen(&goal, 0..=1, most)?;
            let count = self.facts.len();
            if found.is_some() || !self.add_consequences(std::mem::replace(&mut old, count))? {
                break;
            }
            self.failed.clear();
        }
        if found.is_none() {
            found = self.deepen(&goal, 0..=self.effort.depth, most)?;
        }
        found.map_or(Ok(None), |proof| self.weaken(proof, &goal))
    }

    fn deepen(&mut self, goal: &Sequent, depths: impl Iterator<Item = usize>, most: Option<i32>) -> Found {
        depths.map(|depth| self.prove(goal, depth, most)).find(|found| *found != Ok(None)).unwrap_or(Ok(None))
    }

    fn with_role(&self, test: impl Fn(Role) -> bool) -> Vec<&'a Statement> {
        self.usable.iter().copied().filter(|it| test(it.role)).collect()
    }

    /// One step, if the kernel and the audit both take it.
    fn step(&mut self, rule: &Arc<Rule>, values: Substitution, premises: &[Proof]) -> Found {
        let conclusion = values.sequent(&mut self.proofs.store, rule.conclusion());
        self.meter.charge(STEP_COST + width(&conclusion))?;
        let step = self.proofs.infer(rule, values, premises, conclusion).ok();
        Ok(step.filter(|&step| self.audit.excess(self.proofs, step).is_ok()))
    }

    /// The steps by a statement from exactly these premises.
    fn steps_from(&mut self, tool: &Statement, premises: &[Proof], seed: &Substitution) -> Result<Vec<Proof>, Stuck> {
        let sequents: Vec<Sequent> = premises.iter().map(|&it| self.proofs.sequent(it).clone()).collect();
        let rows: Vec<_> = tool.rule.premises().iter().zip(&sequents).collect();
        let (rule, statement, silence) = (&*tool.rule, Some(tool), Silence::default());
        let query = Query { rule, statement, rows: &rows, seed, silence, case: self.case };
        let mut steps = Vec::new();
        for values in query.instances(&mut self.proofs.store, self.meter)? {
            steps.extend(self.step(&tool.rule, values, premises)?);
        }
        Ok(steps)
    }
}
