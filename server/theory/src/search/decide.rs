//! The decision procedure, after Claessen and Rosén's "SAT modulo intuitionistic implications",
//! with the modal rules treated as it treats `RImp`.
//!
//! Every subformula is a variable. The rules that keep their context become flat clauses, on which
//! classical and intuitionistic consequence agree. A classical model is a candidate world: for each
//! implication or modal formula that it makes false, it demands a further world. Where there is no such
//! world, the refutation yields a new flat clause that excludes the candidate. Each demand has more on
//! its left or less modal depth, so the search ends. Finished worlds are kept and used again.
//!
//! Where there are `□Γ` rules, each modal depth is a [`Level`] with its own variables.

use super::Logic;
use super::classical::{Answer, Classical};
use super::kripke::{Model, World};
use super::recorder::{Literal, Resolution};
use crate::{Meter, Stuck, deep, walk};
use harrop_kernel::{Formula, Node, Rule, Sequent, Store, Substitution};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// An instance of the formula Ax_R of a further rule.
pub(super) struct Axiom {
    pub formula: Formula,
    pub rule: Arc<Rule>,
    pub letters: Substitution,
}

/// Why a flat clause holds. The formula is the one whose connective it speaks of.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Top,
    Bottom,
    Axiom(usize),
    /// The conjunction gives the conjunct.
    AndLeft(Formula, Formula),
    AndRight(Formula),
    OrLeft(Formula),
    /// The disjunct gives the disjunction.
    OrRight(Formula, Formula),
    ImpLeft(Formula),
    /// The consequent gives the implication.
    ImpRight(Formula),
    /// `T_b`.
    DiaRight(Formula),
    /// The demand of a false formula was refuted. For a false `◇`, the true one that shared in it.
    Learnt {
        formula: Formula,
        with: Formula,
        refutation: usize,
    },
}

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

const LEFT: u8 = 1;
const RIGHT: u8 = 2;

/// The work that a level's solver is charged for existing.
const LEVEL_COST: usize = 20_000;

/// The subformulas of one modal depth, with the sides on which a cut-free proof could have them.
#[derive(Default)]
pub(super) struct Variables {
    pub formulas: Vec<Formula>,
    nodes: Vec<Node>,
    sides: Vec<u8>,
    numbers: FxHashMap<Formula, u32>,
}

pub(super) struct Level {
    pub variables: Variables,
    pub classical: Classical,
    pub sources: FxHashMap<u32, Source>,
    /// The variables that make a demand when false, each with the variables of an implication's parts.
    demanding: Vec<(u32, u32, u32)>,
    worlds: Vec<usize>,
}

struct Finished {
    level: usize,
    /// One bit for each variable.
    holds: Vec<u64>,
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
        Ok(Decider { logic, levels, refutations: Vec::new(), finished: Vec::new(), goal: goal.clone() })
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
        let serves = |holds: &[u64]| !has_bit(holds, goal) && left.iter().all(|&variable| has_bit(holds, variable));
        if let Some(&world) = known.iter().rev().find(|&&world| serves(&self.finished[world].holds)) {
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
                    if let Some(world) = deep(|| self.finish(level, &values, meter))? {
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
    fn finish(&mut self, level: usize, values: &[bool], meter: &mut Meter) -> Result<Option<Finished>, Stuck> {
        meter.charge(values.len())?;
        let variables = &self.levels[level].variables;
        let mut world =
            Finished { level, holds: vec![0; values.len().div_ceil(64)], above: vec![], seen: vec![], views: vec![] };
        // The first place is for the formula that a demand adds.
        let (mut kept, mut unboxed, mut diamonds) = (vec![0], vec![0], Vec::new());
        let inner_level = level + usize::from(matches!(self.logic, Logic::CkBox | Logic::Ck));
        let inner = |decider: &Self, formula: Formula| decider.levels[inner_level].variables.numbers[&formula];
        for variable in (0..values.len()).filter(|&variable| values[variable]) {
            world.holds[variable / 64] |= 1 << (variable % 64);
            if variables.sides[variable] & LEFT != 0 {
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
            if values[variable as usize] {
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
                        // In the lax logics the demand stays on this level, and may be met by this very world.
                        if inner_level == level && values[added as usize] && !values[goal as usize] {
                            continue;
                        }
                        let left = if inner_level == level { &mut kept } else { &mut unboxed };
                        left[0] = added;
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
            let holding = (0..variables.nodes.len())
                .filter(|&v| variables.sides[v] & LEFT != 0 && has_bit(&finished.holds, v as u32));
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

/// Whether the logic has rules for this symbol. Any other is read as an atom.
fn opens(logic: Logic, node: Node) -> bool {
    match node {
        Node::Box(_) => matches!(logic, Logic::CkBox | Logic::Ck),
        Node::Dia(_) => !matches!(logic, Logic::Lj | Logic::CkBox),
        _ => true,
    }
}

impl Variables {
    /// Numbers the subformulas in the order written, leaving what belongs to the next level in `deeper`.
    fn collect(
        store: &Store,
        logic: Logic,
        mut stack: Vec<(Formula, u8)>,
        deeper: &mut Vec<(Formula, u8)>,
    ) -> Variables {
        let mut variables = Variables::default();
        while let Some((formula, side)) = stack.pop() {
            let node = store.node(formula);
            let number = *variables.numbers.entry(formula).or_insert_with(|| {
                variables.formulas.push(formula);
                variables.nodes.push(node);
                variables.sides.push(0);
                variables.formulas.len() as u32 - 1
            });
            let sides = &mut variables.sides[number as usize];
            if *sides & side != 0 {
                continue;
            }
            *sides |= side;
            match node {
                _ if !opens(logic, node) => {}
                Node::Imp(a, b) => stack.extend([(b, side), (a, side ^ (LEFT | RIGHT))]),
                Node::Box(a) | Node::Dia(a) if matches!(logic, Logic::CkBox | Logic::Ck) => deeper.push((a, side)),
                _ => stack.extend(node.parts().rev().map(|part| (part, side))),
            }
        }
        deeper.reverse();
        variables
    }
}

impl Level {
    fn new(logic: Logic, variables: Variables, axioms: &[Axiom], meter: &Meter) -> Level {
        let mut order: Vec<u32> = (0..variables.nodes.len() as u32).collect();
        order.sort_by_key(|&variable| !matches!(variables.nodes[variable as usize], Node::Atom(_)));
        let classical = Classical::new(order, meter);
        let mut level =
            Level { variables, classical, sources: FxHashMap::default(), demanding: Vec::new(), worlds: Vec::new() };
        for (at, axiom) in axioms.iter().enumerate() {
            level.add(&[], &[level.variables.numbers[&axiom.formula]], Source::Axiom(at));
        }
        for x in 0..level.variables.formulas.len() as u32 {
            level.define(logic, x);
        }
        level
    }

    /// Adds the flat clauses of one variable.
    fn define(&mut self, logic: Logic, x: u32) {
        let Variables { formulas, nodes, sides, numbers } = &self.variables;
        let (formula, node) = (formulas[x as usize], nodes[x as usize]);
        let (on_left, on_right) = (sides[x as usize] & LEFT != 0, sides[x as usize] & RIGHT != 0);
        let mut parts = node.parts().map(|part| (part, numbers.get(&part).copied().unwrap_or(x)));
        let ((first, a), (second, b)) = (parts.next().unwrap_or((formula, x)), parts.next().unwrap_or((formula, x)));
        if on_right && opens(logic, node) && matches!(node, Node::Imp(..) | Node::Box(_) | Node::Dia(_)) {
            self.demanding.push((x, a, b));
        }
        let mut add = |applies: bool, body: &[u32], heads: &[u32], source| {
            if applies {
                self.add(body, heads, source);
            }
        };
        match node {
            Node::Top => add(true, &[], &[x], Source::Top),
            Node::Bot => add(true, &[x], &[], Source::Bottom),
            Node::And(..) => {
                add(on_left, &[x], &[a], Source::AndLeft(formula, first));
                add(on_left, &[x], &[b], Source::AndLeft(formula, second));
                add(on_right, &[a, b], &[x], Source::AndRight(formula));
            }
            Node::Or(..) => {
                add(on_left, &[x], &[a, b], Source::OrLeft(formula));
                add(on_right, &[a], &[x], Source::OrRight(formula, first));
                add(on_right, &[b], &[x], Source::OrRight(formula, second));
            }
            Node::Imp(..) => {
                add(on_left && a != b, &[x, a], &[b], Source::ImpLeft(formula));
                add(on_right, &[b], &[x], Source::ImpRight(formula));
            }
            Node::Dia(_) => add(on_right && logic == Logic::Pll, &[a], &[x], Source::DiaRight(formula)),
            _ => {}
        }
    }

    fn add(&mut self, body: &[u32], heads: &[u32], source: Source) {
        let heads = heads.iter().filter(|&&head| self.variables.formulas[head as usize] != Formula::BOT);
        let literals = body
            .iter()
            .map(|&variable| Literal::new(variable, false))
            .chain(heads.map(|&head| Literal::new(head, true)));
        self.sources.insert(self.classical.add(literals.collect()), source);
    }
}
