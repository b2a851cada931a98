//! Definition, references, rename and symbols, across files.

use super::state::Buffers;
use super::workspace::{File, ReadFile, finder, read_importers};
use harrop_analysis::features::{self, Outlined, Sort, Symbol};
use harrop_analysis::{Control, LIBRARY_URI, Span};
use harrop_protocol::Job;
use harrop_protocol::convert;
use harrop_protocol::positions::Lines;
use tower_lsp::lsp_types::*;

const MAX_SYMBOLS: usize = 2000;

fn files_seeing(job: &Job, buffers: &Buffers, symbol: &Symbol) -> Vec<ReadFile> {
    if symbol.is_local {
        return vec![ReadFile { file: File::of_job(job), module: job.module.clone() }];
    }
    read_importers(buffers, if symbol.uri == LIBRARY_URI { "" } else { &symbol.uri }, &job.control)
}

pub fn definition(job: &Job, buffers: &Buffers, offset: u32) -> Option<GotoDefinitionResponse> {
    let module = &job.module;
    if let Some(name) = features::imported_file(module, offset) {
        return Some(finder(buffers)(name, "")?.location(Span::default()).into());
    }
    let (_, symbol) = features::symbol_at(module, offset)?;
    let is_here = symbol.uri == module.uri();
    let file = if is_here { File::of_job(job) } else { finder(buffers)(&symbol.uri, &symbol.source)? };
    Some(file.location(symbol.span).into())
}

pub fn references(job: &Job, buffers: &Buffers, offset: u32, with_declaration: bool) -> Option<Vec<Location>> {
    let (_, symbol) = features::symbol_at(&job.module, offset)?;
    let mut locations = Vec::new();
    for ReadFile { file, module } in files_seeing(job, buffers, &symbol) {
        let is_wanted = |span: &Span| with_declaration || *span != symbol.span || module.uri() != symbol.uri;
        let spans = features::references(&module, &symbol).into_iter().filter(is_wanted);
        locations.extend(spans.map(|span| file.location(span)));
    }
    Some(locations)
}

pub fn highlights(job: &Job, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let (_, symbol) = features::symbol_at(&job.module, offset)?;
    let highlight = |span| DocumentHighlight { range: job.version.lines.range(span), kind: None };
    Some(features::references(&job.module, &symbol).into_iter().take(MAX_SYMBOLS).map(highlight).collect())
}

pub fn prepare_rename(job: &Job, offset: u32) -> Option<Result<PrepareRenameResponse, String>> {
    let (span, symbol) = features::symbol_at(&job.module, offset)?;
    let unchanged = features::rename(&job.module, &symbol, symbol.span.of(&symbol.source));
    Some(unchanged.map(|_| PrepareRenameResponse::Range(job.version.lines.range(span))))
}

pub fn rename(job: &Job, buffers: &Buffers, offset: u32, new: &str) -> Option<Result<WorkspaceEdit, String>> {
    let (_, symbol) = features::symbol_at(&job.module, offset)?;
    Some(rename_everywhere(job, buffers, &symbol, new))
}

fn rename_everywhere(job: &Job, buffers: &Buffers, symbol: &Symbol, new: &str) -> Result<WorkspaceEdit, String> {
    // A name that this file refuses saves reading the others.
    features::rename(&job.module, symbol, new)?;
    let mut all = Vec::new();
    for ReadFile { file, module } in files_seeing(job, buffers, symbol) {
        let edits = features::rename(&module, symbol, new)?;
        if !edits.is_empty() {
            all.push(file.edits(edits));
        }
    }
    Ok(convert::workspace_edit(job.client, all))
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
    let version = &job.version;
    let entries = features::outline(&job.module).into_iter();
    Some(match job.client.nested_symbols {
        true => DocumentSymbolResponse::Nested(entries.map(|entry| nested(&version.lines, entry)).collect()),
        false => DocumentSymbolResponse::Flat(entries.map(|entry| flat(&version.uri, &version.lines, entry)).collect()),
    })
}

/// The declarations whose names have the query's letters in order.
pub fn workspace_symbols(buffers: &Buffers, query: &str, control: &Control) -> Vec<SymbolInformation> {
    let matches = |entry: &Outlined| {
        let mut letters = entry.name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let in_file = |ReadFile { file, module }| {
        features::outline(&module).into_iter().filter(matches).map(move |entry| flat(&file.uri, &file.lines, entry))
    };
    read_importers(buffers, "", control).into_iter().flat_map(in_file).take(MAX_SYMBOLS).collect()
}
