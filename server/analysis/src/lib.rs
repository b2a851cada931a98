//! Everything that an editor or the command line asks about a checked file.
//!
//! A [`Workspace`] turns each version of a file into an immutable [`Module`], reusing what the edit
//! left alone. [`features`], [`actions`] and [`export`] read a module and give plain data. Positions
//! are byte offsets; this crate knows neither LSP nor the file system.

pub mod actions;
#[doc(hidden)]
pub mod admissible;
mod drawing;
pub mod export;
pub mod features;
#[doc(hidden)]
pub mod grade;
pub mod prove;
mod queries;

pub use harrop_check::calculi::Property;
#[doc(hidden)]
pub use harrop_check::source::clip;
pub use harrop_check::source::{Control, Diagnostic, Edit, Fix, Severity, Text, apply};
pub use harrop_check::statements::{LIBRARY_SOURCE, LIBRARY_URI};
pub use harrop_check::workspace::{
    CalculusReport, Host, MAX_FILE_SIZE, Module, NoImports, ReadingReport, RuleReport, Workspace,
};
pub use harrop_grammar::{Span, Spelling, format, import_paths, symbols};
#[doc(hidden)]
pub use harrop_grammar::{Token, Word, names, tokens, words};
pub use harrop_theory::work::Cancel;
