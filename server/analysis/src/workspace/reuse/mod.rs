//! All that is reused between the versions of a file.

mod diff;
mod haves;
mod paged;
mod pieces;
mod searches;

pub use haves::{Haves, is_long};
pub use paged::Paged;
pub use pieces::{Chunks, PARALLEL_BYTES, split_pieces};
pub use searches::Searches;
