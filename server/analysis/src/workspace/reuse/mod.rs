//! All that is reused between the versions of a file.

mod diff;
mod paged;
mod pieces;

pub use diff::{common_prefix, common_suffix};
pub use paged::Paged;
pub use pieces::{Chunks, PARALLEL_BYTES, split_pieces};
