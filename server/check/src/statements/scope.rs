//! What a declaration can see of its file.

use super::defs::Defs;
use super::entity::{Entity, NamedCalculus};
use crate::source::Space;
use std::sync::Arc;

/// Whatever reads or checks a declaration learns of the statements around it through this, and in no other way.
pub trait Scope {
    /// A name that is declared or imported above, or else the library's.
    fn lookup(&self, space: Space, name: &str) -> Option<&Arc<Entity>>;

    fn defs(&self) -> Defs<'_>;

    /// The calculus of the `use` in force.
    fn calculus(&self) -> &Arc<NamedCalculus>;

    /// The calculus that is in force before any `use`.
    fn lj(&self) -> &Arc<NamedCalculus>;

    /// Whether the `forbid` in force lists `auto`.
    fn forbids_auto(&self) -> bool;

    /// Whether an import above has failed, so that an unknown name is no news.
    fn is_lenient(&self) -> bool;

    /// Whether weakening or contraction has been derived above for a `Δ` of at most one formula.
    fn has_narrow_silent_rule(&self) -> bool;

    /// Whether some rule above has an `atomic` letter.
    fn has_side_conditions(&self) -> bool;

    /// Whether the statements above have stayed within the limit on a file's formulas.
    fn has_work_to_spare(&self) -> bool;

    /// Whether this is the library, whose warnings nobody sees.
    fn is_library(&self) -> bool {
        false
    }
}
