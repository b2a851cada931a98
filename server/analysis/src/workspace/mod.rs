//! Whole files: imports, the links between proofs, and all that is reused between versions.

mod earlier;
mod files;
mod item;
mod link;
mod module;
mod report;
mod reuse;

pub use earlier::{EarlierProofs, Elaboration};
pub use files::{Host, MAX_FILE_SIZE, NoImports, Workspace};
pub use item::Env;
pub use module::Module;
pub use report::{CalculusReport, RuleReport};
pub use reuse::{Chunks, Paged};
