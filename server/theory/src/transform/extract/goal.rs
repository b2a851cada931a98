//! The sequent that an extraction starts from, and the formulas that it aims at.

use crate::build::Builder;
use crate::formulas::classes::{Class, Classes};
use crate::formulas::walk;
use crate::judge::readings::Reading;
use crate::work::Stuck;
use harrop_kernel::{Formula, Members, Proof, Quantifier, Sequent, Shape, Side, Store};

/// What an extraction starts from and aims at.
pub struct Targets {
    pub given: Members,
    pub leaves: Vec<Formula>,
    /// Second best.
    pub antecedents: Vec<Formula>,
}

/// A sequent `Γ ⇒ H₁ → … → Hₙ → C ∨ D` or `Γ ⇒ C, D, …`, taken apart. `∃x A` may stand for the disjunction.
pub struct Goal {
    pub left: Members,
    pub hypotheses: Vec<Formula>,
    /// The disjunction, or all the formulas of a right side that has several members.
    pub alternatives: Members,
}

impl Goal {
    pub fn of(store: &Store, sequent: &Sequent) -> Option<Goal> {
        let (left, mut hypotheses) = (sequent.left.clone(), Vec::new());
        let Some(mut right) = sequent.sole() else {
            let alternatives = walk::proper(store, &sequent.right);
            return (!alternatives.is_empty()).then_some(Goal { left, hypotheses, alternatives });
        };
        while let Shape::Imp(hypothesis, rest) = store.shape(right) {
            hypotheses.push(hypothesis);
            right = rest;
        }
        matches!(store.shape(right), Shape::Or(..) | Shape::Quantified(Quantifier::Exists, _)).then(|| Goal {
            left,
            hypotheses,
            alternatives: [right][..].into(),
        })
    }

    /// Whether one of its disjuncts starts with `∃`.
    #[doc(hidden)]
    pub fn wants_witness(&self, store: &Store) -> bool {
        let is_existential = |leaf| matches!(store.shape(leaf), Shape::Quantified(Quantifier::Exists, _));
        self.alternatives.iter().any(|&it| store.is_first_order(it))
            && walk::leaves(store, &self.alternatives).into_iter().any(is_existential)
    }

    fn given(&self) -> Members {
        self.left.iter().chain(&self.hypotheses).copied().collect()
    }

    /// Whether it is a hypothesis, or a conjunct of one.
    #[doc(hidden)]
    pub fn has_as_hypothesis(&self, store: &Store, formula: Formula) -> bool {
        let given = self.given();
        given.contains(&formula) || walk::conjuncts(store, &given).contains(&formula)
    }

    /// The conjuncts of the hypotheses that are not Harrop.
    fn not_harrop(&self, store: &Store) -> Vec<Formula> {
        let mut classes = Classes::default();
        let mut conjuncts = walk::conjuncts(store, &self.given());
        conjuncts.retain(|&conjunct| store.has_context(conjunct) || !classes.is(store, conjunct, Class::Harrop));
        conjuncts
    }

    pub fn targets(&self, store: &Store) -> Targets {
        let antecedent = |formula| if let Shape::Imp(a, _) = store.shape(formula) { Some(a) } else { None };
        let antecedents = self.not_harrop(store).into_iter().filter_map(antecedent).collect();
        Targets { given: self.given(), leaves: walk::leaves(store, &self.alternatives), antecedents }
    }

    /// A hypothesis that is neither Harrop nor an implication.
    pub fn unfit_hypothesis(&self, store: &Store) -> Option<Formula> {
        self.not_harrop(store).into_iter().find(|&conjunct| !matches!(store.shape(conjunct), Shape::Imp(..)))
    }

    /// A hypothesis that is no implication, and that the reading does not make as good as a Harrop formula.
    #[doc(hidden)]
    pub fn unfit_under(&self, store: &Store, reading: &Reading) -> Option<Formula> {
        let is_fit = |conjunct| matches!(store.shape(conjunct), Shape::Imp(..)) || reading.settles(store, conjunct);
        self.not_harrop(store).into_iter().find(|&conjunct| !is_fit(conjunct))
    }

    /// The sequent with `target` in place of the alternatives.
    pub fn with(&self, store: &mut Store, target: Formula) -> Sequent {
        let right =
            self.hypotheses.iter().rev().fold(target, |rest, &hypothesis| store.intern(Shape::Imp(hypothesis, rest)));
        Sequent::new(self.left.clone(), [right])
    }

    /// From a proof of a target, a proof of [`Goal::with`] it.
    pub fn close(&self, builder: &mut Builder, proof: Proof) -> Result<Proof, Stuck> {
        let proof = builder.imp_intro_all(&self.hypotheses, proof)?;
        builder.fit_side(proof, Side::Left, &self.left)
    }
}
