//! Decides which line breaks end a step or a row, and where the declaration ends.
//!
//! It also closes the braces that are left open, so that a proof being typed still has a tree.

use crate::{Span, SyntaxError, Token, errors};
use logos::{Lexer, Logos};

/// How deep parentheses, blocks or prefix operators may nest.
pub const MAX_NESTING: usize = 20_000;

/// The tokens of one declaration, as the parser takes them.
pub(crate) struct Layout<'text> {
    lexer: Lexer<'text, Token>,
    /// The next token that is no comment, line break or `;`.
    ahead: Option<(Token, Span)>,
    /// The first line break or `;` before it, a `;` winning.
    gap: Option<Token>,
    /// The last token given out, and where the last real one ended.
    last: Token,
    end: u32,
    braces: Vec<Span>,
    parens: usize,
    prefixes: usize,
    /// In a `rule`, up to the end of its rows.
    in_rows: bool,
    unclosed: Option<Span>,
    too_deep: Option<Span>,
}

impl<'text> Layout<'text> {
    pub fn new(text: &'text str) -> Self {
        let mut layout = Layout {
            lexer: Token::lexer(text),
            ahead: None,
            gap: None,
            last: Token::OpenBrace,
            end: 0,
            braces: Vec::new(),
            parens: 0,
            prefixes: 0,
            in_rows: false,
            unclosed: None,
            too_deep: None,
        };
        layout.advance();
        layout.in_rows = matches!(layout.ahead, Some((Token::Rule, _)));
        layout
    }

    pub fn first(&self) -> Option<(Token, Span)> {
        self.ahead
    }

    fn advance(&mut self) {
        self.gap = None;
        self.ahead = loop {
            match self.lexer.next().map(|token| token.unwrap_or(Token::Unknown)) {
                None => break None,
                Some(Token::Comment) => {}
                Some(Token::Semicolon) => self.gap = Some(Token::Semicolon),
                Some(Token::Newline) => self.gap = self.gap.or(Some(Token::Newline)),
                Some(token) => break Some((token, Span::new(self.lexer.span().start, self.lexer.span().end))),
            }
        };
    }

    /// Whether the step or row so far ends before `next`.
    fn ends_before(&self, next: Token) -> bool {
        use Token::*;
        if matches!(self.last, End | OpenBrace | CloseBrace) || matches!(next, OpenBrace | Bar) {
            return false;
        }
        match self.gap {
            _ if next == CloseBrace => true,
            None => false,
            Some(_) if self.last == Bar => false,
            Some(Semicolon) => true,
            // No formula holds these words, so a forgotten parenthesis or operand stops here.
            _ if matches!(next, Have | Show | Auto | Visser | Hole) => self.last != By || next == Have,
            _ => {
                !(self.parens > 0
                    || self.last.joins_forward()
                    || next.joins_backward()
                    || next == Arrow && !self.in_rows)
            }
        }
    }

    fn made_up(&mut self, token: Token) -> Option<(u32, Token, u32)> {
        (self.last, self.parens) = (token, 0);
        Some((self.end, token, self.end))
    }

    /// Adds the errors that the parser cannot see, and gives the declaration's end.
    pub fn finish(mut self, errors: &mut Vec<SyntaxError>, stray_names: &mut Vec<Span>) -> u32 {
        let text = self.lexer.source();
        let mut own = self.unclosed.map(errors::unclosed_brace);
        if let Some(span) = self.too_deep {
            *errors = vec![errors::too_deep(span, MAX_NESTING)];
            return span.end;
        }
        let mut recent = [None; 2];
        while let Some((token, span)) = self.ahead {
            own = own.or_else(|| Some(errors::stray(text, token, span)));
            // `theorm name: …` still gives its name, or each use of it would be a further error.
            if let (
                [Some((Token::Name, _)), Some((Token::Name, name))],
                Token::Colon | Token::OpenBrace | Token::Equals,
            ) = (recent, token)
            {
                stray_names.push(name);
            }
            recent = [recent[1], Some((token, span))];
            self.advance();
        }
        if errors.is_empty() {
            errors.extend(own);
        }
        self.end
    }
}

impl Iterator for Layout<'_> {
    type Item = (u32, Token, u32);

    fn next(&mut self) -> Option<Self::Item> {
        use Token::*;
        if self.too_deep.is_some() {
            return None;
        }
        let Some((token, span)) = self.ahead else {
            if !matches!(self.last, End | OpenBrace | CloseBrace) {
                return self.made_up(End);
            }
            let open = self.braces.pop()?;
            self.unclosed = self.unclosed.or(Some(open));
            return self.made_up(CloseBrace);
        };
        if self.braces.is_empty() && (self.last == End || self.last == CloseBrace && token != By) {
            return None;
        }
        if self.ends_before(token) {
            return self.made_up(End);
        }
        match token {
            OpenParen => self.parens += 1,
            CloseParen => self.parens = self.parens.saturating_sub(1),
            OpenBrace => {
                self.braces.push(span);
                self.parens = 0;
            }
            CloseBrace => {
                self.braces.pop();
                self.in_rows = false;
            }
            Arrow | By | From => self.parens = 0,
            _ => {}
        }
        self.prefixes = if matches!(token, Not | Box | Dia | Power) { self.prefixes + 1 } else { 0 };
        if self.parens.max(self.braces.len()).max(self.prefixes) > MAX_NESTING {
            (self.too_deep, self.ahead) = (Some(span), None);
            return None;
        }
        (self.last, self.end) = (token, span.end);
        self.advance();
        Some((span.start, if matches!(token, Latex | OpenText) { Unknown } else { token }, span.end))
    }
}
