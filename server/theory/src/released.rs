//! The paths and names that released programs use. Harrop itself uses none of them.

pub use crate::build::{Builder, compose, essential};
pub use crate::formulas::{classes, members, walk};
pub use crate::judge::verdict;
pub use crate::rules::{Base, Calculus as Kit, Law, Offer, Role, axiom, form};
pub use crate::semantics::frames;
pub use crate::transform::{extract, visser};
pub use crate::work::{Cancel, Meter, Stuck, deep};
