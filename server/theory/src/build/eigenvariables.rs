//! Renames the eigenvariables of a proof, so that it stays a proof under a substitution.

use super::builder::Built;
use super::instantiate::{instantiate, steps_to_make};
use crate::formulas::members::distinct;
use crate::formulas::{terms, walk};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Inference, Members, Proof, Proofs, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};

/// The variables over which a step generalises.
pub(crate) fn eigenvariables(proofs: &Proofs, step: Proof) -> Members {
    let Inference::Instance(rule, substitution) = proofs.inference(step) else { return Members::new() };
    rule.fresh().map(|variable| substitution.letter(variable)).collect()
}

/// All that a step mentions: its members, and the values of its rule's letters.
pub(crate) fn mentioned(proofs: &Proofs, step: Proof) -> impl Iterator<Item = Formula> {
    let values =
        if let Inference::Instance(_, substitution) = proofs.inference(step) { substitution.letters() } else { &[] };
    proofs.sequent(step).formulas().chain(values.iter().map(|pair| pair.1))
}

/// A proof of the same sequent from the same assumptions, and a substitution that does to those what `outer` does. Under it
/// every eigenvariable is still fresh.
pub(crate) fn keep_apart(
    proofs: &mut Proofs,
    mut root: Proof,
    outer: &Substitution,
    meter: &mut Meter,
) -> Result<(Proof, Substitution), Stuck> {
    let steps = proofs.steps_of(root);
    let eigen = distinct(&Members::from_iter(steps.iter().flat_map(|&step| eigenvariables(proofs, step))));
    if eigen.is_empty() {
        return Ok((root, outer.clone()));
    }
    let store = &proofs.store;
    let ends = steps.iter().copied().filter(|&step| step == root || proofs.rule(step).is_none());
    let stated = walk::atoms(store, ends.flat_map(|step| proofs.sequent(step).formulas()));
    let mut values: Vec<(Formula, Formula)> = stated.iter().map(|&letter| (letter, outer.letter(letter))).collect();
    let in_contexts = || outer.contexts().iter().flat_map(|context| &context.1).copied();
    let brought: FxHashSet<Formula> =
        walk::atoms(store, values.iter().map(|it| it.1).chain(in_contexts())).into_iter().collect();
    let own = walk::atoms(store, steps.iter().flat_map(|&step| mentioned(proofs, step)));
    meter.charge(steps.len() + own.len() + brought.len())?;
    let stays_fresh = |variable: Formula| {
        let value = outer.letter(variable);
        let mut others = values.iter().filter(|it| it.0 != variable).map(|it| it.1).chain(in_contexts());
        terms::is_variable(store, value) && !others.any(|other| store.occurs(value, other))
    };
    let stated: FxHashSet<Formula> = stated.into_iter().collect();
    let doubled: Members = eigen.into_iter().filter(|&it| stated.contains(&it) && !stays_fresh(it)).collect();
    let mut taken: FxHashSet<Formula> = brought.iter().chain(&own).copied().collect();
    for variable in own.into_iter().filter(|it| !stated.contains(it) && brought.contains(it)) {
        if terms::is_variable(&proofs.store, variable) {
            values.push((variable, unused(&mut proofs.store, variable, &mut taken)));
        }
    }
    for variable in doubled {
        let new = unused(&mut proofs.store, variable, &mut taken);
        root = rename_above(proofs, root, (variable, new), meter)?;
    }
    let mut whole = Substitution::of_letters(values);
    outer.contexts().iter().for_each(|(context, members)| whole.set_context(*context, members.clone()));
    Ok((root, whole))
}

/// A variable with a name like this one's.
fn unused(store: &mut Store, like: Formula, taken: &mut FxHashSet<Formula>) -> Formula {
    let base = terms::name_of(store, like).to_string();
    let mut candidates = terms::variants(&base).map(|name| terms::variable(store, &name));
    candidates.find(|&candidate| taken.insert(candidate)).unwrap_or(like)
}

/// Renames a variable wherever it is an eigenvariable, and leaves it where it is free in the end.
fn rename_above(proofs: &mut Proofs, root: Proof, renaming: (Formula, Formula), meter: &mut Meter) -> Built {
    let (map, mut made) = (Substitution::of_letters([renaming]), FxHashMap::default());
    let mut copies = FxHashMap::default();
    for step in proofs.steps_of(root) {
        if eigenvariables(proofs, step).contains(&renaming.0) && !copies.contains_key(&step) {
            let steps = steps_to_make(proofs, step, &copies);
            meter.charge(steps.len())?;
            made.insert(step, instantiate(proofs, steps, &map, &mut copies, |proofs, step| step.replay(proofs))?);
        }
    }
    if let Some(&renamed) = made.get(&root) {
        return Ok(renamed);
    }
    let steps = steps_to_make(proofs, root, &made);
    meter.charge(steps.len())?;
    instantiate(proofs, steps, &Substitution::default(), &mut made, |proofs, step| step.replay(proofs))
}
