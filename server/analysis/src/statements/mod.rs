//! What a file declares: names, scope, `def`s, rules and calculi, and the library. No proof is read here.

mod entity;
mod families;
mod library;
mod lower;
mod outline;
mod read;
mod schema;
mod scope;

pub use entity::{Calculus, Def, Entity, Kind, language_of};
pub use families::{FAMILIES, family_signature};
pub use library::{LIBRARY_SOURCE, LIBRARY_URI};
pub use lower::{Failed, Lower, MAX_POWER};
pub use outline::{Import, Item, Outline, Shared, WORK_PER_BYTE, import_path, same_imports};
pub use read::{rows_of, too_wide};
pub use schema::{Label, Schema};
pub use scope::{Entry, Keys, Read, Reader};
