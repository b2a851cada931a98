//! What the server says that it can do.

use super::actions::EXTRACT_COMMAND;
use super::views::{TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::positions::Unit;
use serde_json::{Map, json};
use tower_lsp::lsp_types::*;

/// The client's first choice. UTF-16 is what every client must know.
pub fn negotiate(client: &ClientCapabilities) -> Unit {
    let offered = client.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
    let known = |kind: &PositionEncodingKind| {
        [Unit::Utf8, Unit::Utf16, Unit::Character].into_iter().find(|&unit| encoding(unit) == *kind)
    };
    offered.filter_map(known).next().unwrap_or_default()
}

fn encoding(unit: Unit) -> PositionEncodingKind {
    match unit {
        Unit::Utf8 => PositionEncodingKind::UTF8,
        Unit::Utf16 => PositionEncodingKind::UTF16,
        Unit::Character => PositionEncodingKind::UTF32,
    }
}

/// The request to be told of changes to files, if the client takes such requests.
pub fn file_watcher(client: &ClientCapabilities) -> Option<Registration> {
    let watching = client.workspace.as_ref()?.did_change_watched_files?;
    let method = "workspace/didChangeWatchedFiles";
    (watching.dynamic_registration == Some(true)).then(|| Registration {
        id: method.into(),
        method: method.into(),
        register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.hrp" }] })),
    })
}

pub fn of_server(unit: Unit) -> ServerCapabilities {
    let abbreviations: Map<_, _> =
        harrop_analysis::symbols::abbreviations().map(|(word, symbol)| (word.into(), symbol.into())).collect();
    let kinds = Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]);
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    ServerCapabilities {
        position_encoding: Some(encoding(unit)),
        text_document_sync: Some(synchronisation().into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\\".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        code_action_provider: Some(CodeActionOptions { code_action_kinds: kinds, ..Default::default() }.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![EXTRACT_COMMAND.into()],
            ..Default::default()
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        experimental: Some(json!({ "abbreviations": abbreviations })),
        ..Default::default()
    }
}

fn synchronisation() -> TextDocumentSyncOptions {
    TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    }
}

fn semantic_tokens() -> SemanticTokensOptions {
    SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: TOKEN_TYPES.map(|(_, name)| SemanticTokenType::new(name)).into(),
            token_modifiers: TOKEN_MODIFIERS.map(SemanticTokenModifier::new).into(),
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}
