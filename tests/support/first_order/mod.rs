//! First-order logic with named variables. Only `kernel` touches Harrop's code.

pub mod generate;
pub mod kernel;
pub mod parse;
pub mod replay;
pub mod spoil;
pub mod tree;
