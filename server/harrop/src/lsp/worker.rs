//! Checks the open documents and publishes their diagnostics.
//!
//! Each round goes over the documents three times: impatiently, so that no search holds up what was just
//! typed, then in full, and last for dead ends. Any change cancels the round; what it had finished is kept.
//! Only this task publishes, so diagnostics never overtake one another.

use super::check::{Check, Outcome};
use super::check_thread::CheckThread;
use super::document::Stage;
use super::progress;
use super::shared::Shared;
use crate::allocator;
use harrop_analysis::{Cancel, Control, MAX_FILE_SIZE, Workspace};
use harrop_protocol::Version;
use harrop_protocol::abilities::Abilities;
use std::sync::Arc;
use tower_lsp::Client;
use tower_lsp::lsp_types::*;

/// Freed memory serves the next checks, but not all of it fits them. After this many it goes back.
const RELEASE_EVERY: u64 = 64;

pub struct Worker {
    client: Client,
    shared: Arc<Shared>,
    /// `None` while the thread has it, and after a check has panicked.
    workspace: Option<Workspace>,
    thread: CheckThread,
    checks: u64,
}

impl Worker {
    pub async fn run(client: Client, shared: Arc<Shared>) {
        let mut worker = Worker { client, shared, workspace: None, thread: CheckThread::start(), checks: 0 };
        loop {
            worker.shared.work.notified().await;
            worker.round().await;
        }
    }

    async fn round(&mut self) {
        let cancel = Cancel::default();
        let (buffers, closed, halted) = {
            let mut state = self.shared.lock();
            state.cancel = cancel.clone();
            (state.buffers(), std::mem::take(&mut state.closed), state.halted.clone())
        };
        for version in closed {
            self.workspace.iter_mut().for_each(|workspace| workspace.forget(&version.name));
            self.client.publish_diagnostics(version.uri, Vec::new(), None).await;
        }
        let mut versions = buffers.versions.clone();
        versions.retain(|version| !halted.contains(&version.uri));
        let shared = self.shared.clone();
        let check_of = |version, is_impatient| {
            let control = Control::new(&cancel, is_impatient);
            Check { shared: shared.clone(), buffers: buffers.clone(), version, control }
        };
        let mut pending = versions.clone();
        for is_impatient in [true, false] {
            for version in std::mem::take(&mut pending).into_iter().take_while(|_| !cancel.is_set()) {
                let check = check_of(version, is_impatient);
                if self.check(&check).await == Some(Stage::Checked) {
                    pending.push(check.version);
                }
            }
        }
        for version in versions.into_iter().take_while(|_| !cancel.is_set()) {
            let check = check_of(version.clone(), false);
            let diagnostics = self.thread.run(move || check.with_dead_ends()).await;
            self.publish(&version, diagnostics.ok().flatten()).await;
        }
    }

    async fn publish(&self, version: &Version, diagnostics: Option<Vec<Diagnostic>>) {
        if let Some(diagnostics) = diagnostics.filter(|_| self.shared.lock().is_current(version)) {
            self.client.publish_diagnostics(version.uri.clone(), diagnostics, Some(version.number)).await;
        }
    }

    /// Checks one document and tells the client. `None` if the check was cut short, or came too late.
    async fn check(&mut self, check: &Check) -> Option<Stage> {
        let version = &check.version;
        if check.is_too_large() {
            let message = format!("{} is larger than the limit of {} MiB", version.uri, MAX_FILE_SIZE >> 20);
            self.client.show_message(MessageType::ERROR, message).await;
        }
        let is_first = self.shared.lock().documents.get(&version.uri).is_none_or(|open| open.snapshot.is_none());
        let mut outcome = self.run_on_thread(check, is_first).await;
        self.publish(version, outcome.as_mut().and_then(|outcome| outcome.diagnostics.take())).await;
        if self.checks.is_multiple_of(RELEASE_EVERY) {
            drop(self.thread.run(allocator::release));
        }
        // Clients ask again after their own edits, but cannot know of an import's, or of a search's end.
        let is_stopped = self.shared.lock().halted.contains(&version.uri);
        if is_stopped || outcome.as_ref().is_some_and(|outcome| outcome.supersedes_a_check) {
            self.refresh(check.buffers.client);
        }
        outcome.map(|outcome| outcome.stage)
    }

    async fn run_on_thread(&mut self, check: &Check, is_first: bool) -> Option<Outcome> {
        // Receiving a whole text and checking it leave more behind than any keystroke will need again.
        let release = move || _ = is_first.then(allocator::release);
        release();
        let mut workspace = self.workspace.take().unwrap_or_default();
        let job = check.clone();
        let work = self.thread.run(move || {
            let outcome = job.run(&mut workspace);
            release();
            (workspace, outcome)
        });
        self.checks += 1;
        let Ok((workspace, outcome)) = self.with_progress(check, work).await else {
            let uri = &check.version.uri;
            let message = format!("Harrop failed while checking {uri}; its diagnostics may be out of date");
            self.shared.halt(uri);
            self.client.show_message(MessageType::ERROR, message).await;
            return None;
        };
        self.workspace = Some(workspace);
        outcome
    }

    async fn with_progress<T>(&self, check: &Check, work: impl Future<Output = T>) -> T {
        if !check.buffers.client.progress {
            return work.await;
        }
        let bar = progress::Bar {
            client: &self.client,
            token: ProgressToken::String(format!("harrop-check-{}", self.checks)),
            title: format!("Checking {}", check.version.name.rsplit(['/', '\\']).next().unwrap_or_default()),
            control: &check.control,
        };
        self.shared.lock().progress = Some((bar.token.clone(), check.version.uri.clone()));
        let result = bar.during(work).await;
        self.shared.lock().progress = None;
        result
    }

    /// Asks the client to request again what it shows beside the text.
    fn refresh(&self, abilities: Abilities) {
        let client = self.client.clone();
        tokio::spawn(async move {
            if abilities.refreshes_lenses {
                _ = client.code_lens_refresh().await;
            }
            if abilities.refreshes_hints {
                _ = client.inlay_hint_refresh().await;
            }
            if abilities.refreshes_tokens {
                _ = client.semantic_tokens_refresh().await;
            }
        });
    }
}
