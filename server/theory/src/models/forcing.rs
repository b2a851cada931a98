//! Forcing as a circuit, on a frame that is given or still to be found.

use super::circuit::Circuit;
use crate::{Meter, Stuck, walk};
use batsat::Lit;
use harrop_kernel::{Formula, Node, Sequent, Store};
use rustc_hash::FxHashMap;

/// A literal for each world.
pub(super) type Extent = Vec<Lit>;

/// For each world, those that it may be related to, each with the literal that says whether it is.
pub(super) type Relation = Vec<Vec<(usize, Lit)>>;

pub(super) struct Wiring {
    /// The whole order, reflexive and transitive.
    pub later: Relation,
    pub sees: Relation,
    pub fallible: Extent,
}

/// The atoms and the contexts, which are read as letters.
pub(super) fn variables<'a>(store: &Store, rows: impl IntoIterator<Item = &'a Sequent>) -> Vec<Formula> {
    let mut found = walk::subformulas(store, rows.into_iter().flat_map(Sequent::formulas));
    found.retain(|&formula| matches!(store.node(formula), Node::Atom(_) | Node::Context(_) | Node::Slot(_)));
    found
}

impl Wiring {
    /// Any set of worlds that a letter may stand for.
    pub fn any_upset(&self, circuit: &mut Circuit) -> Extent {
        let extent: Extent = self.fallible.iter().map(|_| circuit.input()).collect();
        for (world, &holds) in extent.iter().enumerate() {
            circuit.require([!self.fallible[world], holds]);
            self.later[world].iter().for_each(|&(later, is)| circuit.require([!holds, !is, extent[later]]));
        }
        extent
    }

    /// The least such set that has these worlds.
    pub fn upset_of(&self, circuit: &mut Circuit, worlds: &[usize]) -> Extent {
        let mut causes: Vec<Vec<Lit>> = self.fallible.iter().map(|&is| vec![is]).collect();
        worlds.iter().flat_map(|&world| &self.later[world]).for_each(|&(later, is)| causes[later].push(is));
        causes.into_iter().map(|causes| circuit.any(causes)).collect()
    }

    /// For each row, the worlds that force its right side if they force its left. `extents` has those of its variables.
    pub fn rows(
        &self,
        circuit: &mut Circuit,
        store: &Store,
        rows: &[&Sequent],
        mut extents: FxHashMap<Formula, Extent>,
        meter: &mut Meter,
    ) -> Result<Vec<Extent>, Stuck> {
        for formula in walk::subformulas(store, rows.iter().flat_map(|row| row.formulas())) {
            if !extents.contains_key(&formula) {
                let extent = self.whole(circuit, store.node(formula), &extents);
                extents.insert(formula, extent);
            }
            circuit.charge(meter)?;
        }
        let row = |row: &&Sequent| {
            let right = row.right.map_or(&self.fallible, |right| &extents[&right]);
            let excuses = |world: usize| row.left.iter().map(|member| !extents[member][world]).collect::<Vec<_>>();
            (0..right.len()).map(|world| circuit.any(excuses(world).into_iter().chain([right[world]]))).collect()
        };
        Ok(rows.iter().map(row).collect())
    }

    fn whole(&self, circuit: &mut Circuit, node: Node, extents: &FxHashMap<Formula, Extent>) -> Extent {
        let worlds = 0..self.fallible.len();
        let mut parts = node.parts().map(|part| &extents[&part][..]);
        let (a, b) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let here: Extent = match node {
            Node::And(..) => return worlds.map(|world| circuit.all([a[world], b[world]])).collect(),
            Node::Or(..) => return worlds.map(|world| circuit.any([a[world], b[world]])).collect(),
            Node::Imp(..) => worlds.map(|world| circuit.any([!a[world], b[world]])).collect(),
            Node::Box(_) => everywhere(circuit, &self.sees, a),
            Node::Dia(_) => complement(&everywhere(circuit, &self.sees, &complement(a))),
            Node::Bot => return self.fallible.clone(),
            _ => return vec![circuit.constant(true); worlds.len()],
        };
        everywhere(circuit, &self.later, &here)
    }
}

fn complement(extent: &[Lit]) -> Extent {
    extent.iter().map(|&literal| !literal).collect()
}

/// The worlds that are related only to worlds of `extent`.
fn everywhere(circuit: &mut Circuit, relation: &Relation, extent: &[Lit]) -> Extent {
    let at = |related: &Vec<(usize, Lit)>| {
        let each: Vec<Lit> = related.iter().map(|&(other, is)| circuit.any([!is, extent[other]])).collect();
        circuit.all(each)
    };
    relation.iter().map(at).collect()
}
