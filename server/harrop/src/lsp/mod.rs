//! The language server.
//!
//! Handlers only change [`state`] and wait for snapshots. One [`worker`] checks the open files, and
//! every feature runs on a blocking thread over an immutable snapshot, so none of them waits for a
//! long check. [`frames`] and [`guard`] stand between the client and tower-lsp.
//!
//! The worker checks first without long searches and verdicts, then with them, and last looks for dead ends. The next edit
//! cancels it. A request gets the latest module, or its outline if the proofs are not done. Slow work that an editor asks for
//! by itself, such as the extraction behind a lens, goes through `when_idle`: it runs alone, and stops at any edit.
//!
//! What tower-lsp asks for:
//!
//! - It interleaves handlers at each `await`. So edits are applied before the first, and one task publishes, with versions.
//! - It stops at a malformed frame, refuses null parameters and hangs on `exit`. So [`frames`] reads the input first.
//! - A panic in a handler would end the process, and an unknown `$/` request get no answer. [`guard`] answers both.
//! - Four slow requests would block cancellation. So that limit is raised, and a dropped request stops its thread.

mod actions;
mod capabilities;
mod check;
mod check_thread;
mod commands;
mod document;
mod frames;
mod guard;
mod lenses;
mod navigation;
mod progress;
mod requests;
mod server;
mod shared;
mod state;
mod uris;
mod watcher;
mod worker;
mod workspace;

use crate::status::Status;
use server::Server;
use std::time::Duration;
use tower_lsp::LspService;

/// Requests that wait for a check must never fill the places that a cancellation needs.
const CONCURRENCY: usize = 4096;

/// How long answers may still go out after the input has ended.
const LAST_WORDS: Duration = Duration::from_secs(1);

const PIPE_BYTES: usize = 1 << 20;

pub fn run() -> Status {
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_time().build() else {
        return Status::BadCall;
    };
    let status = runtime.block_on(serve());
    // A thread may be blocked on standard input, or deep in a check.
    runtime.shutdown_background();
    status
}

async fn serve() -> Status {
    let (service, socket) = LspService::build(Server::new)
        .custom_method("harrop/goals", Server::goals)
        .custom_method("harrop/extraction", Server::extraction)
        .custom_method("harrop/admissible", Server::admissible)
        .custom_method("harrop/steps", Server::steps)
        .custom_method("harrop/step", Server::step)
        .custom_method("harrop/back", Server::back)
        .custom_method("harrop/hole", Server::hole)
        .custom_method("harrop/export", Server::export)
        .custom_method("window/workDoneProgress/cancel", Server::cancel_check)
        .finish();
    let (to_server, from_client) = tokio::io::duplex(PIPE_BYTES);
    let (to_client, mut from_server) = tokio::io::duplex(PIPE_BYTES);
    tokio::spawn(
        tower_lsp::Server::new(from_client, to_client, socket)
            .concurrency_level(CONCURRENCY)
            .serve(guard::Guard(service)),
    );
    let mut output = tokio::spawn(async move { tokio::io::copy(&mut from_server, &mut tokio::io::stdout()).await });
    tokio::select! {
        _ = &mut output => Status::Failure,
        has_shut_down = frames::forward(tokio::io::stdin(), to_server) => {
            _ = tokio::time::timeout(LAST_WORDS, output).await;
            if has_shut_down { Status::Success } else { Status::Failure }
        }
    }
}
