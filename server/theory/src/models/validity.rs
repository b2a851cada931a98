//! Whether a rule is valid on a finite frame: under every valuation, its conclusion holds at all worlds if its premises do.

use super::circuit::Circuit;
use super::forcing::{self, Wiring};
use super::kripke::Model;
use crate::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Store};
use rustc_hash::FxHashMap;

/// The worlds of each letter and context.
pub(super) type Valuation = Vec<(Formula, Vec<usize>)>;

/// A valuation on the model's frame under which the rule fails, if there is one.
pub(super) fn violation(
    store: &Store,
    model: &Model,
    rule: &Rule,
    meter: &mut Meter,
) -> Result<Option<Valuation>, Stuck> {
    let circuit = &mut Circuit::new(meter);
    let wiring = wiring(circuit, model, meter)?;
    let mut letters = Vec::new();
    for letter in forcing::variables(store, rule.rows()) {
        letters.push((letter, wiring.any_upset(circuit)));
        circuit.charge(meter)?;
    }
    let rows: Vec<&Sequent> = rule.rows().collect();
    let mut rows = wiring.rows(circuit, store, &rows, FxHashMap::from_iter(letters.iter().cloned()), meter)?;
    let conclusion = rows.pop().unwrap_or_default();
    rows.into_iter().flatten().for_each(|holds| circuit.require([holds]));
    for holds in conclusion {
        if circuit.solve(&[!holds], meter)? {
            let worlds = |extent: &[_]| (0..extent.len()).filter(|&world| circuit.is_true(extent[world])).collect();
            return Ok(Some(letters.iter().map(|(letter, extent)| (*letter, worlds(extent))).collect()));
        }
        circuit.require([holds]);
    }
    Ok(None)
}

fn wiring(circuit: &Circuit, model: &Model, meter: &mut Meter) -> Result<Wiring, Stuck> {
    let surely = |worlds: &[usize]| worlds.iter().map(|&world| (world, circuit.constant(true))).collect();
    let mut later = Vec::new();
    for world in 0..model.worlds.len() {
        let worlds = model.later_worlds(world);
        meter.charge(worlds.iter().map(|&world| 4 + model.worlds[world].above.len()).sum())?;
        later.push(surely(&worlds));
    }
    Ok(Wiring {
        later,
        sees: model.worlds.iter().map(|world| surely(&world.sees)).collect(),
        fallible: model.worlds.iter().map(|world| circuit.constant(world.is_fallible)).collect(),
    })
}
