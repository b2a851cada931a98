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
