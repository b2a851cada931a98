//! The left side of a labelled sequent: a tree of worlds, and hypotheses at them. It grows and shrinks like a stack.

use crate::rules::{Principle, axiom};
use crate::search::decide::Principles;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Shape, Store};
use smallvec::SmallVec;
use std::collections::BTreeSet;

/// A set of worlds has one bit for each.
const MAX_WORLDS: usize = 64;

/// A formula at a world.
pub(super) type Labelled = (usize, Formula);

/// Positions of hypotheses.
pub(super) type Used = BTreeSet<usize>;

pub(super) struct Hypothesis {
    pub world: usize,
    pub formula: Formula,
    /// The earlier ones that it follows from.
    pub causes: SmallVec<[usize; 2]>,
}

pub(super) struct Tree {
    /// That a world exists is the hypothesis `⊤` at it.
    pub hypotheses: Vec<Hypothesis>,
    /// For each world, the way to it from the root. Both ends are included.
    paths: Vec<Vec<usize>>,
    /// A world with a longer way gets no successor for a hypothesis.
    reach: usize,
    is_serial: bool,
    is_reflexive: bool,
    is_symmetric: bool,
    is_transitive: bool,
    is_euclidean: bool,
}

impl Tree {
    pub fn new(principles: &Principles, reach: usize) -> Tree {
        let has_both = |a, b| principles.has(a) && principles.has(b);
        Tree {
            hypotheses: Vec::new(),
            paths: vec![vec![0]],
            reach,
            is_serial: principles.has(Principle::D),
            is_reflexive: has_both(Principle::Ta, Principle::Tb),
            is_symmetric: has_both(Principle::Ba, Principle::Bb),
            is_transitive: has_both(Principle::FourA, Principle::FourB),
            is_euclidean: has_both(Principle::FiveA, Principle::FiveB),
        }
    }

    pub fn path(&self, world: usize) -> &[usize] {
        &self.paths[world]
    }

    pub fn worlds(&self) -> usize {
        self.paths.len()
    }

    pub fn add_world(&mut self, parent: usize) -> Option<usize> {
        let world = Some(self.paths.len()).filter(|&count| count < MAX_WORLDS)?;
        self.paths.push([self.path(parent), &[world]].concat());
        Some(world)
    }

    pub fn keep_worlds(&mut self, count: usize) {
        self.paths.truncate(count);
    }

    pub fn find(&self, (world, formula): Labelled) -> Option<usize> {
        self.hypotheses.iter().position(|known| known.world == world && known.formula == formula)
    }

    pub fn add(&mut self, (world, formula): Labelled, causes: impl IntoIterator<Item = usize>) {
        if self.find((world, formula)).is_none() {
            self.hypotheses.push(Hypothesis { world, formula, causes: causes.into_iter().collect() });
        }
    }

    /// For each world, those that it sees.
    pub fn accessible(&self) -> Vec<Vec<usize>> {
        let members = |set: u64| (0..self.worlds()).filter(move |world| set >> world & 1 == 1);
        let mut sees: Vec<u64> = (0..self.worlds()).map(|world| u64::from(self.is_reflexive) << world).collect();
        for path in &self.paths {
            if let [.., parent, child] = path[..] {
                sees[parent] |= 1 << child;
                sees[child] |= u64::from(self.is_symmetric) << parent;
            }
        }
        loop {
            let before = sees.clone();
            for (from, to) in before.iter().enumerate().flat_map(|(from, &set)| members(set).map(move |to| (from, to)))
            {
                sees[from] |= if self.is_transitive { sees[to] } else { 0 };
                sees[to] |= if self.is_euclidean { sees[from] } else { 0 };
            }
            if sees == before {
                return sees.into_iter().map(|set| members(set).collect()).collect();
            }
        }
    }

    /// Applies the left rules that have one premise, until none adds anything.
    pub fn saturate(&mut self, store: &mut Store, meter: &mut Meter) -> Result<(), Stuck> {
        loop {
            let (sees, mut next) = (self.accessible(), 0);
            while let Some(&Hypothesis { world, formula, .. }) = self.hypotheses.get(next) {
                meter.charge(4 + self.hypotheses.len() * (1 + sees[world].len()) / 8)?;
                match store.shape(formula) {
                    Shape::Top if self.is_serial => self.add((world, store.intern(Shape::Dia(formula))), [next]),
                    Shape::And(a, b) => [a, b].into_iter().for_each(|part| self.add((world, part), [next])),
                    Shape::Box(a) if !store.has_context(a) => {
                        for &seen in &sees[world] {
                            self.add((seen, a), [next].into_iter().chain(self.find((seen, Formula::TOP))));
                        }
                    }
                    _ => {}
                }
                next += 1;
            }
            let unmet = |(at, &Hypothesis { world, formula, .. }): (usize, &Hypothesis)| {
                let Shape::Dia(a) = store.shape(formula) else { return None };
                let is_unmet = sees[world].iter().all(|&seen| self.find((seen, a)).is_none());
                (is_unmet && self.path(world).len() <= self.reach).then_some((at, world, a))
            };
            let Some((cause, parent, a)) = self.hypotheses.iter().enumerate().find_map(unmet) else { return Ok(()) };
            let Some(world) = self.add_world(parent) else { return Ok(()) };
            [Formula::TOP, a].into_iter().for_each(|formula| self.add((world, formula), [cause]));
        }
    }

    /// These hypotheses, with their worlds.
    pub fn labelled(&self, used: &Used) -> Vec<Labelled> {
        used.iter().map(|&at| (self.hypotheses[at].world, self.hypotheses[at].formula)).collect()
    }

    /// What the hypotheses say of a world: its own, and a diamond for each branch that has some, except that of `apart`.
    pub fn describe(&self, store: &mut Store, left: &[Labelled], world: usize, apart: Option<usize>) -> Formula {
        let own = left.iter().filter(|&&(at, formula)| at == world && formula != Formula::TOP);
        let mut parts: Vec<Formula> = own.map(|labelled| labelled.1).collect();
        let step = self.path(world).len();
        let below = left.iter().map(|&(at, _)| self.path(at)).filter(|path| path.starts_with(self.path(world)));
        let children: BTreeSet<usize> = below.filter_map(|path| path.get(step).copied()).collect();
        for child in children.into_iter().filter(|&child| Some(child) != apart) {
            let branch = self.describe(store, left, child, None);
            parts.push(store.intern(Shape::Dia(branch)));
        }
        axiom::conjunction(store, &parts)
    }
}
