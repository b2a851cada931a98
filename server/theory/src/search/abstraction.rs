//! Reads first-order formulas as atoms, and puts them back into the proof that is found.

use super::backward::Task;
use crate::build::{Builder, instantiate, steps_to_make};
use crate::formulas::walk;
use crate::work::Stuck;
use harrop_kernel::{Formula, Proof, Proofs, Sequent, Substitution};
use rustc_hash::FxHashMap;

/// Whether the calculus or the task has a term, a quantifier or a symbol.
pub(super) fn is_first_order(builder: &Builder, task: Task) -> bool {
    builder.calculus().is_first_order() || has_terms(builder.proofs, task)
}

pub(super) fn has_terms(proofs: &Proofs, task: Task) -> bool {
    task.rows(proofs).flat_map(Sequent::formulas).any(|formula| proofs.store.is_first_order(formula))
}

/// Has `search` prove the task's propositional form, in the propositional rules. The result may have fewer hypotheses.
pub(super) fn abstracted(
    builder: &mut Builder,
    task: Task,
    search: impl FnOnce(&mut Builder, Task) -> Result<Option<Proof>, Stuck>,
) -> Result<Option<Proof>, Stuck> {
    let rows: Vec<Sequent> = task.rows(builder.proofs).cloned().collect();
    let store = &mut builder.proofs.store;
    let (mut images, mut atoms) = (FxHashMap::<Formula, Formula>::default(), Vec::new());
    for formula in walk::propositional(store, rows.iter().flat_map(Sequent::formulas)) {
        let image = match store.shape(formula) {
            shape if shape.is_first_order() => store.atom(&format!("#{}", atoms.len())),
            shape => store.intern(shape.map(|part| images[&part])),
        };
        atoms.extend(store.shape(formula).is_first_order().then_some((image, formula)));
        images.insert(formula, image);
    }
    let image = |row: &Sequent| Sequent::from_sides(|side| row[side].iter().map(|member| images[member]).collect());
    let facts = rows[..task.facts.len()].iter().map(|row| builder.proofs.assume(image(row)));
    let facts: Vec<Proof> = facts.collect::<Result<_, _>>()?;

    // A rule for atoms alone must not take one that stands for more.
    let store = &mut builder.proofs.store;
    let compound = atoms.iter().filter(|pair| !store.is_atomic(pair.1)).map(|pair| pair.0);
    let letters = store.letters().iter().copied().chain(compound.filter(|_| builder.kit.has_side_conditions()));
    let earlier = store.regard_as_letters(letters.collect());
    let calculus = builder.calculus().propositional_part();
    let found = search(&mut Builder::new(builder.proofs, &calculus), Task { goal: &image(task.goal), facts: &facts });
    builder.proofs.store.regard_as_letters(earlier);

    let Some(proof) = found? else { return Ok(None) };
    let mut made: FxHashMap<Proof, Proof> = facts.into_iter().zip(task.facts.iter().copied()).collect();
    if let Some(&fact) = made.get(&proof) {
        return Ok(Some(fact));
    }
    let (steps, back) = (steps_to_make(builder.proofs, proof, &made), Substitution::of_letters(atoms));
    instantiate(builder.proofs, steps, &back, &mut made, |proofs, step| Builder::new(proofs, &calculus).redo(step))
        .map(Some)
}
