//! Backward search with one labelled goal. Invertible rules come first, and the choices of a branch are limited.
//!
//! It builds no proof. It notes the hypotheses that each step needs, and from those the instances that justify the step.

use super::tree::{Hypothesis, Labelled, Tree, Used};
use crate::rules::Principle;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Sequent, Shape, Store};

pub(super) type Instance = (Principle, [Formula; 2]);

/// What a proof takes.
#[derive(Default)]
struct Needs {
    used: Used,
    instances: Vec<Instance>,
}

impl Needs {
    fn and(mut self, other: Needs) -> Needs {
        self.used.extend(other.used);
        self.instances.extend(other.instances);
        self
    }
}

type Attempt = Result<Option<Needs>, Stuck>;

pub(super) struct LabelledProver<'a> {
    store: &'a mut Store,
    tree: Tree,
    meter: &'a mut Meter,
    /// The goals for which a choice is being tried, each with the number of its hypotheses.
    open: Vec<(Labelled, usize)>,
}

impl<'a> LabelledProver<'a> {
    pub fn new(store: &'a mut Store, tree: Tree, meter: &'a mut Meter) -> Self {
        LabelledProver { store, tree, meter, open: Vec::new() }
    }

    pub fn run(mut self, goal: &Sequent, depth: usize) -> Result<Option<Vec<Instance>>, Stuck> {
        self.meter.charge(goal.left.len().saturating_mul(goal.left.len()))?;
        goal.left.iter().for_each(|&member| self.tree.add((0, member), []));
        let right = goal.sole().filter(|&right| !self.store.has_context(right)).unwrap_or(Formula::BOT);
        Ok(self.assume((0, Formula::TOP), (0, right), depth)?.map(|(needs, _)| needs.instances))
    }

    /// Also says whether the proof uses the new hypothesis.
    fn assume(&mut self, new: Labelled, goal: Labelled, depth: usize) -> Result<Option<(Needs, bool)>, Stuck> {
        let (count, worlds) = (self.tree.hypotheses.len(), self.tree.worlds());
        self.tree.add(new, []);
        self.tree.saturate(self.store, self.meter)?;
        let mut found = self.prove(goal, depth)?.map(|needs| (needs, false));
        for at in (count..self.tree.hypotheses.len()).rev() {
            if let Some((needs, is_used)) = found.as_mut().filter(|found| found.0.used.contains(&at)) {
                *is_used |= at == count;
                self.trace_back(needs, at, goal);
            }
        }
        self.tree.hypotheses.truncate(count);
        self.tree.keep_worlds(worlds);
        Ok(found)
    }

    /// Puts the causes of a hypothesis in its place.
    fn trace_back(&mut self, needs: &mut Needs, at: usize, goal: Labelled) {
        let Hypothesis { world, ref causes, .. } = self.tree.hypotheses[at];
        needs.used.remove(&at);
        needs.used.extend(causes);
        let Some(&Hypothesis { world: source, formula, .. }) = causes.first().map(|&at| &self.tree.hypotheses[at])
        else {
            return;
        };
        if !self.tree.path(world).contains(&source) {
            self.look_back(needs, formula, [Principle::Ba, Principle::FiveA], goal);
        }
    }

    fn prove(&mut self, goal: Labelled, depth: usize) -> Attempt {
        self.meter.charge(8 + self.tree.hypotheses.len())?;
        let falsity = || self.tree.hypotheses.iter().position(|known| known.formula == Formula::BOT);
        match self.tree.find(goal).or_else(falsity) {
            Some(at) => Ok(Some(Needs { used: Used::from([at]), ..Needs::default() })),
            None => deep(|| self.invert(goal, depth)),
        }
    }

    fn invert(&mut self, goal: Labelled, depth: usize) -> Attempt {
        let world = goal.0;
        match self.store.shape(goal.1) {
            Shape::Imp(a, b) => Ok(self.assume((world, a), (world, b), depth)?.map(|found| found.0)),
            Shape::Box(a) => {
                let Some(new) = self.tree.add_world(world) else { return Ok(None) };
                let found = self.assume((new, Formula::TOP), (new, a), depth)?;
                self.tree.keep_worlds(new);
                Ok(found.map(|found| found.0))
            }
            Shape::And(a, b) => {
                let Some(first) = self.prove((world, a), depth)? else { return Ok(None) };
                Ok(self.prove((world, b), depth)?.map(|second| first.and(second)))
            }
            _ => self.split_cases(goal, depth),
        }
    }

    fn split_cases(&mut self, goal: Labelled, depth: usize) -> Attempt {
        let is_new = |labelled| self.tree.find(labelled).is_none();
        let open = |(at, known): (usize, &Hypothesis)| match self.store.shape(known.formula) {
            Shape::Or(a, b) if is_new((known.world, a)) && is_new((known.world, b)) => Some((at, known.world, [a, b])),
            _ => None,
        };
        let Some((at, world, cases)) = self.tree.hypotheses.iter().enumerate().find_map(open) else {
            return self.choose(goal, depth);
        };
        let mut needs = Needs::default();
        for case in cases {
            match self.assume((world, case), goal, depth)? {
                Some((more, true)) => needs = needs.and(more),
                other => return Ok(other.map(|found| found.0)),
            }
        }
        // The cases travel down to the goal's branch.
        let left = self.tree.labelled(&needs.used);
        for &on_the_way in self.tree.path(world).iter().filter(|it| !self.tree.path(goal.0).contains(it)) {
            let with = |case| self.tree.describe(self.store, &[&left[..], &[(world, case)]].concat(), on_the_way, None);
            needs.instances.push((Principle::DiaOr, cases.map(with)));
        }
        needs.used.insert(at);
        Ok(Some(needs))
    }

    fn choose(&mut self, goal: Labelled, depth: usize) -> Attempt {
        let state = (goal, self.tree.hypotheses.len());
        if depth == 0 || self.open.contains(&state) {
            return Ok(None);
        }
        self.open.push(state);
        let found = match self.choose_right(goal, depth - 1)? {
            None => self.choose_implication(goal, depth - 1)?,
            found => found,
        };
        self.open.pop();
        Ok(found)
    }

    fn choose_right(&mut self, goal: Labelled, depth: usize) -> Attempt {
        let (world, formula) = goal;
        match self.store.shape(formula) {
            Shape::Or(a, b) => {
                self.prove((world, a), depth)?.map_or_else(|| self.prove((world, b), depth), |it| Ok(Some(it)))
            }
            Shape::Dia(a) => {
                for seen in self.tree.accessible().swap_remove(world) {
                    let Some(mut needs) = self.prove((seen, a), depth)? else { continue };
                    needs.used.extend(self.tree.find((seen, Formula::TOP)));
                    if !self.tree.path(seen).contains(&world) {
                        self.look_back(&mut needs, formula, [Principle::Bb, Principle::FiveB], goal);
                    }
                    return Ok(Some(needs));
                }
                Ok(None)
            }
            _ => Ok(None),
        }
    }

    /// Once an antecedent is proved, taking the consequent loses nothing.
    fn choose_implication(&mut self, goal: Labelled, depth: usize) -> Attempt {
        for at in 0..self.tree.hypotheses.len() {
            let Hypothesis { world, formula, .. } = self.tree.hypotheses[at];
            let Shape::Imp(a, b) = self.store.shape(formula) else { continue };
            if self.tree.find((world, b)).is_some() {
                continue;
            }
            let Some(argument) = self.prove((world, a), depth)? else { continue };
            let mut needs = match self.assume((world, b), goal, depth + 1)? {
                Some((rest, true)) => rest.and(argument),
                other => return Ok(other.map(|found| found.0)),
            };
            needs.used.insert(at);
            self.leave_branch(&mut needs, goal, world);
            return Ok(Some(needs));
        }
        Ok(None)
    }

    /// For a step along an arrow that only `B` or `5` gives. `modal` is the box or the diamond that it is made for.
    fn look_back(&mut self, needs: &mut Needs, modal: Formula, principles: [Principle; 2], goal: Labelled) {
        for value in self.store.shape(modal).parts().chain([modal]) {
            needs.instances.extend(principles.map(|principle| (principle, [value; 2])));
        }
        self.leave_branch(needs, goal, 0);
    }

    /// For a step at another world than the goal's. There the branch of the goal is a hypothesis, by `BoxImp`.
    fn leave_branch(&mut self, needs: &mut Needs, goal: Labelled, elsewhere: usize) {
        let (tree, left) = (&self.tree, self.tree.labelled(&needs.used));
        let (mut claim, mut next) = (goal.1, None);
        for &world in tree.path(goal.0).iter().rev().take_while(|it| !tree.path(elsewhere).contains(it)) {
            let given = tree.describe(self.store, &left, world, next);
            claim = if given == Formula::TOP { claim } else { self.store.intern(Shape::Imp(given, claim)) };
            needs.instances.push((Principle::BoxImp, [tree.describe(self.store, &left, world, None), claim]));
            (claim, next) = (self.store.intern(Shape::Box(claim)), Some(world));
        }
    }
}
