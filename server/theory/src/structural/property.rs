//! The questions that are asked of a calculus.

use super::auxiliary::sides;
use super::trusted::{Ledger, Role, Setting, Statement};
use harrop_kernel::{Error, Store};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Property {
    Identity,
    Weakening,
    Contraction,
    Cut,
    /// Of a premise of the rule at this position in the setting.
    Inversion {
        rule: usize,
        premise: usize,
    },
}

impl Property {
    pub fn all(setting: &Setting) -> impl Iterator<Item = Property> {
        [Property::Identity, Property::Weakening, Property::Contraction, Property::Cut]
            .into_iter()
            .chain(inversions(setting))
    }

    /// Those of the statements that it consists of.
    pub fn roles(self, setting: &Setting) -> Vec<Role> {
        match self {
            Property::Identity => vec![Role::Identity],
            Property::Weakening => sides(setting).iter().copied().map(Role::Weakening).collect(),
            Property::Contraction => sides(setting).iter().copied().map(Role::Contraction).collect(),
            Property::Cut => vec![Role::Cut],
            Property::Inversion { rule, premise } => vec![Role::Inversion { rule, premise }],
        }
    }

    pub fn holds(self, ledger: &Ledger) -> bool {
        self.roles(ledger.setting()).into_iter().all(|role| ledger.lemma(role).is_some())
    }

    /// Those of its statements that are not proved.
    pub(super) fn unproved(self, store: &mut Store, ledger: &Ledger) -> Result<Vec<Statement>, Error> {
        let setting = ledger.setting();
        let statement = |role| match role {
            Role::Identity => Statement::identity(store),
            Role::Weakening(side) => Statement::weakening(store, setting, side),
            Role::Contraction(side) => Statement::contraction(store, setting, side),
            Role::Inversion { rule, premise } => Statement::inversion(store, setting, rule, premise),
            _ => Statement::cut(store, setting),
        };
        self.roles(setting).into_iter().filter(|&role| ledger.lemma(role).is_none()).map(statement).collect()
    }
}

pub(super) fn inversions(setting: &Setting) -> impl Iterator<Item = Property> {
    let rules = setting.rules.iter().enumerate();
    rules.flat_map(|(rule, it)| (0..it.premises().len()).map(move |premise| Property::Inversion { rule, premise }))
}
