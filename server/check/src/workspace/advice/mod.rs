//! What an error's author probably meant. It depends on more than one declaration, so it is worked out when the
//! error is reported, and is not kept.

mod calculi;
mod late_defs;
mod names;
mod rules;
mod slips;

pub(super) use late_defs::late_defs;
pub(super) use names::suggest;
pub(super) use slips::explain_slips;
