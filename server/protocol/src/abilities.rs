//! What the client has said that it can do.
//!
//! A client that describes a feature is held to its description. One that says nothing of it, and uses it all the
//! same, gets it whole.

use crate::positions::Unit;
use lsp_types::*;

#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub unit: Unit,
    pub markdown_hover: bool,
    pub related_information: bool,
    /// The kinds of completion item that came after the first version of the protocol.
    pub later_item_kinds: bool,
    pub snippets: bool,
    pub resolves_lenses: bool,
    /// Whether the server can put the cursor somewhere.
    pub shows_documents: bool,
    /// Code actions that carry an edit, and are not just commands.
    pub action_literals: bool,
    pub disabled_actions: bool,
    pub prepare_rename: bool,
    pub nested_symbols: bool,
    pub most_folds: Option<u32>,
    pub apply_edit: bool,
    pub versioned_edits: bool,
    pub watches_files: bool,
    pub progress: bool,
    pub refreshes_lenses: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
}

impl Abilities {
    pub fn of(client: ClientCapabilities) -> Abilities {
        let text = client.text_document.unwrap_or_default();
        let workspace = client.workspace.unwrap_or_default();
        let encodings = client.general.and_then(|general| general.position_encodings).unwrap_or_default();
        let formats = text.hover.and_then(|hover| hover.content_format).unwrap_or_default();
        let is_set = |flag: Option<Option<bool>>| flag == Some(Some(true));
        Abilities {
            unit: encodings.iter().find_map(unit_of).unwrap_or_default(),
            markdown_hover: formats.first() != Some(&MarkupKind::PlainText),
            related_information: text.publish_diagnostics.is_none_or(|it| it.related_information != Some(false)),
            snippets: is_set(text.completion.as_ref().map(|it| it.completion_item.as_ref()?.snippet_support)),
            resolves_lenses: text.code_lens.is_some(),
            shows_documents: is_set(client.window.as_ref().map(|it| Some(it.show_document.as_ref()?.support))),
            later_item_kinds: text
                .completion
                .is_none_or(|it| it.completion_item_kind.is_some_and(|it| it.value_set.is_some())),
            action_literals: text.code_action.as_ref().is_none_or(takes_literals),
            disabled_actions: is_set(text.code_action.map(|it| it.disabled_support)),
            prepare_rename: text.rename.is_none_or(|it| it.prepare_support == Some(true)),
            nested_symbols: is_set(text.document_symbol.map(|it| it.hierarchical_document_symbol_support)),
            most_folds: text.folding_range.and_then(|it| it.range_limit),
            apply_edit: workspace.apply_edit != Some(false),
            versioned_edits: is_set(workspace.workspace_edit.map(|it| it.document_changes)),
            watches_files: is_set(workspace.did_change_watched_files.map(|it| it.dynamic_registration)),
            progress: is_set(client.window.map(|it| it.work_done_progress)),
            refreshes_lenses: is_set(workspace.code_lens.map(|it| it.refresh_support)),
            refreshes_hints: is_set(workspace.inlay_hint.map(|it| it.refresh_support)),
            refreshes_tokens: is_set(workspace.semantic_tokens.map(|it| it.refresh_support)),
        }
    }
}

/// Whoever speaks of a literal's fields takes literals.
fn takes_literals(actions: &CodeActionClientCapabilities) -> bool {
    let has_fields =
        [actions.disabled_support, actions.data_support, actions.is_preferred_support].contains(&Some(true));
    has_fields || actions.code_action_literal_support.is_some() || actions.resolve_support.is_some()
}

fn unit_of(kind: &PositionEncodingKind) -> Option<Unit> {
    [Unit::Utf8, Unit::Utf16, Unit::Character].into_iter().find(|&unit| encoding(unit) == *kind)
}

pub fn encoding(unit: Unit) -> PositionEncodingKind {
    match unit {
        Unit::Utf8 => PositionEncodingKind::UTF8,
        Unit::Utf16 => PositionEncodingKind::UTF16,
        Unit::Character => PositionEncodingKind::UTF32,
    }
}
