//! An open document, and the latest that is known about it.

use crate::files::Seen;
use harrop_analysis::Module;
use harrop_protocol::Version;
use std::sync::Arc;

/// How far the check of a version has got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Outlined,
    /// Apart from long searches.
    Checked,
    Final,
}

impl Stage {
    pub fn of(module: &Module) -> Stage {
        match (module.is_finished(), module.is_provisional()) {
            (false, _) => Stage::Outlined,
            (true, true) => Stage::Checked,
            (true, false) => Stage::Final,
        }
    }
}

#[derive(Clone)]
pub struct Snapshot {
    pub version: Version,
    pub module: Arc<Module>,
    pub stage: Stage,
}

pub struct Document {
    pub version: Version,
    pub snapshot: Option<Snapshot>,
    pub due: Due,
    /// What its last check read from the disk.
    pub imports: Arc<Seen>,
}

/// The diagnostics that the user is to see.
#[derive(Clone, Copy)]
pub struct Due {
    pub revision: u64,
    /// Whether they have gone out since they fell due.
    pub is_published: bool,
    /// Whether they have gone out with no search for dead ends since.
    pub lacks_dead_ends: bool,
}

impl Due {
    pub fn at(revision: u64) -> Due {
        Due { revision, is_published: false, lacks_dead_ends: false }
    }
}

impl Document {
    pub fn make_due(&mut self) {
        self.due = Due::at(self.version.revision);
    }

    /// The module of that version, if its final diagnostics have gone out without the dead ends.
    pub fn without_dead_ends(&self, version: &Version) -> Option<Arc<Module>> {
        let known =
            self.snapshot.as_ref().filter(|it| it.stage == Stage::Final && it.version.revision == version.revision)?;
        (self.due.lacks_dead_ends && self.due.revision == version.revision).then(|| known.module.clone())
    }

    pub fn awaits_diagnostics(&self) -> bool {
        self.due.revision == self.version.revision && !self.due.is_published
    }
}
