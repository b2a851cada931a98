//! The prover for IQC and CQC: the decision procedure's method, with instances chosen by the models that it meets.
//!
//! Every closed formula is a variable of a [`table`]. A model of its flat clauses is a candidate world. That [`needs`] instances of
//! its true `∀`s and false `∃`s, which the [`matcher`] finds from their [`ways`], a new constant for each true `∃`, and further
//! [`worlds`] for its false `→`s and `∀`s. Where there is no such world, a lemma excludes the candidate. The [`stock`] keeps all those
//! clauses. Each round allows dearer instances and more worlds. In the end [`finish`] makes a proof, and what [`remains`] of a failure
//! may be a countermodel.
//!
//! An instance holds everywhere. A witness serves only in the world that has named it, toward that world's goal.

mod finish;
mod matcher;
mod needs;
mod nodes;
mod remains;
mod stock;
mod table;
mod ways;
mod worlds;

use super::background::{self, ExcludedMiddle};
use crate::build::{Axioms, Builder, Quantifiers};
use crate::semantics::Structure;
use crate::work::{Meter, Stuck};
use finish::Finisher;
use harrop_kernel::{Formula, Proof, Sequent, Store};
use stock::Lemma;
use worlds::{Limits, Worlds};

/// Each allows a price of one more.
const ROUNDS: u32 = 30;

/// It goes on where it was stopped.
pub(super) struct InstanceProver {
    worlds: Worlds,
    laws: Vec<Proof>,
    excluded_middle: Option<ExcludedMiddle>,
    round: u32,
    found: Option<Lemma>,
}

impl InstanceProver {
    pub fn new(
        builder: &mut Builder,
        quantifiers: &Quantifiers,
        axioms: &Axioms,
        goal: &Sequent,
        meter: &mut Meter,
    ) -> Result<InstanceProver, Stuck> {
        let excluded_middle = ExcludedMiddle::of(builder, meter)?;
        let laws = background::laws(builder, quantifiers, axioms, goal)?;
        Ok(InstanceProver {
            worlds: Worlds::new(excluded_middle.is_some()),
            laws,
            excluded_middle,
            round: 0,
            found: None,
        })
    }

    /// A candidate for a countermodel, if it has come upon a new one.
    pub fn take_remains(&mut self, store: &Store) -> Option<Structure> {
        self.worlds.last_leaf.take().and_then(|truths| remains::structure(store, &self.worlds.stock.table, &truths))
    }

    /// The goal has one formula on its right, and no context. The share is for the search alone.
    pub fn prove(
        &mut self,
        builder: &mut Builder,
        quantifiers: &Quantifiers,
        goal: &Sequent,
        share: u64,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Stuck> {
        let laws = self.laws.iter().filter_map(|&law| builder.right(law));
        let (left, right): (Vec<_>, _) =
            (goal.left.iter().copied().chain(laws).collect(), goal.sole().unwrap_or(Formula::BOT));
        meter.share(share, |meter| {
            while self.found.is_none() && self.round < ROUNDS {
                let limits = Limits { price: self.round, worlds: self.round.div_ceil(2) };
                self.found = self.worlds.prove(&mut builder.proofs.store, &left, right, limits, meter)?;
                self.round += 1;
            }
            Ok(Some(()))
        })?;
        let Some(lemma) = &self.found else { return Ok(None) };
        let InstanceProver { worlds, excluded_middle, .. } = &*self;
        let proved = Default::default();
        let proof =
            Finisher { stock: &worlds.stock, builder, quantifiers, excluded_middle: *excluded_middle, meter, proved }
                .lemma(lemma)?;
        self.laws.iter().try_fold(proof, |proof, &law| builder.cut(law, proof)).map(Some)
    }
}
