//! Finds a smallest countermodel in any calculus, with the SAT solver.
//!
//! The solver chooses a frame and a valuation under which the goal fails. If a rule is not valid on that frame, the instance
//! that shows it becomes a constraint, and the solver chooses again. When nothing is left, the frame gets one more world.

use super::circuit::Circuit;
use super::conditions::{Condition, Fact};
use super::forcing::{self, Extent, Member, Values, Wiring};
use super::kripke::{FALSITY, Kripke, Modality, Point};
use super::referee::Referee;
use super::sat::Lit;
use super::validity::{self, Valuation, Violation};
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Store};

/// It goes on where it was stopped.
pub(crate) struct Finder {
    conditions: Vec<Condition>,
    /// No frame with fewer worlds serves.
    size: usize,
    frames: Option<Frames>,
}

/// The frames of one size.
struct Frames {
    circuit: Circuit,
    wiring: Wiring,
    atoms: Vec<(Formula, Extent)>,
    /// That no world is fallible, and that no two lie below each other. It is assumed for as long as it can be.
    plainness: Option<Lit>,
}

impl Finder {
    /// It considers only frames that meet the conditions.
    pub fn new(conditions: Vec<Condition>) -> Finder {
        Finder { conditions, size: 1, frames: None }
    }

    /// It has found nothing with up to so many.
    pub fn worlds_tried(&self) -> usize {
        self.size - 1
    }

    /// `None` if there is none with at most `most` worlds.
    pub fn find(
        &mut self,
        store: &Store,
        referee: &Referee,
        most: usize,
        meter: &mut Meter,
    ) -> Result<Option<Kripke>, Stuck> {
        while self.size <= most && referee.can_judge() {
            let frames = match &mut self.frames {
                Some(frames) => frames,
                none => none.insert(Frames::new(store, referee, &self.conditions, self.size, meter)?),
            };
            if let Some(model) = frames.find(store, referee, meter)? {
                return Ok(Some(model));
            }
            (self.size, self.frames) = (self.size + 1, None);
        }
        Ok(None)
    }
}

impl Frames {
    fn new(
        store: &Store,
        referee: &Referee,
        conditions: &[Condition],
        size: usize,
        meter: &mut Meter,
    ) -> Result<Frames, Stuck> {
        let mut circuit = Circuit::new(meter);
        let mut wiring = any_frame(&mut circuit, size, &referee.modalities);
        circuit.charge(meter)?;
        if referee.has_falsity_as_atom {
            wiring.falsity = wiring.any_upset(&mut circuit);
        }
        for condition in conditions {
            condition.clauses(size, |given, wanted| require(&mut circuit, &wiring, given, wanted));
        }
        let plainness = circuit.input();
        for a in 0..size {
            circuit.require([!plainness, !wiring.fallible[a]]);
            (0..a).for_each(|b| circuit.require([!plainness, !wiring.later[a][b].1, !wiring.later[b][a].1]));
        }
        let rows: Vec<&Sequent> = [&referee.goal].into_iter().chain(&referee.facts).collect();
        let mut atoms = Vec::new();
        for atom in forcing::variables(store, rows.iter().copied()) {
            atoms.push((atom, wiring.any_upset(&mut circuit)));
            circuit.charge(meter)?;
        }
        let values = Values::new(&[], atoms.iter().map(|(atom, it)| (*atom, Member::surely(&circuit, it.clone()))));
        let rows = wiring.rows(&mut circuit, store, &rows, values, meter)?;
        circuit.require([!rows[0][0]]);
        rows[1..].iter().flatten().for_each(|&holds| circuit.require([holds]));
        Ok(Frames { circuit, wiring, atoms, plainness: Some(plainness) })
    }

    fn find(&mut self, store: &Store, referee: &Referee, meter: &mut Meter) -> Result<Option<Kripke>, Stuck> {
        loop {
            if !self.circuit.solve(self.plainness.as_slice(), meter)? {
                match self.plainness.take() {
                    Some(_) => continue,
                    None => return Ok(None),
                }
            }
            let candidate = self.candidate(store);
            let mut is_valid = true;
            for rule in &referee.rules {
                if let Some(Violation { valuation, .. }) = validity::violation(store, &candidate, rule, meter)? {
                    self.add_instance(store, rule, &valuation, meter)?;
                    is_valid = false;
                    break;
                }
            }
            if is_valid {
                return Ok(Some(candidate));
            }
        }
    }

    fn candidate(&self, store: &Store) -> Kripke {
        let is_true = |literal: Lit| self.circuit.is_true(literal);
        let related = |row: &[(usize, Lit)]| row.iter().filter(|pair| is_true(pair.1)).map(|pair| pair.0).collect();
        let world = |at: usize| {
            let is_fallible = is_true(self.wiring.fallible[at]);
            let holding = self.atoms.iter().filter(|(_, extent)| !is_fallible && is_true(extent[at]));
            let name = |(atom, _): &(Formula, Extent)| walk::name(store, store.shape(*atom)).map(String::from);
            let mut atoms: Vec<String> = holding.filter_map(name).collect();
            atoms.extend((!is_fallible && is_true(self.wiring.falsity[at])).then(|| FALSITY.into()));
            let sees = self.wiring.sees.iter().map(|relation| related(&relation[at])).collect();
            Point { atoms, is_fallible, above: related(&self.wiring.later[at]), sees, domain: Vec::new() }
        };
        Kripke {
            worlds: (0..self.wiring.fallible.len()).map(world).collect(),
            modalities: self.wiring.modalities.clone(),
            ..Kripke::default()
        }
    }

    /// On another frame, each letter stands for the least upset that has its worlds.
    fn add_instance(
        &mut self,
        store: &Store,
        rule: &Rule,
        valuation: &Valuation,
        meter: &mut Meter,
    ) -> Result<(), Stuck> {
        let Frames { circuit, wiring, .. } = self;
        let entry = |(variable, worlds): &(Formula, Vec<usize>)| {
            let extent = wiring.upset_of(circuit, worlds);
            (*variable, Member::surely(circuit, extent))
        };
        let values = Values::new(&forcing::multisets(store, rule), valuation.iter().map(entry));
        let mut rows = wiring.rows(circuit, store, &rule.rows().collect::<Vec<_>>(), values, meter)?;
        let conclusion = rows.pop().unwrap_or_default();
        let premises = circuit.all(rows.into_iter().flatten());
        conclusion.into_iter().for_each(|holds| circuit.require([!premises, holds]));
        Ok(())
    }
}

/// A frame in which each world but the first is reached from an earlier one.
fn any_frame(circuit: &mut Circuit, size: usize, modalities: &[Modality]) -> Wiring {
    use Fact::{Below, Fallible};
    let mut relation = || (0..size).map(|_| (0..size).map(|to| (to, circuit.input())).collect()).collect();
    let (later, sees) = (relation(), (0..=modalities.len()).map(|_| relation()).collect());
    let fallible: Extent = (0..size).map(|_| circuit.input()).collect();
    let wiring = Wiring { later, sees, modalities: modalities.to_vec(), falsity: fallible.clone(), fallible };
    let arrows = |a: usize, b: usize| wiring.sees.iter().map(move |relation| relation[a][b].1);
    for a in 0..size {
        require(circuit, &wiring, &[], &[Below(a, a)]);
        arrows(a, a).for_each(|arrow| circuit.require([!wiring.fallible[a], arrow]));
        if a > 0 {
            circuit.require((0..a).flat_map(|from| [wiring.later[from][a].1].into_iter().chain(arrows(from, a))));
        }
        for b in 0..size {
            require(circuit, &wiring, &[Fallible(a), Below(a, b)], &[Fallible(b)]);
            arrows(a, b).for_each(|arrow| circuit.require([!wiring.fallible[a], !arrow, wiring.fallible[b]]));
            (0..size).for_each(|c| require(circuit, &wiring, &[Below(a, b), Below(b, c)], &[Below(a, c)]));
        }
    }
    wiring
}

fn require(circuit: &mut Circuit, wiring: &Wiring, given: &[Fact], wanted: &[Fact]) {
    let literal = |fact: &Fact| match *fact {
        Fact::Below(a, b) => wiring.later[a][b].1,
        Fact::Sees(a, b) => wiring.sees[0][a][b].1,
        Fact::Fallible(a) => wiring.fallible[a],
    };
    circuit.require(given.iter().map(|fact| !literal(fact)).chain(wanted.iter().map(literal)));
}
