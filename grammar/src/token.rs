//! The lexer.

use crate::Span;
use logos::Logos;

/// A token. Text that fits nothing else is [`Token::Unknown`], so lexing cannot fail.
#[derive(Logos, Clone, Copy, PartialEq, Eq, Debug)]
// Besides blanks: what word processors leave behind, down to variation selectors and byte-order marks.
#[logos(skip r"[ \t\x0B\x0C\u{85}\u{A0}\u{AD}\u{1680}\u{2000}-\u{200F}\u{2028}\u{2029}\u{202F}\u{205F}\u{2060}\u{3000}\u{FE00}-\u{FE0F}\u{FEFF}]+")]
pub enum Token {
    #[regex(r"\r\n|\n|\r")]
    Newline,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"(std\.)?[\p{L}\p{Nd}_][\p{L}\p{M}\p{Nd}₀-₉_'′’]*")]
    Name,
    #[regex(r#""[^"\r\n]*""#)]
    Text,
    #[regex(r#""[^"\r\n]*"#)]
    OpenText,
    #[regex(r"\\[A-Za-z]+|\$")]
    Latex,

    #[token("axiom")]
    Axiom,
    #[token("rule")]
    Rule,
    #[token("calculus")]
    Calculus,
    #[token("use")]
    Use,
    #[token("theorem")]
    #[token("lemma")]
    Theorem,
    #[token("def")]
    Def,
    #[token("import")]
    Import,
    #[token("have")]
    Have,
    #[token("show")]
    Show,
    #[token("auto")]
    Auto,
    #[token("visser")]
    Visser,
    #[token("by")]
    By,
    #[token("on")]
    On,
    #[token("with")]
    With,
    #[token("from")]
    From,

    #[regex("¬|~")]
    Not,
    #[regex(r"□|◻|☐|\[\]")]
    Box,
    #[regex("◇|◊|⋄|<>")]
    Dia,
    #[regex(r"\^ *[0-9]+")]
    Power,
    #[regex(r"∧|/\\|&")]
    And,
    #[regex(r"∨|\\/|\|")]
    Or,
    #[regex("→|⊃|->")]
    Imp,
    #[regex("↔|<->")]
    Iff,
    #[token("⊤")]
    #[token("true")]
    Top,
    #[token("⊥")]
    #[token("false")]
    Bot,
    #[regex(r"⇒|=>|⊢|\|-")]
    Arrow,
    #[regex("[-─][-─][-─]+")]
    Bar,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(":=")]
    Assign,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("?")]
    Hole,

    /// The end of a step or a row. The layout pass makes it from line breaks and `;`.
    End,
    /// No text gives this token. It is here for programs that name it.
    Group,
    Unknown,

    // The spare connectives, in the order of their table.
    #[regex(r"○|\(\)")]
    Circle,
    #[regex(r"■|\[\*\]")]
    BlackBox,
    #[regex(r"◆|<\*>")]
    BlackDia,
    #[regex(r"△|<\^>")]
    Triangle,
    #[regex("▽|<v>")]
    Nabla,
    #[regex(r"⊗|\*")]
    Tensor,
    #[regex(r"⊕|\(\+\)")]
    Oplus,
    #[regex("⊸|-o")]
    Lollipop,
    #[regex("⥽|-<")]
    Fishhook,
    #[regex("≺|<<")]
    Prec,
}

impl Token {
    pub fn starts_declaration(self) -> bool {
        use Token::*;
        matches!(self, Axiom | Rule | Calculus | Use | Theorem | Def | Import)
    }

    pub fn is_keyword(self) -> bool {
        use Token::*;
        self.starts_declaration() || matches!(self, Have | Show | Auto | Visser | By | On | With | From)
    }

    /// Whether a line break before this token is ignored. Sequent arrows depend on their place.
    pub(crate) fn joins_backward(self) -> bool {
        use Token::*;
        matches!(self.kind(), And | Or | Imp | Iff | Comma | Plus | Equals | Assign | By | On | With | From)
    }

    /// Whether a line break after this token is ignored.
    pub(crate) fn joins_forward(self) -> bool {
        self.joins_backward() || self == Token::Colon
    }
}

/// Every token of `text`, comments and line breaks included.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Span)> + '_ {
    let lexer = Token::lexer(text).spanned();
    lexer.map(|(token, range)| (token.unwrap_or(Token::Unknown), Span::new(range.start, range.end)))
}
