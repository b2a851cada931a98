//! Whole files: imports, the links between proofs, and all that is reused between versions.

mod advice;
mod breaches;
mod diagnostics;
mod earlier;
mod files;
mod item;
mod labels;
mod link;
mod module;
mod parallel;
mod passes;
mod report;
mod reuse;
mod verdicts;

pub use earlier::{EarlierProofs, Elaboration};
pub use files::{Host, MAX_FILE_SIZE, NoImports, Workspace};
pub use item::Item;
pub use module::Module;
pub use report::{CalculusReport, ReadingReport, RuleReport};
