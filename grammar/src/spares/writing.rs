//! The name of a spare connective, and its spellings.

use super::commands::command;
use super::reading::{is_subscript, postfix_at, prefix_at, symbol_at};
use crate::{Spelling, Token, tokens};
use unicode_normalization::UnicodeNormalization;

/// The name of the one postfix, and those of the constants.
pub const POSTFIX: &str = "^⊥";
pub const CONSTANTS: [&str; 2] = ["0", "1"];

/// The symbol and the subscript, in plain characters, of a text that is one prefix or one spare infix.
pub fn parts(written: &str) -> Option<(char, String)> {
    if let Some((symbol, start, _)) = prefix_at(written).filter(|found| found.2 == written.len()) {
        return Some((symbol, written[start..].trim_start_matches('_').nfkc().collect()));
    }
    let (token, span) = tokens(written).next()?;
    let short = token.spare().and_then(|spare| Some((spare.unicode.chars().next()?, span.end as usize)));
    short.or_else(|| symbol_at(written)).filter(|found| found.1 == written.len()).map(|found| (found.0, String::new()))
}

/// `\<parr>`, or `\<U+2A1D>` for a symbol that has no command.
pub(crate) fn escape(symbol: char) -> String {
    match command(symbol) {
        _ if symbol.is_ascii() => symbol.into(),
        Some((word, _)) => format!("\\<{word}>"),
        None => format!("\\<U+{:04X}>", symbol as u32),
    }
}

/// A text that is one spare connective, in a spelling.
pub(crate) fn spelt(written: &str, spelling: Spelling) -> Option<String> {
    if postfix_at(written) == Some(written.len()) {
        return Some(format!("^{}", spelling.symbol(Token::Bot)?));
    }
    let (symbol, index) = parts(written)?;
    let known = tokens(symbol.encode_utf8(&mut [0; 4])).next().and_then(|(token, _)| spelling.symbol(token));
    let mut spelt = match spelling {
        Spelling::Unicode => symbol.into(),
        Spelling::Ascii => known.map_or_else(|| escape(symbol), String::from),
    };
    let is_number = index.bytes().all(|byte| byte.is_ascii_digit());
    if index.is_empty() || is_number && spelling == Spelling::Unicode {
        spelt.extend(index.chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)));
    } else if prefix_at(&format!("!_{index}")).is_some_and(|found| found.2 == index.len() + 2) {
        spelt.extend(["_", &index]);
    } else {
        // Such as `₁ₐ`, which cannot be written after `_`.
        spelt.extend(written.chars().filter(|&c| is_subscript(c)));
    }
    Some(spelt)
}

/// The name of the spare connective that is written so.
pub fn name(written: &str) -> String {
    spelt(written, Spelling::Unicode).unwrap_or_else(|| written.into())
}

/// Where the subscript of a prefix starts, if it could be the start of an atom instead: `□ₐp` may be `□` before `ₐp`.
pub fn ambiguous_subscript(prefix: &str) -> Option<usize> {
    let (token, span) = tokens(prefix).next()?;
    let start = span.end as usize;
    let is_letter = prefix[start..].starts_with(|c: char| is_subscript(c) && c.is_alphabetic());
    (is_letter && matches!(token.kind(), Token::Not | Token::Box | Token::Dia)).then_some(start)
}

/// Whether a prefix and the text after it would be read otherwise without a space between them.
pub fn needs_gap(prefix: &str, next: &str) -> bool {
    let ends_in_word = prefix.ends_with(|c: char| c.is_alphabetic() || c.is_ascii_digit());
    next.starts_with(|c: char| c == '_' || is_subscript(c) || ends_in_word && c.is_alphanumeric())
}
