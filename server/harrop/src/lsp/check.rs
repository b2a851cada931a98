//! One check of one version of a document, whose results become the document's snapshot.

use super::document::{Snapshot, Stage};
use super::shared::Shared;
use super::state::Buffers;
use crate::files::Watching;
use harrop_analysis::{Control, LIBRARY_URI, MAX_FILE_SIZE, Module, Workspace, features};
use harrop_protocol::Version;
use harrop_protocol::convert;
use std::cell::RefCell;
use std::sync::Arc;
use tower_lsp::lsp_types::Diagnostic;

#[derive(Clone)]
pub struct Check {
    pub shared: Arc<Shared>,
    pub buffers: Buffers,
    pub version: Version,
    pub control: Control,
}

pub struct Outcome {
    pub stage: Stage,
    /// `None` unless they are to be published.
    pub diagnostics: Option<Vec<Diagnostic>>,
    /// The same version had been checked before, with other results.
    pub supersedes_a_check: bool,
}

/// What follows from storing a snapshot.
struct Stored {
    is_due: bool,
    supersedes_a_check: bool,
}

impl Check {
    pub fn is_too_large(&self) -> bool {
        self.version.lines.rope.len_bytes() > MAX_FILE_SIZE
    }

    /// `None` if it is cancelled, or the document has moved on.
    pub fn run(&self, workspace: &mut Workspace) -> Option<Outcome> {
        let text = if self.is_too_large() { "".into() } else { self.version.text() };
        let name = if self.version.is_library() { LIBRARY_URI } else { &self.version.name };
        let mut outlined = |module| _ = self.store(module, Stage::Outlined);
        let seen = RefCell::default();
        let host = Watching { sources: &self.buffers.sources(), seen: &seen };
        let module = workspace.check(name, text, &host, &self.control, &mut outlined);
        if let Some(document) = self.shared.lock().documents.get_mut(&self.version.uri) {
            document.imports = Arc::new(seen.into_inner());
        }
        let stage = Stage::of(&module);
        if stage == Stage::Outlined {
            return None;
        }
        let Stored { is_due, supersedes_a_check } = self.store(module.clone(), stage)?;
        let diagnostics = is_due.then(|| self.converted(module.diagnostics()));
        Some(Outcome { stage, diagnostics, supersedes_a_check })
    }

    /// The diagnostics again, with the dead ends among them. `None` if none are to be added, or it is cancelled.
    pub fn with_dead_ends(&self) -> Option<Vec<Diagnostic>> {
        let module = self.shared.lock().documents.get(&self.version.uri)?.without_dead_ends(&self.version)?;
        let dead_ends = features::dead_ends(&module, &self.control)?;
        self.shared.lock().documents.get_mut(&self.version.uri)?.due.lacks_dead_ends = false;
        let all = (!dead_ends.is_empty()).then(|| [module.diagnostics(), dead_ends].concat())?;
        Some(self.converted(all))
    }

    fn converted(&self, found: Vec<harrop_analysis::Diagnostic>) -> Vec<Diagnostic> {
        convert::diagnostics(found, &self.version, self.buffers.client, self.buffers.settings)
    }

    /// Keeps a result, unless the document has moved on, or the result is an outline and more is known.
    fn store(&self, module: Arc<Module>, stage: Stage) -> Option<Stored> {
        let revision = self.version.revision;
        let mut state = self.shared.lock();
        let document = state.documents.get_mut(&self.version.uri).filter(|open| open.version.revision == revision)?;
        let known = document.snapshot.as_ref().filter(|known| known.version.revision == revision);
        if stage == Stage::Outlined && known.is_some() {
            return None;
        }
        let is_same = known.is_some_and(|known| Arc::ptr_eq(&known.module, &module));
        let supersedes_a_check = !is_same && known.is_some_and(|known| known.stage > Stage::Outlined);
        let is_seen = is_same && document.due.is_published;
        let is_due = stage > Stage::Outlined && document.due.revision == revision && !is_seen;
        document.due.is_published |= is_due;
        document.due.lacks_dead_ends |= is_due;
        document.snapshot = Some(Snapshot { version: self.version.clone(), module, stage });
        self.shared.changed.send_replace(());
        Some(Stored { is_due, supersedes_a_check })
    }
}
