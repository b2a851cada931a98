//! The search in a calculus or for a goal with terms, quantifiers or symbols. It has its own rows in the [`plan`](super::plan).
//!
//! [`ground`] applies no quantifier rule, and brings in the propositional methods and equations. Where the calculus has the rules of
//! [`iqc`], the [`teacher`] looks for a short proof, and [`instances`] is the prover. [`rules`] tries any rules as they stand, and
//! [`models`] looks for a finite countermodel. Only such a model makes a goal unprovable.

mod background;
mod backtracking;
mod closure;
mod equations;
mod ground;
mod instances;
mod iqc;
mod lemmas;
mod models;
mod rules;
mod teacher;
mod unifier;

pub(crate) use closure::Closure;

use super::abstraction;
use super::answer::{Answer, Unprovable};
use super::backward::Task;
use super::plan::{FirstOrder, FirstOrderRow};
use crate::build::{Axiom, Axioms, Builder, Quantifiers};
use crate::rules::Calculus;
use crate::semantics::{Confirmed, Referee};
use crate::work::{Meter, Stuck};
use ground::Propositional;
use harrop_kernel::{Proof, Proofs, Rule, Sequent, Store};
use iqc::Iqc;
use models::ModelFinder;
use std::sync::Arc;

/// The symbols of the largest goal that gets a teacher's proof, and of each fact beside it.
const MAX_SMALL: u64 = 400;

/// It keeps what the methods remember between their turns.
pub(super) struct FirstOrderSearch<'a> {
    proofs: &'a mut Proofs,
    task: Task<'a>,
    declared: &'a Calculus,
    derivable: &'a Calculus,
    axioms: Axioms,
    /// The facts, each as a proof of one formula from the goal's left side.
    known: Vec<Proof>,
    iqc: Option<Iqc<'a>>,
    /// `None` if the calculus has no finite model.
    models: Option<ModelFinder>,
}

/// Whether its axioms make `S` one-to-one and leave out `0`, as those of HA do. `store` holds its rules.
pub fn has_no_finite_model(store: &Store, calculus: &Calculus) -> bool {
    calculus.is_first_order() && needs_infinity(&Axioms::of(&mut Builder::new(&mut calculus.arena(store), calculus)))
}

fn needs_infinity(axioms: &Axioms) -> bool {
    axioms.has(Axiom::SuccessorNotZero) && axioms.has(Axiom::SuccessorInjective)
}

impl<'a> FirstOrderSearch<'a> {
    pub fn new(builder: &'a mut Builder, derivable: &'a Calculus, task: Task<'a>) -> Self {
        let (declared, store) = (builder.calculus(), &builder.proofs.store);
        let facts = task.facts.iter().map(|&fact| builder.proofs.sequent(fact).clone()).collect();
        let models = ModelFinder::new(store, Referee::new(store, declared, task.goal, facts));
        let with_derived = &mut Builder::new(builder.proofs, derivable);
        let axioms = Axioms::of(with_derived);
        let facts = task.facts.iter().filter(|_| derivable.has_lj() && derivable.is_structural());
        let known: Vec<Proof> = facts.filter_map(|&fact| as_formula(with_derived, task.goal, fact)).collect();
        let (iqc, models) = (Iqc::new(with_derived, task.goal, &known), (!needs_infinity(&axioms)).then_some(models));
        FirstOrderSearch { proofs: builder.proofs, task, declared, derivable, axioms, known, iqc, models }
    }

    /// The first answer. A method that runs out of budget, or wants a rule, has none.
    pub fn follow(
        &mut self,
        rows: impl Iterator<Item = FirstOrderRow>,
        meter: &mut Meter,
        search: &mut Propositional,
    ) -> Result<Answer, Stuck> {
        for row in rows {
            match if self.suits(row.method) { self.run(row, meter, search) } else { continue } {
                Ok(Answer::Unknown) => {}
                Err(stuck) if stuck == Stuck::Budget || stuck.is_want_of_rule() => {}
                other => return other,
            }
        }
        Ok(Answer::Unknown)
    }

    /// Whether only the calculus is first-order.
    pub fn is_propositional(&self) -> bool {
        !abstraction::has_terms(self.proofs, self.task)
    }

    fn suits(&self, method: FirstOrder) -> bool {
        let (store, calculus) = (&self.proofs.store, self.declared);
        let mut rows = self.task.rows(self.proofs);
        let is_small = rows.all(|row| row.formulas().map(|it| u64::from(store.size(it))).sum::<u64>() <= MAX_SMALL);
        // The teacher has the rules of IQC and equality. The prover also has any rule that is propositional or an axiom.
        let is_covered = |rule: &Arc<Rule>| {
            Quantifiers::is_usual(store, rule)
                || calculus.standard_of(rule).is_some_and(|standard| standard.is_in_lj() || standard.is_silent())
                || self.axioms.is_equational(self.proofs, rule)
                || !is_small && (rule.premises().is_empty() || !rule.is_first_order())
        };
        match method {
            FirstOrder::Teacher => is_small,
            FirstOrder::Prover => !ground::suffices(self.proofs, calculus, &self.axioms, self.task),
            FirstOrder::OwnRules => {
                self.iqc.is_none()
                    || is_small && calculus.has_wide_rules()
                    || !calculus.primitives.iter().all(is_covered)
            }
            FirstOrder::Ground | FirstOrder::Remains | FirstOrder::OneWorld | FirstOrder::Worlds => true,
        }
    }

    fn run(&mut self, row: FirstOrderRow, meter: &mut Meter, search: &mut Propositional) -> Result<Answer, Stuck> {
        if row.method == FirstOrder::Ground && self.is_propositional() {
            return self.as_propositional(meter, search);
        }
        let FirstOrderSearch { task, declared, derivable, axioms, known, .. } = self;
        let (share, is_as_declared) = (row.share, matches!(row.method, FirstOrder::Ground | FirstOrder::OwnRules));
        let builder = &mut Builder::new(self.proofs, if is_as_declared { declared } else { derivable });
        let proof = match (row.method, &mut self.iqc, &mut self.models) {
            (FirstOrder::Ground, ..) => meter
                .share(share, |meter| ground::prove(builder, (derivable, axioms), (*task, known), meter, search))?,
            (FirstOrder::Teacher, Some(iqc), _) => iqc.teach(builder, axioms, share, meter)?,
            (FirstOrder::Prover, Some(iqc), _) => iqc.prove(builder, axioms, share, meter)?,
            (FirstOrder::OwnRules, ..) => rules::prove(builder, *task, share, meter)?,
            (FirstOrder::OneWorld | FirstOrder::Worlds, _, Some(models)) => {
                return models.turn(declared, row.method == FirstOrder::OneWorld, share, meter).map(refuted);
            }
            (FirstOrder::Remains, Some(iqc), Some(models)) => {
                let Some(structure) = iqc.take_remains(&builder.proofs.store) else { return Ok(Answer::Unknown) };
                return meter.share(share, |meter| models.confirm_structure(&structure, meter)).map(refuted);
            }
            _ => None,
        };
        let fit = |proof| Builder::new(self.proofs, derivable).fit(proof, task.goal).map(Answer::Proof);
        proof.map_or(Ok(Answer::Unknown), fit)
    }

    fn as_propositional(&mut self, meter: &mut Meter, search: &mut Propositional) -> Result<Answer, Stuck> {
        let (declared, derivable) = (self.declared.propositional_part(), self.derivable.propositional_part());
        match search(&mut Builder::new(self.proofs, &declared), &derivable, self.task, meter)? {
            Answer::Unprovable(ground) => match ground.model().zip(self.models.as_ref()) {
                Some((model, models)) => models.confirm_propositional(model, meter).map(refuted),
                None => Ok(Answer::Unknown),
            },
            other => Ok(other),
        }
    }
}

fn refuted(model: Option<Confirmed>) -> Answer {
    model.map(Unprovable::by_model).map_or(Answer::Unknown, Answer::Unprovable)
}

/// The hypotheses that the goal lacks move to the right. `None` if the fact says nothing new, or is no formula.
fn as_formula(builder: &mut Builder, goal: &Sequent, fact: Proof) -> Option<Proof> {
    let Sequent { left: mut missing, right } = builder.proofs.sequent(fact).clone();
    missing.retain(|member| !goal.left.contains(member));
    if right.len() > 1 || missing.iter().chain(&right).any(|&member| builder.proofs.store.has_context(member)) {
        return None;
    }
    let proof = builder.or_bottom(fact).and_then(|it| builder.imp_intro_all(&missing, it));
    proof.ok().filter(|&proof| builder.right(proof).is_some_and(|right| !goal.left.contains(&right)))
}
