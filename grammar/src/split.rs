//! Cuts a file into declarations.
//!
//! A declaration starts at its keyword, when that is first on its line or follows `;` or `}`.
//! Comments and paths end with their line, so the decision needs nothing from other lines: an edit
//! moves no distant boundary, and a broken declaration cannot swallow the next.

use crate::openers::Opener;
use crate::{Span, Token, tokens};
use memchr::{memchr2, memchr2_iter};

/// The offsets at which declarations start, in a text that starts outside any comment or path.
pub fn split(text: &str) -> impl Iterator<Item = usize> + '_ {
    let line_ends = memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]);
    let mut next_start = 0;
    line_ends.flat_map(move |end| {
        let start = std::mem::replace(&mut next_start, end + 1);
        split_line(&text[start..end]).map(move |at| start + at)
    })
}

fn split_line(line: &str) -> impl Iterator<Item = usize> + '_ {
    let has_separator = memchr2(b';', b'}', line.as_bytes()).is_some();
    let reach = if has_separator { usize::MAX } else { 1 };
    let mut may_start = true;
    tokens(line).take(reach).filter_map(move |(token, span)| {
        let starts = may_start
            && (token.starts_declaration()
                || token == Token::Name && Opener::at(&line[span.start as usize..]).is_some());
        may_start = matches!(token, Token::Semicolon | Token::CloseBrace);
        starts.then_some(span.start as usize)
    })
}

/// The pieces of a whole text: whatever precedes the first declaration, then each declaration with
/// the comments after it.
pub fn pieces(text: &str) -> Vec<Span> {
    let mut bounds: Vec<usize> = std::iter::once(0).chain(split(text)).collect();
    bounds.push(text.len());
    bounds.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}

/// The first line break of a text, or LF if it has none.
#[doc(hidden)]
pub fn line_break(text: &str) -> &str {
    tokens(text).find(|&(token, _)| token == Token::Newline).map_or("\n", |(_, span)| span.of(text))
}

/// Where a file's imports have their paths, without the quotes.
pub fn import_paths(text: &str) -> impl Iterator<Item = Span> + '_ {
    split(text).filter(|&at| text[at..].starts_with("import")).filter_map(|at| match tokens(&text[at..]).nth(1)? {
        (Token::Text, path) => Some(Span { start: path.start + 1, end: path.end - 1 }.shifted(at as u32)),
        _ => None,
    })
}
