//! Reads a model off a world that has needed nothing more. Its terms are the elements.

use super::nodes::{NodeId, Variable};
use super::table::Table;
use crate::formulas::terms::Builtin;
use crate::formulas::walk;
use crate::semantics::Structure;
use harrop_kernel::Store;
use rustc_hash::{FxHashMap, FxHashSet};

/// A world with more terms is of no use to a reader.
const MAX_TERMS: usize = 64;

/// `truths` are the variables that are true there. Only a referee can say what it is worth.
pub(super) fn structure(store: &Store, table: &Table, truths: &[Variable]) -> Option<Structure> {
    let truths: FxHashSet<Variable> = truths.iter().copied().collect();
    let nodes =
        table.nodes.all.iter().zip(0..).filter(|(node, _)| node.lineage.guards.iter().all(|it| truths.contains(it)));
    let (terms, atoms): (Vec<_>, Vec<_>) = nodes.partition(|(node, _)| node.variable.is_none());
    if terms.len() > MAX_TERMS {
        return None;
    }
    let atoms = atoms.into_iter().map(|it| it.0).filter(|node| node.variable.is_some_and(|it| truths.contains(&it)));
    let atoms = atoms.filter(|node| walk::name(store, store.shape(node.head)).is_some());
    let (equations, atoms): (Vec<_>, Vec<_>) =
        atoms.partition(|node| Builtin::heading(store, node.formula) == Some(Builtin::Equal));
    let mut elements: FxHashMap<NodeId, usize> = terms.iter().map(|term| term.1).zip(0..).collect();
    for equation in equations {
        let [a, b] = [0, 1].map(|side| elements[&equation.arguments[side]]);
        if a != b {
            let (heir, gone) = (a.min(b), a.max(b));
            elements.values_mut().for_each(|it| *it = if *it == gone { heir } else { *it - usize::from(*it > gone) });
        }
    }
    let tuple = |arguments: &[NodeId]| arguments.iter().map(|argument| elements[argument]).collect();
    Some(Structure {
        elements: elements.values().max().map_or(1, |last| last + 1),
        atoms: atoms.iter().map(|node| (node.head, tuple(&node.arguments))).collect(),
        values: terms.iter().map(|(node, number)| (node.head, tuple(&node.arguments), elements[number])).collect(),
    })
}
