//! What the variables of a case stand for in the proof at hand.

use crate::formulas::members::difference;
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Shape, Store, Substitution};
use rustc_hash::FxHashMap;

/// Some members with variables, and the members that they are to be.
pub(super) type Equation = (Members, Members);

#[derive(Clone, Default)]
pub(super) struct Values {
    letters: FxHashMap<Formula, Formula>,
    contexts: Substitution,
}

/// That each variable has the same value in both. The letters come first, since they settle the formulas of the contexts.
pub(super) fn equations(store: &mut Store, patterns: &Substitution, values: &Substitution) -> Vec<Equation> {
    let one = |formula| Members::from_slice(&[formula]);
    let letters = patterns.letters().iter().map(|&(letter, pattern)| (one(pattern), one(values.letter(letter))));
    let contexts =
        patterns.contexts().iter().map(|(variable, pattern)| (pattern.clone(), values.members(store, &[*variable])));
    letters.chain(contexts).collect()
}

impl Values {
    pub fn substitution(&self) -> Substitution {
        let mut all = Substitution::of_letters(self.letters.iter().map(|(&letter, &value)| (letter, value)));
        self.contexts.contexts().iter().for_each(|(variable, members)| all.set_context(*variable, members.clone()));
        all
    }

    /// What a refinement says of the variables that have a value.
    pub fn refined_by(&self, refinement: &Substitution) -> Vec<Equation> {
        let one = |formula| Members::from_slice(&[formula]);
        let letters =
            refinement.letters().iter().filter_map(|(letter, it)| Some((one(*it), one(*self.letters.get(letter)?))));
        let contexts = refinement
            .contexts()
            .iter()
            .filter_map(|(it, members)| Some((members.clone(), self.contexts.context(*it)?.clone())));
        letters.chain(contexts).collect()
    }

    pub fn are_atoms(&self, store: &Store, letters: &[Formula]) -> bool {
        letters.iter().filter_map(|letter| self.letters.get(letter)).all(|&value| store.is_atomic(value))
    }

    /// With values for more variables. A context that is in two equations takes all that they have in common.
    pub fn solve(mut self, store: &mut Store, mut equations: Vec<Equation>) -> Option<Values> {
        equations.sort_by_key(|(patterns, members)| patterns.len() != 1 || members.len() != 1);
        for (patterns, members) in &mut equations {
            for &pattern in patterns.iter().filter(|&&pattern| !store.has_context(pattern)) {
                members.remove(members.iter().position(|&member| self.matches(store, pattern, member))?);
            }
        }
        for variable in
            walk::variables(store, equations.iter().flat_map(|it| it.0.iter().copied()).collect::<Members>())
        {
            if self.contexts.context(variable).is_some() {
                continue;
            }
            let mut places: Vec<(Formula, &mut Members)> = Vec::new();
            for (patterns, members) in &mut equations {
                places
                    .extend(patterns.iter().find(|&&it| store.variable(it) == Some(variable)).map(|&it| (it, members)));
            }
            let offered = places
                .iter()
                .map(|(place, members)| members.iter().filter_map(|&it| walk::behind(store, *place, it)).collect());
            let common = offered.reduce(|common: Members, own| difference(&common, &difference(&common, &own)))?;
            for (place, members) in places {
                *members =
                    difference(members, &common.iter().map(|&it| store.prefixed(place, it)).collect::<Members>());
            }
            self.contexts.set_context(variable, common);
        }
        equations.iter().all(|(_, members)| members.is_empty()).then_some(self)
    }

    /// It changes nothing unless it succeeds.
    fn matches(&mut self, store: &Store, pattern: Formula, formula: Formula) -> bool {
        let (mut pairs, mut new) = (vec![(pattern, formula)], Vec::new());
        while let Some((pattern, formula)) = pairs.pop() {
            let (ours, theirs) = (store.shape(pattern), store.shape(formula));
            let is_equal = match ours {
                Shape::Atom(_) if !self.letters.contains_key(&pattern) => {
                    new.push(pattern);
                    self.letters.insert(pattern, formula);
                    !store.has_context(formula)
                }
                Shape::Atom(_) => self.letters[&pattern] == formula,
                _ => ours.symbol() == theirs.symbol(),
            };
            if !is_equal {
                new.iter().for_each(|letter| _ = self.letters.remove(letter));
                return false;
            }
            pairs.extend(ours.parts().zip(theirs.parts()));
        }
        true
    }
}
