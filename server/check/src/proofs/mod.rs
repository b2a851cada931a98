//! Turns the steps of one declaration into a kernel proof.
//!
//! Steps work backward on a tree of goals, and the kernel's proof is made from its leaves down once a
//! `have` or the declaration ends. A goal that is left open, or whose step fails, is assumed, so there
//! is always a proof to draw; the kernel remembers that it rests on an assumption.
//!
//! After a step fails, nobody knows which goals the rest of its block was meant for. Those steps are
//! passed over in silence, but their `have`s and all other blocks are still checked.

mod apply;
mod arguments;
mod auto;
mod blame;
mod build;
mod capture;
mod conditions;
mod departures;
mod dependencies;
mod domains;
mod earlier;
mod elaborate;
mod elaborator;
mod explain;
mod fits;
mod have;
mod language;
mod locals;
mod model;
mod outcome;
mod references;
mod refutation;
mod search;
mod seek;
mod steps;
mod trace;
mod visser;

pub use blame::{Culprit, FailedExtraction};
pub use departures::{Departure, Route, non_constructive_rules};
pub use dependencies::Dependencies;
pub use earlier::{Earlier, needs_earlier_proofs};
pub use elaborate::{check_declaration, elaborate, elaborate_with};
pub use elaborator::Mention;
pub use fits::{fits, is_general, is_too_wide, unknowns};
pub use have::{Derivation, Have};
pub use outcome::{Citation, Outcome, Status};
pub use search::{SearchGoal, SearchResult};
pub use seek::{MAX_FACTS, Sought, refute, seek, seek_permitted};
pub use trace::{By, Fact, GoalList, Stated, StepState, Subgoal, Trace};
