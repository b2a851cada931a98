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
        use Token::*;
        let (word, rest) = text.split_at_checked(LENGTH)?;
        let opener = Opener::spelt(word)?;
        let mut head = tokens(rest).take_while(|next| !matches!(next.0, Newline | Semicolon | OpenBrace | CloseBrace));
        let (first, span) = head.next().filter(|(_, span)| span.start > 0)?;
        let mut after = head.map(|(token, _)| token).peekable();
        // An axiom may end in `forbid atomic P`, and a label may stand before an inference line.
        let is_condition = span.of(rest) == "atomic" && after.peek() == Some(&Name);
        let is_subject = first == Name || opener == Opener::Forbid && is_step(first);
        (is_subject && !is_condition && after.all(|token| token != Bar)).then_some(opener)
    }
}

/// Whether it is the keyword of a step.
pub(crate) fn is_step(token: Token) -> bool {
    matches!(token, Token::Auto | Token::Visser | Token::Have | Token::Show)
}
