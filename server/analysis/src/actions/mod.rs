//! Code actions. None is offered that would leave its file with more errors than it had, except for
//! the fix of a notation or a name, which lets the checker read on and find them.

mod action;
mod comments;
mod context;
mod convert;
mod extract;
mod fill;
mod quick_fix;
mod visser;

pub use crate::queries::theorems::theorem_named;
pub use action::{Action, Effect, Mode};
pub use extract::{Extraction, Refusal, extract};
pub use harrop_check::notation::Neighbours;

use context::Context;
use harrop_check::source::Control;
use harrop_check::workspace::Module;
use harrop_grammar::Span;

/// The actions for a range. Those that `control` cuts short are left out, except for extraction,
/// which is then offered as [`Effect::Extract`].
pub fn actions(module: &Module, span: Span, neighbours: &Neighbours, control: &Control) -> Vec<Action> {
    let (item, offset) = module.item_at(span.start);
    let context = Context { module, item, neighbours, control };
    let mut actions = quick_fix::actions(&context, span);
    let own = context.absolute(item.tree().span);
    let reaches_into_it = span.start < own.start && span.end > own.start;
    if own.touches(span.start) || reaches_into_it {
        actions.extend(extract::actions(&context, offset));
        actions.extend(fill::actions(&context, offset));
        actions.extend(convert::actions(&context));
        actions.extend(visser::action(&context));
    }
    actions
}
