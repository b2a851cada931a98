//! The names of variables: those that quantifiers bind, new eigenvariables, and letters whose own names are taken.

use super::formulas::Notation;
use crate::statements::BOUND;
use harrop_kernel::{Formula, Proof, Rule, Sequent, Store, Substitution};
use harrop_theory::build::{Builder, Built, name_variables};
use harrop_theory::formulas::{terms, walk};
use harrop_theory::matching::Match;
use rustc_hash::{FxHashMap, FxHashSet};

/// For a quantifier that no text has named, by how deep it stands.
const USUAL: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

/// The variables that are bound at some place in a formula.
#[derive(Default)]
pub(super) struct Scope {
    /// The outermost first.
    names: Vec<String>,
    /// Those, and the names of the formula's letters and symbols.
    taken: Option<FxHashSet<String>>,
}

impl Scope {
    /// Names the variable of a quantifier within `whole`.
    pub fn enter(&mut self, notation: &Notation, store: &Store, whole: Formula, quantified: Formula) -> &str {
        let taken = self.taken.get_or_insert_with(|| notation.names_in(store, [whole]));
        let is_free = |name: &String| !taken.contains(name) && !notation.is_declared(name);
        let name = match notation.bound_names().get(store, quantified) {
            Some(own) => terms::variants(own).find(is_free),
            None => USUAL
                .into_iter()
                .map(String::from)
                .chain(terms::variants(USUAL[0]).skip(self.names.len()))
                .find(is_free),
        };
        self.names.extend(name.inspect(|name| _ = taken.insert(name.clone())));
        self.name(0)
    }

    /// For the value of a letter with so many arguments, whose places it names.
    pub fn of_places(notation: &Notation, store: &Store, value: Formula, count: usize) -> Scope {
        let mut taken = notation.names_in(store, [value]);
        let names = USUAL.into_iter().map(String::from).chain(terms::variants(USUAL[0]));
        let mut names: Vec<String> =
            names.filter(|name| !notation.is_declared(name) && taken.insert(name.clone())).take(count).collect();
        names.reverse();
        Scope { names, taken: Some(taken) }
    }

    /// Goes under a quantifier that a `def` hides.
    pub fn pass(&mut self) {
        self.names.push(String::new());
    }

    pub fn leave(&mut self) {
        self.names.pop().zip(self.taken.as_mut()).map(|(name, taken)| taken.remove(&name));
    }

    pub fn name(&self, number: u32) -> &str {
        self.names.iter().rev().nth(number as usize).map_or("_", |name| name)
    }
}

impl Notation<'_> {
    /// Those of the letters and symbols in some formulas, as they are written.
    fn names_in(&self, store: &Store, formulas: impl IntoIterator<Item = Formula>) -> FxHashSet<String> {
        let parts = walk::subformulas_where(store, formulas, |part| self.numeral(store, part).is_none());
        let leaves = parts.into_iter().filter(|&part| store.is_letter(part) || store.sign(part).is_some());
        leaves.map(|leaf| self.name_of(store, leaf).to_string()).collect()
    }

    /// The author's name for the variable that a formula binds first.
    pub fn bound_name(&self, store: &Store, quantified: Formula) -> &str {
        self.bound_names().get(store, quantified).unwrap_or(USUAL[0])
    }

    /// That of a letter or a symbol.
    pub(super) fn name_of<'s>(&'s self, store: &'s Store, head: Formula) -> &'s str {
        self.given_name(head).unwrap_or_else(|| terms::name_of(store, head).trim_start_matches(BOUND))
    }

    /// Gives each eigenvariable that matching has left without a name that of its bound variable, or one like it. `others` are
    /// formulas besides the goal in which it must not occur.
    pub fn name_eigenvariables(
        &self,
        store: &mut Store,
        rule: &Rule,
        found: &mut Match,
        goal: &Sequent,
        others: &[Formula],
    ) {
        let is_quantified = |part: &Formula| terms::quantified(store, *part).is_some();
        let parts =
            walk::subformulas(store, rule.conclusion().formulas().chain(rule.rows().flat_map(Sequent::formulas)));
        let quantified: Vec<Formula> = parts.into_iter().rev().filter(is_quantified).collect();
        for (at, variable) in rule.fresh().enumerate() {
            let old = found.substitution.letter(variable);
            if !terms::is_unnamed(store, old) {
                continue;
            }
            let binder = quantified.get(at).map(|&pattern| found.substitution.formula(store, pattern));
            let shown = binder.map(|binder| self.bound_name(store, binder));
            let values =
                [&found.substitution].into_iter().chain(&found.facts).flat_map(|it| it.letters()).map(|pair| pair.1);
            let taken = self.names_in(store, goal.formulas().chain(values).chain(others.iter().copied()));
            let base = shown.unwrap_or(terms::name_of(store, variable)).to_string();
            let name = terms::variants(&base).find(|name| !taken.contains(name) && !self.is_declared(name));
            let renaming = Substitution::of_letters([(old, terms::variable(store, &name.unwrap_or_default()))]);
            for substitution in [&mut found.substitution].into_iter().chain(&mut found.facts) {
                let mut new = Substitution::of_letters(
                    substitution.letters().iter().map(|it| (it.0, renaming.formula(store, it.1))),
                );
                substitution.contexts().iter().for_each(|it| new.set_context(it.0, renaming.members(store, &it.1)));
                *substitution = new;
            }
            found.goals.iter_mut().for_each(|goal| *goal = renaming.sequent(store, goal));
        }
    }

    /// A proof that search has found, as far as the `facts`, with such names for the variables that it has made up.
    pub fn name_found_variables(&self, builder: &mut Builder, proof: Proof, goal: &Sequent, facts: &[Proof]) -> Built {
        if !builder.calculus().is_first_order() {
            return Ok(proof);
        }
        let proofs = &mut *builder.proofs;
        let taken = self.names_in(&proofs.store, goal.formulas());
        let usual = |store: &Store, binder| self.bound_name(store, binder).to_string();
        name_variables(proofs, proof, facts, &usual, &|name| taken.contains(name) || self.is_declared(name))
    }

    /// Renames the letters of `formulas` that have the name of a declaration, or of an earlier letter of another kind. An atom
    /// that a `def` hides is left for [`super::name_hidden_atoms`].
    pub fn tell_letters_apart(&mut self, store: &Store, formulas: &[Formula]) {
        let mut owners = FxHashMap::<&str, Formula>::default();
        let mut taken = self.names_in(store, formulas.iter().copied());
        for letter in walk::atoms(store, formulas.iter().copied()) {
            let name = terms::name_of(store, letter);
            let is_hidden = self.is_declared(name) && self.hidden_atom(store, letter).is_none();
            if self.given_name(letter).is_none() && (is_hidden || *owners.entry(name).or_insert(letter) != letter) {
                let is_free = |new: &String| !self.is_declared(new) && taken.insert(new.clone());
                let new = terms::variants(name).find(is_free);
                self.name(letter, new.unwrap_or_default());
            }
        }
    }
}
