//! What several features, actions and exports need to know of a module.

pub mod cursor;
pub mod fitting;
pub mod holes;
pub mod occurrences;
pub mod open_goals;
pub mod place;
pub mod prospects;
pub mod sources;
pub mod theorems;
mod unparsed;
