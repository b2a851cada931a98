//! Checks again when an import changes on disk. Many clients watch no files, and none watches outside its folders.

use super::shared::Shared;
use crate::files::pause_after;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub async fn run(shared: Arc<Shared>) {
    let mut changes = shared.changed.subscribe();
    let mut look = Duration::ZERO;
    loop {
        tokio::time::sleep(pause_after(look)).await;
        let (disk, imports) = {
            let state = shared.lock();
            (state.disk.clone(), state.documents.values().map(|open| open.imports.clone()).collect::<Vec<_>>())
        };
        if imports.iter().all(|seen| seen.is_empty()) {
            _ = changes.changed().await;
            continue;
        }
        let start = Instant::now();
        let is_stale = tokio::task::spawn_blocking(move || imports.iter().any(|seen| seen.is_stale(&disk))).await;
        look = start.elapsed();
        if is_stale.unwrap_or(false) {
            shared.update(|state| state.forget_imports());
        }
    }
}
