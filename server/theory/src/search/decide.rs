//! The decision procedure, after Claessen and Rosén's "SAT modulo intuitionistic implications",
//! with the modal rules treated as it treats `RImp`.
//!
//! Every subformula is a variable. The rules that keep their context become flat clauses, on which
//! classical and intuitionistic consequence agree. A classical model is a candidate world: for each
//! implication or modal formula that it makes false, it demands a further world. Where there is no such
//! world, the refutation yields a new flat clause that excludes the candidate. Each demand has more on
//! its left or less modal depth, so the search ends. Finished worlds are kept and used again.
//!
//! Only the formulas that a candidate needs for its question make demands, and only they pass to the
//! worlds above it. The solver's other choices would ask for exponentially many worlds.
//!
//! Where there are `□Γ` rules, each modal depth is a [`Level`] with its own variables.

use super::classical::Answer;
use super::kripke::{Model, World};
use super::level::{Axiom, LEFT, Level, RIGHT, Source, Variables, opens};
use super::logic::Logic;
use super::recorder::{Literal, Resolution};
use crate::{Meter, Stuck, deep, walk};
use harrop_kernel::{Formula, Node, Sequent, Store};
use rustc_hash::FxHashMap;

/// A proof of `goal` from some of the assumptions. Without a resolution, it is one of them.
pub(super) struct Refutation {
    pub level: usize,
    pub goal: Formula,
    pub resolution: Option<Resolution>,
    core: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) enum Decision {
    Proved(usize),
    Refuted(usize),
}

/// The work that a level's solver is charged for existing.
const LEVEL_COST: usize = 20_000;

struct Finished {
    level: usize,
    /// One bit for each variable that it is known to force, and for each that it is known not to.
    holds: Vec<u64>,
    fails: Vec<u64>,
    above: Vec<usize>,
    /// The accessible worlds that its false boxes demand.
    seen: Vec<usize>,
    /// For each false diamond, a world for each true one.
    views: Vec<Vec<usize>>,
}

fn has_bit(bits: &[u64], variable: u32) -> bool {
    bits[variable as usize / 64] >> (variable % 64) & 1 == 1
}

pub(super) struct Decider {
    pub logic: Logic,
    pub levels: Vec<Level>,
    pub refutations: Vec<Refutation>,
    finished: Vec<Finished>,
    goal: Sequent,
}

impl Decider {
    pub fn new(
        store: &Store,
        logic: Logic,
        goal: &Sequent,
        axioms: &[Axiom],
        meter: &mut Meter,
    ) -> Result<Decider, Stuck> {
        let depth = walk::modal_depth(store, goal.formulas());
        let mut pending: Vec<(Formula, u8)> = goal.left.iter().rev().map(|&member| (member, LEFT)).collect();
        // `Δ` may be empty, so only a contradiction proves it.
        let goal = Sequent { right: goal.right.filter(|&right| !store.is_opaque(right)), ..goal.clone() };
        pending.push((goal.right.unwrap_or(Formula::BOT), RIGHT));
        let mut levels = Vec::new();
        while !pending.is_empty() {
            let axioms = if levels.len() <= depth { axioms } else { &[] };
            let mut stack: Vec<(Formula, u8)> = axioms.iter().rev().map(|axiom| (axiom.formula, LEFT)).collect();
            stack.append(&mut pending);
            let variables = Variables::collect(store, logic, stack, &mut pending);
            meter.charge(LEVEL_COST + 20 * variables.formulas.len())?;
            levels.push(Level::new(logic, variables, axioms, meter));
        }
        Ok(Decider { logic, levels, refutations: Vec::new(), finished: Vec::new(), goal })
    }

    pub fn run(&mut self, meter: &mut Meter) -> Result<Decision, Stuck> {
        let numbers = &self.levels[0].variables.numbers;
        let left: Vec<u32> = self.goal.left.iter().map(|member| numbers[member]).collect();
        self.ask(0, &left, numbers[&self.goal.right.unwrap_or(Formula::BOT)], meter)
    }

    /// Proves `goal` from `left`, or finds a world that has `left` and lacks `goal`.
    fn ask(&mut self, level: usize, left: &[u32], goal: u32, meter: &mut Meter) -> Result<Decision, Stuck> {
        let formula = self.levels[level].variables.formulas[goal as usize];
        if left.contains(&goal) {
            return Ok(self.proved(Refutation { level, goal: formula, resolution: None, core: vec![goal] }));
        }
        let known = &self.levels[level].worlds;
        meter.charge(left.len() / 4 + known.len())?;
        let serves = |world: &Finished| {
            has_bit(&world.fails, goal) && left.iter().all(|&variable| has_bit(&world.holds, variable))
        };
        if let Some(&world) = known.iter().rev().find(|&&world| serves(&self.finished[world])) {
            return Ok(Decision::Refuted(world));
        }
        let mut assumptions = vec![Literal::new(goal, false)];
        assumptions.extend(left.iter().map(|&variable| Literal::new(variable, true)));
        loop {
            match self.levels[level].classical.solve(&assumptions, meter)? {
                Answer::Refuted(clause) => {
                    let core =
                        clause.literals.iter().filter(|literal| !literal.is_true()).map(|literal| literal.variable());
                    return Ok(self.proved(Refutation {
                        level,
                        goal: formula,
                        core: core.collect(),
                        resolution: clause.resolution,
                    }));
                }
                Answer::Model(values) => {
                    let Level { variables, axioms, .. } = &self.levels[level];
                    let needed =
                        variables.needed(self.logic, &values, axioms.iter().chain(left).copied().chain([goal]));
                    if let Some(world) = deep(|| self.finish(level, &values, &needed, meter))? {
                        self.levels[level].worlds.push(self.finished.len());
                        self.finished.push(world);
                        return Ok(Decision::Refuted(self.finished.len() - 1));
                    }
                }
            }
        }
    }

    fn proved(&mut self, refutation: Refutation) -> Decision {
        self.refutations.push(refutation);
        Decision::Proved(self.refutations.len() - 1)
    }

    /// Meets the demands of a candidate world, or learns a clause against it.
    fn finish(
        &mut self,
        level: usize,
        values: &[bool],
        needed: &[bool],
        meter: &mut Meter,
    ) -> Result<Option<Finished>, Stuck> {
        meter.charge(values.len())?;
        let variables = &self.levels[level].variables;
        let bits = || vec![0; values.len().div_ceil(64)];
        let mut world = Finished { level, holds: bits(), fails: bits(), above: vec![], seen: vec![], views: vec![] };
        // The first place is for the formula that a demand adds.
        let (mut kept, mut unboxed, mut diamonds) = (vec![0], vec![0], Vec::new());
        let inner_level = level + usize::from(matches!(self.logic, Logic::CkBox | Logic::Ck));
        let inner = |decider: &Self, formula: Formula| decider.levels[inner_level].variables.numbers[&formula];
        for variable in (0..values.len()).filter(|&variable| needed[variable]) {
            let known = if values[variable] { &mut world.holds } else { &mut world.fails };
            known[variable / 64] |= 1 << (variable % 64);
            if values[variable] {
                kept.push(variable as u32);
                match variables.nodes[variable] {
                    node if !opens(self.logic, node) => {}
                    Node::Box(a) => unboxed.push(inner(self, a)),
                    Node::Dia(a) => diamonds.push((variables.formulas[variable], inner(self, a))),
                    _ => {}
                }
            }
        }
        for at in 0..self.levels[level].demanding.len() {
            let (variable, antecedent, consequent) = self.levels[level].demanding[at];
            if values[variable as usize] || !needed[variable as usize] {
                continue;
            }
            let variables = &self.levels[level].variables;
            let (formula, node) = (variables.formulas[variable as usize], variables.nodes[variable as usize]);
            let mut demand = |decider: &mut Self, left: &[u32], goal: u32, with: Formula| {
                let asked_level = if matches!(node, Node::Imp(..)) { level } else { inner_level };
                Ok::<_, Stuck>(match decider.ask(asked_level, left, goal, meter)? {
                    Decision::Refuted(found) => Some(found),
                    Decision::Proved(refutation) => {
                        let added = left.first().copied().filter(|_| !matches!(node, Node::Box(_)));
                        decider.learn(level, variable, added, Source::Learnt { formula, with, refutation });
                        None
                    }
                })
            };
            match node {
                Node::Imp(..) if values[antecedent as usize] => {}
                Node::Imp(..) => {
                    kept[0] = antecedent;
                    let Some(found) = demand(self, &kept, consequent, formula)? else { return Ok(None) };
                    world.above.push(found);
                }
                Node::Box(a) => {
                    let goal = inner(self, a);
                    let Some(found) = demand(self, &unboxed[1..], goal, formula)? else { return Ok(None) };
                    world.seen.push(found);
                }
                Node::Dia(a) => {
                    let goal = if self.logic == Logic::Pll { variable } else { inner(self, a) };
                    let mut view = Vec::new();
                    for &(diamond, added) in &diamonds {
                        (kept[0], unboxed[0]) = (added, added);
                        // In the lax logics the demand stays on this level, and this very world may settle it.
                        let left = match inner_level == level {
                            false => &unboxed[..],
                            true if values[goal as usize] => &[added, goal],
                            true if values[added as usize] => continue,
                            true => &kept,
                        };
                        let Some(found) = demand(self, left, goal, diamond)? else { return Ok(None) };
                        view.push(found);
                    }
                    world.views.push(view);
                }
                _ => {}
            }
        }
        Ok(Some(world))
    }

    /// Adds the conclusion of the rule whose premise a refutation has proved.
    fn learn(&mut self, level: usize, head: u32, added: Option<u32>, source: Source) {
        let Source::Learnt { formula, with, refutation } = source else { return };
        let Refutation { level: asked, core, .. } = &self.refutations[refutation];
        let variables = &self.levels[level].variables;
        let mut body: Vec<u32> = core.iter().copied().filter(|&variable| Some(variable) != added).collect();
        if *asked != level {
            let formulas = &self.levels[*asked].variables.formulas;
            let boxed =
                |inner: u32| variables.nodes.iter().position(|&node| node == Node::Box(formulas[inner as usize]));
            body = body.into_iter().filter_map(boxed).map(|variable| variable as u32).collect();
        }
        body.extend((with != formula).then(|| variables.numbers[&with]));
        self.levels[level].add(&body, &[head], source);
    }

    /// The Kripke model on the worlds that `root` demands. The lax logics have another semantics.
    pub fn model(&self, store: &Store, root: usize) -> Option<Model> {
        if matches!(self.logic, Logic::Bll | Logic::Pll) {
            return None;
        }
        let (mut order, mut numbers) = (vec![root], FxHashMap::from_iter([(root, 0)]));
        let mut model = Model::default();
        let mut views = Vec::new();
        while let Some(&next) = order.get(model.worlds.len()) {
            let mut number = |&world: &usize| {
                *numbers.entry(world).or_insert_with(|| {
                    order.push(world);
                    order.len() - 1
                })
            };
            let finished = &self.finished[next];
            let variables = &self.levels[finished.level].variables;
            let holding = (0..variables.nodes.len()).filter(|&variable| has_bit(&finished.holds, variable as u32));
            let name = |variable: usize| match variables.nodes[variable] {
                Node::Atom(name) | Node::Context(name) | Node::Slot(name) => Some(store.text(name).to_string()),
                _ => None,
            };
            let has_diamond = holding.clone().any(|variable| matches!(variables.nodes[variable], Node::Dia(_)));
            views.push((
                has_diamond,
                finished.views.iter().map(|view| view.iter().map(&mut number).collect()).collect::<Vec<_>>(),
            ));
            model.worlds.push(World {
                atoms: holding.filter_map(name).collect(),
                is_fallible: false,
                above: finished.above.iter().map(&mut number).collect(),
                sees: finished.seen.iter().map(&mut number).collect(),
            });
        }
        // A true `◇` is met by a fallible world. Each false one fails at a twin, which sees only its view.
        let fallible = model.worlds.len();
        model.worlds.push(World { is_fallible: true, sees: vec![fallible], ..World::default() });
        for (world, (has_diamond, views)) in views.into_iter().enumerate() {
            model.worlds[world].sees.extend(has_diamond.then_some(fallible));
            for sees in views {
                let twin =
                    World { atoms: model.worlds[world].atoms.clone(), is_fallible: false, above: vec![world], sees };
                let number = model.worlds.len();
                model.worlds[world].above.push(number);
                model.worlds.push(twin);
            }
        }
        Some(model)
    }
}
