//! Checks the open documents and publishes their diagnostics.
//!
//! Each round goes over the documents twice: impatiently, so that no search holds up what was just
//! typed, and then in full. Any change cancels the round; what it had finished is kept. Only this task
//! publishes, so diagnostics never overtake one another.

use super::convert;
use super::lane::Lane;
use super::state::{Buffers, Shared, Snapshot, Stage, Version};
use crate::allocator;
use harrop_analysis::{Cancel, Control, LIBRARY_SOURCE, LIBRARY_URI, MAX_FILE_SIZE, Module, Workspace};
use std::sync::Arc;
use std::time::Duration;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

/// A check reports its progress after this long, and at this interval.
const PROGRESS_EVERY: Duration = Duration::from_millis(300);

/// Freed memory serves the next checks, but not all of it fits them. After this many it goes back.
const RELEASE_EVERY: u64 = 64;

pub struct Worker {
    client: Client,
    shared: Arc<Shared>,
    /// `None` while a thread has it, and after that thread has panicked.
    workspace: Option<Workspace>,
    lane: Lane,
    checks: u64,
    tokens: i32,
}

impl Worker {
    pub async fn run(client: Client, shared: Arc<Shared>) {
        let mut worker = Worker { client, shared, workspace: None, lane: Lane::start(), checks: 0, tokens: 0 };
        loop {
            worker.shared.work.notified().await;
            worker.round().await;
        }
    }

    async fn round(&mut self) {
        let cancel = Cancel::default();
        let (buffers, closed) = {
            let mut state = self.shared.lock();
            state.cancel = cancel.clone();
            (state.buffers(), std::mem::take(&mut state.closed))
        };
        for (uri, name) in closed {
            self.workspace.iter_mut().for_each(|workspace| workspace.forget(&name));
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
        let mut pending = buffers.versions.clone();
        for is_impatient in [true, false] {
            for version in std::mem::take(&mut pending) {
                if !cancel.is_set()
                    && self.check(&buffers, &version, Control::new(&cancel, is_impatient)).await == Some(Stage::Checked)
                {
                    pending.push(version);
                }
            }
        }
    }

    async fn check(&mut self, buffers: &Buffers, version: &Version, control: Control) -> Option<Stage> {
        if version.lines.rope.len_bytes() > MAX_FILE_SIZE {
            self.client
                .show_message(
                    MessageType::ERROR,
                    format!("{} is larger than the limit of {} MiB", version.uri, MAX_FILE_SIZE >> 20),
                )
                .await;
        }
        let (workspace, shared) = (self.workspace.take(), self.shared.clone());
        let job = (buffers.clone(), version.clone(), control.clone());
        // Freeing the last version's results can wait until the new diagnostics are out.
        let retired = self.shared.lock().documents.get(&version.uri).and_then(|open| open.snapshot.clone());
        // Receiving a whole text and checking it leave more behind than any keystroke will need again.
        let is_first = retired.is_none();
        if is_first {
            allocator::release();
        }
        let work = self.lane.run(move || {
            let ((buffers, version, control), mut workspace) = (job, workspace.unwrap_or_default());
            let text = if version.lines.rope.len_bytes() > MAX_FILE_SIZE { "".into() } else { version.text() };
            let name = if *text == *LIBRARY_SOURCE { LIBRARY_URI } else { &version.name };
            let mut outlined = |module| _ = store(&shared, &version, module, Stage::Outlined);
            let module = workspace.check(name, text, &buffers.sources(), &control, &mut outlined);
            let stage = if module.is_provisional() { Stage::Checked } else { Stage::Final };
            let news = module.is_finished().then(|| store(&shared, &version, module.clone(), stage)).flatten();
            let diagnostics = news
                .as_ref()
                .filter(|news| news.is_due)
                .map(|_| convert::diagnostics(&module, &version, &buffers.client));
            if is_first {
                allocator::release();
            }
            (workspace, news.map(|news| (stage, news.old)), diagnostics)
        });
        let Ok((workspace, outcome, diagnostics)) = self.with_progress(work, version, &control, &buffers.client).await
        else {
            let message = format!("Harrop failed while checking {}; its diagnostics may be out of date", version.uri);
            self.client.show_message(MessageType::ERROR, message).await;
            return None;
        };
        self.workspace = Some(workspace);
        let is_current = self
            .shared
            .lock()
            .documents
            .get(&version.uri)
            .is_some_and(|open| open.version.revision == version.revision);
        if let Some(diagnostics) = diagnostics.filter(|_| is_current) {
            self.client.publish_diagnostics(version.uri.clone(), diagnostics, Some(version.number)).await;
        }
        self.checks += 1;
        let is_due_to_release = self.checks.is_multiple_of(RELEASE_EVERY);
        drop(self.lane.run(move || {
            drop(retired);
            if is_due_to_release {
                allocator::release();
            }
        }));
        let (stage, old) = outcome?;
        // Clients ask again after their own edits, but cannot know of an import's, or of a search's end.
        if old.is_some_and(|old| old.stage > Stage::Outlined && old.version.revision == version.revision) {
            self.refresh(buffers.client.workspace.as_ref());
        }
        Some(stage)
    }

    fn refresh(&self, supported: Option<&WorkspaceClientCapabilities>) {
        let (Some(supported), client) = (supported.cloned(), self.client.clone()) else { return };
        tokio::spawn(async move {
            if supported.code_lens.is_some_and(|lens| lens.refresh_support == Some(true)) {
                _ = client.code_lens_refresh().await;
            }
            if supported.inlay_hint.is_some_and(|hint| hint.refresh_support == Some(true)) {
                _ = client.inlay_hint_refresh().await;
            }
            if supported.semantic_tokens.is_some_and(|tokens| tokens.refresh_support == Some(true)) {
                _ = client.semantic_tokens_refresh().await;
            }
        });
    }

    async fn with_progress<T>(
        &mut self,
        work: impl Future<Output = T>,
        version: &Version,
        control: &Control,
        client: &ClientCapabilities,
    ) -> T {
        let mut work = std::pin::pin!(work);
        if client.window.as_ref().is_none_or(|window| window.work_done_progress != Some(true)) {
            return work.await;
        }
        self.tokens += 1;
        let token = NumberOrString::String(format!("harrop-check-{}", self.tokens));
        let (client, create) = (self.client.clone(), WorkDoneProgressCreateParams { token: token.clone() });
        let accepted = async {
            tokio::time::sleep(PROGRESS_EVERY).await;
            // tower-lsp panics if the answer to a request finds nobody waiting, so a task of its own waits.
            tokio::spawn(async move { client.send_request::<WorkDoneProgressCreate>(create).await.is_ok() })
                .await
                .unwrap_or(false)
        };
        tokio::select! {
            result = &mut work => return result,
            is_accepted = accepted => if !is_accepted { return work.await },
        }
        let send = |value| {
            self.client.send_notification::<Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(value),
            })
        };
        let title = format!("Checking {}", version.name.rsplit(['/', '\\']).next().unwrap_or_default());
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title,
            cancellable: Some(true),
            message: None,
            percentage: Some(0),
        }))
        .await;
        loop {
            let (done, all) = control.progress();
            let (message, percentage) =
                (Some(format!("{done} of {all}")), Some((100 * done / all.max(1)).min(100) as u32));
            send(WorkDoneProgress::Report(WorkDoneProgressReport { cancellable: Some(true), message, percentage }))
                .await;
            if let Ok(result) = tokio::time::timeout(PROGRESS_EVERY, &mut work).await {
                send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
                return result;
            }
        }
    }
}

struct News {
    /// Whether the diagnostics are to be published.
    is_due: bool,
    /// The snapshot that a different one has replaced.
    old: Option<Snapshot>,
}

/// Keeps a result, unless the document has moved on.
fn store(shared: &Shared, version: &Version, module: Arc<Module>, stage: Stage) -> Option<News> {
    let mut state = shared.lock();
    let document = state.documents.get_mut(&version.uri).filter(|open| open.version.revision == version.revision)?;
    let known = document.snapshot.as_ref().filter(|known| known.version.revision == version.revision);
    let is_same = known.is_some_and(|known| Arc::ptr_eq(&known.module, &module));
    if stage == Stage::Outlined && known.is_some() {
        return None;
    }
    let is_due = stage > Stage::Outlined
        && document.due.0 == version.revision
        && !(std::mem::replace(&mut document.due.1, true) && is_same);
    let old = document.snapshot.replace(Snapshot { version: version.clone(), module, stage }).filter(|_| !is_same);
    shared.changed.send_replace(());
    Some(News { is_due, old })
}
