//! Whether a rule is valid on a finite frame: under every valuation, its conclusion holds at all worlds if its premises do.
//!
//! A context is read as a letter, and a right side as its disjunction. `◇Δ`, and a context that is on both sides, are no letter,
//! and are tried with any number of members.

use super::circuit::Circuit;
use super::forcing::{self, Member, Values, Wiring};
use super::kripke::{FALSITY, Kripke, Point};
use super::truth::Truth;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Store};

/// The worlds of each letter and context. One of the [`forcing::multisets`] has an entry for each member.
pub(super) type Valuation = Vec<(Formula, Vec<usize>)>;

/// The premises of a rule hold everywhere, and its conclusion fails at a world.
pub struct Violation {
    pub world: usize,
    pub valuation: Valuation,
    /// For a first-order rule: the element of each variable, and the worlds of each letter at some elements.
    pub elements: Vec<(Formula, usize)>,
    pub atoms: Vec<(String, Vec<usize>)>,
}

/// A valuation on the model's frame under which the rule fails, if there is one.
pub(super) fn violation(
    store: &Store,
    model: &Kripke,
    rule: &Rule,
    meter: &mut Meter,
) -> Result<Option<Violation>, Stuck> {
    let rows: Vec<&Sequent> = rule.rows().collect();
    violation_of_rows(store, model, &rows, &forcing::multisets(store, rule), &Truth::default(), meter)
}

/// The same for some premises and then a conclusion, where the atoms that are `given` are no letters.
pub(super) fn violation_of_rows(
    store: &Store,
    model: &Kripke,
    rows: &[&Sequent],
    multisets: &[Formula],
    given: &Truth,
    meter: &mut Meter,
) -> Result<Option<Violation>, Stuck> {
    let circuit = &mut Circuit::new(meter);
    let wiring = wiring(circuit, model, meter)?;
    let mut variables = forcing::variables(store, rows.iter().copied());
    variables.retain(|variable| !multisets.contains(variable) && !given.contains_key(variable));
    let mut entries = Vec::new();
    // At each world, each occurrence of a multiset needs at most one member for its value there.
    for &variable in variables.iter().chain(model.worlds.iter().flat_map(|_| multisets)) {
        let is_there = if multisets.contains(&variable) { circuit.input() } else { circuit.constant(true) };
        entries.push((variable, Member { is_there, extent: wiring.any_upset(circuit) }));
        circuit.charge(meter)?;
    }
    let fixed = |extent: &Vec<bool>| Member::surely(circuit, extent.iter().map(|&is| circuit.constant(is)).collect());
    let given = given.iter().map(|(&atom, extent)| (atom, fixed(extent)));
    let values = Values::new(multisets, entries.iter().cloned().chain(given));
    let mut rows = wiring.rows(circuit, store, rows, values, meter)?;
    let conclusion = rows.pop().unwrap_or_default();
    rows.into_iter().flatten().for_each(|holds| circuit.require([holds]));
    for (world, holds) in conclusion.into_iter().enumerate() {
        if circuit.solve(&[!holds], meter)? {
            let worlds = |extent: &[_]| (0..extent.len()).filter(|&world| circuit.is_true(extent[world])).collect();
            let there = entries.iter().filter(|(_, member)| circuit.is_true(member.is_there));
            let valuation = there.map(|(variable, member)| (*variable, worlds(&member.extent))).collect();
            return Ok(Some(Violation { world, valuation, elements: Vec::new(), atoms: Vec::new() }));
        }
        circuit.require([holds]);
    }
    Ok(None)
}

fn wiring(circuit: &Circuit, model: &Kripke, meter: &mut Meter) -> Result<Wiring, Stuck> {
    let surely = |worlds: &[usize]| worlds.iter().map(|&world| (world, circuit.constant(true))).collect();
    let mut later = Vec::new();
    for world in 0..model.worlds.len() {
        let worlds = model.later_worlds(world);
        meter.charge(worlds.iter().map(|&world| 4 + model.worlds[world].above.len()).sum())?;
        later.push(surely(&worlds));
    }
    let sees = |by: usize| model.worlds.iter().map(|world| surely(&world.sees[by])).collect();
    let extent = |test: fn(&Point) -> bool| model.worlds.iter().map(|world| circuit.constant(test(world))).collect();
    meter.charge(model.modalities.len() * model.worlds.len())?;
    Ok(Wiring {
        later,
        sees: (0..=model.modalities.len()).map(sees).collect(),
        modalities: model.modalities.clone(),
        fallible: extent(|world| world.is_fallible),
        falsity: extent(|world| world.is_fallible || world.atoms.iter().any(|atom| atom == FALSITY)),
    })
}
