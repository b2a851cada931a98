//! Diagnostics.

use super::edit::Edit;
use super::space::Space;
use super::wording::quote;
use harrop_grammar::mend::Slip;
use harrop_grammar::{Span, SyntaxError};
use harrop_theory::portable::PackedSequent;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        ["error", "warning", "information", "hint"][self as usize]
    }
}

/// What mends a diagnostic.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Fix {
    Edit {
        title: String,
        edit: Edit,
    },
    /// Adds these summands to the `use` in force.
    Use(String),
}

/// Where to look for a name like an unknown one. That waits until the diagnostic is reported, because it
/// depends on every name in scope.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Misspelling {
    pub space: Space,
    pub similar_fact: Option<String>,
    /// The goal of the step that the name starts.
    pub goal: Option<Box<PackedSequent>>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub related: Vec<(Span, String)>,
    pub fixes: Vec<Fix>,
    pub(crate) misspelling: Option<Misspelling>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            span,
            severity,
            code,
            message: message.into(),
            related: Vec::new(),
            fixes: Vec::new(),
            misspelling: None,
        }
    }

    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, span, message)
    }

    /// Stands for a result that a patient check will supply.
    pub(crate) fn still_at_work(span: Span) -> Diagnostic {
        Diagnostic::new(Severity::Hint, "searching", span, "still at work…")
    }

    pub(crate) fn with_related(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.related.push((span, message.into()));
        self
    }

    pub(crate) fn with_fix(mut self, fix: Fix) -> Diagnostic {
        self.fixes.push(fix);
        self
    }

    pub(crate) fn with_edit(self, title: String, span: Span, text: impl Into<String>) -> Diagnostic {
        self.with_fix(Fix::Edit { title, edit: Edit::new(span, text) })
    }

    #[doc(hidden)]
    pub fn of_slip(severity: Severity, code: &'static str, slip: Slip) -> Diagnostic {
        let diagnostic = Diagnostic::new(severity, code, slip.span, slip.message);
        match slip.repair {
            Some(repair) => diagnostic.with_edit(repair.title, repair.span, repair.text),
            None => diagnostic,
        }
    }

    pub(crate) fn misspelt(self, space: Space, similar_fact: Option<String>) -> Diagnostic {
        Diagnostic { misspelling: Some(Misspelling { space, similar_fact, goal: None }), ..self }
    }

    /// Whether a check that reports this has failed.
    pub fn is_failure(&self) -> bool {
        self.severity == Severity::Error || matches!(self.code, "hole" | "incomplete")
    }

    pub(crate) fn shifted(mut self, by: u32) -> Diagnostic {
        self.span = self.span.shifted(by);
        self.related.iter_mut().for_each(|related| related.0 = related.0.shifted(by));
        for fix in &mut self.fixes {
            if let Fix::Edit { edit, .. } = fix {
                edit.span = edit.span.shifted(by);
            }
        }
        self
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Diagnostic {
        let diagnostic = Diagnostic::error(if error.is_limit { "limit" } else { "syntax" }, error.span, &error.message);
        match &error.fix {
            Some((span, text)) if text.is_empty() => diagnostic.with_edit("Remove it".into(), *span, text),
            Some((span, text)) => diagnostic.with_edit(format!("Write {}", quote(text)), *span, text),
            None => diagnostic,
        }
    }
}
