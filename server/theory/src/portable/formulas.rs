//! Formulas and sequents that belong to no store.

use crate::formulas::walk;
use harrop_kernel::{Formula, Node, Sequent, Spare, Store};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A symbol, with the positions of its parts in place of the parts.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Symbol {
    /// 0 to 2 are the three kinds of variable; the rest are the constants and connectives.
    kind: u8,
    spare: Spare,
    name: Option<Arc<str>>,
    parts: [u32; 2],
}

/// A list of formulas. Two are equal when the formulas are, whatever their stores.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Formulas {
    symbols: Vec<Symbol>,
    roots: Vec<u32>,
}

impl Formulas {
    pub fn pack(store: &Store, roots: &[Formula]) -> Formulas {
        let (mut positions, mut symbols) = (FxHashMap::default(), Vec::new());
        for formula in walk::subformulas(store, roots.iter().copied()) {
            let node = store.node(formula);
            let (kind, name) = match node {
                Node::Atom(name) => (0, Some(name)),
                Node::Context(name) => (1, Some(name)),
                Node::Slot(name) => (2, Some(name)),
                Node::Top => (3, None),
                Node::Bot => (4, None),
                Node::And(..) => (5, None),
                Node::Or(..) => (6, None),
                Node::Imp(..) => (7, None),
                Node::Box(_) => (8, None),
                Node::Dia(_) => (9, None),
                Node::Prefix(..) => (10, None),
                Node::Infix(..) => (11, None),
            };
            let spare = if let Node::Prefix(spare, _) | Node::Infix(spare, ..) = node { spare } else { Spare(0) };
            let mut parts = [0; 2];
            parts.iter_mut().zip(node.parts()).for_each(|(slot, part)| *slot = positions[&part]);
            positions.insert(formula, symbols.len() as u32);
            symbols.push(Symbol { kind, spare, name: name.map(|name| store.text(name).into()), parts });
        }
        Formulas { symbols, roots: roots.iter().map(|root| positions[root]).collect() }
    }

    pub fn unpack(&self, store: &mut Store) -> Vec<Formula> {
        let mut made: Vec<Formula> = Vec::with_capacity(self.symbols.len());
        for symbol in &self.symbols {
            let name = store.name(symbol.name.as_deref().unwrap_or_default());
            let [a, b] = symbol.parts.map(|part| made.get(part as usize).copied().unwrap_or(Formula::TOP));
            let leaves = [Node::Atom(name), Node::Context(name), Node::Slot(name), Node::Top, Node::Bot];
            let wholes = [Node::And(a, b), Node::Or(a, b), Node::Imp(a, b), Node::Box(a), Node::Dia(a)];
            let spares = [Node::Prefix(symbol.spare, a), Node::Infix(symbol.spare, a, b)];
            let node = leaves.into_iter().chain(wholes).chain(spares).nth(symbol.kind.into());
            made.push(store.make(node.unwrap_or(Node::Top)));
        }
        self.roots.iter().map(|&root| made[root as usize]).collect()
    }
}

/// A sequent that belongs to no store.
#[doc(hidden)]
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct PackedSequent {
    formulas: Formulas,
    on_left: usize,
}

impl PackedSequent {
    pub fn new(store: &Store, sequent: &Sequent) -> PackedSequent {
        let formulas = Formulas::pack(store, &sequent.formulas().collect::<Vec<_>>());
        PackedSequent { formulas, on_left: sequent.left.len() }
    }

    pub fn unpack(&self, store: &mut Store) -> Sequent {
        let mut left = self.formulas.unpack(store);
        let right = left.split_off(self.on_left);
        Sequent::new(left, right)
    }
}
