//! An instance of a statement that may become a counterexample.

use super::trusted::{Case, Statement, composed};
use crate::formulas::members::{minus, placed};
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Sequent, Side, Store, Substitution};

/// Of a known counterexample, only so many members are shared out between the premises of a cut.
const MAX_SHARED_OUT: usize = 6;

#[derive(Clone)]
pub(super) struct Candidate<'a> {
    pub statement: &'a Statement,
    /// The values of the statement's variables.
    pub instance: Substitution,
    /// If these are provable, so are the hypotheses.
    pub premises: Vec<Sequent>,
    pub atomic: Vec<Formula>,
}

impl<'a> Candidate<'a> {
    /// `case` is one of `stronger`, which has the variables of `statement`.
    pub fn of_case(store: &mut Store, statement: &'a Statement, stronger: &Statement, case: &Case) -> Candidate<'a> {
        let mut givens = case.givens(store, stronger);
        givens.retain(|&(given, _)| case.is_leaf(given));
        let premises: Vec<Sequent> = givens.into_iter().map(|given| given.1).collect();
        let mut start = Substitution::default();
        case.copies.iter().for_each(|&(copies, formula)| start.set_context(copies, Members::from_slice(&[formula])));
        // What only the conclusion has, as in weakening, must not be empty.
        let above = walk::variables(store, statement.rule.premises().iter().flat_map(Sequent::formulas));
        let mut added = walk::variables(store, statement.rule.conclusion().formulas());
        added.retain(|variable| !above.contains(variable));
        for variable in case
            .instance
            .members(store, &added)
            .into_iter()
            .take(1)
            .filter(|&it| store.has_context(it))
            .collect::<Members>()
        {
            start.set_context(variable, Members::from_slice(&[store.atom("#0")]));
        }
        Candidate { statement, instance: case.instance.clone(), premises, atomic: case.atomic.clone() }
            .refined(store, &start)
    }

    /// The instances of cut that end in a sequent, with a letter for the cut formula.
    pub fn of_cuts(store: &mut Store, cut: &'a Statement, goal: &Sequent) -> Vec<Candidate<'a>> {
        let ([first, second], members) = (cut.rule.premises(), Vec::from_iter(placed(goal))) else { return Vec::new() };
        let mut candidates = Vec::new();
        for choice in 0..1u32 << members.len().min(MAX_SHARED_OUT) {
            let mut ours = Sequent::default();
            members
                .iter()
                .enumerate()
                .filter(|it| choice >> it.0.min(31) & 1 == 1)
                .for_each(|(_, it)| ours[it.0].push(it.1));
            let (mut letters, mut contexts) = (Vec::new(), Vec::new());
            for (row, part) in [(first, &ours), (second, &minus(goal, &ours))] {
                for (side, member) in placed(row).filter(|it| it.1 != cut.subject) {
                    match part[side][..] {
                        [sole] if !store.has_context(member) => letters.push((member, sole)),
                        _ => contexts.push((member, part[side].clone())),
                    }
                }
            }
            let mut instance = Substitution::of_letters(letters.into_iter().chain([(cut.subject, store.atom("#0"))]));
            contexts.into_iter().for_each(|(variable, members)| instance.set_context(variable, members));
            if instance.sequent(store, cut.rule.conclusion()).same(goal) {
                let premises = [first, second].map(|row| instance.sequent(store, row)).into();
                candidates.push(Candidate { statement: cut, instance, premises, atomic: Vec::new() });
            }
        }
        candidates
    }

    pub fn refined(&self, store: &mut Store, refinement: &Substitution) -> Candidate<'a> {
        let premises = self.premises.iter().map(|row| refinement.sequent(store, row)).collect();
        let instance = composed(store, &self.instance, refinement);
        Candidate { statement: self.statement, instance, premises, atomic: self.atomic.clone() }
    }

    pub fn conclusion(&self, store: &mut Store) -> Sequent {
        self.instance.sequent(store, self.statement.rule.conclusion())
    }

    /// The values without contexts, and with `p`, `q`, `r`, … for the letters.
    pub fn ground(&self, store: &mut Store) -> Substitution {
        let rule = &self.statement.rule;
        let rows: Vec<Sequent> =
            [rule.conclusion()].into_iter().chain(rule.premises()).map(|it| self.instance.sequent(store, it)).collect();
        let name = |at: usize| "pqrstuvw".get(at..=at).map_or_else(|| format!("p{at}"), str::to_string);
        let letters = walk::atoms(store, rows.iter().flat_map(Sequent::formulas)).into_iter().enumerate();
        let mut names = Substitution::of_letters(letters.map(|(at, letter)| (letter, store.atom(&name(at)))));
        for side in Side::BOTH {
            let variables = walk::variables(store, rows.iter().flat_map(|row| &row[side]).copied());
            variables.into_iter().for_each(|variable| names.set_context(variable, Members::new()));
        }
        composed(store, &self.instance, &names)
    }
}
