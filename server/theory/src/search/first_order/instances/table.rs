//! Closed formulas as variables, and the flat clauses among them.

use super::nodes::{Lineage, Nodes, Variable};
use crate::formulas::walk;
use crate::search::decide::{Clause, Literal, Recorder};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Shape, Side, Store};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The work that a variable is charged.
const VARIABLE_COST: usize = 150;

pub(super) type Variables = SmallVec<[Variable; 4]>;

pub(super) struct Entry {
    /// A guard has none.
    pub formula: Option<Formula>,
    pub lineage: Lineage,
    /// How many instances in a row it has taken to make it.
    pub generation: u32,
    /// The sides on which a cut-free proof could have it.
    pub sides: [bool; 2],
    /// What it says on the left, if it is an implication or a disjunction.
    pub flat: Option<usize>,
    /// On the right: its conjuncts, its disjuncts, the two sides of its arrow, or its instances.
    pub parts: Variables,
    /// The clauses with several heads that have it in their bodies.
    opens: Vec<usize>,
}

/// If all of the body holds, so does one of the heads.
pub(super) struct Flat {
    pub body: Variables,
    pub heads: Variables,
}

pub(super) struct Table {
    pub nodes: Nodes,
    pub entries: Vec<Entry>,
    pub flats: Vec<Flat>,
    pub recorder: Recorder,
    numbers: FxHashMap<Formula, Variable>,
    uncharged: usize,
}

impl std::ops::Index<Variable> for Table {
    type Output = Entry;

    fn index(&self, variable: Variable) -> &Entry {
        &self.entries[variable as usize]
    }
}

impl Table {
    pub fn new() -> Table {
        let (nodes, entries, flats, numbers) = Default::default();
        Table { nodes, entries, flats, recorder: Recorder::new(Vec::new()), numbers, uncharged: 0 }
    }

    /// In the last model, where all that is not true counts as false.
    pub fn is_true(&self, variable: Variable) -> bool {
        self.recorder.is(Literal::new(variable, true))
    }

    /// Whether it would lead to a contradiction there, or to the goal.
    pub fn is_denied(&self, variable: Variable) -> bool {
        self.recorder.is(Literal::new(variable, false))
    }

    /// Whether all the constants exist there.
    pub fn has(&self, lineage: &Lineage) -> bool {
        lineage.guards.iter().all(|&guard| self.is_true(guard))
    }

    pub fn true_variables(&self) -> impl Iterator<Item = Variable> {
        self.recorder.trail().iter().filter(|literal| literal.is_true()).map(|literal| literal.variable())
    }

    /// `⊤` for a guard, which is what it means in a proof.
    pub fn formula(&self, variable: Variable) -> Formula {
        self[variable].formula.unwrap_or(Formula::TOP)
    }

    /// A variable that only switches clauses on.
    pub fn guard(&mut self, depth: u32) -> Variable {
        self.add_variable(None, Lineage { depth, ..Lineage::default() }, 0)
    }

    fn add_variable(&mut self, formula: Option<Formula>, lineage: Lineage, generation: u32) -> Variable {
        let (sides, flat, parts, opens) = Default::default();
        self.entries.push(Entry { formula, lineage, generation, sides, flat, parts, opens });
        self.uncharged += VARIABLE_COST;
        self.recorder.add_variable()
    }

    /// Adds a clause, and gives its number.
    pub fn require(&mut self, body: &[Variable], heads: &[Variable]) -> u32 {
        let literals = body.iter().map(|&it| Literal::new(it, false));
        let mut literals: Vec<Literal> = literals.chain(heads.iter().map(|&it| Literal::new(it, true))).collect();
        literals.sort_unstable_by_key(|literal| literal.0);
        literals.dedup();
        self.recorder.add(literals, None)
    }

    /// The variable of a formula, with the clauses that it needs on one side.
    pub fn variable(&mut self, store: &Store, formula: Formula, side: Side, generation: u32) -> Variable {
        let whole = self.numbers.get(&formula).copied().unwrap_or_else(|| {
            let lineage = self.nodes.lineage(store, formula);
            let whole = self.add_variable(Some(formula), lineage.clone(), generation);
            if is_atom(store, formula) {
                self.nodes.add(store, formula, lineage, Some(whole));
            }
            *self.numbers.entry(formula).or_insert(whole)
        });
        if !std::mem::replace(&mut self.entries[whole as usize].sides[side as usize], true) {
            deep(|| self.define(store, (formula, whole), side, generation));
        }
        whole
    }

    fn define(&mut self, store: &Store, (formula, whole): (Formula, Variable), side: Side, generation: u32) {
        let mut all = |parts: &[Formula], side| -> Variables {
            parts.iter().map(|&part| self.variable(store, part, side, generation)).collect()
        };
        match (store.shape(formula), side) {
            (Shape::Top, _) => _ = self.require(&[], &[whole]),
            (Shape::Bot, _) => _ = self.require(&[whole], &[]),
            (Shape::And(..), Side::Left) => {
                let conjuncts = all(&walk::conjuncts(store, &[formula]), side);
                conjuncts.iter().for_each(|&conjunct| _ = self.require(&[whole], &[conjunct]));
            }
            (Shape::And(..), Side::Right) => {
                let conjuncts = all(&walk::conjuncts(store, &[formula]), side);
                self.require(&conjuncts, &[whole]);
                self.entries[whole as usize].parts = conjuncts;
            }
            (Shape::Or(..) | Shape::Imp(..), Side::Left) => {
                let (mut antecedents, mut consequent) = (Vec::new(), formula);
                while let Shape::Imp(a, b) = store.shape(consequent) {
                    antecedents.push(a);
                    consequent = b;
                }
                let mut cases = walk::leaves(store, &[consequent]);
                cases.retain(|&case| case != Formula::BOT);
                let mut body = all(&walk::conjuncts(store, &antecedents), Side::Right);
                let heads = all(&cases, side);
                body.push(whole);
                self.add_flat(whole, Flat { body, heads });
            }
            (Shape::Or(..), Side::Right) => {
                let cases = all(&walk::leaves(store, &[formula]), side);
                cases.iter().for_each(|&case| _ = self.require(&[case], &[whole]));
                self.entries[whole as usize].parts = cases;
            }
            (Shape::Imp(a, b), Side::Right) => {
                let parts = [all(&[a], Side::Left)[0], all(&[b], side)[0]];
                self.require(&parts[1..], &[whole]);
                self.entries[whole as usize].parts = parts[..].into();
            }
            _ => {}
        }
    }

    fn add_flat(&mut self, whole: Variable, flat: Flat) {
        if flat.body.iter().all(|member| !flat.heads.contains(member)) {
            self.require(&flat.body, &flat.heads);
            for &member in flat.body.iter().filter(|_| flat.heads.len() > 1) {
                self.entries[member as usize].opens.push(self.flats.len());
            }
            self.entries[whole as usize].flat = Some(self.flats.len());
            self.flats.push(flat);
        }
    }

    /// Refutes the assumptions, or finds a model. It splits only a clause whose body holds, and none of whose heads does.
    pub fn refute(&mut self, assumptions: &[Literal], meter: &mut Meter) -> Result<Option<Clause>, Stuck> {
        meter.charge(std::mem::take(&mut self.uncharged) + assumptions.len())?;
        let Table { entries, flats, recorder, uncharged, .. } = self;
        recorder.refute_by(assumptions, u64::MAX, meter, |recorder, from| {
            let is = |variable, value| recorder.is(Literal::new(variable, value));
            let mut set = recorder.trail().iter().enumerate().skip(from).filter(|(_, literal)| literal.is_true());
            set.find_map(|(position, literal)| {
                let mut open = entries[literal.variable() as usize].opens.iter().map(|&flat| &flats[flat]);
                *uncharged += 1 + open.len();
                let Flat { heads, .. } = open.find(|Flat { body, heads }| {
                    body.iter().all(|&member| is(member, true)) && !heads.iter().any(|&head| is(head, true))
                })?;
                heads.iter().find(|&&head| !is(head, false)).map(|&case| (position, Literal::new(case, true)))
            })
        })
    }
}

/// Whether the search has no rule for it. A modal formula is one atom.
pub(super) fn is_atom(store: &Store, formula: Formula) -> bool {
    !matches!(
        store.shape(formula),
        Shape::Top | Shape::Bot | Shape::And(..) | Shape::Or(..) | Shape::Imp(..) | Shape::Quantified(..)
    )
}
