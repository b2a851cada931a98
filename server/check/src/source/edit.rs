//! Edits.

use harrop_grammar::Span;

/// New text in place of a span.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }
}

/// Applies edits that do not overlap. Insertions at one place keep their order.
pub fn apply(source: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let (mut result, mut copied) = (String::with_capacity(source.len()), 0);
    for edit in edits {
        result.push_str(&source[copied..copied.max(edit.span.start as usize)]);
        result.push_str(&edit.text);
        copied = copied.max(edit.span.end as usize);
    }
    result + &source[copied..]
}
