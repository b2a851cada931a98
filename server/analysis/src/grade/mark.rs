//! What an answer gets.

use harrop_check::source::{Diagnostic, line_number};
use harrop_check::workspace::Item;
use harrop_grammar::Span;
use serde::Serialize;

/// The nearest to a proof comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    Forbidden,
    Incomplete,
    Wrong,
    Changed,
    Missing,
}

impl Status {
    pub fn name(self) -> &'static str {
        ["proved", "forbidden", "incomplete", "wrong", "changed", "missing"][self as usize]
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Mark {
    pub exercise: String,
    pub status: Status,
    pub message: String,
    /// In the submission, from 1.
    pub line: Option<usize>,
}

impl Mark {
    pub(super) fn new(status: Status, message: String, line: Option<usize>) -> Mark {
        Mark { exercise: String::new(), status, message, line }
    }

    pub(super) fn at(status: Status, item: Item, found: Diagnostic) -> Mark {
        Mark::about(status, item, found.span, found.message)
    }

    pub(super) fn about(status: Status, item: Item, span: Span, message: String) -> Mark {
        Mark::new(status, message, Some(line_number(item.module.source(), span.start)))
    }

    pub(super) fn of(self, exercise: &str) -> Mark {
        Mark { exercise: exercise.into(), ..self }
    }
}
