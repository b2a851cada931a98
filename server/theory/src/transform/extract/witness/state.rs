//! What an extraction of witnesses knows, and what it still has to do.

use super::templates::Templates;
use crate::build::Axioms;
use crate::formulas::classes::Classes;
use crate::formulas::terms::{self, Builtin, Numerals};
use crate::formulas::walk;
use crate::judge::readings::Ranges;
use crate::rules::definitions;
use crate::rules::rule_lemma::RuleLemma;
use crate::search::Closure;
use crate::transform::extract::clauses::{Run, Why};
use crate::transform::extract::{Targets, Theorems};
use harrop_kernel::{Formula, Members, Proof, Rule, Sort};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// The left side of the line at this position is derived.
    Fire(usize),
    /// An `∃` that is a part of the goal has met a term.
    Offer(Formula, Formula),
    /// A range gains a term.
    Join(usize, Formula),
    /// A member of a range is to meet one of its terms.
    Spread(usize, usize, Formula),
    /// The equation is derived by whose sides two formulas differ.
    Link(Formula, [Formula; 2]),
    /// One of two such formulas, which start with a quantifier, has met a term.
    Mirror(Formula, [Formula; 2], Formula),
}

/// Why one of the clauses holds that the propositional chaining does not have.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Line(usize),
    /// By its position among the lemmas of the line's rule.
    Lemma(usize, usize),
    /// From a `∀` to its instance at a term, and from an instance to its `∃`.
    Instantiation(Formula),
    Introduction(Formula),
    /// From an equation and a formula to the same with one side for the other.
    Transport,
    /// That a closed term is its numeral.
    Computed,
}

/// An instance of a step.
pub(super) struct Line {
    pub step: Proof,
    /// Those of the letters in its sequent.
    pub values: Members,
    /// The step of the given proof through which it is cited, unless it is of that proof itself.
    pub site: Option<Proof>,
}

/// The terms at which a `∀` is asked, or that an `∃` is offered.
#[derive(Default)]
pub(super) struct Meetings {
    pub terms: Vec<Formula>,
    pub ranges: Vec<usize>,
    /// Each equation and pair in which it is linked.
    pub twins: Vec<(Formula, [Formula; 2])>,
}

/// The terms over which the quantifiers and eigenvariables of one line range.
pub(super) struct Range {
    pub line: usize,
    pub rule: Rc<Ranges>,
    pub terms: Vec<Formula>,
    /// The body of a quantifier as the rule has it, and the formula that the line has there.
    pub members: Vec<(Formula, Formula)>,
}

/// The parts of the goal.
#[derive(Default)]
pub(super) struct Leaves {
    /// Whether they are taken apart, or are the leaves themselves.
    pub has_witnesses: bool,
    /// Each with the formula that it is a part of, and the witness if that is an `∃`.
    pub wanted: FxHashMap<Formula, Option<(Formula, Option<Formula>)>>,
    pub all: FxHashSet<Formula>,
    pub first: Option<Formula>,
    pub derived: Vec<Formula>,
}

pub(super) struct Unfolding<'a, 'b> {
    pub run: Run<'a, 'b>,
    pub theorems: &'a mut dyn Theorems,
    pub axioms: &'a Axioms,
    pub templates: Templates,
    pub leaves: Leaves,
    pub tasks: Vec<Task>,
    /// Tasks that wait, each with the number of formulas that it still lacks. Each such formula has their positions.
    held: Vec<(Task, usize)>,
    awaited: FxHashMap<Formula, Vec<usize>>,
    pub reasons: Vec<Reason>,
    pub lines: Vec<Line>,
    pub opened: FxHashSet<(Proof, Members)>,
    pub classes: Classes,
    pub rules: FxHashMap<*const Rule, Rc<Ranges>>,
    pub lemmas: FxHashMap<*const Rule, Arc<[RuleLemma]>>,
    pub meetings: FxHashMap<Formula, Meetings>,
    /// Each quantified formula with each of its terms, and the instance there.
    pub met: FxHashMap<(Formula, Formula), Formula>,
    pub ranges: Vec<Range>,
    pub in_range: FxHashSet<(usize, Formula)>,
    /// The ranges that may still be without terms.
    pub unseeded: Vec<usize>,
    pub linked: FxHashSet<[Formula; 2]>,
    pub closure: Closure<'a>,
    pub numerals: Numerals,
    /// Whether every closed term of the calculus has a numeral.
    pub computes: bool,
    /// `0`, if the calculus has it and equations. It then stands for whatever a proof leaves open.
    pub zero: Option<Formula>,
    /// For where any term will do.
    pub any_term: Formula,
    pub without_value: Option<Formula>,
}

impl<'a, 'b> Unfolding<'a, 'b> {
    pub fn new(
        run: Run<'a, 'b>,
        theorems: &'a mut dyn Theorems,
        axioms: &'a Axioms,
        targets: &Targets,
        has_witnesses: bool,
    ) -> Self {
        let calculus = run.builder.calculus();
        let store = &mut run.builder.proofs.store;
        let in_rules =
            walk::subformulas(store, calculus.primitives.iter().flat_map(|it| it.rows()).flat_map(|it| it.formulas()));
        let is_zero = |&part: &Formula| Builtin::of(store, store.shape(part)) == Some(Builtin::Zero);
        let zero = in_rules.into_iter().find(is_zero).filter(|_| axioms.substitutes_anywhere());
        let in_goal = walk::subformulas(store, targets.leaves.iter().chain(&targets.given).copied());
        let own = in_goal.into_iter().find(|&part| store.sort(part) == Sort::TERM && store.loose(part) == 0);
        Unfolding {
            any_term: zero.or(own).unwrap_or_else(|| terms::variable(store, "c")),
            closure: Closure::new(store, calculus, axioms),
            computes: definitions::computes(store, calculus),
            zero,
            run,
            theorems,
            axioms,
            templates: Templates::default(),
            leaves: Leaves { has_witnesses, ..Leaves::default() },
            tasks: Vec::new(),
            held: Vec::new(),
            awaited: FxHashMap::default(),
            reasons: Vec::new(),
            lines: Vec::new(),
            opened: FxHashSet::default(),
            classes: Classes::default(),
            rules: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            meetings: FxHashMap::default(),
            met: FxHashMap::default(),
            ranges: Vec::new(),
            in_range: FxHashSet::default(),
            unseeded: Vec::new(),
            linked: FxHashSet::default(),
            numerals: Numerals::default(),
            without_value: None,
        }
    }

    pub fn is_derived(&self, formula: Formula) -> bool {
        self.run.chain.reason(formula.into()).is_some()
    }

    pub fn add_clause(&mut self, body: &[Formula], head: Formula, cost: u64, reason: Reason) {
        self.run.chain.add(body, head.into(), cost, Why::WithTerms(self.reasons.len() as u32));
        self.reasons.push(reason);
    }

    /// Puts a task off until these formulas are derived.
    pub fn hold(&mut self, task: Task, until: &[Formula]) {
        let mut missing = 0;
        for &formula in until {
            if !self.is_derived(formula) {
                self.awaited.entry(formula).or_default().push(self.held.len());
                missing += 1;
            }
        }
        if missing == 0 { self.tasks.push(task) } else { self.held.push((task, missing)) }
    }

    /// Derives all that the clauses give, and lets the tasks go that have waited for it.
    pub fn new_facts(&mut self) -> Vec<Formula> {
        let mut new = Vec::new();
        self.run.chain.run(|fact| new.push(fact.formula));
        for at in new.iter().filter_map(|formula| self.awaited.remove(formula)).flatten() {
            let (task, missing) = &mut self.held[at];
            *missing -= 1;
            self.tasks.extend((*missing == 0).then_some(*task));
        }
        new
    }
}
