//! From syntax trees to a checked module.
//!
//! Each folder is a stage, and uses only those listed before it. Positions are byte offsets, and nothing
//! here knows LSP or the file system.
//!
//! Programs should use `harrop-analysis`, which offers the lasting part of this crate. The rest may change
//! with any release.

#[doc(hidden)]
pub mod source;

#[doc(hidden)]
pub mod statements;

#[doc(hidden)]
pub mod notation;

#[doc(hidden)]
pub mod calculi;

#[doc(hidden)]
pub mod proofs;

#[doc(hidden)]
pub mod workspace;

/// What `harrop-analysis` offers of this crate. cargo-semver-checks follows no export into another crate, and checks these here.
pub mod released {
    pub use crate::calculi::Property;
    pub use crate::notation::Neighbours;
    pub use crate::source::{Control, Diagnostic, Edit, Fix, Severity, Text, apply};
    pub use crate::statements::{LIBRARY_SOURCE, LIBRARY_URI};
    pub use crate::workspace::{
        CalculusReport, Host, MAX_FILE_SIZE, Module, NoImports, ReadingReport, RuleReport, Workspace,
    };
}
