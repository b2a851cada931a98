//! The words that start a declaration without being reserved.
//!
//! Each counts only before a name. No step and no row starts with two names, so a theorem or an atom may still be called so.

use crate::{Token, tokens};

/// That of every such word.
pub(crate) const LENGTH: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Opener {
    Refute,
    Forbid,
    Symbol,
}

impl Opener {
    pub(crate) fn spelt(word: &str) -> Option<Opener> {
        match word {
            "refute" => Some(Opener::Refute),
            "forbid" => Some(Opener::Forbid),
            "symbol" => Some(Opener::Symbol),
            _ => None,
        }
    }

    /// The one that a text starts with, where a declaration may start. It looks no further than the end of the line.
    pub(crate) fn at(text: &str) -> Option<Opener> {
        let (word, rest) = text.split_at_checked(LENGTH)?;
        let opener = Opener::spelt(word)?;
        let (first, span) = tokens(rest).next().filter(|(_, span)| span.start > 0)?;
        // An axiom may end in `forbid atomic P`.
        let is_condition = starts_condition(&rest[span.start as usize..]);
        let is_subject = first == Token::Name || opener == Opener::Forbid && is_step(first);
        (is_subject && !is_condition).then_some(opener)
    }
}

/// Whether a text starts with `atomic` or `fresh`, and then a name.
pub(crate) fn starts_condition(text: &str) -> bool {
    let mut words = tokens(text);
    words.next().is_some_and(|(_, span)| matches!(span.of(text), "atomic" | "fresh"))
        && matches!(words.next(), Some((Token::Name, _)))
}

/// Whether it is the keyword of a step.
pub(crate) fn is_step(token: Token) -> bool {
    matches!(token, Token::Auto | Token::Visser | Token::Have | Token::Show)
}
