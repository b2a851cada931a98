//! The model of a `refute`, and the worlds that force each part of its sequent.

use crate::drawing::countermodel::Countermodel;
use harrop_check::notation::Notation;
use harrop_check::proofs::Trace;
use harrop_check::source::{SHOWN, list, quote};
use harrop_check::workspace::Item;
use harrop_kernel::{Formula, Sequent, Store};
use harrop_theory::formulas::walk;
use harrop_theory::semantics::{Kripke, Truth};
use rustc_hash::FxHashSet;
use serde::Serialize;

/// How many formulas are listed, and how much work their truth may take.
const MAX_FORMULAS: usize = 60;
const MAX_WORK: usize = 2_000_000;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    pub sequent: String,
    /// As far as it is typed, or as `auto` has found it.
    pub model: Option<Countermodel>,
    /// The names of its worlds.
    pub worlds: Vec<String>,
    pub formulas: Vec<Forced>,
}

/// A formula of the sequent, or a part of the one above it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Forced {
    pub formula: String,
    pub role: Role,
    /// 0 for a whole formula.
    pub depth: usize,
    /// The positions of the worlds that force it.
    pub worlds: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    Hypothesis,
    Conclusion,
    Part,
}

/// `None` outside a `refute`, and in one whose sequent has an error.
pub(super) fn refutation(item: &Item, trace: &Trace) -> Option<Refutation> {
    let (sequent, store, notation) = (item.statement().refuted()?, item.store(), item.notation());
    let model = trace.model.as_ref();
    let truth = model.and_then(|model| truth(store, model, sequent));
    Some(Refutation {
        sequent: notation.sequent(store, sequent, SHOWN),
        model: model.map(|model| Countermodel::new(model, item.calculus().rules())),
        worlds: model.into_iter().flat_map(|model| (0..model.worlds.len()).map(|at| model.name(at))).collect(),
        formulas: truth.map(|truth| formulas(store, &notation, sequent, &truth)).unwrap_or_default(),
    })
}

fn truth(store: &Store, model: &Kripke, sequent: &Sequent) -> Option<Truth> {
    let work = walk::subformulas(store, sequent.formulas()).len().saturating_mul(model.size());
    (work <= MAX_WORK).then(|| model.truth(store, sequent))?
}

fn positions(is_forced: &[bool]) -> impl Iterator<Item = usize> {
    (0..is_forced.len()).filter(|&at| is_forced[at])
}

/// Each formula has below it those of its parts that have not been listed yet.
fn formulas(store: &Store, notation: &Notation, sequent: &Sequent, truth: &Truth) -> Vec<Forced> {
    let left = sequent.left.iter().map(|&formula| (formula, Role::Hypothesis, 0));
    let mut stack: Vec<_> =
        left.chain(sequent.right.iter().map(|&formula| (formula, Role::Conclusion, 0))).rev().collect();
    let (mut listed, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some((formula, role, depth)) = stack.pop().filter(|_| listed.len() < MAX_FORMULAS) {
        let Some(is_forced) = truth.get(&formula).filter(|_| seen.insert(formula) || depth == 0) else { continue };
        listed.push(Forced {
            formula: notation.formula(store, formula, SHOWN),
            role,
            depth,
            worlds: positions(is_forced).collect(),
        });
        stack.extend(notation.view(store, formula).parts().into_iter().rev().map(|part| (part, Role::Part, depth + 1)));
    }
    listed
}

/// A sentence on the worlds that force one formula.
pub(super) fn forced_at(store: &Store, model: &Kripke, formula: Formula) -> Option<String> {
    let truth = truth(store, model, &Sequent::new([], [formula]))?;
    let worlds = list(positions(&truth[&formula]).map(|at| quote(&model.name(at))));
    Some(format!("It is forced at {}.", if worlds.is_empty() { "no world" } else { &worlds }))
}
