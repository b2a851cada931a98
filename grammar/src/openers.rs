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
}

impl Opener {
    pub(crate) fn spelt(word: &str) -> Option<Opener> {
        match word {
            "refute" => Some(Opener::Refute),
            "forbid" => Some(Opener::Forbid),
            _ => None,
        }
    }

    /// The one that a text starts with, where a declaration may start. It looks no further than the end of the line.
    pub(crate) fn at(text: &str) -> Option<Opener> {
        let (word, rest) = text.split_at_checked(LENGTH)?;
        let opener = Opener::spelt(word)?;
        let mut next = tokens(rest);
        let (first, span) = next.next().filter(|(_, span)| span.start > 0)?;
        // An axiom may end in `forbid atomic P`.
        let is_condition = span.of(rest) == "atomic" && matches!(next.next(), Some((Token::Name, _)));
        let is_subject = first == Token::Name || opener == Opener::Forbid && is_step(first);
        (is_subject && !is_condition).then_some(opener)
    }
}

/// Whether it is the keyword of a step.
pub(crate) fn is_step(token: Token) -> bool {
    matches!(token, Token::Auto | Token::Visser | Token::Have | Token::Show)
}
