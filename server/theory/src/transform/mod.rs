//! From proofs to proofs.

#[doc(hidden)]
pub mod eliminate;
#[doc(hidden)]
pub mod expansion;
pub mod extract;
pub mod visser;
