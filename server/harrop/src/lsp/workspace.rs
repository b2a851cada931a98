//! The files of the workspace, open or not, and the edits that follow when they move.

use super::state::Buffers;
use super::uris::{self, Uris};
use crate::files::{self, Move};
use harrop_analysis::{Control, Edit, Module, Span, Workspace};
use harrop_protocol::Job;
use harrop_protocol::convert::{self, FileEdits};
use harrop_protocol::positions::Lines;
use std::sync::Arc;
use tower_lsp::lsp_types::*;

pub struct File {
    pub uri: Url,
    version: Option<i32>,
    pub lines: Lines,
}

impl File {
    pub fn of_job(job: &Job) -> File {
        let version = &job.version;
        File { uri: version.uri.clone(), version: Some(version.number), lines: version.lines.clone() }
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.lines.range(span))
    }

    pub fn edits(self, edits: Vec<Edit>) -> FileEdits {
        FileEdits { edits: convert::text_edits(&self.lines, edits), uri: self.uri, version: self.version }
    }
}

/// Gives the file of a name and a text.
pub fn finder(buffers: &Buffers) -> impl Fn(&str, &str) -> Option<File> {
    let uris = Uris::new(&buffers.roots, buffers.versions.iter().map(|version| &version.uri));
    move |name, text| {
        let lines = Lines::new(text, buffers.client.unit);
        Some(match buffers.versions.iter().find(|version| version.name == name) {
            Some(open) => File { uri: open.uri.clone(), version: Some(open.number), lines },
            None => File { uri: uris.of_file(name)?, version: None, lines },
        })
    }
}

/// A file whose statements have been read.
pub struct ReadFile {
    pub file: File,
    pub module: Arc<Module>,
}

/// A file and all that import it, or every file if `name` is empty. Names need no proofs, so this
/// neither checks any nor waits for the worker.
pub fn read_importers(buffers: &Buffers, name: &str, control: &Control) -> Vec<ReadFile> {
    let sources = buffers.sources();
    let find = finder(buffers);
    let mut workspace = Workspace::default();
    let no_proofs = Control::default();
    no_proofs.cancel.set();
    let read = |name: String| {
        let module = workspace.check(&name, sources.text(&name).ok()?, &sources, &no_proofs, &mut |_| {});
        Some(ReadFile { file: find(&name, module.source())?, module })
    };
    let names = files::importers(&sources, &buffers.roots, name);
    names.into_iter().take_while(|_| !control.cancel.is_set()).filter_map(read).collect()
}

/// Mends the imports of what is about to move, and those in it.
pub fn before_moves(buffers: &Buffers, renames: &[FileRename]) -> Option<WorkspaceEdit> {
    let path = |uri: &str| uris::path(&Url::parse(uri).ok()?);
    let moved = |rename: &FileRename| Some(Move { from: path(&rename.old_uri)?, to: path(&rename.new_uri)? });
    let moves: Vec<Move> = renames.iter().filter_map(moved).collect();
    let find = finder(buffers);
    let changed = files::import_edits(&buffers.sources(), &buffers.roots, &moves).into_iter();
    let edits: Vec<FileEdits> =
        changed.filter_map(|file| Some(find(&file.name, &file.text)?.edits(file.edits))).collect();
    (!edits.is_empty()).then(|| convert::workspace_edit(buffers.client, edits))
}
