//! The feasible Visser–Harrop property: from a proof of `Ω ⇒ C ∨ D`, a proof of a disjunct or of
//! the antecedent of an implication in `Ω`.
//!
//! It is one forward chaining over Horn clauses read off the given proof, or a walk along its `branches`. Neither
//! eliminates a cut or searches for anything, so the cost is linear in the lines read, up to a logarithm. Only nested
//! instances of theorems, and lines that are used at many levels, can outgrow the file. The meter bounds those.
//!
//! A first-order proof goes to `witness`.

mod absurdity;
mod assemble;
mod branches;
mod chain;
mod clauses;
mod goal;
mod lemmas;
mod levels;
mod lines;
mod links;
mod passage;
mod restate;
mod serial;
#[doc(hidden)]
pub mod witness;

#[doc(hidden)]
pub use branches::{Aim, Branches};
pub use goal::{Goal, Targets};
#[doc(hidden)]
pub use links::{Justification, Link};
pub use restate::{Place, Restater};

use crate::build::{Builder, essential};
use crate::formulas::members::Lookup;
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use clauses::Run;
use harrop_kernel::{Formula, Proof, Proofs, Rule};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The budget of one extraction, in lines and formulas read: this much, and [`BUDGET_PER_STEP`] for
/// each step that the arena holds when it starts.
pub const BUDGET: u64 = 2_000_000;
pub const BUDGET_PER_STEP: u64 = 200;

/// How many of the cheapest derived leaves have their derivations measured exactly.
const SHORTLIST: usize = 8;

/// Where the proofs of theorems and derived rules come from.
pub trait Theorems {
    /// A proof in `proofs` that derives `rule`, if it has a complete one.
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck>;
}

/// A theorem or derived rule, or one line of it, stated anew. The rule bears the old name.
pub struct Lemma {
    pub rule: Arc<Rule>,
    pub proof: Proof,
    /// It is the whole, and not a line.
    pub is_copy: bool,
}

pub struct Derived {
    pub target: Formula,
    pub is_leaf: bool,
    /// A proof of the target from some of the given formulas.
    pub proof: Proof,
    pub lemmas: Vec<Lemma>,
    /// What became of each step of the given proof.
    pub steps: FxHashMap<Proof, Proof>,
}

impl Derived {
    /// What became of a step of the given proof, without the structural steps at its end.
    #[doc(hidden)]
    pub fn image_of(&self, proofs: &Proofs, step: Proof) -> Proof {
        essential(proofs, self.steps.get(&step).copied().unwrap_or(step))
    }
}

/// Derives a target from the lines of `proof`. `None` means that the clauses reach none.
pub fn derive(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    proof: Proof,
    targets: &Targets,
    may_state_lemmas: bool,
    meter: &mut Meter,
) -> Result<Option<Derived>, Stuck> {
    let mut run = Run::new(builder, meter);
    let outcome = saturate_within_budget(&mut run, theorems, proof, targets);
    if !matches!(outcome, Ok(()) | Err(Stuck::Budget | Stuck::Levels)) {
        return outcome.map(|()| None);
    }
    let is_leaf = run.reaches_leaf();
    let candidates = if is_leaf { &targets.leaves } else { &targets.antecedents };
    let mut derived: Vec<(u64, Formula)> =
        candidates.iter().filter_map(|&target| Some((run.chain.cost(target.into())?, target))).collect();
    // An antecedent that is a hypothesis too is no news.
    let known = walk::conjuncts(&run.builder.proofs.store, &targets.given);
    let known = Lookup::new(&known);
    if !is_leaf && derived.iter().any(|pair| !known.has(pair.1)) {
        derived.retain(|pair| !known.has(pair.1));
    }
    derived.sort_by_key(|pair| pair.0);
    // Costs count shared lines again and again, so they only draw up the shortlist.
    derived.truncate(if derived.first().is_some_and(|best| best.0 < 1000) { 1 } else { SHORTLIST });
    let mut best: Option<(usize, Derived)> = None;
    for &(_, target) in &derived {
        let mut lemmas = Vec::new();
        let proof = run.assemble(target, may_state_lemmas.then_some(&mut lemmas))?;
        let size = if derived.len() > 1 { run.builder.proofs.steps_of(proof).len() } else { 0 };
        if best.as_ref().is_none_or(|best| size < best.0) {
            best = Some((size, Derived { target, is_leaf, proof, lemmas, steps: FxHashMap::default() }));
        }
    }
    match best {
        Some((_, derived)) => Ok(Some(Derived { steps: run.lines.trimmed, ..derived })),
        None => outcome.map(|()| None),
    }
}

/// How the lines of `proof` lead from the given formulas to `target`. It is empty if they do not.
#[doc(hidden)]
pub fn explain(
    builder: &mut Builder,
    theorems: &mut dyn Theorems,
    proof: Proof,
    goal: &Goal,
    target: Formula,
    meter: &mut Meter,
) -> Result<Vec<Link>, Stuck> {
    let targets = Targets { leaves: vec![target], antecedents: Vec::new(), ..goal.targets(&builder.proofs.store) };
    let mut run = Run::new(builder, meter);
    let outcome = saturate_within_budget(&mut run, theorems, proof, &targets);
    if outcome != Err(Stuck::Interrupted) && run.reaches_leaf() {
        Ok(run.links(target))
    } else {
        outcome.map(|()| Vec::new())
    }
}

fn budget(proofs: &Proofs) -> u64 {
    BUDGET + BUDGET_PER_STEP * proofs.count() as u64
}

fn saturate_within_budget(
    run: &mut Run,
    theorems: &mut dyn Theorems,
    proof: Proof,
    targets: &Targets,
) -> Result<(), Stuck> {
    let whole = run.meter.limit_to(budget(run.builder.proofs));
    let outcome = run.saturate(theorems, proof, targets);
    run.meter.restore(whole);
    outcome
}
