//! A rule's conclusion taken apart, for the searches that share out its contexts themselves.

use crate::formulas::members::{difference, distinct, placed};
use crate::formulas::walk;
use crate::matching::{GROUND, RULE, Term, Unifier};
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Side, Store, Substitution};
use std::cmp::Reverse;
use std::sync::Arc;

/// A rule with more principal formulas is beyond these searches.
const MAX_PRINCIPALS: usize = 32;

/// The work of reading one match off.
const FIT_COST: usize = 10;

pub(super) struct Pattern {
    pub rule: Arc<Rule>,
    /// The largest comes first, since it settles the most.
    pub principals: Vec<(Side, Formula)>,
    pub contexts: Vec<Context>,
    /// Whether the conclusion has every letter and every context of the premises, and each context once.
    pub is_determined: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Context {
    pub side: Side,
    /// The variable with its prefixes.
    pub member: Formula,
    pub variable: Formula,
}

/// One way in which the principal formulas match.
pub(super) struct Fit {
    pub letters: Substitution,
    pub principals: Sequent,
}

impl Context {
    /// What the variable gets if a member goes into this context.
    pub fn takes(&self, store: &Store, side: Side, member: Formula) -> Option<Formula> {
        walk::behind(store, self.member, member).filter(|_| side == self.side)
    }
}

impl Pattern {
    /// `None` for a rule that is too wide.
    pub fn of(store: &Store, rule: &Arc<Rule>) -> Option<Pattern> {
        let (mut principals, mut contexts) = (Vec::new(), Vec::new());
        for (side, member) in placed(rule.conclusion()) {
            match store.variable(member) {
                Some(variable) => contexts.push(Context { side, member, variable }),
                None => principals.push((side, member)),
            }
        }
        principals.sort_by_key(|&(_, formula)| Reverse(store.size(formula)));
        let below = walk::variables(store, rule.conclusion().formulas());
        let above = distinct(&walk::variables(store, rule.premises().iter().flat_map(Sequent::formulas)));
        let is_determined = walk::open_letters(store, rule).is_empty()
            && distinct(&below).len() == below.len()
            && difference(&above, &below).is_empty();
        (principals.len() <= MAX_PRINCIPALS).then(|| Pattern {
            rule: rule.clone(),
            principals,
            contexts,
            is_determined,
        })
    }

    /// Every match that meets the side conditions. A member of `once` serves one principal formula, and one of `often` any number.
    pub fn fits(
        &self,
        store: &mut Store,
        once: &Sequent,
        often: &Sequent,
        meter: &mut Meter,
    ) -> Result<Vec<Fit>, Stuck> {
        let mut matcher = Matcher {
            store,
            once,
            often,
            meter,
            unifier: Unifier::new(None),
            taken: Sequent::default(),
            found: Vec::new(),
        };
        matcher.extend(&self.principals)?;
        let mut found = matcher.found;
        found.retain(|fit| self.rule.unmet(store, &fit.letters).is_none());
        Ok(found)
    }
}

struct Matcher<'a> {
    store: &'a mut Store,
    once: &'a Sequent,
    often: &'a Sequent,
    meter: &'a mut Meter,
    unifier: Unifier,
    taken: Sequent,
    found: Vec<Fit>,
}

impl Matcher<'_> {
    fn extend(&mut self, principals: &[(Side, Formula)]) -> Result<(), Stuck> {
        let [(side, pattern), ref rest @ ..] = *principals else {
            let letters = self.unifier.substitution(self.store, RULE).unwrap_or_default();
            self.found.push(Fit { letters, principals: self.taken.clone() });
            return self.meter.charge(FIT_COST);
        };
        let mut candidates = distinct(&difference(&self.once[side], &self.taken[side]));
        candidates.extend_from_slice(&self.often[side]);
        for member in candidates {
            let mark = self.unifier.mark();
            if self.unifier.unify(self.store, Term(pattern, RULE), Term(member, GROUND)) {
                self.taken[side].push(member);
                self.extend(rest)?;
                self.taken[side].pop();
                self.unifier.undo(mark);
            }
        }
        self.meter.charge(1 + std::mem::take(&mut self.unifier.work))
    }
}
