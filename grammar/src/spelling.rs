//! The two spellings, Unicode and ASCII.

use crate::{Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Spelling {
    #[default]
    Unicode,
    Ascii,
}

impl Spelling {
    /// The spelling of most of the first symbols of `text`, if it has any.
    pub fn find(text: &str) -> Option<Spelling> {
        let symbols = tokens(text).filter(|next| Spelling::Ascii.symbol(next.0).is_some()).take(64);
        let votes = symbols.map(|(_, span)| if span.of(text).is_ascii() { 1 } else { -1 }).reduce(|a, b| a + b)?;
        Some(if votes > 0 { Spelling::Ascii } else { Spelling::Unicode })
    }

    pub fn of(text: &str) -> Spelling {
        Spelling::find(text).unwrap_or_default()
    }

    /// How a connective, a constant or the sequent arrow is written.
    pub fn symbol(self, token: Token) -> Option<&'static str> {
        let (unicode, ascii) = match token {
            Token::Not => ("¬", "~"),
            Token::Box => ("□", "[]"),
            Token::Dia => ("◇", "<>"),
            Token::And => ("∧", "/\\"),
            Token::Or => ("∨", "\\/"),
            Token::Imp => ("→", "->"),
            Token::Iff => ("↔", "<->"),
            Token::Top => ("⊤", "true"),
            Token::Bot => ("⊥", "false"),
            Token::Arrow => ("⇒", "=>"),
            _ => token.spare().map(|spare| (spare.unicode, spare.ascii))?,
        };
        Some(if self == Spelling::Unicode { unicode } else { ascii })
    }
}
