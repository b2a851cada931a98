//! What the server says that it can do.

use harrop_protocol::abilities::{Abilities, encoding};
use harrop_protocol::commands;
use harrop_protocol::views::{self, TOKEN_MODIFIERS, TOKEN_TYPES};
use serde_json::json;
use tower_lsp::lsp_types::*;

const SOURCES: &str = "**/*.[hH][rR][pP]";

/// The request to be told of changes to files.
pub fn file_watcher() -> Registration {
    let method = "workspace/didChangeWatchedFiles";
    Registration {
        id: method.into(),
        method: method.into(),
        register_options: Some(json!({ "watchers": [{ "globPattern": SOURCES }] })),
    }
}

pub fn of_server(client: Abilities) -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(encoding(client.unit)),
        text_document_sync: Some(synchronisation().into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\\".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename(client)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
        code_action_provider: Some(code_actions(client)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::ALL.map(String::from).into(),
            ..Default::default()
        }),
        document_formatting_provider: Some(OneOf::Left(true)),
        workspace: Some(workspace()),
        experimental: Some(views::abbreviations()),
        ..Default::default()
    }
}

fn rename(client: Abilities) -> OneOf<bool, RenameOptions> {
    let options = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    if client.prepare_rename { OneOf::Right(options) } else { OneOf::Left(true) }
}

fn code_actions(client: Abilities) -> CodeActionProviderCapability {
    let kinds = Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR, CodeActionKind::REFACTOR_REWRITE]);
    if client.action_literals {
        CodeActionOptions { code_action_kinds: kinds, ..Default::default() }.into()
    } else {
        true.into()
    }
}

fn workspace() -> WorkspaceServerCapabilities {
    let filter = |glob: &str, kind| FileOperationFilter {
        scheme: Some("file".into()),
        pattern: FileOperationPattern { glob: glob.into(), matches: Some(kind), options: None },
    };
    let filters = vec![filter(SOURCES, FileOperationPatternKind::File), filter("**", FileOperationPatternKind::Folder)];
    let will_rename = Some(FileOperationRegistrationOptions { filters });
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    WorkspaceServerCapabilities {
        workspace_folders: Some(folders),
        file_operations: Some(WorkspaceFileOperationsServerCapabilities { will_rename, ..Default::default() }),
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
