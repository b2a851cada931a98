//! LaTeX, with bussproofs.

mod document;
mod letters;
mod math;
mod symbols;
mod table;
mod trees;

pub use table::table;
pub use trees::sheet;
