//! Formulas and sequents that belong to no store.

use crate::formulas::walk;
use harrop_kernel::{Formula, Sequent, Shape, Sign, Store};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Symbol {
    Atom(Arc<str>),
    Context(Arc<str>),
    Slot(Arc<str>),
    /// A symbol without a name, and the positions of its parts.
    Connective(Shape, [u32; 2]),
    Constant(Arc<str>),
    Prefix(Arc<str>, u32),
    Infix(Arc<str>, [u32; 2]),
    Sign {
        name: Arc<str>,
        arity: u16,
        is_term: bool,
        is_symbol: bool,
    },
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
            let shape = store.shape(formula);
            let symbol = match shape {
                Shape::Atom(name) => Symbol::Atom(store.text(name).into()),
                Shape::Context(name) => Symbol::Context(store.text(name).into()),
                Shape::Slot(name) => Symbol::Slot(store.text(name).into()),
                Shape::Constant(name) => Symbol::Constant(store.text(name).into()),
                Shape::Prefix(name, a) => Symbol::Prefix(store.text(name).into(), positions[&a]),
                Shape::Infix(name, a, b) => Symbol::Infix(store.text(name).into(), [positions[&a], positions[&b]]),
                Shape::Sign(Sign { name, arity, is_term, is_symbol }) => {
                    Symbol::Sign { name: store.text(name).into(), arity, is_term, is_symbol }
                }
                Shape::Top
                | Shape::Apply(..)
                | Shape::Arguments(..)
                | Shape::Bound(_)
                | Shape::Quantified(..)
                | Shape::Bot
                | Shape::And(..)
                | Shape::Or(..)
                | Shape::Imp(..)
                | Shape::Box(_)
                | Shape::Dia(_) => {
                    let mut parts = [0; 2];
                    parts.iter_mut().zip(shape.parts()).for_each(|(slot, part)| *slot = positions[&part]);
                    Symbol::Connective(shape.symbol(), parts)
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
            let shape = match symbol {
                Symbol::Atom(name) => Shape::Atom(store.name(name)),
                Symbol::Context(name) => Shape::Context(store.name(name)),
                Symbol::Slot(name) => Shape::Slot(store.name(name)),
                Symbol::Constant(name) => Shape::Constant(store.name(name)),
                Symbol::Prefix(name, a) => Shape::Prefix(store.name(name), made[*a as usize]),
                Symbol::Infix(name, [a, b]) => Shape::Infix(store.name(name), made[*a as usize], made[*b as usize]),
                &Symbol::Sign { ref name, arity, is_term, is_symbol } => {
                    Shape::Sign(Sign { name: store.name(name), arity, is_term, is_symbol })
                }
                Symbol::Connective(shape, parts) => {
                    let mut parts = parts.iter();
                    shape.map(|blank| parts.next().map_or(blank, |&at| made[at as usize]))
                }
            };
            made.push(store.intern(shape));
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
