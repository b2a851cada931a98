//! Forward chaining over Horn clauses whose atoms are formulas.
//!
//! The atom of a formula `A` reads "`Ω ⇒ A` has been derived". Each clause counts its missing atoms,
//! so it is touched once for each of them. Ready clauses fire cheapest first, which gives every atom
//! a small derivation at the price of a logarithm. Clauses may be added between runs.

use harrop_kernel::Formula;
use std::{cmp::Reverse, collections::BinaryHeap};

const NONE: u32 = u32::MAX;

pub(super) struct Clause<Why> {
    pub head: Formula,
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

pub(super) struct Chain<Why> {
    pub clauses: Vec<Clause<Why>>,
    bodies: Vec<Formula>,
    atoms: Vec<Atom>,
    /// A clause, and the next link.
    links: Vec<(u32, u32)>,
    ready: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<Why> Chain<Why> {
    pub fn new() -> Self {
        Chain {
            clauses: Vec::new(),
            bodies: Vec::new(),
            atoms: Vec::new(),
            links: Vec::new(),
            ready: BinaryHeap::new(),
        }
    }

    fn atom(&mut self, formula: Formula) -> &mut Atom {
        if self.atoms.len() <= formula.index() {
            self.atoms.resize(formula.index() + 1, Atom { reason: NONE, waiting: NONE });
        }
        &mut self.atoms[formula.index()]
    }

    /// The position of the clause that derived the formula.
    pub fn reason(&self, formula: Formula) -> Option<usize> {
        self.atoms.get(formula.index()).filter(|atom| atom.reason != NONE).map(|atom| atom.reason as usize)
    }

    /// The size of the formula's derivation as a tree.
    pub fn cost(&self, formula: Formula) -> Option<u64> {
        self.reason(formula).map(|clause| self.clauses[clause].cost)
    }

    pub fn body(&self, clause: usize) -> &[Formula] {
        let (start, end) = self.clauses[clause].body;
        &self.bodies[start as usize..end as usize]
    }

    pub fn add(&mut self, body: &[Formula], head: Formula, mut cost: u64, why: Why) {
        if body.contains(&head) {
            return;
        }
        let (index, start, mut missing) = (self.clauses.len() as u32, self.bodies.len() as u32, 0);
        for &formula in body {
            if let Some(known) = self.cost(formula) {
                cost = cost.saturating_add(known);
            } else {
                let link = self.links.len() as u32;
                let next = std::mem::replace(&mut self.atom(formula).waiting, link);
                self.links.push((index, next));
                missing += 1;
            }
        }
        self.bodies.extend_from_slice(body);
        self.clauses.push(Clause { head, why, body: (start, self.bodies.len() as u32), missing, cost });
        if missing == 0 && self.reason(head).is_none() {
            self.ready.push(Reverse((cost, index)));
        }
    }

    /// Derives all that follows, and tells `derived` of each new formula.
    pub fn run(&mut self, mut derived: impl FnMut(Formula)) {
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

    /// The clauses on the way to a derived formula, each after those that it needs.
    pub fn derivation(&self, target: Formula) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.clauses.len()]);
        let mut stack: Vec<(usize, bool)> = self.reason(target).map(|clause| (clause, false)).into_iter().collect();
        while let Some((clause, is_done)) = stack.pop() {
            if is_done {
                order.push(clause);
            } else if !std::mem::replace(&mut seen[clause], true) {
                stack.push((clause, true));
                stack
                    .extend(self.body(clause).iter().rev().filter_map(|&formula| Some((self.reason(formula)?, false))));
            }
        }
        order
    }
}
