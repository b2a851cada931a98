//! Makes the test of a first-order rule finite.
//!
//! A `∀` that fails does so at some term, and an `∃` that is forced has a witness. Each quantified formula for which that matters
//! gets a new variable for that term, and every quantifier and eigenvariable is instantiated at all terms. Where one quantifier
//! depends on another this need not end. It is then cut short, which can only make the test fail.

use super::ranges::Ranges;
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Quantifier, Rule, Sequent, Shape, Side, Store, Substitution};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many new variables there may be, and how many instances of quantifiers and of premises.
const MAX_VARIABLES: usize = 12;
const MAX_INSTANCES: usize = 2000;

#[derive(Default)]
pub(super) struct Grounding {
    /// The instances of the premises, and then the conclusion.
    pub rows: Vec<Sequent>,
    /// Each quantified formula with each of its instances.
    pub instances: Vec<(Formula, Formula)>,
    /// The same, for the instance that decides whether it is forced.
    pub witnesses: Vec<(Formula, Formula)>,
    pub transports: Vec<[Formula; 3]>,
    /// `A(0)`, `A(n)` and `A(S(n))` for the least `n` at which `A` stops being forced, and then `A` at any term.
    pub inductions: Vec<[Formula; 4]>,
    pub is_cut_short: bool,
}

impl Grounding {
    /// `rows` are the rule's, as they are tested.
    pub fn of(store: &mut Store, rule: &Rule, rows: &[Sequent], ranges: &Ranges) -> Grounding {
        let mut terms = Terms { all: ranges.terms.to_vec(), new: FxHashMap::default() };
        let least: Vec<_> = ranges.inductive.iter().filter_map(|&it| Some((it, terms.new_for(store, it)?))).collect();
        if terms.all.is_empty() {
            terms.new_for(store, Formula::TOP);
        }
        let mut grounding = loop {
            let known = terms.all.len();
            let grounding = Grounding::at(store, rule, rows, &mut terms);
            if terms.all.len() == known {
                break grounding;
            }
        };
        for (letter, n) in least {
            let (zero, next) = (Builtin::Zero.apply(store, &[]), Builtin::Successor.apply(store, &[n]));
            let at = |&term| [zero, n, next, term].map(|term| store.apply(letter, &[term]));
            grounding.inductions.extend(terms.all.iter().map(at));
        }
        Grounding { transports: ranges.transports.clone(), ..grounding }
    }

    /// At the terms so far. It may add more.
    fn at(store: &mut Store, rule: &Rule, rows: &[Sequent], terms: &mut Terms) -> Grounding {
        let (mut grounding, known) = (Grounding::default(), terms.all.clone());
        for (at, row) in rows.iter().enumerate() {
            let mut instances = vec![row.clone()];
            for variable in rule.fresh().filter(|_| at + 1 < rows.len()) {
                let range = if row.formulas().any(|it| store.occurs(variable, it)) { &known[..] } else { &[variable] };
                let pairs = instances.iter().flat_map(|row| range.iter().map(move |&term| (row, term)));
                let put = |(row, term)| Substitution::of_letters([(variable, term)]).sequent(store, row);
                instances = pairs.take(MAX_INSTANCES).map(put).collect();
                grounding.is_cut_short |= instances.len() == MAX_INSTANCES;
            }
            grounding.rows.extend(instances);
        }
        // A formula is on the right where the test wants it not to be forced.
        let last = grounding.rows.len() - 1;
        let placed = |(at, row): (usize, &Sequent)| {
            let side_of = |side: Side| if at == last { side } else { side.other() };
            Side::BOTH.map(|side| Vec::from_iter(row[side].iter().map(|&member| (side_of(side), member)))).concat()
        };
        let mut stack: Vec<(Side, Formula)> = grounding.rows.iter().enumerate().flat_map(placed).collect();
        let mut seen = FxHashSet::default();
        while let Some((side, formula)) = stack.pop() {
            let shape = store.shape(formula);
            if !seen.insert((side, formula)) {
            } else if let Shape::Quantified(quantifier, _) = shape {
                let needs_witness = (quantifier == Quantifier::All) == (side == Side::Right);
                stack.extend(
                    grounding.open(store, formula, &known, needs_witness.then_some(terms)).iter().map(|&it| (side, it)),
                );
            } else if let Shape::Imp(a, b) = shape {
                stack.extend([(side.other(), a), (side, b)]);
            } else if !shape.is_first_order() {
                stack.extend(shape.parts().map(|part| (side, part)));
            }
        }
        grounding
    }

    /// The instances of a quantified formula. With `terms`, it gets a variable of its own.
    fn open(&mut self, store: &mut Store, formula: Formula, known: &[Formula], terms: Option<&mut Terms>) -> Members {
        if self.instances.len() > MAX_INSTANCES {
            self.is_cut_short = true;
            return Members::new();
        }
        match terms.map(|terms| terms.new_for(store, formula)) {
            Some(Some(variable)) => self.witnesses.push((formula, terms::instance(store, formula, variable))),
            Some(None) => self.is_cut_short = true,
            None => {}
        }
        let instances: Members = known.iter().map(|&term| terms::instance(store, formula, term)).collect();
        self.instances.extend(instances.iter().map(|&instance| (formula, instance)));
        instances
    }

    /// All that the test has values for, parts first.
    pub fn formulas(&self, store: &Store) -> Vec<Formula> {
        let opened = self.instances.iter().chain(&self.witnesses).map(|pair| pair.1);
        let rows = self.rows.iter().flat_map(Sequent::formulas);
        walk::propositional(store, rows.chain(opened).chain(self.inductions.iter().flatten().copied()))
    }
}

struct Terms {
    all: Vec<Formula>,
    /// The new variable of each formula or letter that has one.
    new: FxHashMap<Formula, Formula>,
}

impl Terms {
    fn new_for(&mut self, store: &mut Store, owner: Formula) -> Option<Formula> {
        if !self.new.contains_key(&owner) && self.new.len() < MAX_VARIABLES {
            let variable = terms::variable(store, &format!("#{}", self.new.len()));
            self.new.insert(owner, variable);
            self.all.push(variable);
        }
        self.new.get(&owner).copied()
    }
}
