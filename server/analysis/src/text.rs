//! Small services on source text and on the wording of messages.

use harrop_grammar::{Span, Token, tokens};
use std::borrow::Cow;

/// How many characters of a name or a formula a message shows.
pub const SHOWN: usize = 240;

pub fn clip(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices().nth(most).map_or(text.into(), |(cut, _)| format!("{}…", &text[..cut]).into())
}

/// Source text for a message: on one line, and not too long.
pub fn quote(text: &str) -> String {
    let clipped = clip(text, SHOWN);
    if clipped.contains(['\n', '\r', '\t']) {
        format!("`{}`", clipped.split_whitespace().collect::<Vec<_>>().join(" "))
    } else {
        format!("`{clipped}`")
    }
}

/// "a, b and c", cut short if it is long.
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 24;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.as_ref().to_string()).collect();
    shown.extend(Some(items.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// "1 goal", "2 goals".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// "first", "second", …, counting from 0.
pub fn ordinal(n: usize) -> String {
    ["first", "second", "third", "fourth", "fifth"]
        .get(n)
        .map_or_else(|| format!("#{}", n + 1), |word| word.to_string())
}

/// The candidate that is most like `name`, if one is close enough to be a slip of the finger.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, most) = (clip(name, 64).to_lowercase(), name.chars().count().div_ceil(3).min(2));
    // Each slip brings in at most one character that the other name lacks.
    let strangers = |candidate: &str| {
        candidate
            .bytes()
            .filter(|byte| byte.is_ascii() && !lower.as_bytes().contains(&byte.to_ascii_lowercase()))
            .count()
    };
    let near = candidates.filter(|candidate| {
        candidate.len() <= 64 && candidate.len().abs_diff(name.len()) <= 2 * most && strangers(candidate) <= most
    });
    let scored = near.map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate));
    let close = scored.filter(|pair| pair.0 <= most && pair.1 != name);
    close.min_by_key(|pair| (pair.0, strsim::osa_distance(name, pair.1), pair.1)).map(|pair| pair.1)
}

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

/// The `///` lines straight above the line of `offset`, and where the first of them starts.
pub fn doc_comment(source: &str, offset: u32) -> (u32, String) {
    let (mut start, mut lines) = (offset, Vec::new());
    while starts_line(source, start) {
        let before = &source[..line_start(source, start) as usize];
        let Some(before) = ["\r\n", "\n", "\r"].iter().find_map(|end| before.strip_suffix(end)) else { break };
        let line = before[line_start(before, before.len() as u32) as usize..].trim_start();
        let Some(words) = line.strip_prefix("///") else { break };
        lines.push(words.trim());
        start = (before.len() - line.len()) as u32;
    }
    lines.reverse();
    (start, lines.join("\n"))
}

/// How a file is laid out, so that new text fits in.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub newline: &'a str,
    pub unit: &'a str,
}

impl<'a> Style<'a> {
    /// The style of one declaration, or else of its file.
    pub fn of(source: &'a str, declaration: &'a str) -> Style<'a> {
        let newline = tokens(source).find(|next| next.0 == Token::Newline).map_or("\n", |next| next.1.of(source));
        Style { newline, unit: unit(declaration).or_else(|| unit(source)).unwrap_or("  ") }
    }
}

/// How much further in than its `{` the first indented block stands.
fn unit(text: &str) -> Option<&str> {
    let lines = || text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).take(2000);
    lines().zip(lines().skip(1)).filter(|pair| pair.0.trim_end().ends_with('{')).find_map(|(outer, inner)| {
        indent_at(inner, 0).strip_prefix(indent_at(outer, 0)).filter(|unit| !unit.is_empty())
    })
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
