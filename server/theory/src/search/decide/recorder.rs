//! Finds the resolution steps behind the SAT solver's "unsatisfiable", which it does not report.
//!
//! Unit propagation is enough once the solver's learnt clauses have been replayed. Before that, cases
//! are split in the fixed order in which the goal mentions its atoms: on symmetric problems such as the
//! pigeonhole principle this meets the same lemmas again and again, and the proof is far smaller.
//!
//! A caller who chooses the cases itself can use it as a solver, whose models have no more in them than those choices give.

use crate::work::{Meter, Stuck, deep};
use rustc_hash::FxHashMap;

/// A variable, times two, plus one if it is negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(in crate::search) struct Literal(pub u32);

impl Literal {
    pub fn new(variable: u32, is_true: bool) -> Literal {
        Literal(variable * 2 + u32::from(!is_true))
    }

    pub fn variable(self) -> u32 {
        self.0 / 2
    }

    pub fn is_true(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn negated(self) -> Literal {
        Literal(self.0 ^ 1)
    }

    fn at(self) -> usize {
        self.variable() as usize
    }
}

/// A clause, resolved in turn with further clauses, each on the literal given with it.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub(in crate::search) struct Resolution {
    pub first: u32,
    pub steps: Vec<(Literal, u32)>,
}

impl Resolution {
    pub fn clauses(&self) -> impl Iterator<Item = u32> {
        [self.first].into_iter().chain(self.steps.iter().map(|step| step.1))
    }
}

pub(in crate::search) struct Clause {
    pub literals: Vec<Literal>,
    /// `None` for a clause that was given.
    pub resolution: Option<Resolution>,
}

const ASSUMED: u32 = u32::MAX;

pub(in crate::search) struct Recorder {
    pub clauses: Vec<Clause>,
    /// The order of the case splits.
    order: Vec<u32>,
    units: Vec<u32>,
    watches: Vec<Vec<u32>>,
    holds: Vec<bool>,
    level: Vec<u32>,
    reason: Vec<u32>,
    /// For a literal that follows without a split: the clause that gives it from assumptions alone.
    settled: Vec<Option<u32>>,
    /// All such clauses, by their derivations. So refutations that start alike share their lemmas.
    lemmas: FxHashMap<Resolution, u32>,
    seen: Vec<bool>,
    trail: Vec<Literal>,
    /// For each split: the length of the trail and the position in `order` before it.
    splits: Vec<(usize, usize)>,
    propagated: usize,
    work: usize,
}

impl Recorder {
    pub fn new(order: Vec<u32>) -> Recorder {
        let count = order.len();
        Recorder {
            clauses: Vec::new(),
            order,
            units: Vec::new(),
            watches: vec![Vec::new(); 2 * count],
            holds: vec![false; 2 * count],
            level: vec![0; count],
            reason: vec![ASSUMED; count],
            settled: vec![None; count],
            lemmas: FxHashMap::default(),
            seen: vec![false; count],
            trail: Vec::new(),
            splits: Vec::new(),
            propagated: 0,
            work: 0,
        }
    }

    /// One that [`Recorder::refute`] never splits on.
    pub fn add_variable(&mut self) -> u32 {
        self.watches.extend([Vec::new(), Vec::new()]);
        self.holds.extend([false; 2]);
        self.level.push(0);
        self.reason.push(ASSUMED);
        self.settled.push(None);
        self.seen.push(false);
        self.seen.len() as u32 - 1
    }

    /// The literals that hold, as they were set.
    pub fn trail(&self) -> &[Literal] {
        &self.trail
    }

    /// Adds a clause without repeated literals, and gives its number.
    pub fn add(&mut self, literals: Vec<Literal>, resolution: Option<Resolution>) -> u32 {
        let index = self.clauses.len() as u32;
        match literals[..] {
            [first, second, ..] => {
                [first, second].iter().for_each(|literal| self.watches[literal.0 as usize].push(index))
            }
            _ => self.units.push(index),
        }
        self.clauses.push(Clause { literals, resolution });
        index
    }

    pub fn is(&self, literal: Literal) -> bool {
        self.holds[literal.0 as usize]
    }

    fn set(&mut self, literal: Literal, reason: u32) {
        self.holds[literal.0 as usize] = true;
        (self.level[literal.at()], self.reason[literal.at()]) = (self.splits.len() as u32, reason);
        self.settled[literal.at()] = None;
        self.trail.push(literal);
    }

    fn unwind(&mut self, length: usize) {
        self.trail.drain(length..).for_each(|literal| self.holds[literal.0 as usize] = false);
        self.propagated = length;
    }

    /// Gives a clause that has become false, if there is one.
    fn propagate(&mut self) -> Option<u32> {
        while let Some(failed) = self.trail.get(self.propagated).map(|literal| literal.negated()) {
            self.propagated += 1;
            let (mut watching, mut conflict) = (std::mem::take(&mut self.watches[failed.0 as usize]), None);
            self.work += 1 + watching.len();
            watching.retain(|&index| {
                let (literals, holds) = (&mut self.clauses[index as usize].literals, &self.holds);
                if literals[0] == failed {
                    literals.swap(0, 1);
                }
                let other = literals[0];
                if conflict.is_some() || holds[other.0 as usize] {
                    return true;
                }
                if let Some(free) = (2..literals.len()).find(|&at| !holds[literals[at].negated().0 as usize]) {
                    literals.swap(1, free);
                    self.watches[literals[1].0 as usize].push(index);
                    return false;
                }
                if self.is(other.negated()) {
                    conflict = Some(index)
                } else {
                    self.set(other, index)
                }
                true
            });
            self.watches[failed.0 as usize] = watching;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Refutes consistent `assumptions` within a number of conflicts. The clause that results holds
    /// the negations of those that were needed.
    pub fn refute(
        &mut self,
        assumptions: &[Literal],
        conflicts: u64,
        meter: &mut Meter,
    ) -> Result<Option<Clause>, Stuck> {
        self.refute_by(assumptions, conflicts, meter, |recorder, from| {
            let is_free = |&it: &u32| [true, false].iter().all(|&value| !recorder.is(Literal::new(it, value)));
            let next = from + recorder.order[from..].iter().position(is_free)?;
            Some((next, Literal::new(recorder.order[next], true)))
        })
    }

    /// The same, where `choose` gives the next case with its position in some order, and is told where to go on from. If it
    /// has none, the literals stay set.
    pub fn refute_by(
        &mut self,
        assumptions: &[Literal],
        mut conflicts: u64,
        meter: &mut Meter,
        mut choose: impl FnMut(&Recorder, usize) -> Option<(usize, Literal)>,
    ) -> Result<Option<Clause>, Stuck> {
        self.splits.clear();
        self.unwind(0);
        if let Some(clause) = self.assume(assumptions) {
            return Ok(Some(clause));
        }
        let mut next = 0;
        loop {
            meter.charge(std::mem::take(&mut self.work))?;
            match self.propagate() {
                Some(conflict) if self.splits.is_empty() => {
                    return Ok(Some(self.resolve_to_assumptions(conflict)));
                }
                Some(_) if conflicts == 0 => return Ok(None),
                Some(conflict) => {
                    conflicts -= 1;
                    next = self.learn(conflict);
                }
                None => {
                    let Some((position, case)) = choose(self, next) else { return Ok(None) };
                    next = position;
                    self.splits.push((self.trail.len(), next));
                    self.set(case, ASSUMED);
                }
            }
        }
    }

    /// Gives the result if propagation is enough. What follows from the first assumptions is found before the
    /// others are looked at, so that it is the same lemma whatever they are.
    fn assume(&mut self, assumptions: &[Literal]) -> Option<Clause> {
        for at in 0..self.units.len() {
            let unit = self.units[at];
            match self.clauses[unit as usize].literals.first() {
                Some(&literal) if self.is(literal) => {}
                Some(&literal) if !self.is(literal.negated()) => self.set(literal, unit),
                _ => return Some(self.resolve_to_assumptions(unit)),
            }
        }
        for &literal in assumptions {
            if let Some(conflict) = self.propagate() {
                return Some(self.resolve_to_assumptions(conflict));
            }
            if self.is(literal.negated()) {
                let first = self.settle(literal.negated());
                return Some(self.resolvent(Resolution { first, steps: Vec::new() }));
            }
            if !self.is(literal) {
                self.set(literal, ASSUMED);
            }
        }
        None
    }

    /// Resolves a false clause back along the trail to one literal of the last case, which comes first in the result.
    fn resolve(&mut self, conflict: u32) -> Clause {
        let current = self.splits.len() as u32;
        let mut resolution = Resolution { first: conflict, steps: Vec::new() };
        let (mut literals, mut earlier, mut marked) = (Vec::new(), Vec::new(), Vec::new());
        let (mut open, mut position, mut clause) = (0, self.trail.len(), Some(conflict));
        loop {
            for &literal in clause.map_or(&[][..], |clause| &self.clauses[clause as usize].literals) {
                if !std::mem::replace(&mut self.seen[literal.at()], true) {
                    marked.push(literal.at());
                    if self.level[literal.at()] == current { open += 1 } else { earlier.push(literal) }
                }
            }
            if open == 0 {
                break;
            }
            position = self.trail[..position].iter().rposition(|literal| self.seen[literal.at()]).unwrap_or(0);
            let literal = self.trail[position];
            open -= 1;
            clause = Some(self.reason[literal.at()]).filter(|&reason| reason != ASSUMED && open > 0);
            match clause {
                Some(reason) => resolution.steps.push((literal, reason)),
                None => literals.push(literal.negated()),
            }
        }
        while let Some(literal) = earlier.pop() {
            if self.level[literal.at()] > 0 || self.reason[literal.at()] == ASSUMED {
                literals.push(literal);
                continue;
            }
            let settled = self.settle(literal.negated());
            resolution.steps.push((literal.negated(), settled));
            for &assumption in &self.clauses[settled as usize].literals {
                if !std::mem::replace(&mut self.seen[assumption.at()], true) {
                    marked.push(assumption.at());
                    earlier.push(assumption);
                }
            }
        }
        self.work += 4 * marked.len();
        marked.into_iter().for_each(|variable| self.seen[variable] = false);
        Clause { literals, resolution: Some(resolution) }
    }

    /// A clause that gives `literal` from assumptions alone, so that lemmas need not carry it.
    fn settle(&mut self, literal: Literal) -> u32 {
        if let Some(known) = self.settled[literal.at()] {
            return known;
        }
        let first = self.reason[literal.at()];
        let resolution = self.settle_causes(first, Some(literal));
        let index = match self.lemmas.get(&resolution) {
            _ if resolution.steps.is_empty() => first,
            Some(&known) => known,
            None => {
                self.lemmas.insert(resolution.clone(), self.clauses.len() as u32);
                let lemma = self.resolvent(resolution);
                self.clauses.push(lemma);
                self.clauses.len() as u32 - 1
            }
        };
        *self.settled[literal.at()].insert(index)
    }

    /// Resolves each literal of a clause, except one, with the clause that settles its negation.
    fn settle_causes(&mut self, first: u32, except: Option<Literal>) -> Resolution {
        let mut causes: Vec<Literal> = self.clauses[first as usize].literals.iter().map(|it| it.negated()).collect();
        causes.retain(|cause| Some(cause.negated()) != except && self.reason[cause.at()] != ASSUMED);
        // Watching moves the literals of a clause about.
        causes.sort_unstable_by_key(|cause| cause.0);
        self.work += 8 + causes.len();
        Resolution { first, steps: causes.into_iter().map(|cause| (cause, deep(|| self.settle(cause)))).collect() }
    }

    fn resolvent(&mut self, resolution: Resolution) -> Clause {
        let clauses = resolution.clauses();
        let mut literals: Vec<Literal> = clauses.flat_map(|at| &self.clauses[at as usize].literals).copied().collect();
        self.work += literals.len();
        literals.retain(|it| resolution.steps.binary_search_by_key(&it.variable(), |step| step.0.variable()).is_err());
        literals.sort_unstable_by_key(|literal| literal.0);
        literals.dedup();
        Clause { literals, resolution: Some(resolution) }
    }

    /// Resolves a clause that is false while no case is open.
    fn resolve_to_assumptions(&mut self, conflict: u32) -> Clause {
        let resolution = self.settle_causes(conflict, None);
        self.resolvent(resolution)
    }

    /// Learns from a conflict and jumps back. Gives the position in `order` to go on from.
    fn learn(&mut self, conflict: u32) -> usize {
        let Clause { mut literals, resolution } = self.resolve(conflict);
        if let Some(latest) = (1..literals.len()).max_by_key(|&at| self.level[literals[at].at()]) {
            literals.swap(1, latest);
        }
        let level = literals.get(1).map_or(0, |literal| self.level[literal.at()] as usize);
        let (length, next) = self.splits[level];
        self.splits.truncate(level);
        self.unwind(length);
        let asserted = literals[0];
        let index = self.add(literals, resolution);
        self.set(asserted, index);
        next
    }
}
