//! What makes two names the same, and which names are context variables.

#[doc(hidden)]
pub use crate::spares::is_subscript;
use crate::spares::symbol_at;
use crate::{Spelling, Token, tokens};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// The prefix that reaches a name of the library which a file has shadowed.
pub const LIBRARY_PREFIX: &str = "std.";

#[doc(hidden)]
pub const CONTEXTS: [(&str, &str); 7] =
    [("Γ", "Gamma"), ("Δ", "Delta"), ("Θ", "Theta"), ("Λ", "Lambda"), ("Π", "Pi"), ("Σ", "Sigma"), ("Ω", "Omega")];

/// The form in which names are compared: accents composed, primes plain, variation selectors gone.
#[inline]
pub fn normal(name: &str) -> Cow<'_, str> {
    // Names are too short for the library's test, which goes by words, to pay.
    if name.bytes().all(|byte| byte.is_ascii()) { name.into() } else { composed(name).into() }
}

fn composed(name: &str) -> String {
    let visible = name.chars().filter(|c| !('\u{FE00}'..='\u{FE0F}').contains(c));
    visible.map(|c| if matches!(c, '′' | '’') { '\'' } else { c }).nfc().collect()
}

/// A context variable in the spelling asked for, or `None` for any other name. `name` is [`normal`].
pub fn context(name: &str, spelling: Spelling) -> Option<String> {
    if name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return None;
    }
    let ((greek, ascii), rest) = CONTEXTS
        .iter()
        .find_map(|pair| Some((pair, name.strip_prefix(pair.0).or_else(|| name.strip_prefix(pair.1))?)))?;
    let (mut result, zero) = match spelling {
        Spelling::Unicode => (greek.to_string(), '₀'),
        Spelling::Ascii => (ascii.to_string(), '0'),
    };
    for c in rest.strip_prefix('_').filter(|index| !index.is_empty()).unwrap_or(rest).chars() {
        result.push(match c {
            '0'..='9' => char::from_u32(zero as u32 + c as u32 - '0' as u32)?,
            '₀'..='₉' => char::from_u32(zero as u32 + c as u32 - '₀' as u32)?,
            '\'' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ' => c,
            _ => return None,
        });
    }
    Some(result)
}

/// A [`normal`] name as it is typeset: its stem, its index in plain characters, and its primes. Final digits join any
/// subscript, so `a1`, `a_1` and `a₁` come out the same.
#[doc(hidden)]
pub fn typeset(name: &str) -> (&str, String, &str) {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit() || is_subscript(c));
    let index: String = unprimed[stem.len()..].nfkc().collect();
    (if index.is_empty() { stem } else { stem.trim_end_matches('_') }, index, &name[unprimed.len()..])
}

/// Whether a declaration may have this name.
pub fn is_name(text: &str) -> bool {
    let is_one_name = tokens(text).next().is_some_and(|(token, span)| token == Token::Name && span.of(text) == text);
    is_one_name && !text.starts_with(LIBRARY_PREFIX)
}

#[doc(hidden)]
#[inline]
pub fn is_numeral(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether an atom or a `def` may have this name.
#[inline]
pub fn is_atom(name: &str) -> bool {
    let is_simple = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_lowercase());
    is_simple
        || name.starts_with(char::is_alphabetic) && !name.contains('.') && context(name, Spelling::Unicode).is_none()
}

/// The word for a connective or a constant, in the library's names of rules.
fn word_for(token: Token) -> Option<&'static str> {
    Some(match token {
        Token::Not => "Not",
        Token::Box => "Box",
        Token::Dia => "Dia",
        Token::And => "And",
        Token::Or => "Or",
        Token::Imp => "Imp",
        Token::Iff => "Iff",
        Token::Top => "Top",
        Token::Bot => "Bot",
        _ => return None,
    })
}

fn quantifier_word(written: &str) -> Option<&'static str> {
    match written {
        "∀" => Some("All"),
        "∃" => Some("Ex"),
        _ => None,
    }
}

/// Whether a word is the `L` of `L∨`, or the like.
pub(crate) fn is_side(word: &str) -> bool {
    let word = word.trim_matches(|c: char| is_index(c) || c == '\'');
    matches!(word, "L" | "R" | "l" | "r" | "I" | "E" | "left" | "right" | "intro" | "elim")
}

fn is_index(c: char) -> bool {
    matches!(c, '0'..='2' | '₀'..='₂' | '_')
}

/// The length of a rule's name as books print it, such as `→R` or `L∧₁`, if the text starts with one.
pub(crate) fn symbolic_length(text: &str) -> Option<usize> {
    let mut end = 0;
    let adjacent = tokens(text).take_while(|(_, span)| std::mem::replace(&mut end, span.end) == span.start);
    let words: Vec<(Token, &str)> = adjacent.take(3).map(|(token, span)| (token, span.of(text))).collect();
    let is_symbol = |token: Token, word: &str| match token {
        Token::Unknown => {
            quantifier_word(word).is_some() || symbol_at(word).is_some() && (word == "!" || !word.is_ascii())
        }
        _ => word_for(token).is_some() || token.spare().is_some() && !word.is_ascii(),
    };
    match words[..] {
        [(token, symbol), (Token::Name, side), ..] if is_symbol(token, symbol) && is_side(side) => {
            Some(symbol.len() + side.len())
        }
        [(Token::Name, side), (token, symbol), ..] if is_symbol(token, symbol) && is_side(side) => {
            let rest = text[side.len() + symbol.len()..].trim_start_matches(is_index);
            (!rest.starts_with(char::is_alphanumeric)).then_some(text.len() - rest.len())
        }
        _ => None,
    }
}

/// Such a name with a word for its connective. Any other name stays as it is.
#[doc(hidden)]
pub fn spelt_out(name: &str) -> String {
    let words =
        tokens(name).map(|(token, span)| word_for(token).or(quantifier_word(span.of(name))).unwrap_or(span.of(name)));
    words.collect::<String>().replace('₁', "1").replace('₂', "2")
}
