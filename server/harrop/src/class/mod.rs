//! A class's submissions as a course system hands them over. None of them is trusted.

mod archive;
mod fence;
mod legacy;
mod roster;
mod submission;

pub use fence::{Fence, Given};
pub use roster::Roster;
pub use submission::Submission;
