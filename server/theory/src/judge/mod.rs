//! What is true of a calculus: the paper's verdict, the safety of its rules, and what it lacks of LJ.

mod completion;
#[doc(hidden)]
pub mod readings;
pub mod verdict;

#[doc(hidden)]
pub use completion::{Completion, absorbs, add_rules, are_admissible};
