//! The paths and names that released programs use. Harrop itself uses none of them.

use harrop_kernel::Rule;
use std::sync::Arc;

pub use crate::build::{Builder, compose, essential};
pub use crate::formulas::{classes, members, walk};
pub use crate::judge::verdict;
pub use crate::rules::{Base, Calculus as Kit, Law, Offer, Standard as Role, axiom, form};
pub use crate::semantics::frames;
pub use crate::transform::{extract, visser};
pub use crate::work::{Cancel, Meter, Stuck, deep};

impl Kit {
    /// [`Kit::standard_of`].
    pub fn role_of(&self, rule: &Arc<Rule>) -> Option<Role> {
        self.standard_of(rule)
    }
}

impl Offer {
    pub fn whole_role(&self) -> Option<Role> {
        self.whole_standard()
    }
}
