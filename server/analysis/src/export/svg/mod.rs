//! Pictures.

mod table;
mod trees;

pub use table::table;
pub use trees::sheet;
