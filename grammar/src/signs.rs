//! The signs of first-order logic. None is a token of the lexer's but `=` and `+`, and no name is reserved for any.
//!
//! In a tree each is an infix whose number no spare connective has. The left side of a binder is its variable.

use crate::{Spelling, Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sign {
    ForAll,
    Exists,
    Equal,
    Unequal,
    Plus,
    Times,
    /// What binds the `x` of `with A(x) := …`. It is not written.
    Place,
}

const FIRST_NUMBER: u8 = 240;

/// The successor, where it stands in a term.
pub const SUCCESSOR: &str = "S";

impl Sign {
    const ALL: [Sign; 7] =
        [Sign::ForAll, Sign::Exists, Sign::Equal, Sign::Unequal, Sign::Plus, Sign::Times, Sign::Place];

    pub(crate) fn number(self) -> u8 {
        FIRST_NUMBER + self as u8
    }

    #[inline]
    pub(crate) fn numbered(number: u8) -> Option<Sign> {
        Sign::ALL.get(usize::from(number.checked_sub(FIRST_NUMBER)?)).copied()
    }

    pub fn spelt(self, spelling: Spelling) -> &'static str {
        let (unicode, ascii) = match self {
            Sign::ForAll => ("∀", "forall"),
            Sign::Exists => ("∃", "exists"),
            Sign::Equal => ("=", "="),
            Sign::Unequal => ("≠", "!="),
            Sign::Plus => ("+", "+"),
            Sign::Times => ("·", ".*"),
            Sign::Place => ("", ""),
        };
        if spelling == Spelling::Unicode { unicode } else { ascii }
    }

    pub fn is_quantifier(self) -> bool {
        matches!(self, Sign::ForAll | Sign::Exists)
    }

    pub fn binds(self) -> bool {
        self.is_quantifier() || self == Sign::Place
    }

    /// The one that a text starts with, and its length, unless it is a token. A word is a quantifier only before a name.
    pub(crate) fn at(text: &str) -> Option<(Sign, usize)> {
        let own = [Sign::ForAll, Sign::Exists, Sign::Unequal, Sign::Times].into_iter();
        let spellings = own.flat_map(|sign| [Spelling::Unicode, Spelling::Ascii].map(|it| (sign, sign.spelt(it))));
        // Some file systems and editors take the stroke off `≠`.
        let (sign, written) = spellings.chain([(Sign::Unequal, "=\u{338}")]).find(|it| text.starts_with(it.1))?;
        let rest = &text[written.len()..];
        let has_variable = || matches!(tokens(rest).next(), Some((Token::Name, span)) if span.start > 0);
        let is_whole = match written {
            "forall" | "exists" => has_variable(),
            "!=" => !rest.starts_with('>'),
            _ => true,
        };
        is_whole.then_some((sign, written.len()))
    }

    /// The token that it is laid out like.
    pub(crate) fn like(self) -> Token {
        match self {
            Sign::ForAll | Sign::Exists | Sign::Place => Token::Box,
            Sign::Equal | Sign::Unequal => Token::Equals,
            Sign::Plus | Sign::Times => Token::Plus,
        }
    }
}
