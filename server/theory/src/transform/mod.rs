//! From proofs to proofs.

pub mod extract;
pub mod visser;
