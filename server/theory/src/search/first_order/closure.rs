//! Congruence closure, with the equations that define functions and the two axioms for `S`.
//!
//! Terms fall into classes, and the smaller of two is merged into the larger. A class knows a member `0` and a member `S(t)`, if
//! it has them. A definition is applied once to each term whose arguments' classes suit its cases. Every merge adds one edge to a
//! forest (Nieuwenhuis and Oliveras 2005), and `equations` reads proofs off that.

use crate::build::{Axiom, Axioms};
use crate::formulas::terms::{self, Builtin, Numerals};
use crate::formulas::walk;
use crate::rules::Calculus;
use crate::rules::definitions::{Case, Definition};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Proof, Sort, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// The work that a term is charged, for the memory that it and its proof take.
const TERM_COST: usize = 100;

/// Why the two sides of an edge are equal.
#[derive(Clone)]
pub(super) enum Reason {
    Given(Proof),
    /// They have one sign, and equal arguments.
    Congruent,
    /// Their successors are equal.
    Injective,
    /// An instance of the definition at this position.
    Defined(usize, Substitution),
}

#[derive(Clone)]
pub(super) struct Edge {
    pub sides: (Formula, Formula),
    pub reason: Reason,
}

#[derive(Default)]
struct Class {
    members: Vec<Formula>,
    /// The terms that have a member for an argument.
    uses: Vec<Formula>,
    zero: Option<Formula>,
    successor: Option<Formula>,
}

pub(crate) struct Closure<'a> {
    pub(super) axioms: &'a Axioms,
    pub(super) definitions: Vec<Definition>,
    /// The member that names each term's class.
    leaders: FxHashMap<Formula, Formula>,
    classes: FxHashMap<Formula, Class>,
    /// A term for each sign with the leaders of some arguments.
    signatures: FxHashMap<Members, Formula>,
    /// The way from a term toward the root of its tree.
    pub(super) forest: FxHashMap<Formula, (Formula, Edge)>,
    pending: VecDeque<Edge>,
    /// Terms to which a definition may apply, and those to which one has been applied.
    to_unfold: VecDeque<Formula>,
    unfolded: FxHashSet<(Formula, usize)>,
    /// An `S(t)` and a `0` that are equal.
    pub(super) absurdity: Option<(Formula, Formula)>,
    pub(super) proved: FxHashMap<(Formula, Formula), Proof>,
}

impl<'a> Closure<'a> {
    pub fn new(store: &Store, calculus: &Calculus, axioms: &'a Axioms) -> Self {
        Closure {
            axioms,
            definitions: Definition::all(store, calculus),
            leaders: FxHashMap::default(),
            classes: FxHashMap::default(),
            signatures: FxHashMap::default(),
            forest: FxHashMap::default(),
            pending: VecDeque::new(),
            to_unfold: VecDeque::new(),
            unfolded: FxHashSet::default(),
            absurdity: None,
            proved: FxHashMap::default(),
        }
    }

    /// Takes in the closed terms of a formula, or a term and its parts.
    pub fn add(&mut self, store: &Store, formula: Formula, meter: &mut Meter) -> Result<(), Stuck> {
        let mut new = walk::subformulas_where(store, [formula], |part| !self.leaders.contains_key(&part));
        new.retain(|&part| store.sort(part) == Sort::TERM && store.loose(part) == 0);
        meter.charge(TERM_COST * new.len())?;
        for term in new {
            let with_head = |builtin| (Builtin::heading(store, term) == Some(builtin)).then_some(term);
            let (zero, successor) = (with_head(Builtin::Zero), with_head(Builtin::Successor));
            self.leaders.insert(term, term);
            self.classes.insert(term, Class { members: vec![term], uses: Vec::new(), zero, successor });
            for argument in store.arguments(term) {
                self.classes.entry(self.leaders[&argument]).or_default().uses.push(term);
            }
            self.look_at(store, term);
        }
        Ok(())
    }

    /// Takes in the equation that a proof ends in. Its terms have been added.
    pub(super) fn assume(&mut self, sides: (Formula, Formula), proof: Proof) {
        self.pending.push_back(Edge { sides, reason: Reason::Given(proof) });
    }

    pub fn are_equal(&self, a: Formula, b: Formula) -> bool {
        self.leaders.get(&a).is_some_and(|leader| Some(leader) == self.leaders.get(&b))
    }

    /// Looks for a congruent term, and for a definition, once the arguments' classes have changed.
    fn look_at(&mut self, store: &Store, term: Formula) {
        let arguments = store.arguments(term).into_iter().map(|argument| self.leaders[&argument]);
        let twin = *self.signatures.entry(arguments.chain([store.head(term)]).collect()).or_insert(term);
        if twin != term {
            self.pending.push_back(Edge { sides: (term, twin), reason: Reason::Congruent });
        } else if self.definitions.iter().any(|definition| definition.function == store.head(term)) {
            self.to_unfold.push_back(term);
        }
    }

    /// Goes on until nothing more follows, or `0` is a successor.
    pub fn saturate(&mut self, store: &mut Store, meter: &mut Meter) -> Result<(), Stuck> {
        self.saturate_until(store, meter, &|_| false)
    }

    pub(super) fn saturate_until(
        &mut self,
        store: &mut Store,
        meter: &mut Meter,
        is_done: &dyn Fn(&Closure) -> bool,
    ) -> Result<(), Stuck> {
        while self.absurdity.is_none() {
            if let Some(edge) = self.pending.pop_front() {
                self.merge(store, edge, meter)?;
            } else if let Some(term) = (!is_done(self)).then(|| self.to_unfold.pop_front()).flatten() {
                self.unfold(store, term, meter)?;
            } else {
                break;
            }
        }
        Ok(())
    }

    fn merge(&mut self, store: &Store, edge: Edge, meter: &mut Meter) -> Result<(), Stuck> {
        let mut sides = [edge.sides.0, edge.sides.1];
        sides.sort_by_key(|side| self.classes[&self.leaders[side]].members.len());
        let [from, to] = sides.map(|side| self.leaders[&side]);
        let Some(old) = (from != to).then(|| self.classes.remove(&from)).flatten() else { return Ok(()) };
        self.hang(sides[0], sides[1], edge);
        self.leaders.extend(old.members.iter().map(|&member| (member, to)));
        let class = self.classes.entry(to).or_default();
        let is_news =
            class.zero.is_none() && old.zero.is_some() || class.successor.is_none() && old.successor.is_some();
        let changed = [&old.uses[..], if is_news { &class.uses } else { &[] }].concat();
        let inner = |successor: Option<Formula>| terms::predecessor(store, successor?);
        let sides =
            inner(old.successor).zip(inner(class.successor)).filter(|_| self.axioms.has(Axiom::SuccessorInjective));
        self.pending.extend(sides.map(|sides| Edge { sides, reason: Reason::Injective }));
        (class.zero, class.successor) = (class.zero.or(old.zero), class.successor.or(old.successor));
        self.absurdity = class.successor.zip(class.zero).filter(|_| self.axioms.has(Axiom::SuccessorNotZero));
        class.members.extend(&old.members);
        class.uses.extend(old.uses);
        changed.iter().for_each(|&term| self.look_at(store, term));
        meter.charge(1 + old.members.len() + changed.len())
    }

    /// Makes `term` the root of its tree, and hangs that from `parent`.
    fn hang(&mut self, mut term: Formula, mut parent: Formula, mut edge: Edge) {
        while let Some((above, turned)) = self.forest.insert(term, (parent, edge)) {
            (term, parent, edge) = (above, term, turned);
        }
    }

    fn unfold(&mut self, store: &mut Store, term: Formula, meter: &mut Meter) -> Result<(), Stuck> {
        meter.charge(self.definitions.len())?;
        for at in 0..self.definitions.len() {
            let Some(values) = self.values(store, &self.definitions[at], term) else { continue };
            if self.unfolded.insert((term, at)) {
                let (left, right) = self.definitions[at].sides;
                let sides = (values.formula(store, left), values.formula(store, right));
                self.unfolded.insert((sides.0, at));
                self.add(store, sides.0, meter).and_then(|()| self.add(store, sides.1, meter))?;
                self.pending.push_back(Edge { sides, reason: Reason::Defined(at, values) });
            }
        }
        Ok(())
    }

    /// Those under which the left side of a definition is congruent to a term. An argument that suits its case itself is kept.
    fn values(&self, store: &Store, definition: &Definition, term: Formula) -> Option<Substitution> {
        let mut values = Vec::new();
        let arguments = (store.head(term) == definition.function).then(|| store.arguments(term))?;
        for (&case, argument) in definition.cases.iter().zip(arguments) {
            let class = &self.classes[&self.leaders[&argument]];
            let inner = || terms::predecessor(store, argument).or_else(|| terms::predecessor(store, class.successor?));
            match case {
                Case::Any(variable) => values.push((variable, argument)),
                Case::Zero => _ = class.zero?,
                Case::Successor(variable) => values.push((variable, inner()?)),
            }
        }
        Some(Substitution::of_letters(values))
    }

    /// The numeral that a term is equal to, if the definitions lead to one.
    pub fn compute(
        &mut self,
        store: &mut Store,
        numerals: &mut Numerals,
        term: Formula,
        meter: &mut Meter,
    ) -> Result<Option<Formula>, Stuck> {
        self.add(store, term, meter).and_then(|()| self.saturate(store, meter))?;
        let class = |term: Formula| &self.classes[&self.leaders[&term]];
        let downward = std::iter::successors(Some(term), |&it| terms::predecessor(store, class(it).successor?));
        let Some(value) = downward.take(self.leaders.len()).position(|it| class(it).zero.is_some()) else {
            return Ok(None);
        };
        meter.charge(value)?;
        let numeral = numerals.make(store, value);
        self.add(store, numeral, meter).and_then(|()| self.saturate(store, meter))?;
        Ok(self.are_equal(term, numeral).then_some(numeral))
    }
}
