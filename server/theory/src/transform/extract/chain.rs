//! Forward chaining over Horn clauses whose atoms are facts.
//!
//! Each clause counts its missing facts, so it is touched once for each of them. Ready clauses fire
//! cheapest first, which gives every fact a small derivation at the price of a logarithm. Clauses may
//! be added between runs.

use harrop_kernel::Formula;
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BinaryHeap};

const NONE: u32 = u32::MAX;

/// "`Ω ⇒ □ⁿA` has been derived", for the formula `A` and the level n. Only serial calculi leave level 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Fact {
    pub formula: Formula,
    pub level: u32,
}

impl From<Formula> for Fact {
    fn from(formula: Formula) -> Fact {
        Fact { formula, level: 0 }
    }
}

pub(super) struct Clause<Why> {
    pub head: Fact,
    pub why: Why,
    body: (u32, u32),
    missing: u32,
    cost: u64,
}

#[derive(Clone, Copy)]
struct Atom {
    /// The clause that derived it.
    reason: u32,
    /// The start of its list of waiting clauses.
    waiting: u32,
}

impl Atom {
    const NEW: Atom = Atom { reason: NONE, waiting: NONE };
}

pub(super) struct Chain<Why> {
    pub clauses: Vec<Clause<Why>>,
    bodies: Vec<Fact>,
    atoms: FxHashMap<Fact, Atom>,
    /// A clause, and the next link.
    links: Vec<(u32, u32)>,
    ready: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<Why> Chain<Why> {
    pub fn new() -> Self {
        Chain {
            clauses: Vec::new(),
            bodies: Vec::new(),
            atoms: FxHashMap::default(),
            links: Vec::new(),
            ready: BinaryHeap::new(),
        }
    }

    fn atom(&mut self, fact: Fact) -> &mut Atom {
        self.atoms.entry(fact).or_insert(Atom::NEW)
    }

    /// The position of the clause that derived the fact.
    pub fn reason(&self, fact: Fact) -> Option<usize> {
        self.atoms.get(&fact).filter(|atom| atom.reason != NONE).map(|atom| atom.reason as usize)
    }

    /// The size of the fact's derivation as a tree.
    pub fn cost(&self, fact: Fact) -> Option<u64> {
        self.reason(fact).map(|clause| self.clauses[clause].cost)
    }

    pub fn body(&self, clause: usize) -> &[Fact] {
        let (start, end) = self.clauses[clause].body;
        &self.bodies[start as usize..end as usize]
    }

    /// Adds a clause that stays at the level of its head.
    pub fn add(&mut self, body: &[Formula], head: Fact, cost: u64, why: Why) {
        if !body.contains(&head.formula) {
            self.push(body.iter().map(|&formula| Fact { formula, ..head }), head, cost, why);
        }
    }

    /// Adds a clause from one level to another.
    pub fn add_crossing(&mut self, from: Fact, head: Fact, cost: u64, why: Why) {
        self.push([from].into_iter(), head, cost, why);
    }

    fn push(&mut self, body: impl Iterator<Item = Fact>, head: Fact, mut cost: u64, why: Why) {
        let index = self.clauses.len() as u32;
        let start = self.bodies.len() as u32;
        let mut missing = 0;
        for fact in body {
            self.bodies.push(fact);
            let atom = self.atoms.entry(fact).or_insert(Atom::NEW);
            if atom.reason != NONE {
                cost = cost.saturating_add(self.clauses[atom.reason as usize].cost);
            } else {
                let next = std::mem::replace(&mut atom.waiting, self.links.len() as u32);
                self.links.push((index, next));
                missing += 1;
            }
        }
        self.clauses.push(Clause { head, why, body: (start, self.bodies.len() as u32), missing, cost });
        if missing == 0 && self.reason(head).is_none() {
            self.ready.push(Reverse((cost, index)));
        }
    }

    /// Derives all that follows, and tells `derived` of each new fact.
    pub fn run(&mut self, mut derived: impl FnMut(Fact)) {
        while let Some(Reverse((cost, index))) = self.ready.pop() {
            let head = self.clauses[index as usize].head;
            let atom = self.atom(head);
            if atom.reason != NONE {
                continue;
            }
            atom.reason = index;
            let mut link = atom.waiting;
            derived(head);
            while let Some(&(waiting, next)) = self.links.get(link as usize) {
                let clause = &mut self.clauses[waiting as usize];
                (clause.missing, clause.cost) = (clause.missing - 1, clause.cost.saturating_add(cost));
                let (is_ready, cost, head) = (clause.missing == 0, clause.cost, clause.head);
                if is_ready && self.reason(head).is_none() {
                    self.ready.push(Reverse((cost, waiting)));
                }
                link = next;
            }
        }
    }

    /// The clauses on the way to a derived fact, each after those that it needs.
    pub fn derivation(&self, target: Fact) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.clauses.len()]);
        let mut stack: Vec<(usize, bool)> = self.reason(target).map(|clause| (clause, false)).into_iter().collect();
        while let Some((clause, is_done)) = stack.pop() {
            if is_done {
                order.push(clause);
            } else if !std::mem::replace(&mut seen[clause], true) {
                stack.push((clause, true));
                stack.extend(self.body(clause).iter().rev().filter_map(|&fact| Some((self.reason(fact)?, false))));
            }
        }
        order
    }
}
