//! Diagnostics and edits in the protocol's terms.

use crate::Version;
use crate::abilities::Abilities;
use crate::positions::Lines;
use crate::settings::Settings;
use harrop_analysis::{Edit, Severity};
use lsp_types::*;

pub fn diagnostics(
    found: Vec<harrop_analysis::Diagnostic>,
    version: &Version,
    client: Abilities,
    settings: Settings,
) -> Vec<Diagnostic> {
    let is_quiet = settings.labels_are_hints;
    // Nothing in the library is the user's trouble.
    let is_library = is_quiet && version.is_library();
    let convert = |diagnostic: harrop_analysis::Diagnostic| {
        let related = diagnostic.related.into_iter().filter(|_| client.related_information).map(|(span, message)| {
            DiagnosticRelatedInformation {
                location: Location::new(version.uri.clone(), version.lines.range(span)),
                message,
            }
        });
        Diagnostic {
            range: version.lines.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning if is_library => DiagnosticSeverity::HINT,
                Severity::Information if is_quiet => DiagnosticSeverity::HINT,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Information => DiagnosticSeverity::INFORMATION,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.into())),
            source: Some("harrop".into()),
            message: diagnostic.message,
            related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
            ..Diagnostic::default()
        }
    };
    found.into_iter().map(convert).collect()
}

/// Edits that touch are joined, because clients differ in the order in which they apply those.
pub fn text_edits(lines: &Lines, mut edits: Vec<Edit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|next, kept| {
        let touches = kept.span.end == next.span.start;
        if touches {
            kept.span.end = next.span.end;
            kept.text.push_str(&next.text);
        }
        touches
    });
    edits.into_iter().map(|edit| TextEdit::new(lines.range(edit.span), edit.text)).collect()
}

/// The edits of one file. It has a version if it is open.
pub struct FileEdits {
    pub uri: Url,
    pub version: Option<i32>,
    pub edits: Vec<TextEdit>,
}

/// With versions if the client takes them, so that it refuses an edit that has gone stale.
pub fn workspace_edit(client: Abilities, files: Vec<FileEdits>) -> WorkspaceEdit {
    if !client.versioned_edits {
        return WorkspaceEdit::new(files.into_iter().map(|file| (file.uri, file.edits)).collect());
    }
    let change = |FileEdits { uri, version, edits }| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(files.into_iter().map(change).collect())),
        ..WorkspaceEdit::default()
    }
}

pub fn edit_of(client: Abilities, version: &Version, edits: Vec<Edit>) -> WorkspaceEdit {
    let edits = text_edits(&version.lines, edits);
    workspace_edit(client, vec![FileEdits { uri: version.uri.clone(), version: Some(version.number), edits }])
}
