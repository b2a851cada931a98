//! How far a proof has got, and what stands in its way.

use harrop_check::proofs::Status;
use harrop_check::source::{Diagnostic, Severity, count, line_end, line_start, quote};
use harrop_check::workspace::Item;
use harrop_grammar::Span;
use serde::Serialize;

/// What the state and the lens of a theorem say until its check is over.
#[doc(hidden)]
pub const CHECKING: &str = "checking…";

/// The state of a theorem, a derived rule or a refutation. Where several apply, it is the first of these.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum State {
    Error,
    /// It has holes, or a block that ends with a goal open.
    Open,
    /// It rests on something that is not proved.
    Incomplete,
    Checking,
    Proved,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    pub state: State,
    /// The state in words, such as "2 holes".
    pub summary: String,
    /// The error at the cursor, or else one on its line, or else the first.
    pub error: Option<Diagnostic>,
    /// The first citation of something incomplete.
    pub incomplete: Option<Span>,
}

/// `offset` is in the file, and `unsolved` counts the open goals that have no hole.
pub(super) fn progress(item: &Item, offset: u32, unsolved: usize) -> Progress {
    let source = item.module.source();
    let failures = item.diagnostics().into_iter().filter(Diagnostic::is_failure);
    let (errors, holes): (Vec<_>, Vec<_>) = failures.partition(|found| found.severity == Severity::Error);
    let mistakes = errors.iter().filter(|error| error.code != "unsolved" || unsolved == 0).count();
    let incomplete = item.link().and_then(|link| link.incomplete).map(|span| span.shifted(item.span().start));
    let (state, summary) = match (item.link().map(|link| link.status), incomplete) {
        _ if mistakes > 0 => (State::Error, count(mistakes, "error")),
        _ if unsolved > 0 => (State::Open, count(holes.len() + unsolved, "open goal")),
        _ if !holes.is_empty() => (State::Open, count(holes.len(), "hole")),
        (_, Some(cited)) => (State::Incomplete, format!("rests on {}, which is incomplete", quote(cited.of(source)))),
        (Some(Status::Incomplete), _) => (State::Incomplete, "rests on something that has an error".into()),
        (Some(Status::Pending) | None, _) => (State::Checking, CHECKING.into()),
        (Some(Status::Complete), _) if item.tree().refutation().is_some() => (State::Proved, "refuted".into()),
        (Some(Status::Complete), _) => (State::Proved, "proved".into()),
    };
    let line = Span { start: line_start(source, offset), end: line_end(source, offset) };
    let error = errors.into_iter().min_by_key(|error| (!error.span.touches(offset), !error.span.meets(line)));
    Progress { state, summary, error, incomplete }
}
