//! LaTeX, with bussproofs and TikZ.

mod appendix;
mod document;
mod letters;
mod math;
mod model;
mod symbols;
mod table;
mod trees;

pub use appendix::appendix;
pub use document::{document, fragment};
pub use model::model;
pub use table::table;
pub use trees::sheet;
