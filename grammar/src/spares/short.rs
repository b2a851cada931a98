//! The ten spare connectives that have a token, and with it a fixed place and a short spelling in ASCII.

use crate::Token;

#[non_exhaustive]
pub struct Spare {
    pub token: Token,
    /// The built-in connective that it binds like.
    pub like: Token,
    pub unicode: &'static str,
    pub ascii: &'static str,
    /// The words that give it after a backslash. The first is its command in LaTeX.
    pub words: &'static [&'static str],
}

const fn spare(token: Token, like: Token, [unicode, ascii]: [&'static str; 2], words: &'static [&str]) -> Spare {
    Spare { token, like, unicode, ascii, words }
}

/// The position of each is its number. No ASCII spelling is a sequence of other tokens that a file could have.
pub const SPARES: [Spare; 10] = [
    spare(Token::Circle, Token::Box, ["○", "()"], &["bigcirc", "circle"]),
    spare(Token::BlackBox, Token::Box, ["■", "[*]"], &["blacksquare", "blackbox"]),
    spare(Token::BlackDia, Token::Box, ["◆", "<*>"], &["blacklozenge", "blackdiamond"]),
    spare(Token::Triangle, Token::Box, ["△", "<^>"], &["bigtriangleup", "triangle"]),
    spare(Token::Nabla, Token::Box, ["▽", "<v>"], &["bigtriangledown", "triangledown", "nabla"]),
    spare(Token::Tensor, Token::And, ["⊗", "*"], &["otimes", "tensor"]),
    spare(Token::Oplus, Token::Or, ["⊕", "(+)"], &["oplus"]),
    spare(Token::Lollipop, Token::Imp, ["⊸", "-o"], &["multimap", "lolli"]),
    spare(Token::Fishhook, Token::Imp, ["⥽", "-<"], &["strictif", "strict"]),
    spare(Token::Prec, Token::Imp, ["≺", "<<"], &["prec"]),
];

impl Token {
    /// Its position in [`SPARES`].
    #[doc(hidden)]
    #[inline]
    pub fn spare_number(self) -> Option<u8> {
        (self as u8).checked_sub(SPARES[0].token as u8).filter(|&number| usize::from(number) < SPARES.len())
    }

    #[doc(hidden)]
    #[inline]
    pub fn spare(self) -> Option<&'static Spare> {
        self.spare_number().map(|number| &SPARES[usize::from(number)])
    }

    /// The token itself, or for a spare connective the one that it binds like.
    #[doc(hidden)]
    #[inline]
    pub fn kind(self) -> Token {
        self.spare().map_or(self, |spare| spare.like)
    }
}
