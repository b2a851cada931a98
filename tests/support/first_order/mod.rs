//! First-order logic with named variables. Only `kernel` and the reading of a report in `model` touch Harrop's code.

pub mod generate;
pub mod kernel;
pub mod model;
pub mod parse;
pub mod replay;
pub mod sequents;
pub mod spoil;
pub mod tree;
