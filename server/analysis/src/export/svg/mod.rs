//! Pictures.

mod model;
mod table;
mod trees;

pub use model::model;
pub use table::table;
pub use trees::sheet;
