//! Runs the work of a request off the async thread, where it can be cancelled.

use super::document::{Snapshot, Stage};
use super::shared::Shared;
use super::state::{Buffers, State};
use harrop_analysis::{Cancel, Control};
use harrop_protocol::{Job, Version};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

/// tower-lsp drops a request's future when the client cancels it, and this then stops its thread.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.set();
    }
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
    /// Works on a document that is checked at least as far as `least`, beside the others. `None` if it is not open.
    pub async fn among<T: Send + 'static>(
        &self,
        uri: &Url,
        least: Stage,
        work: impl FnOnce(&Job, &Buffers) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(Snapshot { version, module, .. }) = self.snapshot(uri, least).await? else { return Ok(None) };
        let buffers = self.lock().buffers();
        let Buffers { client, settings, .. } = buffers;
        blocking(move |control| work(&Job { version, module, client, settings, control }, &buffers)).await
    }

    /// The same at a position, given as a byte offset.
    pub async fn across<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        least: Stage,
        work: impl FnOnce(&Job, &Buffers, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let uri = &place.text_document.uri;
        self.among(uri, least, move |job, buffers| work(job, buffers, job.offset(place.position))).await
    }

    /// Works on a document alone.
    pub async fn on<T: Send + 'static>(
        &self,
        uri: &Url,
        least: Stage,
        work: impl FnOnce(&Job) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.among(uri, least, |job, _| work(job)).await
    }

    /// The same at a position.
    pub async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        least: Stage,
        work: impl FnOnce(&Job, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.across(place, least, |job, _, offset| work(job, offset)).await
    }

    /// The same for a request about one version, if it names one. It stops as soon as its document is edited.
    pub async fn at_version<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        number: Option<i32>,
        least: Stage,
        work: impl FnOnce(&Job, u32) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(version) = self.version(&place.text_document.uri, number)? else { return Ok(None) };
        tokio::select! {
            biased;
            () = self.until(|state| !state.is_current(&version)) => Err(Error::content_modified()),
            result = self.at(place, least, work) => result,
        }
    }

    /// How far the check must get for all to be known of the declaration at a position. Mostly no long search is needed.
    pub async fn stage_that_settles(&self, place: &TextDocumentPositionParams) -> Result<Stage> {
        let Some(known) = self.snapshot(&place.text_document.uri, Stage::Checked).await? else {
            return Ok(Stage::Final);
        };
        let is_settled = known.module.is_settled_at(known.version.lines.offset(place.position));
        Ok(if is_settled { Stage::Checked } else { Stage::Final })
    }

    /// For slow work on a declaration that an editor asks for by itself, which must never take a core from a keystroke. It
    /// runs alone, once that declaration is settled and all diagnostics are out, and starts again if another document is edited.
    pub async fn when_idle<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        number: Option<i32>,
        work: fn(&Job, u32) -> Option<T>,
    ) -> Result<Option<T>> {
        let uri = &place.text_document.uri;
        let Some(version) = self.version(uri, number)? else { return Ok(None) };
        loop {
            self.version(uri, Some(version.number))?;
            let edits = self.lock().revision;
            let attempt = async {
                let stage = self.stage_that_settles(&place).await?;
                // A check that the user has stopped is not started again for this.
                if stage == Stage::Final && self.lock().halted.contains(uri) {
                    return Err(Error::request_cancelled());
                }
                self.snapshot(uri, stage).await?;
                self.until(State::is_idle).await;
                let _turn = self.idle_turn.lock().await;
                self.at_version(place.clone(), Some(version.number), Stage::Checked, work).await
            };
            tokio::select! {
                biased;
                () = self.until(|state| state.revision != edits) => {}
                result = attempt => return result,
            }
        }
    }

    /// The current version of a document, unless it is not open. It is an error if it has not the number given.
    pub fn version(&self, uri: &Url, number: Option<i32>) -> Result<Option<Version>> {
        match self.lock().documents.get(uri) {
            Some(open) if number.is_some_and(|number| number != open.version.number) => Err(Error::content_modified()),
            open => Ok(open.map(|open| open.version.clone())),
        }
    }
}
