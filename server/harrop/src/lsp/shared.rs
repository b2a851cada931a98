//! The state as the tasks share it: how it is changed, and how a request waits for it.

use super::document::{Snapshot, Stage};
use super::state::State;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::sync::{Notify, watch};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

/// A request waits this long for the proofs of a short text and of a long one, and then makes do
/// with the statements.
const PATIENCE_IF_SHORT: Duration = Duration::from_millis(400);
const PATIENCE_IF_LONG: Duration = Duration::from_millis(20);
const SHORT_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Shared {
    state: Mutex<State>,
    /// Wakes the worker.
    pub work: Notify,
    /// Tells waiting requests that the state has changed.
    pub changed: watch::Sender<()>,
    /// Work that nobody has asked for outright takes turns.
    pub idle_turn: tokio::sync::Mutex<()>,
}

impl Shared {
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, drops the work that this makes stale, and starts anew if `change` says so.
    pub fn update(&self, change: impl FnOnce(&mut State) -> bool) {
        let mut state = self.lock();
        std::mem::take(&mut state.cancel).set();
        state.halted.clear();
        if change(&mut state) {
            self.work.notify_one();
        }
        self.changed.send_replace(());
    }

    /// Stops checking a document, and goes on with the others. The requests that wait for it are answered.
    pub fn halt(&self, uri: &Url) {
        let halted = self.lock().halted.clone();
        self.update(|state| {
            state.halted.extend(halted.into_iter().chain([uri.clone()]));
            true
        });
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

    /// Ends when the state passes a test.
    pub async fn until(&self, test: impl Fn(&State) -> bool) {
        let mut changes = self.changed.subscribe();
        while !test(&self.lock()) && changes.changed().await.is_ok() {}
    }

    async fn wait(&self, uri: &Url, revision: u64, least: Stage) -> Result<Option<Snapshot>> {
        let mut changes = self.changed.subscribe();
        // What needs a whole check starts one that was halted.
        let mut wakes = least == Stage::Final && self.lock().halted.remove(uri);
        loop {
            if let Some(answer) = self.lock().answer(uri, revision, least) {
                return answer;
            }
            // Otherwise the worker may rest until the next save.
            if std::mem::take(&mut wakes) || self.lock().settings.checks_on_save {
                self.work.notify_one();
            }
            changes.changed().await.map_err(|_| Error::internal_error())?;
        }
    }
}

impl State {
    /// Whether every document that is being checked has had its diagnostics.
    pub fn is_idle(&self) -> bool {
        self.documents.iter().all(|(uri, open)| !open.awaits_diagnostics() || self.halted.contains(uri))
    }

    /// `None` if the request has to wait on.
    fn answer(&self, uri: &Url, revision: u64, least: Stage) -> Option<Result<Option<Snapshot>>> {
        let Some(document) = self.documents.get(uri) else { return Some(Ok(None)) };
        let is_halted = self.halted.contains(uri);
        match document.snapshot.as_ref().filter(|known| known.version.revision == revision) {
            Some(known) if known.stage >= least || is_halted && least < Stage::Final => Some(Ok(Some(known.clone()))),
            _ if document.version.revision != revision => Some(Err(Error::content_modified())),
            _ => is_halted.then(|| Err(Error::request_cancelled())),
        }
    }
}
