//! Why an extraction gives no result.

use harrop_check::calculi::needs;
use harrop_check::notation::Notation;
use harrop_grammar::Span;
use harrop_kernel::{Formula, Store};
use harrop_theory::formulas::walk;
use harrop_theory::transform::extract::{BUDGET, BUDGET_PER_STEP};
use harrop_theory::work::Stuck;

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Refusal {
    Because(String),
    Interrupted,
}

/// A refusal, with its place.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    pub refusal: Refusal,
    /// The step or the hypothesis to blame, in the file, if the cause lies in one.
    pub blamed: Option<Span>,
}

impl From<Refusal> for Obstacle {
    fn from(refusal: Refusal) -> Obstacle {
        Obstacle { refusal, blamed: None }
    }
}

impl From<Stuck> for Obstacle {
    fn from(stuck: Stuck) -> Obstacle {
        Refusal::from(stuck).into()
    }
}

impl From<Stuck> for Refusal {
    fn from(stuck: Stuck) -> Refusal {
        Refusal::Because(match stuck {
            Stuck::Interrupted => return Refusal::Interrupted,
            Stuck::Budget => over_budget("the instances of the theorems that the proof uses"),
            Stuck::Levels => over_budget("the proof's lines, counted at each modal depth at which it uses them,"),
            Stuck::MissingRule(standard) => format!("the result {}", needs::missing_rule(standard)),
            Stuck::OpenRight(standard) => format!("the result {}", needs::open_right(standard)),
            Stuck::WideRight(standard) => format!("the result {}", needs::wide_right(standard)),
            Stuck::MissingLaw(principle) => format!("the result {}", needs::missing_principle(principle.into())),
            Stuck::Kernel(error) => format!("the kernel refused the extracted proof ({error:?})"),
        })
    }
}

pub(super) const TOO_LARGE: &str =
    "the witness, or the proof that leads to it, is too large for the budget of one extraction";

/// For an induction up to a term that has no numeral.
pub(super) fn without_value(notation: &Notation, store: &Store, term: Formula) -> String {
    let shown = notation.quote(store, term);
    match walk::atoms(store, [term]).first().map(|&letter| notation.quote(store, letter)) {
        Some(letter) => format!(
            "the proof goes by induction up to {shown}, and {letter} has no value; state the goal for a numeral, and prove \
             that by this theorem"
        ),
        None => format!("the proof goes by induction up to {shown}, and the calculus's equations give that no numeral"),
    }
}

fn over_budget(what: &str) -> String {
    format!("{what} pass the budget of {BUDGET} lines and formulas, and {BUDGET_PER_STEP} more for each of its steps")
}
