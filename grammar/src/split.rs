//! Cuts a file into declarations.
//!
//! A declaration starts at its keyword, when that is first on its line or follows `;` or `}`.
//! Comments and paths end with their line, so the decision needs nothing from other lines: an edit
//! moves no distant boundary, and a broken declaration cannot swallow the next.

use crate::{Span, tokens};

/// The offsets at which declarations start, in a text that starts outside any comment or path.
pub fn split(text: &str) -> impl Iterator<Item = usize> + '_ {
    let candidates = std::iter::successors(Some(0), |&at| after_separator(text.as_bytes(), at));
    candidates.filter_map(|at| {
        let (token, span) = tokens(&text[at..]).next()?;
        token.starts_declaration().then_some(at + span.start as usize)
    })
}

/// The offset after the next line break, `;` or `}` that is in no comment or path.
fn after_separator(bytes: &[u8], mut at: usize) -> Option<usize> {
    let find = |from: usize, stops: &[u8]| bytes[from..].iter().position(|b| stops.contains(b)).map(|at| from + at);
    loop {
        match bytes[at..] {
            [] => return None,
            [b'\n' | b'\r' | b';' | b'}', ..] => return Some(at + 1),
            [b'/', b'/', ..] => at = find(at, b"\n\r")?,
            // Both bytes of `/\` and `\/` go at once, as in the lexer, so that `\//` opens no comment.
            [b'/', b'\\', ..] | [b'\\', b'/', ..] => at += 2,
            [b'"', ..] => {
                at = find(at + 1, b"\"\n\r")?;
                at += usize::from(bytes[at] == b'"');
            }
            _ => at += 1,
        }
    }
}

/// The pieces of a whole text: whatever precedes the first declaration, then each declaration with
/// the comments after it.
pub fn pieces(text: &str) -> Vec<Span> {
    let mut bounds: Vec<usize> = std::iter::once(0).chain(split(text)).collect();
    bounds.push(text.len());
    bounds.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}
