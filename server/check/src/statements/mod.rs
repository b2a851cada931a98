//! What a file declares: names, scope, `def`s, rules and calculi, and the library. No proof is read here.

mod conditions;
mod declaration;
mod defs;
mod entity;
mod families;
mod identity;
mod library;
mod lookup;
mod lower;
mod misleading;
mod names;
mod outline;
mod outliner;
mod read;
mod rows;
mod schema;
mod scope;
mod shared;
mod spares;
mod statement;
mod sums;

pub use declaration::Declaration;
pub use defs::Defs;
pub use entity::{Entity, Kind, NamedCalculus};
pub use families::FAMILIES;
pub use identity::{EntityId, Key, Stamp};
pub use library::{LIBRARY_SOURCE, LIBRARY_URI};
pub use lower::{Failed, Lower, MAX_POWER};
pub use names::Entry;
pub use outline::{Outline, OutlineItem};
pub use outliner::{Import, Imported, Outliner};
pub use read::{WORK_PER_BYTE, read_statement};
pub use schema::{Label, Schema};
pub use scope::Scope;
pub use shared::Shared;
pub use statement::{Effect, Statement, import_path, rows_of};
