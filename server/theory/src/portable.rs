//! Sequents and proofs that outlive the arena in which they were made.
//!
//! A packed proof is only a recipe: unpacking sends every step through the kernel again.

use crate::walk;
use harrop_kernel::{Error, Formula, Inference, Node, Proof, Proofs, Sequent, Spare, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};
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

/// A proof that belongs to no arena.
pub struct Packed {
    old: Vec<Formula>,
    formulas: Formulas,
    steps: Vec<Step>,
}

pub(crate) struct Step {
    pub sequent: Sequent,
    pub inference: Inference,
    /// The positions of earlier steps.
    pub premises: Vec<usize>,
}

impl Packed {
    pub fn new(proofs: &Proofs, proof: Proof) -> Packed {
        let order = proofs.steps_of(proof);
        let (mut old, mut seen, mut steps) = (Vec::new(), FxHashSet::default(), Vec::new());
        let mut note = |formula: Formula| old.extend(seen.insert(formula).then_some(formula));
        for &step in &order {
            proofs.sequent(step).formulas().for_each(&mut note);
            if let Inference::Instance(_, substitution) = proofs.inference(step) {
                substitution.letters().iter().for_each(|pair| note(pair.1));
                substitution.contexts().iter().flat_map(|context| &context.1).for_each(|&member| note(member));
            }
            let premises = proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok());
            let (sequent, inference) = (proofs.sequent(step).clone(), proofs.inference(step).clone());
            steps.push(Step { sequent, inference, premises: premises.collect() });
        }
        Packed { formulas: Formulas::pack(&proofs.store, &old), old, steps }
    }

    /// The steps, oldest first, with their formulas in `store`. The rules must still mean what they did: their
    /// formulas are in the frozen part of the store.
    pub(crate) fn steps(&self, store: &mut Store) -> impl Iterator<Item = Step> + use<'_> {
        let new: FxHashMap<Formula, Formula> = self.old.iter().copied().zip(self.formulas.unpack(store)).collect();
        self.steps.iter().map(move |Step { sequent, inference, premises }| {
            let sequent = Sequent::from_sides(|side| sequent[side].iter().map(|member| new[member]).collect());
            let inference = match inference {
                Inference::Instance(rule, old) => {
                    let mut substitution =
                        Substitution::of_letters(old.letters().iter().map(|pair| (pair.0, new[&pair.1])));
                    for (variable, members) in old.contexts() {
                        substitution.set_context(*variable, members.iter().map(|member| new[member]).collect());
                    }
                    Inference::Instance(rule.clone(), substitution)
                }
                other => other.clone(),
            };
            Step { sequent, inference, premises: premises.clone() }
        })
    }

    /// The same proof, in `proofs`.
    pub fn unpack(&self, proofs: &mut Proofs) -> Result<Proof, Error> {
        self.unpack_over(proofs, &[])
    }

    /// The same, with `facts` in place of what it assumes.
    #[doc(hidden)]
    pub fn unpack_over(&self, proofs: &mut Proofs, facts: &[Proof]) -> Result<Proof, Error> {
        let mut made: Vec<Proof> = Vec::with_capacity(self.steps.len());
        for Step { sequent, inference, premises } in self.steps(&mut proofs.store) {
            let premises: Vec<Proof> = premises.iter().map(|&at| made[at]).collect();
            made.push(match inference {
                Inference::Assumed => match facts.iter().find(|&&fact| proofs.sequent(fact).same(&sequent)) {
                    Some(&fact) => fact,
                    None => proofs.assume(sequent)?,
                },
                Inference::Repeated(rule) => proofs.repeat(&rule, premises[0], sequent)?,
                Inference::Instance(rule, substitution) => proofs.infer(&rule, substitution, &premises, sequent)?,
            });
        }
        made.last().copied().ok_or(Error::Conclusion)
    }
}
