//! Cuts a file into declarations.
//!
//! A declaration starts at its keyword, when that is first on its line or follows `;` or `}`.
//! Comments and paths end with their line, so the decision needs nothing from other lines: an edit
//! moves no distant boundary, and a broken declaration cannot swallow the next.

use crate::{Span, tokens};
use memchr::{memchr_iter, memchr3};

/// The offsets at which declarations start, in a text that starts outside any comment or path.
pub fn split(text: &str) -> impl Iterator<Item = usize> + '_ {
    let bytes = text.as_bytes();
    let has_lone_return = memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n'));
    let find = move |from: usize, stop: fn(u8) -> bool| bytes[from..].iter().position(|&b| stop(b)).map(|at| from + at);
    // A line without `;` and `}` has no second chance, whatever comments and paths it holds.
    let next_chance = move |mut at: usize| {
        if !has_lone_return
            && let Some(stop) = memchr3(b'\n', b';', b'}', &bytes[at..])
            && bytes[at + stop] == b'\n'
        {
            return Some(at + stop + 1);
        }
        loop {
            at = find(at, |byte| STOPS[byte as usize])?;
            match bytes[at] {
                b'/' if bytes.get(at + 1) == Some(&b'/') => at = find(at, |byte| matches!(byte, b'\n' | b'\r'))?,
                // Both bytes of `/\` and `\/` go at once, as in the lexer, so that `\//` opens no comment.
                b'/' => at += 1 + usize::from(bytes.get(at + 1) == Some(&b'\\')),
                b'\\' => at += 1 + usize::from(bytes.get(at + 1) == Some(&b'/')),
                b'"' => {
                    at = find(at + 1, |byte| matches!(byte, b'"' | b'\n' | b'\r'))?;
                    at += usize::from(bytes[at] == b'"');
                }
                _ => return Some(at + 1),
            }
        }
    };
    std::iter::successors(Some(0), move |&at| next_chance(at)).filter_map(|at| {
        let at = at + bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if !matches!(bytes.get(at)?, b'a' | b'c' | b'd' | b'i' | b'l' | b'r' | b't' | b'u' | 0x0B | 0x0C | 0x80..) {
            return None;
        }
        let (token, span) = tokens(&text[at..]).next()?;
        token.starts_declaration().then_some(at + span.start as usize)
    })
}

const STOPS: [bool; 256] = {
    let mut stops = [false; 256];
    let mut next = 0;
    while next < 7 {
        stops[b"\n\r;}/\\\""[next] as usize] = true;
        next += 1;
    }
    stops
};

/// The pieces of a whole text: whatever precedes the first declaration, then each declaration with
/// the comments after it.
pub fn pieces(text: &str) -> Vec<Span> {
    let mut bounds: Vec<usize> = std::iter::once(0).chain(split(text)).collect();
    bounds.push(text.len());
    bounds.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}
