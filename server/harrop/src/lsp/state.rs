//! The open documents, and the latest that is known about each.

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
use tower_lsp::lsp_types::{ClientCapabilities, Url};

/// A request waits this long for the proofs of a short text and of a long one, and then makes do
/// with the statements.
const SHORT_TEXT: (usize, Duration) = (64 << 10, Duration::from_millis(400));
const LONG_TEXT: Duration = Duration::from_millis(20);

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
    /// The revision whose diagnostics the user is to see, and whether they have gone out since that was asked.
    pub due: (u64, bool),
}

#[derive(Default)]
pub struct State {
    pub documents: HashMap<Url, Document>,
    /// Closed documents whose diagnostics have yet to be cleared, with their names.
    pub closed: Vec<(Url, String)>,
    pub revision: u64,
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
            self.spelling = (spelling == "ascii")
                .then_some(Spelling::Ascii)
                .or((spelling == "unicode").then_some(Spelling::Unicode));
        }
    }

    pub fn next_revision(&mut self) -> u64 {
        self.revision += 1;
        self.revision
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
        let patience = if size <= SHORT_TEXT.0 { SHORT_TEXT.1 } else { LONG_TEXT };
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
