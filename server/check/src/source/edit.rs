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

    #[doc(hidden)]
    pub fn insert(offset: u32, text: impl Into<String>) -> Edit {
        Edit::new(Span { start: offset, end: offset }, text)
    }

    /// The edit from one text to another. It replaces only the lines from the first that differs to the last.
    #[doc(hidden)]
    pub fn between(old: &str, new: &str) -> Edit {
        let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
        let head: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
        let [old_lines, new_lines] = [old, new].map(|text| text[head..].split_inclusive('\n').rev());
        let tail: usize = old_lines.zip(new_lines).map_while(same).sum();
        Edit::new(Span::new(head, old.len() - tail), &new[head..new.len() - tail])
    }
}

/// Applies edits that do not overlap. Insertions at one place keep their order.
pub fn apply(source: &str, edits: &[Edit]) -> String {
    apply_within(source, Span::new(0, source.len()), edits)
}

/// A region of a text, after edits that all lie in it.
pub fn apply_within(source: &str, region: Span, edits: &[Edit]) -> String {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(region.range().len());
    let mut copied = region.start as usize;
    for edit in edits {
        result.push_str(&source[copied..copied.max(edit.span.start as usize)]);
        result.push_str(&edit.text);
        copied = copied.max(edit.span.end as usize);
    }
    result + &source[copied..region.end as usize]
}
