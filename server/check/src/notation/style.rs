//! The layout of a file.

use crate::source::indent_at;
use harrop_grammar::line_break;

/// How a file is laid out, so that new text fits in.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub newline: &'a str,
    pub unit: &'a str,
}

impl<'a> Style<'a> {
    /// The style of one declaration, or else of its file.
    pub fn of(source: &'a str, declaration: &'a str) -> Style<'a> {
        Style { newline: line_break(source), unit: unit(declaration).or_else(|| unit(source)).unwrap_or("  ") }
    }
}

/// How much further in than its `{` the first indented block stands.
fn unit(text: &str) -> Option<&str> {
    let lines = || text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(2000);
    lines().zip(lines().skip(1)).filter(|(outer, _)| outer.trim_end().ends_with('{')).find_map(|(outer, inner)| {
        indent_at(inner, 0).strip_prefix(indent_at(outer, 0)).filter(|unit| !unit.is_empty())
    })
}
