//! Proves the properties in the textbook's order, and lets each serve those after it.

use super::auxiliary::{self, sides};
use super::closing::Task;
use super::plans::{DIRECTLY, Plan, for_weakening, plans};
use super::property::{Property, inversions};
use super::tactics::{Grower, Tactic};
use super::trusted::{Induction, Ledger, Lemma, Measure, Role, Statement, Tree};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proofs, Rule, Side};
use std::sync::Arc;

/// The work that one induction may take.
const INDUCTION_SHARE: u64 = 30_000_000;

pub struct Prover<'a> {
    pub proofs: &'a mut Proofs,
    pub ledger: Ledger,
    pub meter: &'a mut Meter,
}

impl Prover<'_> {
    /// Proves what it can. Unless `is_whole`, what is still open after cut gets no second try, but for identity.
    pub(super) fn prove_all(&mut self, is_whole: bool) -> Result<(), Stuck> {
        let setting = &self.ledger.setting().clone();
        self.prove(Property::Weakening)?;
        if !setting.is_wide && setting.has_empty_right() {
            let filling = Statement::weakening(&mut self.proofs.store, setting, Side::Right)?;
            self.follow(for_weakening(&[filling]))?;
        }
        for at in 0..setting.rules.len() {
            let repetition = auxiliary::repetition(&mut self.proofs.store, setting, at);
            self.follow(repetition.map(Plan::by_members))?;
        }
        self.prove(Property::Identity)?;
        if auxiliary::has_contraction(setting) {
            self.prove_contraction()?;
        }
        inversions(setting).try_for_each(|inversion| self.prove(inversion))?;
        self.prove_contraction()?;
        for at in (0..setting.rules.len()).filter(|_| !Property::Contraction.holds(&self.ledger)).collect::<Vec<_>>() {
            if let Some(found) = auxiliary::mix_after(&mut self.proofs.store, setting, at) {
                self.succeeds(&Plan::by_members(found.merging))?;
            }
        }
        self.prove(Property::Cut)?;
        let is_wanted = |it: &Property| *it == Property::Identity || is_whole && *it != Property::Cut;
        Property::all(setting).filter(is_wanted).try_for_each(|property| self.prove(property))
    }

    fn prove(&mut self, property: Property) -> Result<(), Stuck> {
        let plans = plans(&mut self.proofs.store, &self.ledger, property)?;
        self.follow(plans)
    }

    /// With its forms for a context and for copies.
    fn prove_contraction(&mut self) -> Result<(), Stuck> {
        self.prove(Property::Contraction)?;
        let setting = &self.ledger.setting().clone();
        for &side in sides(setting) {
            if self.ledger.lemma(Role::Contraction(side)).is_some() {
                let (store, may_be_none) = (&mut self.proofs.store, self.ledger.lemma(Role::Weakening(side)).is_some());
                let (of_context, any) = (auxiliary::contractions(store, setting, side)?, store.atom("A"));
                let of_copies = auxiliary::merging(store, setting, side, any, may_be_none)?;
                self.follow([of_context, of_copies].map(Plan::by_members))?;
            }
        }
        Ok(())
    }

    /// Tries each plan, unless one of its statements is proved by then.
    fn follow(&mut self, plans: impl IntoIterator<Item = Plan>) -> Result<(), Stuck> {
        for plan in plans {
            if plan.parts.iter().all(|part| self.ledger.lemma(part.0.role).is_none()) {
                self.succeeds(&plan)?;
            }
        }
        Ok(())
    }

    fn succeeds(&mut self, plan: &Plan) -> Result<bool, Stuck> {
        let (induction, trees) = self.grow(plan, false)?;
        let is_closed = trees.len() == plan.parts.len() && trees.iter().all(Tree::is_closed);
        Ok(is_closed && self.ledger.admit(self.proofs, induction, trees, self.meter)?.is_ok())
    }

    /// There are fewer trees than statements if the work has run out.
    fn grow(&mut self, plan: &Plan, is_thorough: bool) -> Result<(Induction, Vec<Tree>), Stuck> {
        let statements = plan.parts.iter().map(|part| part.0.clone()).collect();
        let (induction, mut trees) = (Induction { statements, measure: plan.measure }, Vec::new());
        for (statement, tactic) in &plan.parts {
            let task = Task { ledger: &self.ledger, induction: &induction, statement, cut: None };
            let grow =
                |meter: &mut Meter| Grower { proofs: self.proofs, meter, task, is_thorough }.grow(*tactic).map(Some);
            match self.meter.share(INDUCTION_SHARE, grow)? {
                Some(tree) if is_thorough || tree.is_closed() => trees.push(tree),
                _ => break,
            }
        }
        self.meter.charge(0).map(|()| (induction, trees))
    }

    /// The proof of a property that does not hold, as far as it goes. The ledger has not taken it.
    pub(super) fn attempt(&mut self, property: Property) -> Result<Vec<Lemma>, Stuck> {
        let mut plans = plans(&mut self.proofs.store, &self.ledger, property)?;
        let shown =
            plans.iter().position(|plan| plan.measure != Measure::PreservedHeight || property == Property::Weakening);
        let Some(plan) = shown.map(|at| plans.swap_remove(at)) else { return Ok(Vec::new()) };
        let (induction, trees) = self.grow(&plan, true)?;
        let induction = Arc::new(induction);
        let lemma =
            |(part, tree): ((Statement, Tactic), Tree)| Lemma { statement: part.0, tree, induction: induction.clone() };
        Ok(plan.parts.into_iter().zip(trees).map(lemma).collect())
    }

    /// Proves cut a second time, so that a cut can go up the smaller of its two proofs.
    pub(crate) fn mirror_cut(&mut self) -> Result<(), Stuck> {
        let Some(induction) = self.ledger.lemma(Role::Cut).map(|lemma| lemma.induction.clone()) else { return Ok(()) };
        self.succeeds(&Plan::mirror(&induction)).map(drop)
    }

    /// The statements that are like cut, each derived from one cut rule that is a lemma. The ledger does not keep them.
    pub(crate) fn restatements(&mut self, rule: &Arc<Rule>) -> Result<Vec<Arc<Lemma>>, Stuck> {
        let (Some(theorem), Some(cut)) = (self.ledger.lemma(Role::Cut), self.ledger.proofs_of(rule).next()) else {
            return Ok(Vec::new());
        };
        let mut restatements = Vec::new();
        for statement in &theorem.induction.statements {
            let induction = Induction { statements: Vec::new(), measure: Measure::Height };
            let task = Task { ledger: &self.ledger, induction: &induction, statement, cut: Some(&cut.statement) };
            let tree = Grower { proofs: self.proofs, meter: self.meter, task, is_thorough: false }.grow(DIRECTLY)?;
            let lemma = Lemma { statement: statement.clone(), tree, induction: Arc::new(induction) };
            restatements.extend(lemma.tree.is_closed().then(|| Arc::new(lemma)));
        }
        Ok(restatements)
    }

    /// Whether a rule from outside the calculus follows from what is proved. If so, it is a lemma from now on.
    pub fn justify(&mut self, rule: &Arc<Rule>) -> Result<bool, Stuck> {
        let statement = Statement::of_rule(rule.clone(), Role::Foreign);
        Ok(self.ledger.proofs_of(rule).next().is_some()
            || self.succeeds(&Plan::new(Measure::Height, &[statement], DIRECTLY))?)
    }
}
