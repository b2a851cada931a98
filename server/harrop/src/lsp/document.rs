//! An open document, and the latest that is known about it.

use crate::files::Seen;
use crate::positions::Lines;
use harrop_analysis::{LIBRARY_SOURCE, Module, Text};
use std::sync::{Arc, OnceLock};
use tower_lsp::lsp_types::Url;

/// How far the check of a version has got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Outlined,
    /// Apart from long searches.
    Checked,
    Final,
}

/// One version of a document.
#[derive(Clone)]
pub struct Version {
    pub uri: Url,
    pub name: String,
    pub lines: Lines,
    pub number: i32,
    /// Grows with every change to any document, whatever numbers the client gives.
    pub revision: u64,
    text: Arc<OnceLock<Text>>,
}

impl Version {
    pub fn new(uri: Url, name: String, lines: Lines, number: i32, revision: u64) -> Version {
        Version { uri, name, lines, number, revision, text: Arc::default() }
    }

    /// Whether it is a copy of the library, wherever that lies.
    pub fn is_library(&self) -> bool {
        self.lines.rope == LIBRARY_SOURCE
    }

    pub fn text(&self) -> Text {
        self.text.get_or_init(|| String::from(&self.lines.rope).into()).clone()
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
