//! Forcing as a circuit, on a frame that is given or still to be found.

use super::circuit::Circuit;
use super::kripke::{Modality, modality};
use super::sat::Lit;
use crate::formulas::members::{Lookup, distinct, placed};
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Members, Rule, Sequent, Shape, Side, Store, first_order};
use rustc_hash::FxHashMap;

/// A literal for each world.
pub(super) type Extent = Vec<Lit>;

/// For each world, those that it may be related to, each with the literal that says whether it is.
pub(super) type Relation = Vec<Vec<(usize, Lit)>>;

pub(super) struct Wiring {
    /// The whole order, reflexive and transitive.
    pub later: Relation,
    /// That of `□` and `◇`, and then one for each of the modalities.
    pub sees: Vec<Relation>,
    pub modalities: Vec<Modality>,
    pub fallible: Extent,
    /// Where `⊥` holds.
    pub falsity: Extent,
}

/// One of the formulas that a context may have, and whether it has it.
#[derive(Clone)]
pub(super) struct Member {
    pub is_there: Lit,
    pub extent: Extent,
}

/// What the variables of some rows stand for.
pub(super) struct Values {
    /// The atoms, and the contexts that are read as one formula.
    letters: FxHashMap<Formula, Extent>,
    multisets: Vec<(Formula, Vec<Member>)>,
}

impl Values {
    /// One of the `multisets` has any number of entries, and any other variable has one.
    pub fn new(multisets: &[Formula], entries: impl Iterator<Item = (Formula, Member)>) -> Values {
        let multisets = distinct(multisets).into_iter().map(|variable| (variable, Vec::new())).collect();
        let mut values = Values { letters: FxHashMap::default(), multisets };
        for (variable, member) in entries {
            match values.multisets.iter_mut().find(|known| known.0 == variable) {
                Some((_, members)) => members.push(member),
                None => _ = values.letters.insert(variable, member.extent),
            }
        }
        values
    }
}

/// The contexts that no one formula can stand in for, each as often as it occurs. A context is its conjunction on the
/// left and its disjunction on the right, and only the first goes through a prefix, which has to be `□`.
pub(super) fn multisets(store: &Store, rule: &Rule) -> Members {
    let right = rule.rows().flat_map(|row| &row.right).copied();
    let mut unlike_letters = walk::variables(store, right.filter(|&member| store.variable(member) != Some(member)));
    let left = rule.rows().flat_map(|row| &row.left).copied();
    unlike_letters.extend(walk::variables(store, left.filter(|&member| walk::is_behind_other_prefix(store, member))));
    unlike_letters.extend(walk::two_sided(store, rule));
    let unlike_letters = Lookup::new(&unlike_letters);
    let mut all = walk::variables(store, rule.rows().flat_map(Sequent::formulas));
    all.retain(|variable| unlike_letters.has(*variable));
    all
}

/// The atoms and the contexts.
pub(super) fn variables<'a>(store: &Store, rows: impl IntoIterator<Item = &'a Sequent>) -> Vec<Formula> {
    let mut found = walk::subformulas(store, rows.into_iter().flat_map(Sequent::formulas));
    found.retain(|&formula| matches!(store.shape(formula), Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_)));
    found
}

impl Member {
    pub fn surely(circuit: &Circuit, extent: Extent) -> Member {
        Member { is_there: circuit.constant(true), extent }
    }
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

    /// For each row, the worlds that force something on its right if they force all of its left.
    pub fn rows(
        &self,
        circuit: &mut Circuit,
        store: &Store,
        rows: &[&Sequent],
        Values { letters: mut extents, multisets }: Values,
        meter: &mut Meter,
    ) -> Result<Vec<Extent>, Stuck> {
        let members_of = |formula| multisets.iter().find(|known| Some(known.0) == store.variable(formula));
        let roots = rows.iter().flat_map(|row| row.formulas()).filter(|&formula| members_of(formula).is_none());
        self.extend(circuit, store, roots, &mut extents, meter)?;
        let mut results = Vec::new();
        for row in rows {
            // A member makes the row hold where it fails on the left, or holds on the right.
            let mut causes = vec![self.fallible.clone()];
            for (side, formula) in placed(row) {
                let cause = |extent: &[Lit]| if side == Side::Left { complement(extent) } else { extent.to_vec() };
                let Some((variable, members)) = members_of(formula) else {
                    causes.push(cause(&extents[&formula]));
                    continue;
                };
                for Member { is_there, extent } in members {
                    let mut own = FxHashMap::from_iter([(*variable, extent.clone())]);
                    self.extend(circuit, store, [formula], &mut own, meter)?;
                    causes.push(cause(&own[&formula]).into_iter().map(|it| circuit.all([*is_there, it])).collect());
                }
            }
            // A fallible world forces any formula, so it needs no mention beside one.
            let causes = &causes[usize::from(row.right.iter().any(|&it| members_of(it).is_none()))..];
            results.push((0..self.fallible.len()).map(|at| circuit.any(causes.iter().map(|it| it[at]))).collect());
        }
        Ok(results)
    }

    /// Adds the subformulas of `roots` to `extents`, which has their variables.
    fn extend(
        &self,
        circuit: &mut Circuit,
        store: &Store,
        roots: impl IntoIterator<Item = Formula>,
        extents: &mut FxHashMap<Formula, Extent>,
        meter: &mut Meter,
    ) -> Result<(), Stuck> {
        for formula in walk::subformulas(store, roots) {
            if !extents.contains_key(&formula) {
                let extent = self.whole(circuit, store, store.shape(formula), extents).ok_or(Error::Conclusion)?;
                extents.insert(formula, extent);
            }
            circuit.charge(meter)?;
        }
        Ok(())
    }

    /// `None` for a symbol to which models give no meaning, and for a variable.
    fn whole(
        &self,
        circuit: &mut Circuit,
        store: &Store,
        shape: Shape,
        extents: &FxHashMap<Formula, Extent>,
    ) -> Option<Extent> {
        let worlds = 0..self.fallible.len();
        let mut parts = shape.parts().map(|part| &extents[&part][..]);
        let (a, b) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let here: Extent = match shape {
            Shape::And(..) => return Some(worlds.map(|world| circuit.all([a[world], b[world]])).collect()),
            Shape::Or(..) => return Some(worlds.map(|world| circuit.any([a[world], b[world]])).collect()),
            Shape::Imp(..) => worlds.map(|world| circuit.any([!a[world], b[world]])).collect(),
            Shape::Box(_) | Shape::Dia(_) | Shape::Prefix(..) => match modality(store, &self.modalities, shape)? {
                (by, false) => everywhere(circuit, &self.sees[by], a),
                (by, true) => complement(&everywhere(circuit, &self.sees[by], &complement(a))),
            },
            Shape::Bot => return Some(self.falsity.clone()),
            Shape::Top => return Some(vec![circuit.constant(true); worlds.len()]),
            Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Infix(..)
            | Shape::Constant(_)
            | first_order!() => return None,
        };
        Some(everywhere(circuit, &self.later, &here))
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
