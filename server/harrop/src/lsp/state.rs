//! The open documents, and the latest that is known about each.

use super::uris;
use crate::files::Sources;
use crate::positions::{Lines, Unit};
use harrop_analysis::{Cancel, Module, Spelling, Text};
use serde_json::Value;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;
use tokio::sync::{Notify, watch};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ClientCapabilities, DidChangeTextDocumentParams, TextDocumentItem, Url};

/// A request waits this long for the proofs of a short text and of a long one, and then makes do
/// with the statements.
const PATIENCE_IF_SHORT: Duration = Duration::from_millis(400);
const PATIENCE_IF_LONG: Duration = Duration::from_millis(20);
const SHORT_BYTES: usize = 64 << 10;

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
    fn new(uri: Url, name: String, lines: Lines, number: i32, revision: u64) -> Version {
        Version { uri, name, lines, number, revision, text: Arc::default() }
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
}

/// The diagnostics that the user is to see.
#[derive(Clone, Copy)]
pub struct Due {
    pub revision: u64,
    /// Whether they have gone out since they fell due.
    pub is_published: bool,
}

impl Document {
    fn make_due(&mut self) {
        self.due = Due { revision: self.version.revision, is_published: false };
    }

    fn awaits_diagnostics(&self) -> bool {
        self.due.revision == self.version.revision && !self.due.is_published
    }
}

#[derive(Default)]
pub struct State {
    pub documents: HashMap<Url, Document>,
    /// The last versions of closed documents, whose diagnostics have yet to be cleared.
    pub closed: Vec<Version>,
    revision: u64,
    /// Stops the round of checks that is under way.
    pub cancel: Cancel,
    pub roots: Vec<PathBuf>,
    pub unit: Unit,
    pub client: Arc<ClientCapabilities>,
    pub checks_on_save: bool,
    pub spelling: Option<Spelling>,
    disk: Sources,
}

impl State {
    /// Takes the settings from either `{ "check": … }` or `{ "harrop": { "check": … } }`.
    pub fn configure(&mut self, settings: &Value) {
        let settings = settings.get("harrop").unwrap_or(settings);
        if let Some(check) = settings.get("check") {
            self.checks_on_save = check == "onSave";
        }
        if let Some(spelling) = settings.get("spelling") {
            self.spelling = match spelling.as_str() {
                Some("ascii") => Some(Spelling::Ascii),
                Some("unicode") => Some(Spelling::Unicode),
                _ => None,
            };
        }
    }

    fn next_revision(&mut self) -> u64 {
        self.revision += 1;
        self.revision
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let lines = Lines::new(&item.text, self.unit);
        let revision = self.next_revision();
        let version = Version::new(item.uri.clone(), uris::name(&item.uri), lines, item.version, revision);
        let due = Due { revision, is_published: false };
        self.documents.insert(item.uri, Document { version, snapshot: None, due });
    }

    /// Applies an edit, and says whether there is anything to check.
    pub fn edit(&mut self, params: &DidChangeTextDocumentParams) -> bool {
        let revision = self.next_revision();
        if let Some(document) = self.documents.get_mut(&params.text_document.uri) {
            let Version { uri, name, mut lines, .. } = document.version.clone();
            params.content_changes.iter().for_each(|change| lines.replace(change.range, &change.text));
            document.version = Version::new(uri, name, lines, params.text_document.version, revision);
            if !self.checks_on_save {
                document.make_due();
            }
        }
        // A check that this edit has cut short in another document goes on.
        !self.checks_on_save || self.documents.values().any(Document::awaits_diagnostics)
    }

    /// Makes a document's diagnostics due, and says whether it is open.
    pub fn save(&mut self, uri: &Url) -> bool {
        self.documents.get_mut(uri).map(Document::make_due).is_some()
    }

    /// Makes the diagnostics due that were waiting for a save.
    pub fn catch_up(&mut self) {
        let behind = self.documents.values_mut().filter(|open| open.due.revision != open.version.revision);
        behind.for_each(Document::make_due);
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
            unit: self.unit,
            client: self.client.clone(),
        }
    }
}

/// What work off the async thread needs to know of the state.
#[derive(Clone)]
pub struct Buffers {
    pub versions: Vec<Version>,
    pub roots: Vec<PathBuf>,
    pub unit: Unit,
    pub client: Arc<ClientCapabilities>,
    disk: Sources,
}

impl Buffers {
    pub fn sources(&self) -> Sources {
        let mut sources = self.disk.clone();
        sources.buffers.extend(self.versions.iter().rev().map(|version| (version.name.clone(), version.text())));
        sources
    }
}

#[derive(Default)]
pub struct Shared {
    state: Mutex<State>,
    /// Wakes the worker.
    pub work: Notify,
    /// Tells waiting requests that the state has changed.
    pub changed: watch::Sender<()>,
}

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, drops the work that this makes stale, and starts anew if `change` says so.
    pub fn update(&self, change: impl FnOnce(&mut State) -> bool) {
        let mut state = self.lock();
        std::mem::take(&mut state.cancel).set();
        if change(&mut state) {
            self.work.notify_one();
        }
        self.changed.send_replace(());
    }

    /// The snapshot of the version that is current when this is first polled. `None` if the document is not open.
    pub async fn snapshot(&self, uri: &Url, least: Stage) -> Result<Option<Snapshot>> {
        let Some((revision, size)) =
            self.lock().documents.get(uri).map(|open| (open.version.revision, open.version.lines.rope.len_bytes()))
        else {
            return Ok(None);
        };
        let patience = if size <= SHORT_BYTES { PATIENCE_IF_SHORT } else { PATIENCE_IF_LONG };
        match tokio::time::timeout(patience, self.wait(uri, revision, least.max(Stage::Checked))).await {
            Ok(result) => result,
            Err(_) => self.wait(uri, revision, least).await,
        }
    }

    async fn wait(&self, uri: &Url, revision: u64, least: Stage) -> Result<Option<Snapshot>> {
        let mut changes = self.changed.subscribe();
        // The worker may be at rest: checks wait for a save, or the user has cancelled one.
        let mut may_wake = self.lock().checks_on_save || least == Stage::Final;
        loop {
            match self.lock().documents.get(uri) {
                None => return Ok(None),
                Some(Document { snapshot: Some(known), .. })
                    if known.version.revision == revision && known.stage >= least =>
                {
                    return Ok(Some(known.clone()));
                }
                Some(open) if open.version.revision != revision => return Err(Error::content_modified()),
                Some(_) if may_wake => self.work.notify_one(),
                Some(_) => {}
            }
            changes.changed().await.map_err(|_| Error::internal_error())?;
            may_wake &= self.lock().checks_on_save;
        }
    }
}
