//! The three ways to split a case into cases that cover it.

use super::case::{Case, Last};
use super::laying::lay;
use super::setting::Setting;
use super::statement::Statement;
use crate::formulas::members::distinct;
use crate::formulas::walk;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Members, Sequent, Shape, Side, Store, Substitution};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Split {
    /// By the last step in the proof of this hypothesis.
    Last(usize),
    /// The context is empty, or it has a first member.
    Context(Formula),
    /// The letter is an atom, or has one of the connectives of the language outermost.
    Letter(Formula),
}

impl Case {
    /// `None` if it cannot be split that way.
    pub fn split(
        &self,
        store: &mut Store,
        setting: &Setting,
        statement: &Statement,
        split: Split,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Case>>, Stuck> {
        Ok(match split {
            Split::Last(hypothesis) => match statement.rule.premises().get(hypothesis) {
                Some(row) if self.lasts.iter().all(|last| last.hypothesis != hypothesis) => {
                    let sequent = self.instance.sequent(store, row);
                    self.by_last_step(store, setting, hypothesis, &sequent, meter)?
                }
                _ => None,
            },
            Split::Context(variable) => {
                (store.variable(variable) == Some(variable)).then(|| self.by_first_member(store, setting, variable))
            }
            Split::Letter(letter) => {
                let is_letter = matches!(store.shape(letter), Shape::Atom(_)) && !self.atomic.contains(&letter);
                is_letter.then(|| self.by_connective(store, setting, letter))
            }
        })
    }

    fn by_last_step(
        &self,
        store: &mut Store,
        setting: &Setting,
        hypothesis: usize,
        sequent: &Sequent,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Case>>, Stuck> {
        let mut cases = Vec::new();
        for rule in &setting.rules {
            let mut case = self.clone();
            let instance = case.rename(store, setting, rule, &[]);
            let conclusion = instance.sequent(store, rule.conclusion());
            let variables = walk::variables(store, sequent.formulas().chain(conclusion.formulas()));
            if distinct(&variables).len() < variables.len() {
                return Ok(None);
            }
            case.lasts.push(Last { hypothesis, rule: rule.clone(), instance });
            cases.extend(lay(store, setting, case, sequent, &conclusion, meter)?);
        }
        Ok(Some(cases))
    }

    fn by_first_member(&self, store: &mut Store, setting: &Setting, variable: Formula) -> Vec<Case> {
        let (mut case, copied) = (self.clone(), self.element(store, variable));
        let mut members = Members::from_slice(&[copied.unwrap_or_else(|| case.letter(store))]);
        if let Shape::Context(_) = store.shape(variable) {
            let rest = case.context(store, setting, Side::Left);
            case.copies.extend(copied.map(|copied| (rest, copied)));
            members.push(rest);
        }
        let with = |members| {
            let mut refinement = Substitution::default();
            refinement.set_context(variable, members);
            case.clone().refined(store, refinement)
        };
        [Members::new(), members].map(with).into()
    }

    fn by_connective(&self, store: &mut Store, setting: &Setting, letter: Formula) -> Vec<Case> {
        let mut case = self.clone();
        let atom = case.letter(store);
        case.atomic.push(atom);
        let values = [atom].into_iter().chain(setting.compounds(store, |store| case.letter(store)));
        values.map(|value| case.clone().refined(store, Substitution::of_letters([(letter, value)]))).collect()
    }
}
