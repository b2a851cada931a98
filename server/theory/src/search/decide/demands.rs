//! The search for worlds.
//!
//! For each implication or modal formula that a candidate makes false, it demands a further world. Where there is no such
//! world, the refutation yields a new flat clause that excludes the candidate.
//!
//! A world is kept and used again, even while it is still a candidate. So no question is asked twice on one branch, and the
//! search ends. If that candidate fails, the worlds that may rest on it are forgotten.
//!
//! Only the formulas that a candidate needs for its question make demands, and only they pass to the
//! worlds above it. The solver's other choices would ask for exponentially many worlds.

use super::classical::Answer;
use super::level::{Axiom, LEFT, Level, RIGHT, Source, Variables};
use super::recorder::{Literal, Resolution};
use super::system::System;
use crate::formulas::walk;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Sequent, Shape, Store, first_order};
use rustc_hash::FxHashMap;

/// A proof of `goal` from some of the assumptions. Without a resolution, it is one of them.
pub(super) struct Refutation {
    pub level: usize,
    pub goal: Formula,
    pub resolution: Option<Resolution>,
    core: Vec<u32>,
    /// The assumptions that have come with their boxes, by `4_a`.
    pub kept_boxes: Vec<Formula>,
}

#[derive(Clone, Copy)]
pub(in crate::search) enum Decision {
    Proved(usize),
    Refuted(usize),
}

/// The work that a level's solver is charged for existing.
const LEVEL_COST: usize = 20_000;

/// A solver takes megabytes however little it holds, so beyond this modal depth all worlds share one.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
pub(super) struct World {
    pub level: usize,
    /// One bit for each variable that it is known to force, and for each that it is known not to.
    holds: Vec<u64>,
    fails: Vec<u64>,
    pub above: Vec<usize>,
    /// The accessible worlds that its false boxes demand.
    pub seen: Vec<usize>,
    pub views: Vec<View>,
    /// Whether it has met a demand of another world.
    is_relied_on: bool,
}

/// What a false `◇B` demands: for each true diamond a world without `B`, and with `4_b` one without `◇B`.
pub(super) struct View {
    pub diamond: u32,
    pub without_part: Vec<usize>,
    pub without_whole: Vec<usize>,
}

impl World {
    pub fn forces(&self, variable: u32) -> bool {
        has_bit(&self.holds, variable)
    }
}

fn has_bit(bits: &[u64], variable: u32) -> bool {
    bits[variable as usize / 64] >> (variable % 64) & 1 == 1
}

/// A variable of the world that is demanded, and the one of the candidate that it comes from.
type Passed = (u32, u32);

/// The premise of the rule for a false formula.
struct Demand<'a> {
    head: u32,
    passed: &'a [Passed],
    /// The antecedent, or what is under a true diamond.
    added: Option<Passed>,
    goal: u32,
}

pub(in crate::search) struct Decider {
    pub(super) system: System,
    pub(super) levels: Vec<Level>,
    pub(super) axioms: Vec<Axiom>,
    pub(super) refutations: Vec<Refutation>,
    pub(super) worlds: Vec<World>,
    goal: Sequent,
    decision: Option<Decision>,
}

impl Decider {
    /// The goal has at most one member on the right.
    pub fn new(
        store: &Store,
        mut system: System,
        goal: &Sequent,
        axioms: Vec<Axiom>,
        meter: &mut Meter,
    ) -> Result<Decider, Stuck> {
        let depth = walk::modal_depth(store, goal.formulas());
        system.has_one_level |= depth + walk::modal_depth(store, axioms.iter().map(|it| it.formula)) > MAX_DEPTH;
        let mut pending: Vec<(Formula, u8)> = goal.left.iter().rev().map(|&member| (member, LEFT)).collect();
        // `Δ` may be empty, so only a contradiction proves it.
        let goal = Sequent::new(goal.left.clone(), goal.sole().filter(|&right| !store.has_context(right)));
        pending.push((goal.sole().unwrap_or(Formula::BOT), RIGHT));
        let mut levels = Vec::new();
        while !pending.is_empty() {
            let axioms = if levels.len() <= depth { &axioms[..] } else { &[] };
            let mut stack: Vec<(Formula, u8)> = axioms.iter().rev().map(|axiom| (axiom.formula, LEFT)).collect();
            stack.append(&mut pending);
            let variables = Variables::collect(store, system, stack, &mut pending);
            meter.charge(LEVEL_COST + 20 * variables.formulas.len())?;
            levels.push(Level::new(system, variables, axioms, meter));
        }
        Ok(Decider { system, levels, axioms, refutations: Vec::new(), worlds: Vec::new(), goal, decision: None })
    }

    /// It can be run again, after an error too, and keeps what it has learnt.
    pub fn run(&mut self, meter: &mut Meter) -> Result<Decision, Stuck> {
        if let Some(known) = self.decision {
            return Ok(known);
        }
        let numbers = &self.levels[0].variables.numbers;
        let left: Vec<u32> = self.goal.left.iter().map(|member| numbers[member]).collect();
        let decision = self.ask(0, &left, numbers[&self.goal.sole().unwrap_or(Formula::BOT)], None, meter)?;
        Ok(*self.decision.insert(decision))
    }

    /// Proves `goal` from `left`, or finds a world that has `left` and lacks `goal`.
    fn ask(
        &mut self,
        level: usize,
        left: &[u32],
        goal: u32,
        asker: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Decision, Stuck> {
        if left.contains(&goal) {
            return Ok(self.proved(level, goal, None, vec![goal]));
        }
        let known = &self.levels[level].worlds;
        meter.charge(left.len() / 4 + known.len())?;
        let serves = |world: &World| has_bit(&world.fails, goal) && left.iter().all(|&variable| world.forces(variable));
        if let Some(&world) = known.iter().rev().find(|&&world| serves(&self.worlds[world])) {
            self.worlds[world].is_relied_on |= asker != Some(world);
            return Ok(Decision::Refuted(world));
        }
        let mut assumptions = vec![Literal::new(goal, false)];
        assumptions.extend(left.iter().map(|&variable| Literal::new(variable, true)));
        loop {
            match self.levels[level].classical.solve(&assumptions, meter)? {
                Answer::Refuted(clause) => {
                    let core =
                        clause.literals.iter().filter(|literal| !literal.is_true()).map(|literal| literal.variable());
                    return Ok(self.proved(level, goal, clause.resolution, core.collect()));
                }
                Answer::Model(values) => {
                    let Level { variables, axioms, .. } = &self.levels[level];
                    let needed =
                        variables.needed(self.system, &values, axioms.iter().chain(left).copied().chain([goal]));
                    let world = self.propose(level, &values, &needed);
                    let is_met = deep(|| self.meet_demands(world, &values, &needed, meter));
                    if is_met == Ok(true) {
                        return Ok(Decision::Refuted(world));
                    }
                    self.withdraw(world);
                    is_met?;
                }
            }
        }
    }

    fn proved(&mut self, level: usize, goal: u32, resolution: Option<Resolution>, core: Vec<u32>) -> Decision {
        let goal = self.levels[level].variables.formulas[goal as usize];
        self.refutations.push(Refutation { level, goal, resolution, core, kept_boxes: Vec::new() });
        Decision::Proved(self.refutations.len() - 1)
    }

    fn propose(&mut self, level: usize, values: &[bool], needed: &[bool]) -> usize {
        let bits = || vec![0; values.len().div_ceil(64)];
        let mut world = World { level, holds: bits(), fails: bits(), ..World::default() };
        for variable in (0..values.len()).filter(|&variable| needed[variable]) {
            let known = if values[variable] { &mut world.holds } else { &mut world.fails };
            known[variable / 64] |= 1 << (variable % 64);
        }
        self.levels[level].worlds.push(self.worlds.len());
        self.worlds.push(world);
        self.worlds.len() - 1
    }

    fn withdraw(&mut self, candidate: usize) {
        let World { level, is_relied_on, .. } = std::mem::take(&mut self.worlds[candidate]);
        let known = &mut self.levels[level].worlds;
        let at = known.partition_point(|&world| world < candidate);
        for world in known.drain(at..if is_relied_on { known.len() } else { at + 1 }) {
            self.worlds[world] = World::default();
        }
    }

    /// If it cannot, it learns a clause against the candidate.
    fn meet_demands(
        &mut self,
        world: usize,
        values: &[bool],
        needed: &[bool],
        meter: &mut Meter,
    ) -> Result<bool, Stuck> {
        meter.charge(values.len())?;
        let level = self.worlds[world].level;
        // The parts of a conjunction or a disjunction say all that it does, and make for clauses that serve more worlds.
        let shapes = &self.levels[level].variables.shapes;
        let is_kept = |&at: &usize| values[at] && needed[at] && !matches!(shapes[at], Shape::And(..) | Shape::Or(..));
        let kept: Vec<Passed> = (0..values.len()).filter(is_kept).map(|at| (at as u32, at as u32)).collect();
        let (unboxed, diamonds) = self.modal_hypotheses(level, &kept);
        for at in 0..self.levels[level].demanding.len() {
            let (head, antecedent, consequent) = self.levels[level].demanding[at];
            if values[head as usize] || !needed[head as usize] {
                continue;
            }
            match self.levels[level].variables.shapes[head as usize] {
                Shape::Imp(..) if values[antecedent as usize] => {}
                Shape::Imp(..) => {
                    let demand = Demand { head, passed: &kept, added: Some((antecedent, head)), goal: consequent };
                    let Some(found) = self.demand(world, level, demand, meter)? else { return Ok(false) };
                    self.worlds[world].above.push(found);
                }
                Shape::Box(part) => {
                    let demand = Demand { head, passed: &unboxed, added: None, goal: self.inner(level, part) };
                    let Some(found) = self.demand(world, self.next(level), demand, meter)? else { return Ok(false) };
                    self.worlds[world].seen.push(found);
                }
                Shape::Dia(part) => {
                    let passed = if self.system.is_lax() { &kept } else { &unboxed };
                    let Some(view) = self.view(world, head, part, passed, &diamonds, meter)? else { return Ok(false) };
                    self.worlds[world].views.push(view);
                }
                Shape::Top
                | Shape::Bot
                | Shape::Atom(_)
                | Shape::Context(_)
                | Shape::Slot(_)
                | Shape::And(..)
                | Shape::Or(..)
                | Shape::Prefix(..)
                | Shape::Infix(..)
                | Shape::Constant(_)
                | first_order!() => {}
            }
        }
        Ok(true)
    }

    /// The level of the worlds that those of this one see.
    fn next(&self, level: usize) -> usize {
        level + usize::from(!self.system.has_one_level)
    }

    fn inner(&self, level: usize, part: Formula) -> u32 {
        self.levels[self.next(level)].variables.numbers[&part]
    }

    /// What the true boxes pass to an accessible world, and what each true diamond adds.
    fn modal_hypotheses(&self, level: usize, kept: &[Passed]) -> (Vec<Passed>, Vec<Passed>) {
        let variables = &self.levels[level].variables;
        let (mut unboxed, mut diamonds) = (Vec::new(), Vec::new());
        for &(variable, _) in kept {
            match variables.shapes[variable as usize] {
                shape @ (Shape::Box(_) | Shape::Dia(_)) if !self.system.opens(shape) => {}
                Shape::Box(part) => unboxed.push((self.inner(level, part), variable)),
                Shape::Dia(part) => diamonds.push((self.inner(level, part), variable)),
                Shape::Top
                | Shape::Bot
                | Shape::Atom(_)
                | Shape::Context(_)
                | Shape::Slot(_)
                | Shape::And(..)
                | Shape::Or(..)
                | Shape::Imp(..)
                | Shape::Prefix(..)
                | Shape::Infix(..)
                | Shape::Constant(_)
                | first_order!() => {}
            }
        }
        if self.system.keeps_boxes {
            let boxes = unboxed.iter().map(|&(_, whole)| (whole, whole));
            unboxed.extend(boxes.filter(|&(whole, _)| !variables.is_context[whole as usize]).collect::<Vec<_>>());
        }
        (unboxed, diamonds)
    }

    fn view(
        &mut self,
        world: usize,
        head: u32,
        part: Formula,
        passed: &[Passed],
        diamonds: &[Passed],
        meter: &mut Meter,
    ) -> Result<Option<View>, Stuck> {
        let (level, System { adds_diamonds, keeps_diamonds, .. }) = (self.worlds[world].level, self.system);
        let mut view = View { diamond: head, without_part: Vec::new(), without_whole: Vec::new() };
        // With `T_b`, a world without the whole is also without the part.
        let lacks_part = (!adds_diamonds || !keeps_diamonds).then(|| (self.inner(level, part), &mut view.without_part));
        for (goal, worlds) in lacks_part.into_iter().chain(keeps_diamonds.then_some((head, &mut view.without_whole))) {
            for &added in diamonds {
                let demand = Demand { head, passed, added: Some(added), goal };
                let Some(found) = self.demand(world, self.next(level), demand, meter)? else { return Ok(None) };
                worlds.push(found);
            }
        }
        Ok(Some(view))
    }

    /// A world at level `asked` that refutes the premise. If there is none, the rule's conclusion becomes a clause.
    fn demand(
        &mut self,
        world: usize,
        asked: usize,
        demand: Demand,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Stuck> {
        let Demand { head, passed, added, goal } = demand;
        let left: Vec<u32> = added.iter().chain(passed).map(|pair| pair.0).collect();
        let refutation = match self.ask(asked, &left, goal, Some(world), meter)? {
            Decision::Refuted(found) => return Ok(Some(found)),
            Decision::Proved(refutation) => refutation,
        };
        let level = &mut self.levels[self.worlds[world].level];
        let formula = |variable: u32| level.variables.formulas[variable as usize];
        // The first source of a variable counts, so a box is kept only where it has to be.
        let sources: FxHashMap<u32, u32> = passed.iter().rev().copied().collect();
        let Refutation { core, kept_boxes, .. } = &mut self.refutations[refutation];
        core.retain(|&variable| added.is_none_or(|added| added.0 != variable));
        if self.system.keeps_boxes && !matches!(level.variables.shapes[head as usize], Shape::Imp(..)) {
            kept_boxes.extend(core.iter().filter(|&used| sources[used] == *used).map(|&used| formula(used)));
        }
        let with = added.map_or(head, |added| added.1);
        let body: Vec<u32> = core.iter().map(|used| sources[used]).chain((with != head).then_some(with)).collect();
        let source = Source::Learnt { formula: formula(head), with: formula(with), refutation };
        level.add(&body, &[head], source);
        Ok(None)
    }
}
