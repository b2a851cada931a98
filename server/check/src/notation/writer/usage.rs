//! What it takes to write a rule as a step.

use harrop_kernel::{Formula, Rule, Store};
use harrop_theory::formulas::walk;
use harrop_theory::matching::Contexts;
use harrop_theory::rules::Calculus;

pub(super) struct Usage {
    /// As it has to be written in this place.
    pub name: String,
    /// The letters that the conclusion does not determine. Eigenvariables are among them, since the proof has its names for those.
    pub open_letters: Vec<Formula>,
    /// `None` unless the goal and an `on` can determine those of the premises.
    pub contexts: Option<Contexts>,
}

impl Usage {
    pub fn new(store: &Store, rule: &Rule, name: String, rules: &Calculus) -> Usage {
        let contexts = Contexts::of(store, rule, rules.is_wide).filter(|contexts| contexts.parts(rules.silent()) <= 2);
        Usage {
            name,
            open_letters: walk::asked_letters(store, rule).into_iter().chain(rule.fresh()).collect(),
            contexts,
        }
    }
}
