//! The features that read one document.

pub use crate::formatting::formatting;

use crate::Job;
use crate::export::Request;
use harrop_analysis::features::{self, Sort};
use harrop_analysis::{Span, symbols};
use lsp_types::*;
use serde_json::{Map, Value, json};

pub const TOKEN_TYPES: [(Sort, &str); 11] = [
    (Sort::Rule, "function"),
    (Sort::Theorem, "method"),
    (Sort::Calculus, "class"),
    (Sort::Def, "macro"),
    (Sort::Fact, "parameter"),
    (Sort::Atom, "variable"),
    (Sort::Context, "typeParameter"),
    (Sort::Keyword, "keyword"),
    (Sort::Symbol, "operator"),
    (Sort::Comment, "comment"),
    (Sort::Path, "string"),
];

pub const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "notConstructive"];

pub const NOTHING_TO_EXPORT: &str = "put the cursor in a theorem, a refutation, a rule or a calculus to export it";

/// What an editor needs to turn `\to` and the like into symbols.
pub fn abbreviations() -> Value {
    let words: Map<_, _> = symbols::abbreviations().map(|(word, symbol)| (word.into(), symbol.into())).collect();
    json!({ "abbreviations": words, "prefixes": symbols::prefixes().collect::<Vec<_>>() })
}

/// `None` outside a theorem, a rule and a calculus.
pub fn export(job: &Job, offset: u32, request: impl Into<Request>) -> Option<Result<Value, String>> {
    let module = &job.module;
    let name = harrop_analysis::export::name_at(module, offset)?;
    Some(request.into().render(module, name, &job.control).map(|text| json!({ "name": name, "text": text })))
}

pub fn hover(job: &Job, offset: u32) -> Option<Hover> {
    let hover = if job.settings.hover_shows_diagnostics { features::hover_beside_diagnostics } else { features::hover };
    let (span, value) = hover(&job.module, offset, &job.control)?;
    let contents = HoverContents::Markup(match job.client.markdown_hover {
        true => MarkupContent { kind: MarkupKind::Markdown, value },
        false => MarkupContent { kind: MarkupKind::PlainText, value: features::as_plain_text(&value) },
    });
    Some(Hover { contents, range: Some(job.version.lines.range(span)) })
}

pub fn completion(job: &Job, offset: u32) -> Option<CompletionResponse> {
    let found = features::complete(&job.module, offset, &job.control);
    let range = job.version.lines.range(found.span);
    // Editors match an item against all that it replaces, up to the cursor.
    let follows_hole = found.span.start < offset && found.span.of(job.module.source()).starts_with('?');
    let item = |(at, item): (usize, features::Completion)| CompletionItem {
        kind: Some(match item.sort {
            Sort::Rule => CompletionItemKind::FUNCTION,
            Sort::Theorem => CompletionItemKind::METHOD,
            Sort::Calculus => CompletionItemKind::CLASS,
            Sort::Def | Sort::Symbol if !job.client.later_item_kinds => CompletionItemKind::VALUE,
            Sort::Def => CompletionItemKind::CONSTANT,
            Sort::Keyword => CompletionItemKind::KEYWORD,
            Sort::Symbol => CompletionItemKind::OPERATOR,
            _ => CompletionItemKind::VARIABLE,
        }),
        detail: Some(item.detail).filter(|detail| !detail.is_empty()),
        sort_text: Some(format!("{at:04}")),
        filter_text: follows_hole.then(|| format!("?{}", item.label)),
        text_edit: Some(TextEdit::new(range, item.text.unwrap_or_else(|| item.label.clone())).into()),
        label: item.label,
        ..CompletionItem::default()
    };
    let mut items: Vec<CompletionItem> = found.items.into_iter().enumerate().map(item).collect();
    if job.client.snippets {
        let snippets = features::snippets(&job.module, found.span.start);
        items.extend(snippets.into_iter().filter_map(|it| snippet(it, &items, range)).collect::<Vec<_>>());
    }
    Some(CompletionList { is_incomplete: found.is_incomplete, items }.into())
}

/// It stands beside its keyword, if that is among the items.
fn snippet(snippet: &features::Snippet, items: &[CompletionItem], range: Range) -> Option<CompletionItem> {
    let keyword = items.iter().find(|item| item.label == snippet.prefix)?;
    Some(CompletionItem {
        kind: Some(CompletionItemKind::SNIPPET),
        detail: Some(snippet.description.clone()),
        sort_text: keyword.sort_text.as_ref().map(|place| format!("{place}+")),
        insert_text_format: Some(InsertTextFormat::SNIPPET),
        text_edit: Some(TextEdit::new(range, snippet.body.join("\n")).into()),
        ..keyword.clone()
    })
}

pub fn inlay_hints(job: &Job, range: Range) -> Option<Vec<InlayHint>> {
    let lines = &job.version.lines;
    let hint = |(offset, label): (u32, String)| InlayHint {
        position: lines.position(offset),
        label: label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    Some(features::inlay_hints(&job.module, lines.span(range)).into_iter().map(hint).collect())
}

pub fn semantic_tokens(job: &Job, range: Option<Range>) -> SemanticTokens {
    let lines = &job.version.lines;
    let mut last = Position::default();
    let token = |found: features::Highlight| {
        let Range { start, end } = lines.range(found.span);
        let previous = std::mem::replace(&mut last, start);
        SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
            length: end.character - start.character,
            token_type: TOKEN_TYPES.iter().position(|pair| pair.0 == found.sort).unwrap_or(0) as u32,
            token_modifiers_bitset: u32::from(found.is_declaration)
                | u32::from(found.is_library) << 1
                | u32::from(found.is_not_constructive) << 2,
        }
    };
    let span = range.map_or(Span { start: 0, end: u32::MAX }, |range| lines.span(range));
    SemanticTokens { result_id: None, data: features::highlights(&job.module, span).into_iter().map(token).collect() }
}

pub fn folds(job: &Job) -> Option<Vec<FoldingRange>> {
    let fold = |(span, is_comment): (Span, bool)| {
        let Range { start, end } = job.version.lines.range(span);
        // A closing brace stays in view.
        let end_line = end.line.saturating_sub(u32::from(!is_comment));
        let kind = is_comment.then_some(FoldingRangeKind::Comment);
        (end_line > start.line).then(|| FoldingRange {
            start_line: start.line,
            end_line,
            kind,
            ..FoldingRange::default()
        })
    };
    let most = job.client.most_folds.map_or(usize::MAX, |most| most as usize);
    Some(features::folds(&job.module).into_iter().filter_map(fold).take(most).collect())
}
