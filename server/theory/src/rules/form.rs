//! The paper's general form of a rule, and which rules of that form are constructive.

use crate::formulas::classes::{Class, Classes, Fault};
use harrop_kernel::{Formula, Rule, Sequent, Store, first_wide_row};

/// A place in a rule. The rows are the premises and then the conclusion.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Place {
    pub row: usize,
    pub formula: Option<Formula>,
    pub on_left: bool,
}

/// Why a rule is not constructive.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Reason {
    /// Its right sides are multisets.
    Wide,
    MissingContext,
    /// Or one behind another prefix.
    BoxedContext,
    /// A second context variable in one row.
    SplitContext,
    /// Another context variable than the conclusion's, which is given.
    ChangedContext(Formula),
    /// A premise ends in a `Δ` that the conclusion does not end in.
    ChangedSlot,
    /// A formula is outside its class. `is_case` marks one of several premises that end in `Δ`.
    Formula {
        faults: Vec<Fault>,
        is_case: bool,
    },
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Objection {
    pub place: Place,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Side {
    Left,
    Right,
}

/// A rule in which one free context runs through all rows.
#[derive(Clone, Debug)]
pub struct Form {
    /// The rows without the context.
    pub premises: Vec<Sequent>,
    pub conclusion: Sequent,
    /// Only a rule with no premise may lack it.
    pub context: Option<Formula>,
    /// The `Δ` of a left rule.
    pub slot: Option<Formula>,
}

impl Form {
    pub fn of(store: &Store, rule: &Rule) -> Result<Form, Objection> {
        let last = rule.premises().len();
        let object = |row, formula, on_left, reason| Objection { place: Place { row, formula, on_left }, reason };
        if let Some(row) = rule.is_wide().then(|| first_wide_row(store, rule.rows())).flatten() {
            return Err(object(row, None, false, Reason::Wide));
        }
        let context_of = |at: usize, row: &Sequent| {
            let mut contexts = row.left.iter().copied().filter(|&member| store.has_context(member));
            if let Some(boxed) = contexts.clone().find(|&member| store.variable(member) != Some(member)) {
                return Err(object(at, Some(boxed), true, Reason::BoxedContext));
            }
            match (contexts.next(), contexts.next()) {
                (_, Some(second)) => Err(object(at, Some(second), true, Reason::SplitContext)),
                (None, _) if last > 0 => Err(object(at, None, true, Reason::MissingContext)),
                (context, _) => Ok(context),
            }
        };
        let context = context_of(last, rule.conclusion())?;
        let slot = rule.conclusion().sole().filter(|&right| store.has_context(right));
        for (at, premise) in rule.premises().iter().enumerate() {
            let own = context_of(at, premise)?;
            if let Some(context) = context.filter(|_| own != context) {
                return Err(object(at, own, true, Reason::ChangedContext(context)));
            }
            if premise.sole().is_some_and(|right| store.has_context(right)) && premise.sole() != slot {
                return Err(object(at, premise.sole(), false, Reason::ChangedSlot));
            }
        }
        let bare = |row: &Sequent| Sequent::new(row.left.iter().copied().filter(|&m| Some(m) != context), row.sole());
        Ok(Form {
            premises: rule.premises().iter().map(bare).collect(),
            conclusion: bare(rule.conclusion()),
            context,
            slot,
        })
    }

    /// Whether a premise ends in the rule's `Δ`.
    pub fn is_case(&self, premise: &Sequent) -> bool {
        self.slot.is_some() && premise.sole() == self.slot
    }

    pub fn cases(&self) -> impl Iterator<Item = &Sequent> {
        self.premises.iter().filter(|premise| self.is_case(premise))
    }

    /// The kind of constructive rule that this is, or the first formula that stands in the way.
    pub fn constructive(&self, store: &Store, classes: &mut Classes) -> Result<Side, Objection> {
        self.constructive_with(store, classes, &[])
    }

    /// Ax_R has `∃` over a case with one of the `fresh` variables, as it has `∨` over several cases.
    fn constructive_with(&self, store: &Store, classes: &mut Classes, fresh: &[Formula]) -> Result<Side, Objection> {
        let has_several_cases = self.cases().nth(1).is_some();
        for (row, sequent) in self.premises.iter().chain([&self.conclusion]).enumerate() {
            let is_case = row < self.premises.len() && self.is_case(sequent);
            let is_closed = fresh.iter().any(|&variable| sequent.left.iter().any(|&it| store.occurs(variable, it)));
            let (left, right) = match (row < self.premises.len(), is_case && !has_several_cases && !is_closed) {
                (false, _) => (Class::AlmostPositive, Class::Constructive),
                (true, true) => (Class::Constructive, Class::AlmostPositive),
                (true, false) => (Class::Basic, Class::AlmostPositive),
            };
            let asked = sequent.left.iter().map(|&formula| (formula, left, true));
            for (formula, class, on_left) in asked.chain(sequent.sole().map(|formula| (formula, right, false))) {
                let faults = classes.faults(store, formula, class);
                if !faults.is_empty() {
                    let reason = Reason::Formula { faults, is_case: is_case && has_several_cases };
                    return Err(Objection { place: Place { row, formula: Some(formula), on_left }, reason });
                }
            }
        }
        Ok(if self.slot.is_some() { Side::Left } else { Side::Right })
    }
}

/// Whether a rule is left or right constructive, or why it is neither.
pub fn constructive(store: &Store, classes: &mut Classes, rule: &Rule) -> Result<Side, Objection> {
    Form::of(store, rule)?.constructive_with(store, classes, &Vec::from_iter(rule.fresh()))
}
