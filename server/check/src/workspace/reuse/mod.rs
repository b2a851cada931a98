//! All that is reused between the versions of a file.
//!
//! There is one rule. A result is kept with the questions that were asked to make it, and with their
//! answers (`memo`). It holds in a later version if its text is the same (`pieces`) and so is every answer.
//! The code that reads or checks a declaration is handed a scope that notes the questions (`recorder`),
//! and knows nothing of this.
//!
//! Each declaration has a `record` with two such results, its statement and its last check, and `carry`
//! takes records over from one version to the next. Where only the text of a long proof has changed, its
//! last check still lends it the unchanged `haves`. A search and a verdict ask no questions, so `shelves`
//! keeps their results by their arguments alone.

mod carry;
mod diff;
mod haves;
mod memo;
mod pieces;
mod record;
mod recorder;
mod shelves;

pub use carry::{Carrier, Previous};
pub use memo::{Results, Vantage};
pub use pieces::Pieces;
pub use record::Record;
pub use shelves::Shelves;
