//! The search for worlds, which comes to an end in lemmas or at its limits.

use super::needs::Needs;
use super::nodes::Variable;
use super::stock::{Generic, Lemma, Source, Stock};
use super::table::Variables;
use crate::search::decide::{Literal, Resolution};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Quantifier, Shape, Side, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that a look at a model is charged for each of its literals.
const LITERAL_COST: usize = 3;

/// It gives up with so many clauses, which bounds its memory.
const MAX_CLAUSES: usize = 1_000_000;

/// The price of the dearest instance, and how many worlds in a row may be demanded for a hypothesis.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub price: u32,
    pub worlds: u32,
}

struct World<'a> {
    assumptions: &'a [Variable],
    goal: Variable,
    depth: u32,
    limits: Limits,
}

/// The assumptions that a refutation needs, and its steps.
type Refutation = (Variables, Option<Resolution>);

pub(super) struct Worlds {
    pub stock: Stock,
    /// The true variables of the last world that has needed no other.
    pub last_leaf: Option<Vec<Variable>>,
    is_classical: bool,
}

impl Worlds {
    pub fn new(is_classical: bool) -> Worlds {
        Worlds { stock: Stock::new(), last_leaf: None, is_classical }
    }

    /// The lemma that these hypotheses give the goal. What it learns on the way stays, after an error too.
    pub fn prove(
        &mut self,
        store: &mut Store,
        hypotheses: &[Formula],
        goal: Formula,
        limits: Limits,
        meter: &mut Meter,
    ) -> Result<Option<Lemma>, Stuck> {
        let assumptions: Vec<_> =
            hypotheses.iter().map(|&it| self.stock.table.variable(store, it, Side::Left, 0)).collect();
        let variable = self.stock.table.variable(store, goal, Side::Right, 0);
        self.stock.table.nodes.terms_age = true;
        let world = World { assumptions: &assumptions, goal: variable, depth: 0, limits };
        Ok(self.refute(store, &world, meter)?.map(|refutation| self.lemma(refutation, goal, goal, None)))
    }

    fn lemma(&self, (core, resolution): Refutation, goal: Formula, claim: Formula, new: Option<Formula>) -> Lemma {
        let hypotheses = core.iter().filter_map(|&member| self.stock.table[member].formula).collect();
        Lemma { hypotheses, goal, claim, eigenvariable: new, resolution }
    }

    fn refute(&mut self, store: &mut Store, world: &World, meter: &mut Meter) -> Result<Option<Refutation>, Stuck> {
        if world.assumptions.contains(&world.goal) {
            return Ok(Some((Variables::from_slice(&[world.goal]), None)));
        }
        let here = self.stock.witnesses(world.depth);
        let mut literals: Vec<Literal> = world.assumptions.iter().map(|&it| Literal::new(it, true)).collect();
        literals.extend([Literal::new(here, true), Literal::new(world.goal, false)]);
        let mut failures = FxHashMap::default();
        while self.stock.table.recorder.clauses.len() < MAX_CLAUSES {
            if let Some(clause) = self.stock.table.refute(&literals, meter)? {
                let core = clause.literals.iter().filter(|it| !it.is_true()).map(|it| it.variable());
                return Ok(Some((core.filter(|&member| member != here).collect(), clause.resolution)));
            }
            meter
                .charge(LITERAL_COST * self.stock.table.recorder.trail().len() + self.stock.table.nodes.terms.len())?;
            let has_news = match self.invertible(store, world.goal) {
                Some(claim) => self.meet(store, claim, &World { depth: world.depth + 1, ..*world }, meter)?,
                None => {
                    let needs = Needs::of(store, &self.stock.table, world.goal);
                    self.stock.instantiate(store, (world.depth, world.limits.price), &needs, meter)?
                        || self.meet_any(store, world, &needs, &mut failures, meter)?
                }
            };
            if !has_news {
                break;
            }
        }
        Ok(None)
    }

    /// The goal or one of its conjuncts, if nothing is lost by proving that in a world of its own.
    fn invertible(&self, store: &Store, goal: Variable) -> Option<Variable> {
        match store.shape(self.stock.table.formula(goal)) {
            Shape::Imp(..) | Shape::Quantified(Quantifier::All, _) => Some(goal),
            Shape::And(..) => {
                self.stock.table[goal].parts.iter().copied().find(|&part| !self.stock.table.is_true(part))
            }
            _ => None,
        }
    }

    /// Looks for a demand that no world meets. `failures` has the assumptions under which each has been tried.
    fn meet_any(
        &mut self,
        store: &mut Store,
        world: &World,
        needs: &Needs,
        failures: &mut FxHashMap<Variable, FxHashSet<Variable>>,
        meter: &mut Meter,
    ) -> Result<bool, Stuck> {
        if needs.demands.is_empty() {
            self.last_leaf = Some(self.stock.table.true_variables().collect());
            return Ok(false);
        } else if self.is_classical && self.stock.exclude_middle(store, &needs.demands) {
            return Ok(true);
        }
        let table = &self.stock.table;
        // The constants of the next world have to be new to all that it is given.
        let is_here = |it: Variable| table[it].lineage.depth <= world.depth && table.has(&table[it].lineage);
        let is_passed =
            |&it: &Variable| is_here(it) && (table[it].sides[Side::Left as usize] || table[it].formula.is_none());
        let assumptions: Vec<Variable> = table.true_variables().filter(is_passed).collect();
        let mut demands: Vec<(Variable, u32)> = Vec::new();
        for (at, &demand) in needs.demands.iter().enumerate() {
            meter.charge(assumptions.len())?;
            let is_new = failures.get(&demand).is_none_or(|tried| assumptions.iter().any(|it| !tried.contains(it)));
            if is_new && is_here(demand) && table[demand].generation <= world.limits.price {
                let worlds = world.limits.worlds.checked_sub(u32::from(at >= needs.demands_of_goal));
                demands.extend(worlds.map(|worlds| (demand, worlds)));
            }
        }
        demands.sort_by_key(|&(it, _)| (failures.contains_key(&it), !table.is_denied(it), table[it].generation));
        for (demand, worlds) in demands {
            let (assumptions, limits) = (&assumptions[..], Limits { worlds, ..world.limits });
            if self.meet(store, demand, &World { assumptions, depth: world.depth + 1, limits, ..*world }, meter)? {
                return Ok(true);
            }
            failures.insert(demand, assumptions.iter().copied().collect());
        }
        Ok(false)
    }

    /// Refutes the world at which a claim would fail, and learns a clause. `next` has all of that world but its goal and
    /// the last of its assumptions.
    fn meet(&mut self, store: &mut Store, claim: Variable, next: &World, meter: &mut Meter) -> Result<bool, Stuck> {
        let formula = self.stock.table.formula(claim);
        let (added, goal, eigenvariable) = match store.shape(formula) {
            Shape::Imp(..) => (Some(self.stock.table[claim].parts[0]), self.stock.table[claim].parts[1], None),
            Shape::Quantified(Quantifier::All, _) => {
                let Generic { guard, instance, constant, .. } = self.stock.generic(store, claim, next.depth);
                (Some(guard), instance, Some(constant))
            }
            _ => (None, claim, None),
        };
        let assumptions = &[next.assumptions, added.as_slice()].concat();
        let Some(refutation) = deep(|| self.refute(store, &World { assumptions, goal, ..*next }, meter))? else {
            return Ok(false);
        };
        let body: Variables = refutation.0.iter().copied().filter(|&member| Some(member) != added).collect();
        let lemma = self.lemma(refutation, self.stock.table.formula(goal), formula, eigenvariable);
        self.stock.sources.insert(self.stock.table.require(&body, &[claim]), Source::Lemma(lemma));
        Ok(true)
    }
}
