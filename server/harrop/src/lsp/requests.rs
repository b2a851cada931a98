//! Runs the work of a request off the async thread, where it can be cancelled.

use super::document::{Snapshot, Stage};
use super::shared::Shared;
use super::state::Buffers;
use harrop_analysis::{Cancel, Control};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

/// tower-lsp drops a request's future when the client cancels it, and this then stops its thread.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.set();
    }
}

pub struct Job {
    pub snapshot: Snapshot,
    pub buffers: Buffers,
    pub control: Control,
}

/// The protocol's "request failed", whose message clients show to the user.
pub fn failure(message: String) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into(), data: None }
}

pub async fn blocking<T: Send + 'static>(work: impl FnOnce(Control) -> T + Send + 'static) -> Result<T> {
    let guard = CancelOnDrop(Cancel::default());
    let control = Control::new(&guard.0, false);
    tokio::task::spawn_blocking(move || work(control)).await.map_err(|_| Error::internal_error())
}

impl Shared {
    /// Works on a document that is checked at least as far as `least`. `None` if it is not open.
    pub async fn on<T: Send + 'static>(
        &self,
        uri: &Url,
        least: Stage,
        work: impl FnOnce(&Job) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.snapshot(uri, least).await? else { return Ok(None) };
        let buffers = self.lock().buffers();
        blocking(move |control| work(&Job { snapshot, buffers, control })).await
    }

    /// The same at a position, given as a byte offset.
    pub async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        least: Stage,
        work: impl FnOnce(&Job, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let within = move |job: &Job| {
            job.snapshot.version.lines.offset(place.position).min(job.snapshot.module.source().len() as u32)
        };
        self.on(&place.text_document.uri, least, move |job| work(job, within(job))).await
    }
}
