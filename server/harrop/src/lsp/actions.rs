//! Lists the code actions, against the clock.

use super::document::Stage;
use super::shared::Shared;
use super::state::Buffers;
use harrop_analysis::{Cancel, Control};
use harrop_protocol::{Job, actions};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{CodeActionParams, CodeActionResponse};

pub async fn list(shared: &Shared, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    let runtime = tokio::runtime::Handle::current();
    let list = move |job: &Job, buffers: &Buffers| {
        let cancel = Cancel::default();
        let timed = Control::new(&cancel, false);
        runtime.spawn(async move {
            tokio::time::sleep(actions::LIST_TIME).await;
            cancel.set();
        });
        Some(actions::list(job, params.range, &params.context, &buffers.neighbours(&job.version), &timed))
    };
    shared.among(&params.text_document.uri, Stage::Outlined, list).await
}
