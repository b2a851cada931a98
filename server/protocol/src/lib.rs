//! What the language server and the playground share: the features of one document, in the protocol's terms.
//!
//! Everything here is a plain function of a [`Job`]. It knows no thread, no clock and no file system, so it runs
//! as WebAssembly too. It is internal to Harrop; other programs use `harrop-analysis`.
#![doc(hidden)]

pub mod abilities;
pub mod actions;
pub mod commands;
pub mod convert;
pub mod encoding;
pub mod export;
mod formatting;
mod job;
pub mod lenses;
pub mod messages;
pub mod panel;
pub mod positions;
pub mod settings;
pub mod structure;
pub mod views;

pub use job::{Job, Version};
