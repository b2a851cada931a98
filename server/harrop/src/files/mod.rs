//! The file system: reading and writing files, imports, and finding the files of a project.

mod disk;
mod moves;
mod project;
mod sources;
mod watch;
mod write;

pub use disk::{name_of, read, read_stream};
pub use moves::{Move, import_edits};
pub use project::{files_under, importers, neighbours, walk};
pub use sources::Sources;
pub use watch::{Seen, Watching, pause_after};
pub use write::write;
