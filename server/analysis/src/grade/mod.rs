//! Marks submissions against a sheet.
//!
//! A submission is checked as its author saw it, and `judge` then holds each answer to the sheet by content: the statement, the
//! rules that the proof rests on, and what is forbidden. All trust is in that comparison. Where the submission has changed
//! the surroundings of an answer that fails, `transplant` gives it a second try in the sheet's own, before the same judge.

mod judge;
mod mark;
mod sheet;
mod survey;
mod transplant;

pub use mark::{Mark, Status};
pub use sheet::Sheet;
pub use survey::{Prospect, Solvability};
