//! The lines of a text.

use harrop_grammar::Span;

pub fn line_start(source: &str, offset: u32) -> u32 {
    source[..offset as usize]
        .rfind(['\n', '\r'])
        .map_or(if source.starts_with('\u{FEFF}') { 3.min(offset) } else { 0 }, |at| at as u32 + 1)
}

pub fn line_end(source: &str, offset: u32) -> u32 {
    source[offset as usize..].find(['\n', '\r']).map_or(source.len() as u32, |at| offset + at as u32)
}

/// The blanks at the start of the line of `offset`.
pub fn indent_at(source: &str, offset: u32) -> &str {
    let line = &source[line_start(source, offset) as usize..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

pub fn starts_line(source: &str, offset: u32) -> bool {
    source[line_start(source, offset) as usize..offset as usize].trim().is_empty()
}

pub struct DocComment {
    /// Where its first line starts, or what it documents if it has none.
    pub start: u32,
    pub text: String,
}

/// The `///` lines straight above the line of `offset`.
pub fn doc_comment(source: &str, offset: u32) -> DocComment {
    let mut start = offset;
    let mut lines = Vec::new();
    while starts_line(source, start) {
        let before = &source[..line_start(source, start) as usize];
        let Some(before) = ["\r\n", "\n", "\r"].iter().find_map(|end| before.strip_suffix(end)) else { break };
        let line = before[line_start(before, before.len() as u32) as usize..].trim_start();
        let Some(words) = line.strip_prefix("///") else { break };
        lines.push(words.trim());
        start = (before.len() - line.len()) as u32;
    }
    lines.reverse();
    DocComment { start, text: lines.join("\n") }
}

/// The span of a step together with its separator, or with its whole line if nothing else is there.
pub fn with_separator(source: &str, span: Span) -> Span {
    let rest = &source[span.end as usize..];
    let after = rest.trim_start_matches([' ', '\t', ';']);
    let next_line = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end));
    match next_line {
        Some(next) if starts_line(source, span.start) => {
            Span { start: line_start(source, span.start), end: (source.len() - next.len()) as u32 }
        }
        _ => Span { start: span.start, end: (source.len() - after.len()) as u32 },
    }
}

/// Counted from 1.
#[doc(hidden)]
pub fn line_number(source: &str, offset: u32) -> usize {
    let before = &source[..offset as usize];
    1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count()
}
