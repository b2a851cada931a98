//! Definition, references, rename and symbols, across files.

use super::requests::Job;
use super::state::Buffers;
use super::{convert, uris};
use crate::files;
use crate::positions::Lines;
use harrop_analysis::features::{self, Outlined, Sort, Symbol};
use harrop_analysis::{Control, LIBRARY_URI, Module, Workspace};
use std::sync::Arc;
use tower_lsp::lsp_types::*;

const MAX_SYMBOLS: usize = 2000;

/// A file of the workspace, open or not.
struct File {
    uri: Url,
    version: Option<i32>,
    lines: Lines,
}

impl File {
    fn new(buffers: &Buffers, name: &str, text: &str) -> Option<File> {
        Some(match buffers.versions.iter().find(|version| version.name == name) {
            Some(open) => {
                File { uri: open.uri.clone(), version: Some(open.number), lines: Lines::new(text, buffers.unit) }
            }
            None => File { uri: uris::of_file(name)?, version: None, lines: Lines::new(text, buffers.unit) },
        })
    }
}

/// The statements of a file and of all that import it, or of every file if `name` is empty. Names
/// need no proofs, so this neither checks any nor waits for the worker.
fn outlines(buffers: &Buffers, name: &str, control: &Control) -> Vec<(File, Arc<Module>)> {
    let (sources, mut workspace, no_proofs) = (buffers.sources(), Workspace::default(), Control::default());
    no_proofs.cancel.set();
    let outline = |name: String| {
        let module = workspace.check(&name, sources.text(&name).ok()?, &sources, &no_proofs, &mut |_| {});
        Some((File::new(buffers, &name, module.source())?, module))
    };
    files::importers(&sources, &buffers.roots, name)
        .into_iter()
        .take_while(|_| !control.cancel.is_set())
        .filter_map(outline)
        .collect()
}

fn files_seeing(job: &Job, symbol: &Symbol) -> Vec<(File, Arc<Module>)> {
    let (module, version) = (&job.snapshot.module, &job.snapshot.version);
    if symbol.is_local {
        return vec![(
            File { uri: version.uri.clone(), version: Some(version.number), lines: version.lines.clone() },
            module.clone(),
        )];
    }
    outlines(&job.buffers, if symbol.uri == LIBRARY_URI { "" } else { &symbol.uri }, &job.control)
}

pub fn definition(job: &Job, offset: u32) -> Option<GotoDefinitionResponse> {
    let module = &job.snapshot.module;
    if let Some(name) = features::imported_file(module, offset) {
        return Some(Location::new(File::new(&job.buffers, name, "")?.uri, Range::default()).into());
    }
    let symbol = features::symbol_at(module, offset)?.1;
    if symbol.uri == module.uri() {
        return Some(
            Location::new(job.snapshot.version.uri.clone(), job.snapshot.version.lines.range(symbol.span)).into(),
        );
    }
    let file = File::new(&job.buffers, &symbol.uri, &symbol.source)?;
    Some(Location::new(file.uri, file.lines.range(symbol.span)).into())
}

pub fn references(job: &Job, offset: u32, with_declaration: bool) -> Option<Vec<Location>> {
    let (symbol, mut locations) = (features::symbol_at(&job.snapshot.module, offset)?.1, Vec::new());
    for (file, module) in files_seeing(job, &symbol) {
        let spans = features::references(&module, &symbol)
            .into_iter()
            .filter(|&span| with_declaration || span != symbol.span || module.uri() != symbol.uri);
        locations.extend(spans.map(|span| Location::new(file.uri.clone(), file.lines.range(span))));
    }
    Some(locations)
}

pub fn highlights(job: &Job, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let spans = features::references(&job.snapshot.module, &features::symbol_at(&job.snapshot.module, offset)?.1);
    Some(
        spans
            .into_iter()
            .take(MAX_SYMBOLS)
            .map(|span| DocumentHighlight { range: job.snapshot.version.lines.range(span), kind: None })
            .collect(),
    )
}

pub fn prepare_rename(job: &Job, offset: u32) -> Option<Result<PrepareRenameResponse, String>> {
    let (span, symbol) = features::symbol_at(&job.snapshot.module, offset)?;
    let unchanged = features::rename(&job.snapshot.module, &symbol, symbol.span.of(&symbol.source));
    Some(unchanged.map(|_| PrepareRenameResponse::Range(job.snapshot.version.lines.range(span))))
}

pub fn rename(job: &Job, offset: u32, new: &str) -> Option<Result<WorkspaceEdit, String>> {
    let symbol = features::symbol_at(&job.snapshot.module, offset)?.1;
    let edits = |(file, module): (File, Arc<Module>)| {
        Ok((file.uri, file.version, convert::text_edits(&file.lines, features::rename(&module, &symbol, new)?)))
    };
    let all = features::rename(&job.snapshot.module, &symbol, new)
        .and_then(|_| files_seeing(job, &symbol).into_iter().map(edits).collect::<Result<Vec<_>, String>>());
    Some(all.map(|files| {
        convert::workspace_edit(&job.buffers.client, files.into_iter().filter(|file| !file.2.is_empty()).collect())
    }))
}

fn kind(sort: Sort) -> SymbolKind {
    match sort {
        Sort::Rule => SymbolKind::FUNCTION,
        Sort::Theorem => SymbolKind::METHOD,
        Sort::Calculus => SymbolKind::CLASS,
        Sort::Def => SymbolKind::CONSTANT,
        _ => SymbolKind::VARIABLE,
    }
}

#[expect(deprecated, reason = "the struct requires its field `deprecated`")]
fn flat(uri: &Url, lines: &Lines, entry: Outlined) -> SymbolInformation {
    let location = Location::new(uri.clone(), lines.range(entry.name_span));
    SymbolInformation {
        name: entry.name,
        kind: kind(entry.sort),
        tags: None,
        deprecated: None,
        location,
        container_name: None,
    }
}

#[expect(deprecated, reason = "the struct requires its field `deprecated`")]
fn nested(lines: &Lines, entry: Outlined) -> DocumentSymbol {
    DocumentSymbol {
        name: entry.name,
        detail: Some(entry.detail),
        kind: kind(entry.sort),
        tags: None,
        deprecated: None,
        range: lines.range(entry.span),
        selection_range: lines.range(entry.name_span),
        children: Some(entry.children.into_iter().take(MAX_SYMBOLS).map(|child| nested(lines, child)).collect()),
    }
}

pub fn document_symbols(job: &Job) -> Option<DocumentSymbolResponse> {
    let (version, entries) = (&job.snapshot.version, features::outline(&job.snapshot.module).into_iter());
    let symbols = job.buffers.client.text_document.as_ref().and_then(|text| text.document_symbol.as_ref());
    Some(match symbols.and_then(|symbols| symbols.hierarchical_document_symbol_support) {
        Some(true) => DocumentSymbolResponse::Nested(entries.map(|entry| nested(&version.lines, entry)).collect()),
        _ => DocumentSymbolResponse::Flat(entries.map(|entry| flat(&version.uri, &version.lines, entry)).collect()),
    })
}

/// The declarations whose names have the query's letters in order.
pub fn workspace_symbols(buffers: &Buffers, query: &str, control: &Control) -> Vec<SymbolInformation> {
    let matches = |entry: &Outlined| {
        let mut letters = entry.name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let in_file = |(file, module): (File, Arc<Module>)| {
        features::outline(&module).into_iter().filter(matches).map(move |entry| flat(&file.uri, &file.lines, entry))
    };
    outlines(buffers, "", control).into_iter().flat_map(in_file).take(MAX_SYMBOLS).collect()
}
