//! Shows the user how far a long check has got.

use harrop_analysis::Control;
use std::time::Duration;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

/// A check reports its progress after this long, and at this interval.
const INTERVAL: Duration = Duration::from_millis(300);

/// The progress of one check.
pub struct Bar<'a> {
    pub client: &'a Client,
    pub token: ProgressToken,
    pub title: String,
    pub control: &'a Control,
}

impl Bar<'_> {
    /// Waits for `work`, and shows the bar if that takes long.
    pub async fn during<T>(&self, work: impl Future<Output = T>) -> T {
        let mut work = std::pin::pin!(work);
        tokio::select! {
            result = &mut work => return result,
            is_accepted = self.create() => if !is_accepted { return work.await },
        }
        self.begin().await;
        loop {
            self.report().await;
            if let Ok(result) = tokio::time::timeout(INTERVAL, &mut work).await {
                self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
                return result;
            }
        }
    }

    /// Asks the client for a bar, once the first interval is over.
    async fn create(&self) -> bool {
        tokio::time::sleep(INTERVAL).await;
        let client = self.client.clone();
        let params = WorkDoneProgressCreateParams { token: self.token.clone() };
        // tower-lsp panics if the answer to a request finds nobody waiting, so a task of its own waits.
        let answer = tokio::spawn(async move { client.send_request::<WorkDoneProgressCreate>(params).await });
        matches!(answer.await, Ok(Ok(())))
    }

    async fn begin(&self) {
        let title = self.title.clone();
        let begin = WorkDoneProgressBegin { title, cancellable: Some(true), message: None, percentage: Some(0) };
        self.send(WorkDoneProgress::Begin(begin)).await;
    }

    async fn report(&self) {
        let (done, all) = self.control.progress();
        let report = WorkDoneProgressReport {
            cancellable: Some(true),
            message: Some(format!("{done} of {all}")),
            percentage: Some((100 * done / all.max(1)).min(100) as u32),
        };
        self.send(WorkDoneProgress::Report(report)).await;
    }

    async fn send(&self, value: WorkDoneProgress) {
        let params = ProgressParams { token: self.token.clone(), value: ProgressParamsValue::WorkDone(value) };
        self.client.send_notification::<Progress>(params).await;
    }
}
