//! Gives names to the variables that a search has made up.
//!
//! Two of them get the same name only if no branch of the proof has both.

use super::builder::Built;
use super::eigenvariables::mentioned;
use super::instantiate::{Map, instantiate, steps_to_make};
use crate::formulas::{terms, walk};
use harrop_kernel::{Formula, Inference, Members, Proof, Proofs, Sequent, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// A proof with more of them has a name for each.
const MAX_SHARING: usize = u64::BITS as usize;

/// The same proof, as far as the `facts`. `usual` gives the name for a variable that is put into a quantified formula, and
/// `is_taken` says which names are of no use.
pub fn name_variables(
    proofs: &mut Proofs,
    root: Proof,
    facts: &[Proof],
    usual: &dyn Fn(&Store, Formula) -> String,
    is_taken: &dyn Fn(&str) -> bool,
) -> Built {
    let mut made: FxHashMap<Proof, Proof> = facts.iter().map(|&fact| (fact, fact)).collect();
    let steps = if facts.contains(&root) { Vec::new() } else { steps_to_make(proofs, root, &made) };
    let signs = walk::signs(&proofs.store, steps.iter().flat_map(|&step| mentioned(proofs, step)));
    let unnamed: FxHashSet<Formula> =
        signs.iter().map(|it| it.0).filter(|&it| terms::is_unnamed(&proofs.store, it)).collect();
    if unnamed.is_empty() {
        return Ok(root);
    }
    let mut binders = binders(proofs, &steps, &unnamed);
    binders.extend(signs.iter().filter(|it| unnamed.contains(&it.0)).map(|it| (it.0, Formula::TOP)));
    let mut seen = FxHashSet::default();
    binders.retain(|binder| seen.insert(binder.0));
    let parts = walk::subformulas(&proofs.store, steps.iter().flat_map(|&step| mentioned(proofs, step)));
    let rivals = (binders.len() <= MAX_SHARING).then(|| rivals(proofs, &steps, &parts, &binders));

    let store = &mut proofs.store;
    let own: FxHashSet<String> = signs.iter().map(|it| terms::name_of(store, it.0).to_string()).collect();
    let (mut owners, mut renaming) = (FxHashMap::<String, u64>::default(), Vec::new());
    for (at, &(variable, binder)) in binders.iter().enumerate() {
        let (bit, rivals) = rivals.as_ref().map_or((1, 1), |rivals| (1 << at, rivals[at]));
        let is_free = |name: &String| {
            owners.get(name).is_none_or(|owners| owners & rivals == 0) && !own.contains(name) && !is_taken(name)
        };
        let name = terms::variants(&usual(store, binder)).find(is_free).unwrap_or_default();
        renaming.push((variable, terms::variable(store, &name)));
        *owners.entry(name).or_default() |= bit;
    }
    let mut images = Images(renaming.into_iter().collect());
    for part in parts {
        let image = store.intern(store.shape(part).map(|part| images.0[&part]));
        images.0.entry(part).or_insert(image);
    }
    instantiate(proofs, steps, &images, &mut made, |proofs, step| step.replay(proofs))
}

/// That of each formula of a proof, so that a large one is renamed once.
struct Images(FxHashMap<Formula, Formula>);

impl Map for Images {
    fn formula(&self, _: &mut Store, formula: Formula) -> Formula {
        self.0.get(&formula).copied().unwrap_or(formula)
    }

    fn members(&self, store: &mut Store, members: &[Formula]) -> Members {
        members.iter().map(|&member| self.formula(store, member)).collect()
    }
}

/// From the root up: each variable that a step puts into a quantified formula, with that formula.
fn binders(proofs: &mut Proofs, steps: &[Proof], unnamed: &FxHashSet<Formula>) -> Vec<(Formula, Formula)> {
    let mut found = Vec::new();
    for &step in steps.iter().rev() {
        let Inference::Instance(rule, values) = proofs.inference(step) else { continue };
        if rule.is_first_order() {
            let (rule, values, store) = (rule.clone(), values.clone(), &mut proofs.store);
            let parts = walk::subformulas(store, rule.rows().flat_map(Sequent::formulas));
            let pattern =
                parts.into_iter().rfind(|&part| terms::quantified(store, part).is_some() && store.loose(part) == 0);
            let binder = pattern.map(|pattern| values.formula(store, pattern));
            let new = values.letters().iter().filter(|pair| unnamed.contains(&pair.1));
            found.extend(new.filter_map(|pair| Some((rule.fresh().all(|it| it != pair.0), pair.1, binder?))));
        }
    }
    // An eigenvariable is named where it is introduced.
    found.sort_by_key(|binder| binder.0);
    found.into_iter().map(|(_, variable, binder)| (variable, binder)).collect()
}

/// For each variable, one bit for each that is on a branch with it. `parts` are all that the steps mention.
fn rivals(proofs: &Proofs, steps: &[Proof], parts: &[Formula], variables: &[(Formula, Formula)]) -> Vec<u64> {
    let store = &proofs.store;
    let mut within: FxHashMap<Formula, u64> = variables.iter().enumerate().map(|(at, it)| (it.0, 1 << at)).collect();
    for &part in parts {
        let inner = store.shape(part).parts().fold(0, |all, part| all | within[&part]);
        *within.entry(part).or_default() |= inner;
    }
    let (mut rivals, mut above) = (vec![0; variables.len()], FxHashMap::<Proof, u64>::default());
    for &step in steps {
        let here = mentioned(proofs, step).fold(0, |all, formula| all | within[&formula]);
        let all = proofs.premises(step).iter().filter_map(|premise| above.get(premise)).fold(here, |all, it| all | it);
        above.insert(step, all);
        for (at, own) in rivals.iter_mut().enumerate() {
            *own |= if here >> at & 1 == 1 { all } else { here * (all >> at & 1) };
        }
    }
    rivals
}
