//! The open documents and the settings.

use super::document::{Document, Due};
use super::uris;
use crate::files::{self, Sources};
use harrop_analysis::Cancel;
use harrop_analysis::actions::Neighbours;
use harrop_protocol::Version;
use harrop_protocol::abilities::Abilities;
use harrop_protocol::positions::Lines;
use harrop_protocol::settings::Settings;
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, ProgressToken, TextDocumentItem, Url};

#[derive(Default)]
pub struct State {
    pub documents: HashMap<Url, Document>,
    /// The last versions of closed documents, whose diagnostics have yet to be cleared.
    pub closed: Vec<Version>,
    /// Counts the edits to all documents.
    pub revision: u64,
    /// Stops the round of checks that is under way.
    pub cancel: Cancel,
    /// The token of the check that is under way, and its document.
    pub progress: Option<(ProgressToken, Url)>,
    /// The documents whose checks were cancelled or have failed. They rest until something changes.
    pub halted: HashSet<Url>,
    /// As the editor spells them.
    pub roots: Vec<PathBuf>,
    pub client: Abilities,
    pub settings: Settings,
    pub disk: Sources,
}

impl State {
    /// Takes new settings, and makes the diagnostics due that they change or that were waiting for a save.
    pub fn configure(&mut self, settings: &Value) {
        let before = self.settings;
        self.settings.update(settings);
        let is_relabelled = self.settings.labels_are_hints != before.labels_are_hints;
        let is_behind = |open: &Document| !self.settings.checks_on_save && open.due.revision != open.version.revision;
        self.documents.values_mut().filter(|open| is_relabelled || is_behind(open)).for_each(Document::make_due);
    }

    fn next_revision(&mut self) -> u64 {
        self.revision += 1;
        self.revision
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let lines = Lines::new(&item.text, self.client.unit);
        let revision = self.next_revision();
        let version = Version::new(item.uri.clone(), uris::name(&item.uri), lines, item.version, revision);
        let due = Due::at(revision);
        self.documents.insert(item.uri, Document { version, snapshot: None, due, imports: Default::default() });
    }

    /// Applies an edit, and says whether there is anything to check.
    pub fn edit(&mut self, params: &DidChangeTextDocumentParams) -> bool {
        let revision = self.next_revision();
        if let Some(document) = self.documents.get_mut(&params.text_document.uri) {
            let Version { uri, name, mut lines, .. } = document.version.clone();
            params.content_changes.iter().for_each(|change| lines.replace(change.range, &change.text));
            document.version = Version::new(uri, name, lines, params.text_document.version, revision);
            if !self.settings.checks_on_save {
                document.make_due();
            }
        }
        // A check that this edit has cut short in another document goes on.
        !self.settings.checks_on_save || self.documents.values().any(Document::awaits_diagnostics)
    }

    /// Makes a document's diagnostics due, and says whether there is anything to check.
    pub fn save(&mut self, uri: &Url) -> bool {
        self.documents.get_mut(uri).into_iter().for_each(Document::make_due);
        !self.documents.is_empty()
    }

    /// A file has changed on disk. The checks that follow say anew what is to be watched.
    pub fn forget_imports(&mut self) -> bool {
        self.documents.values_mut().for_each(|document| document.imports = Default::default());
        true
    }

    pub fn close(&mut self, uri: &Url) {
        self.closed.extend(self.documents.remove(uri).map(|document| document.version));
    }

    /// Whether a version's document is open, and has not changed since.
    pub fn is_current(&self, version: &Version) -> bool {
        self.documents.get(&version.uri).is_some_and(|open| open.version.revision == version.revision)
    }

    /// The open documents as they are now, the last edited first.
    pub fn buffers(&self) -> Buffers {
        let mut versions: Vec<Version> = self.documents.values().map(|document| document.version.clone()).collect();
        versions.sort_by_key(|version| std::cmp::Reverse(version.revision));
        Buffers {
            versions,
            disk: self.disk.clone(),
            roots: self.roots.clone(),
            client: self.client,
            settings: self.settings,
        }
    }
}

/// What work off the async thread needs to know of the state.
#[derive(Clone)]
pub struct Buffers {
    pub versions: Vec<Version>,
    pub roots: Vec<PathBuf>,
    pub client: Abilities,
    pub settings: Settings,
    disk: Sources,
}

impl Buffers {
    pub fn sources(&self) -> Sources {
        let mut sources = self.disk.clone();
        sources.buffers.extend(self.versions.iter().rev().map(|version| (version.name.clone(), version.text())));
        sources
    }

    pub fn neighbours(&self, version: &Version) -> Neighbours {
        files::neighbours(self.sources(), self.roots.clone(), version.name.clone())
    }
}
