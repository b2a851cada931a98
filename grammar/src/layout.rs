//! Decides which line breaks end a step or a row, and where the declaration ends.
//!
//! It also closes the braces that are left open, so that a proof being typed still has a tree.

use crate::words::{Word, Words, words};
use crate::{Span, Token, Tree, errors, names};

/// How deep parentheses, blocks or prefix operators may nest.
pub const MAX_NESTING: usize = 1_000_000;

/// The tokens of one declaration, as the parser takes them.
pub(crate) struct Layout<'text> {
    words: Words<'text>,
    /// The next word that is no comment, line break, `;` or label.
    ahead: Option<(Word, Span)>,
    /// The token that it is like.
    like: Token,
    label: Option<Span>,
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
    /// The last brace has ended those.
    follows_rows: bool,
    /// The step so far has come to a formula.
    in_formula: bool,
    unclosed: Option<Span>,
    too_deep: Option<Span>,
}

impl<'text> Layout<'text> {
    pub fn new(text: &'text str) -> Self {
        let mut layout = Layout {
            words: words(text),
            ahead: None,
            like: Token::End,
            label: None,
            gap: None,
            last: Token::OpenBrace,
            end: 0,
            braces: Vec::new(),
            parens: 0,
            prefixes: 0,
            in_rows: false,
            follows_rows: false,
            in_formula: false,
            unclosed: None,
            too_deep: None,
        };
        layout.advance();
        layout.in_rows = matches!(layout.ahead, Some((Word::Plain(Token::Rule), _)));
        layout
    }

    pub fn first(&self) -> Option<(Word, Span)> {
        self.ahead
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.gap = None;
        self.ahead = loop {
            let Some((word, span)) = self.words.next() else { break None };
            self.like = word.like();
            match self.like {
                Token::Comment => {}
                Token::Semicolon => self.gap = Some(Token::Semicolon),
                Token::Newline => self.gap = self.gap.or(Some(Token::Newline)),
                Token::Text if word == Word::Label => self.label = Some(span),
                _ => break Some((word, span)),
            }
        };
    }

    /// Takes `→R` or `R∧` as one name where no formula can stand, so that it is reported as a name.
    #[inline]
    fn join_symbolic_name(&mut self) {
        use Token::*;
        let Some((_, span)) = self.ahead.filter(|_| !self.in_formula) else { return };
        let may_be_one = match self.like {
            Name => span.end - span.start == 1,
            token => matches!(token, Not | Box | Dia | And | Or | Imp | Iff | Top | Bot),
        };
        let wants_name =
            matches!(self.last, End | OpenBrace | CloseBrace | By | Use | Plus | Equals) || self.gap.is_some();
        if may_be_one
            && wants_name
            && !self.in_rows
            && let Some(length) = names::symbolic_length(&self.words.source()[span.start as usize..])
        {
            let end = span.start + length as u32;
            self.words.end_at(end, Word::Plain(Name));
            self.ahead = Some((Word::Plain(Name), Span { end, ..span }));
            self.like = Name;
        }
    }

    /// Whether the step or row so far ends before `next`.
    #[inline]
    fn ends_before(&self, next: Token) -> bool {
        use Token::*;
        match self.gap {
            None if next != CloseBrace => false,
            _ if matches!(self.last, End | OpenBrace | CloseBrace) || matches!(next, OpenBrace | Bar) => false,
            _ if next == CloseBrace => true,
            Some(_) if self.last == Bar => false,
            Some(Semicolon) => true,
            _ if self.words.is_in_model() => true,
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

    fn made_up(&mut self, token: Token) -> Option<(u32, Word, u32)> {
        self.last = token;
        self.parens = 0;
        self.in_formula = false;
        Some((self.end, Word::Plain(token), self.end))
    }

    /// The next token after the end of the text.
    fn close_what_is_open(&mut self) -> Option<(u32, Word, u32)> {
        if self.too_deep.is_some() {
            return None;
        }
        if !matches!(self.last, Token::End | Token::OpenBrace | Token::CloseBrace) {
            return self.made_up(Token::End);
        }
        let open = self.braces.pop()?;
        self.unclosed.get_or_insert(open);
        self.made_up(Token::CloseBrace)
    }

    /// Follows the nesting past a token. Gives the depth that it opens, or 0.
    #[inline]
    fn nest(&mut self, token: Token, span: Span) -> usize {
        use Token::*;
        let prefixes = std::mem::take(&mut self.prefixes);
        match token {
            Not | Box | Dia | Power => {
                self.prefixes = prefixes + 1;
                return self.prefixes;
            }
            OpenParen => {
                self.parens += 1;
                return self.parens;
            }
            OpenBrace => {
                self.braces.push(span);
                self.parens = 0;
                self.in_formula = false;
                return self.braces.len();
            }
            CloseParen => self.parens = self.parens.saturating_sub(1),
            CloseBrace => {
                self.braces.pop();
                self.follows_rows = std::mem::take(&mut self.in_rows);
            }
            Arrow => self.parens = 0,
            By | From => {
                self.parens = 0;
                self.in_formula = false;
            }
            On | With | Show | Colon | Assign => self.in_formula = true,
            _ => {}
        }
        0
    }

    /// Adds what the parser cannot see, and gives the declaration's end.
    pub fn finish(mut self, tree: &mut Tree) -> u32 {
        let Tree { errors, stray_names, label, .. } = tree;
        *label = self.label;
        let text = self.words.source();
        let mut own = self.unclosed.map(errors::unclosed_brace);
        if let Some(span) = self.too_deep {
            *errors = vec![errors::too_deep(span, MAX_NESTING)];
            return span.end;
        }
        let mut recent = [None; 2];
        while let Some((word, span)) = self.first() {
            let token = word.like();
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
    type Item = (u32, Word, u32);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.join_symbolic_name();
        let Some((word, span)) = self.ahead else { return self.close_what_is_open() };
        let token = self.like;
        let rule_goes_on = || self.follows_rows && (token == Token::By || matches!(word, Word::Atomic | Word::Fresh));
        let is_complete = self.last == Token::End || self.last == Token::CloseBrace && !rule_goes_on();
        if is_complete && self.braces.is_empty() {
            return None;
        }
        if self.ends_before(token) {
            return self.made_up(Token::End);
        }
        if self.nest(token, span) > MAX_NESTING {
            self.too_deep = Some(span);
            self.ahead = None;
            return None;
        }
        self.last = token;
        self.end = span.end;
        self.advance();
        let word = if matches!(token, Token::Latex | Token::OpenText) { Word::Plain(Token::Unknown) } else { word };
        Some((span.start, word, span.end))
    }
}
