//! The file system: reading and writing files, imports, and finding the files of a project.

mod disk;
mod moves;
mod names;
mod project;
mod sources;
mod watch;
mod wildcards;
mod write;

pub use disk::{open_regular, read, read_at_most, read_bytes, read_stream};
pub use moves::{Move, import_edits};
pub use names::{name_of, real};
pub use project::{files_under, importers, neighbours, walk};
pub use sources::Sources;
pub use watch::{Seen, Watching, pause_after};
pub use wildcards::matches;
pub use write::write;
