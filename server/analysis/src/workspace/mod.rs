//! Whole files: imports, the links between proofs, and all that is reused between versions.

mod files;
mod item;
mod link;
mod module;
mod report;
mod reuse;

pub use files::{Host, MAX_FILE_SIZE, NoImports, Workspace};
pub use item::Env;
pub use link::{Citation, Rests, Status, hint, not_constructive};
pub use module::{Body, Module};
pub use report::{CalculusReport, RuleReport};
pub use reuse::{Chunks, Paged, common_prefix, common_suffix};
