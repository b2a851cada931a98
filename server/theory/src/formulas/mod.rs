//! Formulas and the sides of sequents: walks over them, their classes, and the language that they belong to.

#![deny(clippy::wildcard_enum_match_arm)]

pub mod classes;
mod connectives;
mod language;
pub mod members;
#[doc(hidden)]
pub mod terms;
pub mod walk;

#[doc(hidden)]
pub use connectives::Connectives;
pub use language::Language;
