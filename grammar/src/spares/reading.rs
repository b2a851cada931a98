//! Finds the spare connective at the start of a text.

use super::commands::commands;
use crate::{Token, tokens};
use unicode_math_class::{MathClass, class};
use unicode_normalization::char::compose;

/// Where a connective stands.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Fixity {
    Prefix,
    /// With the built-in connective that it binds like.
    Infix(Token),
    Postfix,
}

/// These are signs of first-order logic.
const RESERVED: &str = "∀∃≠·";

/// ASCII has few symbols left. Two of the infixes in a row could be another token, so they are never prefixes.
pub(crate) const ASCII_PREFIXES: &str = "!?";
const ASCII_INFIXES: &str = "<>/";

/// No name in an escape is longer.
const MAX_ESCAPE: usize = 32;

/// Whether a character may be a spare connective, if it is no token.
fn is_symbol(c: char) -> bool {
    use MathClass::*;
    match class(c) {
        _ if c.is_ascii() => ASCII_PREFIXES.contains(c) || ASCII_INFIXES.contains(c),
        _ if c.is_alphanumeric() || RESERVED.contains(c) || matches!(c, '\u{2061}'..='\u{2064}') => false,
        Some(Binary | Relation | Vary | Unary | Large | Fence) => true,
        // Below the letterlike symbols these are punctuation, currency signs and scripts.
        Some(Normal | Alphabetic) => c >= '\u{2100}',
        _ => false,
    }
}

/// The built-in connective that the infix of this name binds like.
pub fn binding(name: &str) -> Token {
    let short = tokens(name).next().and_then(|(token, _)| token.spare());
    match (short, name.chars().next()) {
        (Some(short), _) => short.like,
        (_, Some('⅋')) => Token::Or,
        (_, Some(symbol)) if class(symbol) == Some(MathClass::Relation) => Token::Imp,
        _ => Token::And,
    }
}

/// The character that `\<parr>` or `\<U+214B>` at the start of a text stands for, and the length of that escape.
pub(crate) fn escape_at(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("\\<")?;
    let word = &rest[..rest.bytes().take(MAX_ESCAPE).position(|byte| byte == b'>')?];
    let symbol = match word.strip_prefix("U+") {
        Some(code) => char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|symbol| !symbol.is_ascii()),
        None => commands().find(|known| known.1 == word)?.0.chars().next(),
    };
    Some((symbol?, word.len() + 3))
}

/// The symbol at the start of a text and its length there, unless it is a token.
pub(crate) fn symbol_at(text: &str) -> Option<(char, usize)> {
    let mut chars = text.chars();
    let first = chars.next()?;
    let struck =
        || chars.next().and_then(|stroke| Some((compose(first, stroke)?, first.len_utf8() + stroke.len_utf8())));
    let (symbol, length) = escape_at(text).or_else(struck).unwrap_or((first, first.len_utf8()));
    let is_free = || matches!(tokens(symbol.encode_utf8(&mut [0; 4])).next(), Some((Token::Unknown | Token::Hole, _)));
    (is_symbol(symbol) && is_free()).then_some((symbol, length))
}

pub fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

/// The length of the subscript at the start of a text, or 0. After `_` it is a number, a word in ASCII, or one letter.
fn subscript_length(text: &str) -> usize {
    let run = |text: &str, test: fn(char) -> bool| text.len() - text.trim_start_matches(test).len();
    let Some(index) = text.strip_prefix('_') else { return run(text, is_subscript) };
    match index.chars().next() {
        Some('0'..='9') => 1 + run(index, |c| c.is_ascii_digit()),
        Some('a'..='z' | 'A'..='Z') => 1 + run(index, |c| c.is_ascii_alphanumeric()),
        Some(letter) if letter.is_alphabetic() => 1 + letter.len_utf8(),
        _ => 0,
    }
}

/// The symbol of the prefix at the start of a text, the length of that symbol, and the length with its subscript.
pub(crate) fn prefix_at(text: &str) -> Option<(char, usize, usize)> {
    let (token, span) = tokens(text).next().filter(|(_, span)| span.start == 0)?;
    let (symbol, length) = match token {
        Token::Not => ('¬', span.end as usize),
        Token::Box => ('□', span.end as usize),
        Token::Dia => ('◇', span.end as usize),
        _ if token.kind() == Token::Box => (token.spare()?.unicode.chars().next()?, span.end as usize),
        Token::Unknown | Token::Hole => symbol_at(text).filter(|found| !ASCII_INFIXES.contains(found.0))?,
        _ => return None,
    };
    Some((symbol, length, length + subscript_length(&text[length..])))
}

/// The length of `^⊥` at the start of a text.
pub(super) fn postfix_at(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('^')?;
    let (token, span) = tokens(rest).next().filter(|(_, span)| span.start == 0)?;
    (token == Token::Bot || span.of(rest) == "⟂").then_some(1 + span.end as usize)
}

/// The place and the length of the connective at the start of a text, which the lexer does not know.
pub(crate) fn spare_at(text: &str, follows_operand: bool) -> Option<(Fixity, usize)> {
    match symbol_at(text) {
        None => postfix_at(text).filter(|_| follows_operand).map(|length| (Fixity::Postfix, length)),
        Some((symbol, length)) if follows_operand && !ASCII_PREFIXES.contains(symbol) => {
            Some((Fixity::Infix(binding(symbol.encode_utf8(&mut [0; 4]))), length))
        }
        Some(_) => prefix_at(text).map(|(.., length)| (Fixity::Prefix, length)),
    }
}
