//! The clauses that the search adds as it goes, each with its source.

use super::matcher::{Instance, Matcher};
use super::needs::Needs;
use super::nodes::{Lineage, Variable};
use super::table::{Table, Variables};
use super::ways::{Block, strip};
use crate::formulas::terms;
use crate::search::decide::Resolution;
use crate::search::first_order::background::excluded_middle;
use crate::search::first_order::unifier::MAX_TERM_SIZE;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Quantifier, Shape, Side, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that an instance is charged for each formula that it takes to make it.
const FORMULA_COST: usize = 15;

/// Why a clause holds that is about more than a connective.
pub(super) enum Source {
    /// A true `∀` or a false `∃`, at these terms.
    Instance(Formula, Members),
    /// A true `∃`, at these new constants.
    Witness(Formula, Members),
    Lemma(Lemma),
    /// The excluded middle, perhaps under a `∀`.
    Classical(Formula),
}

/// A world that cannot be: its hypotheses give its goal, and so `claim`, which is the goal or has it as its last part.
pub(super) struct Lemma {
    pub hypotheses: Members,
    pub goal: Formula,
    pub claim: Formula,
    pub eigenvariable: Option<Formula>,
    /// Without one, the goal is a hypothesis.
    pub resolution: Option<Resolution>,
}

pub(super) struct Stock {
    pub table: Table,
    /// By the numbers of the clauses.
    pub sources: FxHashMap<u32, Source>,
    blocks: FxHashMap<Variable, Block>,
    instances: FxHashSet<Instance>,
    depths: Vec<Variable>,
    generic: FxHashMap<Variable, Vec<Generic>>,
    excluded: FxHashSet<Formula>,
}

/// A quantified formula at new constants.
#[derive(Clone, Copy)]
pub(super) struct Generic {
    depth: u32,
    pub guard: Variable,
    pub instance: Variable,
    /// The first of them.
    pub constant: Formula,
}

impl Stock {
    pub fn new() -> Stock {
        let (sources, blocks, instances, depths, generic, excluded) = Default::default();
        Stock { table: Table::new(), sources, blocks, instances, depths, generic, excluded }
    }

    /// The guard of the witnesses that are named at a depth. No world passes it on.
    pub fn witnesses(&mut self, depth: u32) -> Variable {
        while self.depths.len() <= depth as usize {
            self.depths.push(self.table.guard(u32::MAX));
        }
        self.depths[depth as usize]
    }

    /// Adds the cheapest instances and witnesses to a world of some depth, up to a price. It says whether there are any.
    pub fn instantiate(
        &mut self,
        store: &mut Store,
        (depth, most): (u32, u32),
        needs: &Needs,
        meter: &mut Meter,
    ) -> Result<bool, Stuck> {
        let Stock { table, blocks, instances, generic, .. } = self;
        let has_witness =
            |formula| generic.get(formula).is_some_and(|all| all.iter().any(|it| table.is_true(it.guard)));
        let mut unwitnessed: Vec<Variable> = needs.witnessed.iter().filter(|it| !has_witness(it)).copied().collect();
        let price = |formula: Variable| table[formula].generation;
        let bound = unwitnessed.iter().map(|&it| price(it)).fold(most, u32::min);
        let mut matcher = Matcher::new(table, instances, &needs.wanted, bound, meter);
        for &source in &needs.sources {
            let block = blocks.entry(source).or_insert_with(|| Block::of(store, &table.nodes, table.formula(source)));
            matcher.search(source, block)?;
        }
        let (is_empty, Matcher { found, price: cheapest, .. }) = (matcher.has_no_terms(), matcher);
        unwitnessed.retain(|&it| price(it) <= cheapest);
        let has_news = !found.is_empty() || !unwitnessed.is_empty();
        unwitnessed.into_iter().for_each(|formula| _ = self.generic(store, formula, depth));
        found.into_iter().try_for_each(|instance| self.add_instance(store, instance, meter))?;
        if !has_news && !needs.sources.is_empty() && is_empty {
            self.table.nodes.constant(store, Lineage::default());
            return Ok(true);
        }
        Ok(has_news)
    }

    fn add_instance(&mut self, store: &mut Store, instance: Instance, meter: &mut Meter) -> Result<(), Stuck> {
        let (source, table) = (instance.0, &mut self.table);
        let (formula, body) = (table.formula(source), self.blocks[&source].body);
        let before = store.work();
        let is_huge = |&term| store.size(table.nodes[term].formula) > MAX_TERM_SIZE;
        if !self.instances.insert(instance.clone()) || instance.1.iter().any(is_huge) {
            return Ok(());
        }
        let nodes = || instance.1.iter().map(|&term| &table.nodes[term]);
        let terms: Members = nodes().map(|node| node.formula).collect();
        let mut guards: Variables = nodes().flat_map(|node| &node.lineage.guards).copied().collect();
        let generation = 1 + nodes().map(|node| node.lineage.age).fold(table[source].lineage.age, u32::max);
        let filled = store.fill(body, &Members::from_iter(terms.iter().rev().copied()));
        let is_universal = matches!(store.shape(formula), Shape::Quantified(Quantifier::All, _));
        let part = table.variable(store, filled, if is_universal { Side::Left } else { Side::Right }, generation);
        let (from, to) = if is_universal { (source, part) } else { (part, source) };
        guards.push(from);
        table.entries[source as usize].parts.extend((!is_universal).then_some(part));
        self.sources.insert(table.require(&guards, &[to]), Source::Instance(formula, terms));
        meter.charge(FORMULA_COST * (1 + (store.work() - before) as usize))
    }

    /// The instance of a true `∃` or a false `∀` at the constants that a world of this depth gives it. No world below has those.
    pub fn generic(&mut self, store: &mut Store, whole: Variable, depth: u32) -> Generic {
        let witnesses = self.witnesses(depth);
        let (table, known) = (&mut self.table, self.generic.entry(whole).or_default());
        if let Some(&generic) = known.iter().find(|generic| generic.depth == depth) {
            return generic;
        }
        let (formula, generation) = (table.formula(whole), table[whole].generation);
        let (side, (body, count)) = match terms::quantified(store, formula) {
            Some((Quantifier::All, body)) => (Side::Right, (body, 1)),
            _ => (Side::Left, strip(store, formula)),
        };
        let guard = table.guard(depth);
        let lineage = Lineage { guards: Variables::from_slice(&[guard]), depth, age: generation };
        let constants: Members = (0..count).map(|_| table.nodes.constant(store, lineage.clone())).collect();
        let filled = store.fill(body, &Members::from_iter(constants.iter().rev().copied()));
        let generic =
            Generic { depth, guard, instance: table.variable(store, filled, side, generation), constant: constants[0] };
        if side == Side::Left {
            let cause = [whole, witnesses];
            table.require(&cause, &[guard]);
            self.sources.insert(table.require(&cause, &[generic.instance]), Source::Witness(formula, constants));
        }
        known.push(generic);
        generic
    }

    /// Adds the instances of the excluded middle that settle these demands. It says whether any is new.
    pub fn exclude_middle(&mut self, store: &mut Store, demands: &[Variable]) -> bool {
        let before = self.excluded.len();
        for &demand in demands {
            let laws = match store.shape(self.table.formula(demand)) {
                Shape::Imp(antecedent, _) => vec![excluded_middle(store, antecedent)],
                Shape::Quantified(_, body) => {
                    let (denial, each) = (store.intern(Shape::Imp(body, Formula::BOT)), excluded_middle(store, body));
                    let exception = store.intern(Shape::Quantified(Quantifier::Exists, denial));
                    vec![excluded_middle(store, exception), store.intern(Shape::Quantified(Quantifier::All, each))]
                }
                _ => Vec::new(),
            };
            for law in laws.into_iter().filter(|&law| self.excluded.insert(law)) {
                let variable = self.table.variable(store, law, Side::Left, self.table[demand].generation);
                let guards = self.table[variable].lineage.guards.clone();
                self.sources.insert(self.table.require(&guards, &[variable]), Source::Classical(law));
            }
        }
        self.excluded.len() > before
    }
}
