//! Code actions. None is offered that would leave its file with more errors than it had, except for
//! the fix of a notation or a name, which lets the checker read on and find them.

mod action;
mod back;
mod comments;
mod context;
mod convert;
mod eliminate;
mod extract;
mod fill;
mod quick_fix;
mod refute;
mod steps;
mod visser;

pub use crate::queries::theorems::theorem_named;
pub use action::{Action, Effect, Mode, Offer};
pub use back::take_back;
#[doc(hidden)]
pub use eliminate::{Elimination, Reach, eliminate, eliminations};
pub use extract::{
    Chain, Explanation, Extraction, Findings, Link, Obstacle, Refusal, Witness, explain, extract, extract_and_search,
    try_extract,
};
#[doc(hidden)]
pub use extract::{preview, wants_witness};
pub use harrop_check::notation::Neighbours;
pub use steps::{Aim, Part, Step, Taken, steps, steps_with_keeping, take_step};

use crate::queries::holes::hole_after;
use context::Context;
use harrop_check::source::Control;
use harrop_check::workspace::Module;
use harrop_grammar::Span;

/// The actions for a range. Those that `control` cuts short are left out, except for extraction,
/// which is then offered as [`Effect::Extract`].
pub fn actions(module: &Module, span: Span, neighbours: &Neighbours, control: &Control) -> Vec<Action> {
    offers(module, span, neighbours, control).into_iter().map(|offer| offer.action).collect()
}

/// The same, each with the place to show.
pub fn offers(module: &Module, span: Span, neighbours: &Neighbours, control: &Control) -> Vec<Offer> {
    let (item, offset) = module.item_at(span.start);
    let context = Context { module, item, neighbours, control };
    let offer = |action: Action| {
        let focus = if let Effect::Edits(edits) = &action.effect { hole_after(&item, edits) } else { None };
        Offer { action, focus }
    };
    let mut offers: Vec<Offer> = quick_fix::actions(&context, span).into_iter().map(Offer::from).collect();
    let own = context.absolute(item.tree().span);
    let reaches_into_it = span.start < own.start && span.end > own.start;
    if own.touches(span.start) || reaches_into_it {
        offers.extend(extract::offers(&context, offset));
        offers.extend(fill::actions(&context, offset).into_iter().map(offer));
        offers.extend(refute::action(&context, offset).map(offer));
        offers.extend(convert::actions(&context).into_iter().map(offer));
        offers.extend(visser::action(&context).map(offer));
    }
    offers
}
