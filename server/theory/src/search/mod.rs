//! Proof search, outside the kernel.
//!
//! [`decide`] settles LJ, CKBox, CK, BLL and PLL by learning clauses with a SAT solver. When it finds
//! a proof of a small goal, [`textbook`] looks for a short one without cuts. In any other calculus
//! the same procedure runs with instances of the further rules as axioms, and [`backward`] tries the
//! rules as they stand; there, failing to find a proof settles nothing.

mod backward;
mod classical;
mod decide;
mod decided;
mod inconsistency;
mod kripke;
mod level;
mod logic;
mod recorder;
mod short;
mod shrink;
mod stages;
mod textbook;
mod translate;

pub(crate) use backward::{Ending, Task};
pub use decided::{BUDGET, Found, Standing, standing};
pub use inconsistency::{find_falsity, proves_falsity};
pub use kripke::{Model, World};
pub use logic::Logic;
pub(crate) use short::{Aim, short};
pub use stages::{Stage, prove, prove_at, prove_equipped};
