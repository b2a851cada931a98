//! What search does with terms and quantifiers. No other method is handed either.
//!
//! It applies no quantifier rule, so it never says "unprovable". It tries the axioms of the calculus on the goal as it stands.
//! Then it reads each formula that starts with a quantifier or a sign as an atom (`abstraction`), and has the propositional
//! methods search. What follows among those atoms from equations (`closure`) comes to them as further hypotheses (`lemmas`).

mod abstraction;
mod background;
mod instances;
mod backtracking;
mod rules;
mod teacher;
mod unifier;
mod closure;
mod equations;
mod lemmas;

pub(super) use abstraction::{abstracted, is_needed};
pub(crate) use closure::Closure;

use super::answer::Answer;
use super::backward::Task;
use crate::build::{Axioms, Builder};
use crate::formulas::members::is_subset;
use crate::rules::Calculus;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proof, Sequent};

/// The work on the equations of one goal.
const EQUATIONS_SHARE: u64 = 20_000_000;

/// A search in a calculus, and in that with what Harrop derives.
pub(super) type Propositional<'a> = dyn FnMut(&mut Builder, &Calculus, Task, &mut Meter) -> Result<Answer, Stuck> + 'a;

/// The answer of `search`, if the task is propositional.
pub(super) fn answer(
    builder: &mut Builder,
    derivable: &Calculus,
    task: Task,
    meter: &mut Meter,
    search: &mut Propositional,
) -> Result<Answer, Stuck> {
    if !is_needed(builder, task) {
        return search(builder, derivable, task, meter);
    }
    let Task { goal, facts } = task;
    let is_identity = goal.right.iter().any(|right| goal.left.contains(right));
    if let Some(proof) = (!is_identity).then(|| builder.by_first_order_rule(goal, &[])).flatten() {
        return Ok(Answer::Proof(proof));
    }
    let lemmas = lemmas_for(&mut Builder::new(builder.proofs, derivable), task, meter)?;
    let mut proof = lemmas.iter().copied().find(|&lemma| builder.proofs.sequent(lemma).right == goal.right);
    if proof.is_none() {
        let left = goal.left.iter().copied().chain(lemmas.iter().filter_map(|&lemma| builder.right(lemma)));
        let (wider, plain) = (Sequent::new(left, goal.right.clone()), derivable.propositional_part());
        proof = abstracted(builder, Task { goal: &wider, facts }, |builder, task| {
            Ok(if let Answer::Proof(proof) = search(builder, &plain, task, meter)? { Some(proof) } else { None })
        })?;
    }
    let builder = &mut Builder::new(builder.proofs, derivable);
    let Some(proof) = proof else { return Ok(Answer::Unknown) };
    let proof = lemmas.into_iter().try_fold(proof, |proof, lemma| builder.cut(lemma, proof))?;
    builder.fit(proof, goal).map(Answer::Proof)
}

/// Proofs of further formulas from the goal's left side: the facts that need no more, and what equations give.
fn lemmas_for(builder: &mut Builder, Task { goal, facts }: Task, meter: &mut Meter) -> Result<Vec<Proof>, Stuck> {
    if !builder.calculus().has_lj() || !builder.calculus().is_structural() {
        return Ok(Vec::new());
    }
    let applies = |&fact: &Proof| {
        let is_news = |right| !builder.proofs.store.has_context(right) && !goal.left.contains(&right);
        builder.right(fact).is_some_and(is_news) && is_subset(&builder.proofs.sequent(fact).left, &goal.left)
    };
    let mut known: Vec<Proof> = facts.iter().copied().filter(applies).collect();
    let (axioms, mut found) = (Axioms::of(builder), Vec::new());
    if axioms.has_equality() {
        meter.share(EQUATIONS_SHARE, |meter| {
            lemmas::find(builder, &axioms, goal, &known, &mut found, meter).map(Some)
        })?;
    }
    known.append(&mut found);
    Ok(known)
}
