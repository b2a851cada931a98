//! From text to kernel proofs, and everything that an editor or the command line asks about them.
//!
//! A [`Workspace`] turns each version of a file into an immutable [`Module`], reusing what the edit
//! left alone. [`features`], [`actions`] and [`export`] read a module and give plain data. Positions
//! are byte offsets; this crate knows neither LSP nor the file system.

pub mod actions;
mod chunks;
mod control;
mod diagnostic;
mod elaborate;
mod entity;
mod env;
pub mod export;
mod families;
pub mod features;
mod head;
mod labels;
mod link;
mod lower;
mod models;
mod module;
mod notation;
mod outline;
mod paged;
pub mod prove;
mod report;
mod scope;
mod source;
mod text;
mod verdicts;
mod workspace;
mod write;

pub use control::Control;
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, apply};
pub use harrop_grammar::{Span, Spelling, format, symbols};
pub use harrop_theory::Cancel;
pub use module::Module;
pub use report::{CalculusReport, RuleReport};
pub use source::Text;
pub use workspace::{Host, LIBRARY_SOURCE, LIBRARY_URI, MAX_FILE_SIZE, NoImports, Workspace};
