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
//!
//! The questions are the methods of `Scope` and `Earlier`, so a new one does not compile until the recorder has it too. Every
//! edit still visits every declaration, and the kernel replays the `have`s that are lent.
//!
//! No library serves. In salsa a write waits for every reader, and here requests read an old module during a new check.
//! comemo takes 21 ms and 13 MB to confirm 10,000 results of six reads, where plain lists take 0.3 ms and 1 MB, and it has one
//! cache for the process. imbl shares collections between versions, but does not say which results hold.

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
