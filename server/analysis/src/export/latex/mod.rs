//! LaTeX, with bussproofs.

mod document;
mod letters;
mod math;
mod table;
mod trees;

pub use table::table;
pub use trees::sheet;
