//! The bounds on work: budgets, cancellation and the stack.

mod cancel;
mod meter;
mod stack;
mod stuck;

pub use cancel::Cancel;
pub use meter::Meter;
pub use stack::deep;
pub use stuck::Stuck;
