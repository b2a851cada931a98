//! Values for letters that stand among terms and quantifiers.
//!
//! The letters of each space are renamed apart, into *unknowns*. A letter whose arguments are distinct bound variables fits in
//! one way only (Miller's patterns), and `solver` finds that. Any other pair waits until its letter has a value. For those that
//! are left at the end, `guess` compares all the places of one letter. It does not try every value, so a step may need a `with`.

mod guess;
mod solver;

use super::request::Mismatch;
use super::unify::{GROUND, NOTHING, RULE, Term, Unifier};
use crate::formulas::{terms, walk};
use harrop_kernel::{Formula, Members, Rule, Sequent, Store, Substitution};
use rustc_hash::FxHashMap;
use solver::{Failure, Solver};

/// What a solution may leave open.
#[derive(Clone, Copy)]
pub(super) struct Leeway<'a> {
    pub rule: &'a Rule,
    pub open_letters: &'a [Formula],
    /// Then not every instance that fits is as good as the next.
    pub leaves_goals: bool,
}

#[derive(Default)]
pub(super) struct Unknowns {
    /// The letter that each stands for.
    letters: FxHashMap<Formula, Term>,
    /// As they were made.
    in_order: Vec<Formula>,
    renamed: FxHashMap<Term, Formula>,
}

impl Unknowns {
    /// The term as a formula in unknowns.
    fn apart(&mut self, store: &mut Store, term: Term) -> Formula {
        if term.1 == GROUND {
            return term.0;
        } else if let Some(&known) = self.renamed.get(&term) {
            return known;
        }
        let mut renaming = Vec::new();
        for letter in walk::atoms(store, [term.0]) {
            let unknown = terms::renamed(store, letter, &format!("{}:{}", term.1, terms::name_of(store, letter)));
            self.in_order.extend(self.letters.insert(unknown, Term(letter, term.1)).is_none().then_some(unknown));
            renaming.push((letter, unknown));
        }
        let renamed = Substitution::of_letters(renaming).formula(store, term.0);
        *self.renamed.entry(term).or_insert(renamed)
    }

    /// What the unifier's pairs determine. The unknowns of `others` are made too.
    fn settle<'a>(
        &'a mut self,
        store: &'a mut Store,
        unifier: &'a mut Unifier,
        others: &[Term],
    ) -> Result<(Solver<'a>, &'a Unknowns), Failure> {
        let mut pairs = Vec::new();
        for &(a, b) in unifier.pairs() {
            let pair = (self.apart(store, a), self.apart(store, b));
            pairs.extend(Some(pair).filter(|_| !store.has_context(a.0) && !store.has_context(b.0)));
        }
        others.iter().for_each(|&term| _ = self.apart(store, term));
        let mut solver = Solver::new(store, &self.letters, &mut unifier.work);
        solver.unify_all(pairs).map(|()| (solver, &*self))
    }

    pub fn may_have_solution(&mut self, store: &mut Store, unifier: &mut Unifier) -> bool {
        self.settle(store, unifier, &[]).is_ok()
    }

    /// A term with what is known of its letters.
    pub fn so_far(&mut self, store: &mut Store, unifier: &mut Unifier, term: Term) -> Option<Formula> {
        let term = unifier.value(term).filter(|_| store.has_context(term.0)).unwrap_or(term);
        let (mut solver, this) = self.settle(store, unifier, &[term]).ok()?;
        this.value(&mut solver, term).ok()
    }

    /// An unknown without a value is its letter again.
    fn value(&self, solver: &mut Solver, term: Term) -> Result<Formula, Failure> {
        let known = solver.known(self.renamed.get(&term).copied().unwrap_or(term.0))?;
        Ok(solver.store.replace_atoms(known, &|it| self.letters.get(&it).map_or(it, |letter| letter.0)))
    }

    /// The substitution of each space.
    pub fn solve(
        &mut self,
        store: &mut Store,
        unifier: &mut Unifier,
        leeway: Leeway,
    ) -> Result<FxHashMap<u32, Substitution>, Mismatch> {
        let mut of_contexts = unifier.pairs().to_vec();
        of_contexts.retain(|(variable, value)| store.has_context(variable.0) || store.has_context(value.0));
        let above = leeway.rule.premises().iter().flat_map(Sequent::formulas);
        let own: Vec<Term> = above.chain(leeway.open_letters.iter().copied()).map(|it| Term(it, RULE)).collect();
        let fresh: Vec<Term> = leeway.rule.fresh().map(|variable| Term(variable, RULE)).collect();
        let solve = |(mut solver, this): (Solver, &Unknowns)| {
            solver.guess(leeway.leaves_goals)?;
            this.name_eigenvariables(&mut solver, &fresh)?;
            this.require_determined(&mut solver, leeway)?;
            this.substitutions(&mut solver, &of_contexts)
        };
        self.settle(store, unifier, &[&own[..], &fresh].concat()).and_then(solve).map_err(|failure| match failure {
            Failure::Clash => Mismatch::Circular,
            Failure::TooHard => Mismatch::TooHard,
            Failure::Open(unknown) => Mismatch::Undetermined(self.letters.get(&unknown).map_or(unknown, |it| it.0)),
        })
    }

    fn name_eigenvariables(&self, solver: &mut Solver, fresh: &[Term]) -> Result<(), Failure> {
        for variable in fresh {
            let value = solver.known(self.renamed[variable])?;
            if self.letters.contains_key(&value) {
                let label = terms::name_of(solver.store, variable.0).to_string();
                let new = terms::unnamed(solver.store, &label);
                solver.unify_all(vec![(value, new)])?;
            }
        }
        Ok(())
    }

    /// A term may stay open where no new goal would show it.
    fn require_determined(&self, solver: &mut Solver, leeway: Leeway) -> Result<(), Failure> {
        let mut shown = Vec::new();
        for member in leeway.rule.premises().iter().filter(|_| leeway.leaves_goals).flat_map(Sequent::formulas) {
            shown.push(solver.known(self.renamed[&Term(member, RULE)])?);
        }
        for &letter in leeway.open_letters {
            let unknown = self.renamed[&Term(letter, RULE)];
            let is_shown = || shown.iter().any(|&member| solver.store.occurs(unknown, member));
            if !solver.has_value(unknown) && (!terms::is_term_letter(solver.store, letter) || is_shown()) {
                return Err(Failure::Open(unknown));
            }
        }
        Ok(())
    }

    /// `of_contexts` are the bindings of each `Δ`, and that of a structural rule's letter to a context.
    fn substitutions(
        &self,
        solver: &mut Solver,
        of_contexts: &[(Term, Term)],
    ) -> Result<FxHashMap<u32, Substitution>, Failure> {
        let (mut letters, mut slots) = (FxHashMap::<u32, Vec<_>>::default(), Vec::new());
        for &(variable, mut value) in of_contexts {
            while let Some(further) = of_contexts.iter().find(|pair| pair.0 == value) {
                value = further.1;
            }
            match solver.store.has_context(variable.0) {
                true => slots.push((variable, self.value(solver, value)?)),
                false => letters.entry(variable.1).or_default().push((variable.0, value.0)),
            }
        }
        for &unknown in &self.in_order {
            if solver.has_value(unknown) {
                let Term(letter, space) = self.letters[&unknown];
                letters.entry(space).or_default().push((letter, self.value(solver, Term(unknown, GROUND))?));
            }
        }
        let mut all: FxHashMap<u32, Substitution> =
            letters.into_iter().map(|(space, values)| (space, Substitution::of_letters(values))).collect();
        for (Term(slot, space), value) in slots {
            all.entry(space).or_default().set_context(slot, Members::from_iter((value != NOTHING).then_some(value)));
        }
        Ok(all)
    }
}
