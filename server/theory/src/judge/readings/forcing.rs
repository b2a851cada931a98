//! The test of one rule under one reading, as a SAT problem.
//!
//! Each subformula of the rule is *derived* or not, and *forced* or not. A context counts as a letter. The derived
//! ones are closed under the clauses that extraction has for a line by this rule. A solution is a counterexample:
//! the premises hold in it, and the conclusion does not.
//!
//! A context has a value when all its members do on the left, and when one does on the right. So in the rows that are
//! tested, every variable on the right is a slot, which no left side has.
//!
//! The derived subformulas lack `⊥`, and are closed under the rule's rows too, since those are lines, and under its lemmas. Only
//! a row that ends in one formula or none is a clause. So Maehara's rule for `→` is safe by the lemma `Γ ⇒ p → q`, and LK's has
//! no such lemma: its premise may hold by `Δ`.

use super::grounding::Grounding;
use super::reading::{Reading, Way};
use crate::build::{Axiom, Axioms};
use crate::rules::{Calculus, Principle, Standard};
use crate::semantics::sat::{Lit, Sat};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Error, Formula, Name, Quantifier, Rule, Sequent, Shape, Store, first_order};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that a solver is charged for existing, and for each subformula whenever it is asked.
const SOLVER_COST: usize = 2000;
const FORMULA_COST: usize = 20;

#[derive(Clone, Copy)]
struct Values {
    derived: Lit,
    forced: Lit,
}

/// Whether a subformula of the rows that are tested is a context of a right side.
pub(super) fn is_on_right(store: &Store, formula: Formula) -> bool {
    store.variable(formula).is_some_and(|variable| matches!(store.shape(variable), Shape::Slot(_)))
}

/// A context as a variable of this kind, behind the same prefixes. A formula stays as it is.
pub(super) fn with_variable(store: &mut Store, member: Formula, kind: fn(Name) -> Shape) -> Formula {
    let Some(Shape::Context(name) | Shape::Slot(name)) = store.variable(member).map(|it| store.shape(it)) else {
        return member;
    };
    let variable = store.intern(kind(name));
    store.prefixed(member, variable)
}

/// The rows of a rule as they are tested.
pub(super) fn rows_to_test(store: &mut Store, rule: &Rule) -> Vec<Sequent> {
    let row = |row: &Sequent| {
        Sequent::new(row.left.clone(), row.right.iter().map(|&it| with_variable(store, it, Shape::Slot)))
    };
    rule.rows().map(row).collect()
}

pub(super) struct Test<'a> {
    solver: Sat,
    formulas: &'a [Formula],
    values: FxHashMap<Formula, Values>,
    /// One for each lemma, which counts where it is true.
    switches: Vec<Lit>,
}

pub(super) struct Counterexample {
    pub derived: FxHashSet<Formula>,
    pub forced: FxHashSet<Formula>,
}

pub(super) enum Answer {
    /// With the positions of the lemmas that it takes.
    Safe(Vec<usize>),
    Fails(Counterexample),
}

impl<'a> Test<'a> {
    /// `formulas` are the subformulas of the rows, parts first. The last row is the conclusion.
    pub fn new(
        store: &Store,
        calculus: &Calculus,
        rows: &[Sequent],
        formulas: &'a [Formula],
        reading: &Reading,
        meter: &mut Meter,
    ) -> Result<Test<'a>, Stuck> {
        meter.charge(SOLVER_COST + FORMULA_COST * formulas.len())?;
        let solver = Sat::new(meter.cancel());
        let mut test = Test { solver, formulas, values: FxHashMap::default(), switches: Vec::new() };
        for &formula in formulas {
            let values = Values { derived: test.fresh(), forced: test.fresh() };
            test.values.insert(formula, values);
            let shape = store.shape(formula);
            // A negation is forced once it is derived. That of a context, which may be empty, yields nothing.
            let is_negated_context = matches!(shape, Shape::Imp(..)) && store.has_context(formula);
            if !is_negated_context {
                test.close(calculus, shape, values.derived);
            }
            match store.operand(shape).filter(|&inner| store.has_context(inner)) {
                Some(inner) => test.force_context(store, reading.way(shape).unwrap_or(Way::Opaque), formula, inner),
                None => test.force(reading, shape, values),
            }
        }
        let is_horn = |row: &&Sequent| {
            row.right.len() <= 1 && !(calculus.is_wide && row.right.iter().any(|&it| store.has_context(it)))
        };
        for row in rows.iter().filter(is_horn) {
            test.add(test.clause(row, |values| values.derived));
        }
        let (conclusion, premises) = rows.split_last().ok_or(Error::Conclusion)?;
        for premise in premises {
            test.add(test.clause(premise, |values| values.forced));
        }
        for literal in test.clause(conclusion, |values| values.forced) {
            test.add([!literal]);
        }
        Ok(test)
    }

    /// It is tried as true first, so that a counterexample derives much and leaves little to search for.
    fn fresh(&mut self) -> Lit {
        self.solver.variable(true)
    }

    fn add(&mut self, clause: impl Into<Vec<Lit>>) {
        self.solver.require(clause);
    }

    /// If all of the left side has the value, so has some of the right side.
    fn clause(&self, sequent: &Sequent, value: fn(Values) -> Lit) -> Vec<Lit> {
        let of = |formula| self.values.get(&formula).copied().map(value);
        sequent
            .left
            .iter()
            .filter_map(|&member| Some(!of(member)?))
            .chain(sequent.right.iter().filter_map(|&member| of(member)))
            .collect()
    }

    /// Extraction's clauses for one symbol.
    fn close(&mut self, calculus: &Calculus, shape: Shape, whole: Lit) {
        let of = |part| self.values[&part].derived;
        let clauses = match shape {
            Shape::Bot => vec![vec![!whole]],
            Shape::Top if calculus.has(Standard::RTop) => vec![vec![whole]],
            Shape::And(a, b) => vec![vec![!of(a), !of(b), whole], vec![!whole, of(a)], vec![!whole, of(b)]],
            Shape::Or(a, b) => vec![vec![!of(a), whole], vec![!of(b), whole]],
            Shape::Imp(a, b) => vec![vec![!whole, !of(a), of(b)]],
            Shape::Box(a) if calculus.has_principle(Principle::Ta) => vec![vec![!whole, of(a)]],
            Shape::Dia(a) if calculus.has_principle(Principle::Tb) => vec![vec![!of(a), whole]],
            Shape::Prefix(spare, a) => {
                let principles = calculus.prefix_principles.iter().filter(|principle| principle.spare == spare);
                principles.map(|it| if it.drops_prefix { vec![!whole, of(a)] } else { vec![!of(a), whole] }).collect()
            }
            Shape::Top
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Box(_)
            | Shape::Dia(_)
            | Shape::Constant(_)
            | Shape::Infix(..)
            | first_order!() => Vec::new(),
        };
        clauses.into_iter().for_each(|clause| self.add(clause));
    }

    /// A formula is forced just if it is derived and meets its symbol's condition. A letter's condition is unknown.
    fn force(&mut self, reading: &Reading, shape: Shape, Values { derived, forced }: Values) {
        self.add([!forced, derived]);
        let of = |part| self.values[&part].forced;
        let if_either =
            |a: Lit, b: Lit| vec![vec![!forced, a, b], vec![!derived, !a, forced], vec![!derived, !b, forced]];
        let clauses = match shape {
            Shape::Top => if_either(derived, derived),
            Shape::Or(a, b) => if_either(of(a), of(b)),
            Shape::Imp(a, b) => if_either(!of(a), of(b)),
            Shape::And(a, b) => {
                vec![vec![!forced, of(a)], vec![!forced, of(b)], vec![!derived, !of(a), !of(b), forced]]
            }
            Shape::Box(_) | Shape::Dia(_) | Shape::Constant(_) | Shape::Prefix(..) | Shape::Infix(..) => {
                match (reading.way(shape), shape.operand()) {
                    (Some(Way::Opaque), _) => if_either(derived, derived),
                    (Some(Way::Open), Some(a)) => if_either(of(a), of(a)),
                    (Some(Way::Never), _) => vec![vec![!forced]],
                    (Some(Way::Open), None) | (None, _) => Vec::new(),
                }
            }
            Shape::Bot | Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) | first_order!() => Vec::new(),
        };
        clauses.into_iter().for_each(|clause| self.add(clause));
    }

    /// The same for a context behind a prefix. On the left it may be empty, and so be forced whatever the prefix is. On
    /// the right, the member that is derived with its prefix need not be the one that is forced without.
    fn force_context(&mut self, store: &Store, way: Way, formula: Formula, inner: Formula) {
        let (Values { derived, forced }, inner) = (self.values[&formula], self.values[&inner].forced);
        let is_right = is_on_right(store, formula);
        self.add([!forced, derived]);
        match way {
            Way::Opaque => self.add([!derived, forced]),
            Way::Never if is_right => self.add([!forced]),
            Way::Open | Way::Never => self.add([!forced, inner]),
        }
        if way == Way::Open && (!is_right || matches!(store.shape(formula), Shape::Dia(_))) {
            self.add([!derived, !inner, forced]);
        }
    }

    /// An atom is forced once it is derived: one over a symbol, or over one of the `atomic` letters.
    pub fn force_atoms(&mut self, store: &Store, atomic: &[Formula]) {
        for &formula in self.formulas {
            let (head, Values { derived, forced }) = (store.head(formula), self.values[&formula]);
            if atomic.contains(&head) || store.sign(head).is_some_and(|sign| sign.is_symbol) {
                self.add([!derived, forced]);
            }
        }
    }

    /// What extraction makes of quantifiers, equations and induction.
    pub fn range(&mut self, store: &Store, grounding: &Grounding, axioms: &Axioms) {
        let is_universal = |formula| matches!(store.shape(formula), Shape::Quantified(Quantifier::All, _));
        let mut clauses = Vec::new();
        for &(formula, instance) in &grounding.instances {
            let (whole, part) = (self.values[&formula], self.values[&instance]);
            if is_universal(formula) {
                clauses.push(vec![!whole.forced, part.forced]);
                clauses.extend(axioms.has(Axiom::Instantiation).then(|| vec![!whole.derived, part.derived]));
            } else {
                clauses.push(vec![!whole.derived, !part.forced, whole.forced]);
                clauses.extend(axioms.has(Axiom::Introduction).then(|| vec![!part.derived, whole.derived]));
            }
        }
        for &(formula, instance) in &grounding.witnesses {
            let (whole, part) = (self.values[&formula], self.values[&instance]);
            clauses.push(match is_universal(formula) {
                true => vec![!whole.derived, !part.forced, whole.forced],
                false => vec![!whole.forced, part.forced],
            });
        }
        for [equation, a, b] in grounding.transports.iter().map(|all| all.map(|it| self.values[&it])) {
            for (from, to) in
                [(a.derived, b.derived), (b.derived, a.derived), (a.forced, b.forced), (b.forced, a.forced)]
            {
                clauses.push(vec![!equation.derived, !from, to]);
            }
        }
        for [zero, least, next, any] in grounding.inductions.iter().map(|all| all.map(|it| self.values[&it].forced)) {
            clauses.extend([vec![!zero, least, any], vec![!zero, !next, any]]);
        }
        clauses.into_iter().for_each(|clause| self.add(clause));
    }

    pub fn add_lemma(&mut self, lemma: &Sequent) {
        let switch = self.fresh();
        let mut clause = self.clause(lemma, |values| values.derived);
        clause.push(!switch);
        self.add(clause);
        self.switches.push(switch);
    }

    pub fn run(&mut self, meter: &mut Meter) -> Result<Answer, Stuck> {
        let before = self.solver.conflicts();
        let answer = self.solver.solve(&self.switches);
        meter.charge(FORMULA_COST * self.formulas.len() + 100 * (self.solver.conflicts() - before) as usize)?;
        if !answer.ok_or(Stuck::Budget)? {
            let is_needed = |&at: &usize| self.solver.is_in_core(self.switches[at]);
            return Ok(Answer::Safe((0..self.switches.len()).filter(is_needed).collect()));
        }
        let having = |value: fn(Values) -> Lit| {
            let has = |formula: &Formula| self.solver.is_true(value(self.values[formula]));
            self.formulas.iter().copied().filter(has).collect()
        };
        Ok(Answer::Fails(Counterexample { derived: having(|it| it.derived), forced: having(|it| it.forced) }))
    }
}
