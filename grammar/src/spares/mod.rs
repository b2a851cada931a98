//! The connectives that mean only what a file's rules say.
//!
//! Each has one *name*, however it is written: its symbol in Unicode, and any subscript as in `□₁` or `□_a`.

mod commands;
mod reading;
mod short;
mod writing;

pub use commands::{Package, command, commands};
pub(crate) use reading::{ASCII_PREFIXES, escape_at, prefix_at, spare_at, symbol_at};
pub use reading::{Fixity, binding, is_subscript};
pub use short::{SPARES, Spare};
pub use writing::{CONSTANTS, POSTFIX, ambiguous_subscript, name, needs_gap, parts};
pub(crate) use writing::{escape, spelt};
