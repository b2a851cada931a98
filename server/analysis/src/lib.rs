//! From text to kernel proofs, and everything that an editor or the command line asks about them.
//!
//! A [`Workspace`] turns each version of a file into an immutable [`Module`], reusing what the edit
//! left alone. [`features`], [`actions`] and [`export`] read a module and give plain data. Positions
//! are byte offsets; this crate knows neither LSP nor the file system.

pub mod actions;
mod calculi;
mod drawing;
pub mod export;
pub mod features;
mod notation;
mod proofs;
pub mod prove;
mod queries;
mod source;
mod statements;
mod workspace;

pub use harrop_grammar::{Span, Spelling, format, symbols};
pub use harrop_theory::Cancel;
pub use source::{Control, Diagnostic, Edit, Fix, Severity, Text, apply};
pub use statements::{LIBRARY_SOURCE, LIBRARY_URI};
pub use workspace::{CalculusReport, Host, MAX_FILE_SIZE, Module, NoImports, RuleReport, Workspace};
