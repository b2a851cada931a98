//! Runs the parser, and says where it has stopped.

use super::Fault;
use nom::error::{ErrorKind, ParseError};
use tptp::TPTPIterator;
use tptp::top::TPTPInput;

/// The parser recurses, so a formula may be this deep.
const MAX_DEPTH: usize = 500;

/// How much text was left where the parser had come furthest.
struct Furthest(usize);

impl ParseError<&[u8]> for Furthest {
    fn from_error_kind(input: &[u8], _: ErrorKind) -> Self {
        Furthest(input.len())
    }

    fn append(_: &[u8], _: ErrorKind, other: Self) -> Self {
        other
    }

    fn or(self, other: Self) -> Self {
        Furthest(self.0.min(other.0))
    }
}

/// Each input, with the word that it starts with.
pub(super) fn parse(text: &str) -> Result<Vec<(TPTPInput<'_>, &str)>, Fault<'_>> {
    if let Some(at) = too_deep(text) {
        let message = format!("a formula can be nested {MAX_DEPTH} deep");
        return Err(Fault { status: "InputError", place: &text[at..=at], message });
    }
    let (mut parser, mut inputs) = (TPTPIterator::<Furthest>::new(text.as_bytes()), Vec::new());
    loop {
        let next = first_word(&text[text.len() - parser.remaining.len()..]);
        let (place, message) = match parser.next() {
            Some(Ok(input)) => {
                inputs.push((input, next));
                continue;
            }
            None if next.is_empty() => return Ok(inputs),
            _ if matches!(next, "thf" | "tff" | "tcf" | "tpi") => return Err(other_language(next)),
            None => (next, "the file ends before this does; it has to end in `).`"),
            Some(Err(_)) if !matches!(next, "fof" | "cnf" | "include") => (next, "expected `fof` or `include`"),
            Some(Err(Furthest(left))) => {
                let rest = &text[text.floor_char_boundary(text.len() - left)..];
                (first_word(rest), "TPTP's syntax does not allow this here, or something within it is wrong")
            }
        };
        return Err(Fault { status: "SyntaxError", place, message: message.into() });
    }
}

pub(super) fn other_language(keyword: &str) -> Fault<'_> {
    Fault { status: "Inappropriate", place: keyword, message: format!("Harrop reads `fof`, and not `{keyword}`") }
}

/// Or else the first character, after any comments. It is empty at the end of the text.
fn first_word(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = match (text.strip_prefix('%'), text.strip_prefix("/*").and_then(|rest| rest.split_once("*/"))) {
            (Some(comment), _) => comment.trim_start_matches(|c| c != '\n'),
            (_, Some((_, rest))) => rest,
            _ => break,
        };
    }
    let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    &text[..length.max(text.chars().next().map_or(0, char::len_utf8))]
}

/// The offset at which there are too many open brackets, negations and colons, outside comments and quotes.
fn too_deep(text: &str) -> Option<usize> {
    // The depth just inside each open bracket.
    let (mut floors, mut depth, mut end) = (vec![0], 0, "");
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if matches!(end, "'" | "\"") => at += 1,
            _ if !end.is_empty() => end = if bytes[at..].starts_with(end.as_bytes()) { "" } else { end },
            b'%' => end = "\n",
            b'\'' => end = "'",
            b'"' => end = "\"",
            b'/' if bytes.get(at + 1) == Some(&b'*') => (end, at) = ("*/", at + 1),
            b'(' | b'[' => {
                depth += 1;
                floors.push(depth);
            }
            b')' | b']' if floors.len() > 1 => depth = floors.pop().unwrap_or(1) - 1,
            b'~' | b':' => depth += 1,
            b'&' | b'|' | b',' | b'.' => depth = floors[floors.len() - 1],
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Some(at);
        }
        at += 1;
    }
    None
}
