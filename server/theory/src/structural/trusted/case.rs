//! A case of a proof.

use super::setting::Setting;
use super::statement::Statement;
use crate::formulas::members::placed;
use crate::formulas::walk;
use harrop_kernel::{Formula, Members, Rule, Sequent, Side, Store, Substitution};
use std::sync::Arc;

/// Some instances of a statement, with what is known of the proofs of their hypotheses. Its variables are named `#1`, `#2`, ….
#[derive(Clone, Default)]
pub struct Case {
    /// The values of the statement's variables.
    pub instance: Substitution,
    pub lasts: Vec<Last>,
    /// The letters that stand for atoms.
    pub atomic: Vec<Formula>,
    /// The contexts that hold only copies, each with the formula that it copies.
    pub copies: Vec<(Formula, Formula)>,
    /// What became of the variables of the case that this one is part of.
    pub refinement: Substitution,
    variables: usize,
}

/// The last step in the proof of a hypothesis.
#[derive(Clone)]
pub struct Last {
    pub hypothesis: usize,
    pub rule: Arc<Rule>,
    pub instance: Substitution,
}

/// A proof that a case has at hand: that of a hypothesis, or of a premise of its last step.
#[derive(Clone, Copy)]
pub struct Given {
    pub hypothesis: usize,
    pub premise: Option<usize>,
}

/// The values of one substitution under another.
pub fn composed(store: &mut Store, values: &Substitution, then: &Substitution) -> Substitution {
    let letters = values.letters().iter().map(|&(letter, value)| (letter, then.formula(store, value)));
    let mut both = Substitution::of_letters(letters);
    values.contexts().iter().for_each(|(variable, value)| both.set_context(*variable, then.members(store, value)));
    both
}

impl Case {
    /// All the instances.
    pub fn whole(store: &mut Store, setting: &Setting, statement: &Statement) -> Case {
        let mut case = Case::default();
        case.instance = case.rename(store, setting, &statement.rule, &[statement.subject]);
        let subject = case.instance.formula(store, statement.subject);
        case.copies = case.instance.members(store, &statement.copies).into_iter().map(|it| (it, subject)).collect();
        case
    }

    pub(super) fn letter(&mut self, store: &mut Store) -> Formula {
        self.variables += 1;
        store.atom(&format!("#{}", self.variables))
    }

    pub(super) fn context(&mut self, store: &mut Store, setting: &Setting, side: Side) -> Formula {
        self.variables += 1;
        setting.variable(store, side, &format!("#{}", self.variables))
    }

    /// New variables for those of a rule, and of some more formulas.
    pub(super) fn rename(
        &mut self,
        store: &mut Store,
        setting: &Setting,
        rule: &Rule,
        more: &[Formula],
    ) -> Substitution {
        let letters = walk::atoms(store, rule.rows().flat_map(Sequent::formulas).chain(more.iter().copied()));
        let mut renaming = Substitution::of_letters(letters.into_iter().map(|letter| (letter, self.letter(store))));
        for (side, member) in rule.rows().flat_map(placed) {
            if let Some(variable) = store.variable(member).filter(|&it| renaming.context(it).is_none()) {
                renaming.set_context(variable, Members::from_slice(&[self.context(store, setting, side)]));
            }
        }
        self.atomic.extend(rule.conditions().iter().map(|condition| condition.under(&renaming).subject()));
        renaming
    }

    /// The part of the case in which the variables have these values.
    pub(super) fn refined(mut self, store: &mut Store, refinement: Substitution) -> Case {
        let lasts = self.lasts.iter_mut().map(|last| &mut last.instance);
        lasts.chain([&mut self.instance]).for_each(|values| *values = composed(store, values, &refinement));
        self.atomic.iter_mut().for_each(|letter| *letter = refinement.letter(*letter));
        self.copies.iter_mut().for_each(|copies| copies.1 = refinement.formula(store, copies.1));
        Case { refinement, ..self }
    }

    /// The one formula that a member is, or that it holds copies of.
    pub fn element(&self, store: &mut Store, member: Formula) -> Option<Formula> {
        let Some(variable) = store.variable(member) else { return Some(member) };
        self.copies.iter().find(|copies| copies.0 == variable).map(|copies| store.prefixed(member, copies.1))
    }

    /// The lower proofs come first.
    pub fn givens(&self, store: &mut Store, statement: &Statement) -> Vec<(Given, Sequent)> {
        let mut givens = Vec::new();
        for Last { hypothesis, rule, instance } in &self.lasts {
            for (at, row) in rule.premises().iter().enumerate() {
                givens.push((Given { hypothesis: *hypothesis, premise: Some(at) }, instance.sequent(store, row)));
            }
        }
        for (hypothesis, row) in statement.rule.premises().iter().enumerate() {
            givens.push((Given { hypothesis, premise: None }, self.instance.sequent(store, row)));
        }
        givens
    }
}
