//! From proofs to proofs.

pub mod expansion;
pub mod extract;
pub mod visser;
