//! The comments of other languages.

use crate::{Span, line_break};

const LINE_MARKS: [&str; 3] = ["#", "%", "--"];
const BLOCK_MARKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("/-", "-/")];

/// The longest block comment that is converted, in bytes.
const MAX_BLOCK: usize = 100_000;

/// Whether a line starts with such a comment.
pub(super) fn starts(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t']);
    opening(line).is_some() && !line.starts_with("---") && !line.starts_with("-->")
}

/// The mark that opens a comment at the start of a text.
pub(super) fn opening(text: &str) -> Option<&'static str> {
    LINE_MARKS.into_iter().chain(BLOCK_MARKS.map(|(open, _)| open)).find(|mark| text.starts_with(mark))
}

/// The length of the comment at the start of `rest`, which ends `source`, and the same comment in Harrop.
pub(super) fn convert(source: &str, rest: &str) -> Option<(usize, String)> {
    let mark = opening(rest)?;
    let near = &rest[mark.len()..rest.floor_char_boundary(MAX_BLOCK)];
    let closing = BLOCK_MARKS.into_iter().find(|&(open, _)| open == mark).map(|(_, close)| close);
    let Some((inside, _)) = closing.and_then(|close| near.split_once(close)) else {
        let line = rest.split(['\n', '\r']).next()?;
        return Some((line.len(), comment(line[mark.len()..].trim_start_matches(&mark[..1]))));
    };
    let line =
        super::draft::lines_around(source, Span::new(source.len() - rest.len(), source.len() - rest.len())).of(source);
    let indent = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
    let inside_lines = inside.trim_matches(|c: char| c == '*' || c.is_whitespace()).replace("\r\n", "\n");
    let lines: Vec<String> =
        inside_lines.split(['\n', '\r']).map(|line| comment(line.trim_start().trim_start_matches('*'))).collect();
    Some((inside.len() + 2 * mark.len(), lines.join(&[line_break(rest), indent].concat())))
}

pub(super) fn comment(words: &str) -> String {
    format!("// {}", words.trim()).trim_end().into()
}
