//! Shows that a goal is unprovable by trying every backward step. It is trusted, and so takes no short cut that it cannot justify.
//!
//! Where steps make sequents smaller, they come to an end. Elsewhere some formulas are *loose*: they count as a set, and can be
//! dropped. That proves at least as much as the calculus does, and ends if the rules have the subformula property. Nothing is
//! assumed of the rules beforehand: the search gives up when it meets a step that it cannot list, or a sequent that has grown.

mod estimate;
mod explorer;
mod pruning;
mod steps;

use super::backward::Task;
use super::patterns::Pattern;
use super::reuse::Reuse;
use crate::build::Builder;
use crate::formulas::walk;
use crate::rules::Calculus;
use crate::work::{Meter, Stuck};
pub(crate) use estimate::Estimator;
use explorer::Explorer;
use harrop_kernel::{Formula, Members, Proof, Sequent, Side, Store, Structural, Substitution};
use pruning::Pruning;
use rustc_hash::FxHashSet;
use steps::{Loose, Stop};

/// Why a search that found no proof was complete.
#[non_exhaustive]
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Exhaustion {
    /// The steps come to an end as they are.
    Finite,
    /// They do with every formula loose.
    Sets,
    /// They do with the formulas loose that a rule can copy, and their parts.
    Copies,
    /// They do with every formula loose, once the goals are left out that are false in a model of the rules.
    Pruned,
}

/// Only this module makes one.
pub(super) struct Exhausted(Exhaustion);

impl Exhausted {
    pub fn how(&self) -> Exhaustion {
        self.0
    }
}

pub(super) enum Ending {
    Exhausted(Exhausted),
    Proof(Proof),
}

/// Each reading gets the share.
pub(super) fn run(builder: &mut Builder, task: Task, share: u64, meter: &mut Meter) -> Result<Option<Ending>, Stuck> {
    let calculus = builder.calculus();
    let Some(patterns) = patterns(&builder.proofs.store, calculus) else { return Ok(None) };
    let facts = task.facts.iter().map(|&fact| builder.proofs.sequent(fact));
    let stated: Vec<Sequent> = [task.goal].into_iter().chain(facts).cloned().collect();
    let reuse = Reuse::of(&builder.proofs.store, calculus);
    // What is derivable has derivable instances, so one that is refuted will do: that with an atom for each variable.
    let store = &mut builder.proofs.store;
    let rows = with_atoms(store, &stated);
    let copies = copies(store, &reuse, &rows);
    let readings = match copies.is_empty() {
        true => [Exhaustion::Finite, Exhaustion::Sets],
        false => [Exhaustion::Sets, Exhaustion::Copies],
    };
    for how in readings.into_iter().chain(task.facts.is_empty().then_some(Exhaustion::Pruned)) {
        let only = matches!(how, Exhaustion::Finite | Exhaustion::Copies).then_some(&copies);
        let loose = Loose { only, has_right: calculus.is_wide };
        let store = &mut builder.proofs.store;
        let mut explorer = Explorer::new(store, &patterns, &rows, loose);
        let explore = |meter: &mut Meter| {
            if how == Exhaustion::Pruned {
                let Some(pruning) = Pruning::of(store, calculus, meter)? else { return Ok(None) };
                explorer.pruning = Some(pruning);
            }
            let letters = store.regard_as_letters(Vec::new());
            let result = explorer.run(store, meter);
            store.regard_as_letters(letters);
            Stop::ending(result)
        };
        match meter.share(share, explore)? {
            Some(false) => return Ok(Some(Ending::Exhausted(Exhausted(how)))),
            Some(true) if how == Exhaustion::Finite && rows == stated => {
                return Ok(explorer.proof(builder, task.facts, meter)?.map(Ending::Proof));
            }
            // Pruning only helps a search to end, and this one has.
            Some(true) if how == readings[1] => break,
            _ => {}
        }
    }
    Ok(None)
}

fn patterns(store: &Store, calculus: &Calculus) -> Option<Vec<Pattern>> {
    let mut patterns = calculus.primitives.iter().map(|rule| Pattern::of(store, rule)).collect::<Option<Vec<_>>>()?;
    patterns.sort_by_key(|pattern| pattern.rule.premises().len());
    Some(patterns)
}

fn with_atoms(store: &mut Store, rows: &[Sequent]) -> Vec<Sequent> {
    let mut instance = Substitution::default();
    for (at, variable) in walk::variables(store, rows.iter().flat_map(Sequent::formulas)).into_iter().enumerate() {
        instance.set_context(variable, Members::from_slice(&[store.atom(&format!("#{at}"))]));
    }
    rows.iter().map(|row| instance.sequent(store, row)).collect()
}

/// The subformulas that a rule can copy, and their parts.
fn copies(store: &mut Store, reuse: &Reuse, rows: &[Sequent]) -> FxHashSet<Formula> {
    let mut roots = walk::subformulas(store, rows.iter().flat_map(Sequent::formulas));
    roots.retain(|&it| Side::BOTH.into_iter().any(|side| reuse.allows(store, Structural::Contraction, side, it)));
    walk::subformulas(store, roots).into_iter().collect()
}
