//! Makes a countermodel small: tries changes one by one, and keeps those that the referee accepts.

use super::conditions::Condition;
use super::kripke::{Kripke, Point};
use super::referee::{Confirmed, Referee};
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Sequent, Store};

/// Its work, in which a formula at a world counts as one unit.
const BUDGET: u64 = 4_000_000;

/// Pairs of worlds are merged only in models up to this size.
const MERGE_LIMIT: usize = 16;

/// `None` unless the referee confirms the model. The result is confirmed too, and meets each of the conditions that it met.
pub(crate) fn confirm_and_shrink(
    store: &Store,
    referee: &Referee,
    model: &Kripke,
    conditions: &[Condition],
    meter: &mut Meter,
) -> Result<Option<Confirmed>, Stuck> {
    let Some(mut model) = referee.confirm(store, model.generated(0).with_modalities(&referee.modalities), meter)?
    else {
        return Ok(None);
    };
    let conditions = Condition::among(model.model(), conditions);
    match shrink(store, referee, &mut model, &conditions, &mut Meter::new(BUDGET, meter.cancel())) {
        Ok(()) | Err(Stuck::Budget) => Ok(Some(model)),
        Err(stuck) => Err(stuck),
    }
}

fn shrink(
    store: &Store,
    referee: &Referee,
    best: &mut Confirmed,
    conditions: &[Condition],
    meter: &mut Meter,
) -> Result<(), Stuck> {
    let formulas =
        walk::subformulas(store, referee.facts.iter().chain([&referee.goal]).flat_map(Sequent::formulas)).len() + 20;
    loop {
        let before = best.model().clone();
        let mut change = 0;
        while let Some(candidate) = changed(best.model(), change) {
            let model = best.model();
            meter.charge(formulas * (4 + model.worlds.iter().map(|world| 1 + world.above.len()).sum::<usize>()))?;
            let smaller = candidate.failing_world(store, &referee.goal).map(|root| candidate.generated(root));
            let smaller = smaller.filter(|it| it != model && Condition::among(it, conditions) == conditions);
            match smaller.map_or(Ok(None), |smaller| referee.confirm(store, smaller, meter))? {
                Some(smaller) => *best = smaller,
                None => change += 1,
            }
        }
        if *best.model() == before {
            return Ok(());
        }
    }
}

/// The model after its `n`th possible change: without a world, with two merged, without an arrow or an atom.
fn changed(model: &Kripke, mut n: usize) -> Option<Kripke> {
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
        let lengths = world.arrows().map(Vec::len).chain([world.atoms.len()]);
        for (list, length) in lengths.enumerate() {
            if n < length {
                let mut result = model.clone();
                let world = &mut result.worlds[at];
                match list {
                    0 => drop(world.above.remove(n)),
                    _ if list <= world.sees.len() => drop(world.sees[list - 1].remove(n)),
                    _ => drop(world.atoms.remove(n)),
                }
                return Some(result);
            }
            n -= length;
        }
    }
    None
}

/// Removes a world. Its arrows pass to `heir`; without one, the order is only bridged over it.
fn without(model: &Kripke, gone: usize, heir: Option<usize>) -> Kripke {
    let mut worlds = model.worlds.clone();
    let Point { above, sees, .. } = model.worlds[gone].clone();
    if let Some(heir) = heir {
        worlds[heir].above.extend(&above);
        worlds[heir].sees.iter_mut().zip(sees).for_each(|(own, more)| own.extend(more));
    }
    for world in worlds.iter_mut().filter(|world| heir.is_none() && world.above.contains(&gone)) {
        world.above.extend(&above);
    }
    worlds.remove(gone);
    let renumber =
        |world: usize| if world == gone { heir } else { Some(world) }.map(|world| world - usize::from(world > gone));
    model.relink(worlds, renumber)
}
