//! Formulas and sequents that belong to no store.

use crate::formulas::walk;
use harrop_kernel::{Formula, Node, Sequent, Store};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Symbol {
    Atom(Arc<str>),
    Context(Arc<str>),
    Slot(Arc<str>),
    /// A constant or a connective, and the positions of its parts.
    Connective(Node, [u32; 2]),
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
            let symbol = match node {
                Node::Atom(name) => Symbol::Atom(store.text(name).into()),
                Node::Context(name) => Symbol::Context(store.text(name).into()),
                Node::Slot(name) => Symbol::Slot(store.text(name).into()),
                Node::Top
                | Node::Bot
                | Node::And(..)
                | Node::Or(..)
                | Node::Imp(..)
                | Node::Box(_)
                | Node::Dia(_)
                | Node::Prefix(..)
                | Node::Infix(..) => {
                    let mut parts = [0; 2];
                    parts.iter_mut().zip(node.parts()).for_each(|(slot, part)| *slot = positions[&part]);
                    Symbol::Connective(node.symbol(), parts)
                }
            };
            positions.insert(formula, symbols.len() as u32);
            symbols.push(symbol);
        }
        Formulas { symbols, roots: roots.iter().map(|root| positions[root]).collect() }
    }

    pub fn unpack(&self, store: &mut Store) -> Vec<Formula> {
        let mut made: Vec<Formula> = Vec::with_capacity(self.symbols.len());
        for symbol in &self.symbols {
            let node = match symbol {
                Symbol::Atom(name) => Node::Atom(store.name(name)),
                Symbol::Context(name) => Node::Context(store.name(name)),
                Symbol::Slot(name) => Node::Slot(store.name(name)),
                Symbol::Connective(node, parts) => {
                    let mut parts = parts.iter();
                    node.map(|blank| parts.next().map_or(blank, |&at| made[at as usize]))
                }
            };
            made.push(store.make(node));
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
