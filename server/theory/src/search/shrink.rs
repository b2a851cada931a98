//! Makes a countermodel small: tries changes one by one, and keeps those that the evaluator accepts.

use super::kripke::{Model, World};
use crate::walk;
use harrop_kernel::{Sequent, Store};

/// How many formulas may be evaluated at how many worlds, in all.
const BUDGET: usize = 4_000_000;

/// Pairs of worlds are merged only in models up to this size.
const MERGE_LIMIT: usize = 16;

pub(super) fn shrink(store: &Store, model: Model, sequent: &Sequent) -> Model {
    let formulas = walk::subformulas(store, sequent.formulas()).len() + 20;
    let (mut model, mut spent) = (generated(&model, 0), 0);
    loop {
        let before = model.clone();
        let mut change = 0;
        while let Some(candidate) = changed(&model, change) {
            spent += formulas * (4 + model.worlds.iter().map(|world| 1 + world.above.len()).sum::<usize>());
            if spent > BUDGET {
                return model;
            }
            match candidate.failing_world(store, sequent) {
                Some(root) if candidate != model => model = generated(&candidate, root),
                _ => change += 1,
            }
        }
        if model == before {
            return model;
        }
    }
}

/// The model after its `n`th possible change: without a world, with two merged, without an arrow or an atom.
fn changed(model: &Model, mut n: usize) -> Option<Model> {
    let count = model.worlds.len();
    if n < count {
        return Some(without(model, n, None));
    }
    n -= count;
    let pairs = if count <= MERGE_LIMIT { count * count } else { 0 };
    if n < pairs {
        return Some(if n / count == n % count { model.clone() } else { without(model, n / count, Some(n % count)) });
    }
    n -= pairs;
    for (at, world) in model.worlds.iter().enumerate() {
        let (above, sees) = (world.above.len(), world.sees.len());
        if n < above + sees + world.atoms.len() {
            let mut result = model.clone();
            let world = &mut result.worlds[at];
            match n {
                _ if n < above => drop(world.above.remove(n)),
                _ if n < above + sees => drop(world.sees.remove(n - above)),
                _ => drop(world.atoms.remove(n - above - sees)),
            }
            return Some(result);
        }
        n -= above + sees + world.atoms.len();
    }
    None
}

/// Removes a world. Its arrows pass to `heir`; without one, the order is only bridged over it.
fn without(model: &Model, gone: usize, heir: Option<usize>) -> Model {
    let mut worlds = model.worlds.clone();
    let World { above, sees, .. } = model.worlds[gone].clone();
    if let Some(heir) = heir {
        worlds[heir].above.extend(&above);
        worlds[heir].sees.extend(&sees);
    }
    for world in worlds.iter_mut().filter(|world| heir.is_none() && world.above.contains(&gone)) {
        world.above.extend(&above);
    }
    worlds.remove(gone);
    let renumber =
        |world: usize| if world == gone { heir } else { Some(world) }.map(|world| world - usize::from(world > gone));
    relink(worlds, renumber)
}

fn relink(mut worlds: Vec<World>, renumber: impl Fn(usize) -> Option<usize>) -> Model {
    for (at, world) in worlds.iter_mut().enumerate() {
        for arrows in [&mut world.above, &mut world.sees] {
            *arrows = arrows.iter().filter_map(|&target| renumber(target)).collect();
            arrows.sort_unstable();
            arrows.dedup();
        }
        world.above.retain(|&above| above != at);
        world.atoms.sort();
    }
    Model { worlds }
}

/// The worlds that `root` reaches, numbered from it outward.
fn generated(model: &Model, root: usize) -> Model {
    let (mut order, mut numbers) = (vec![root], vec![None; model.worlds.len()]);
    numbers[root] = Some(0);
    let mut next = 0;
    while let Some(&world) = order.get(next) {
        for &target in model.worlds[world].above.iter().chain(&model.worlds[world].sees) {
            if numbers[target].is_none() {
                numbers[target] = Some(order.len());
                order.push(target);
            }
        }
        next += 1;
    }
    relink(order.iter().map(|&world| model.worlds[world].clone()).collect(), |world| numbers[world])
}
