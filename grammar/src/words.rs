//! Tokens in their places.
//!
//! The lexer knows no context. But a spare symbol is a prefix or an infix by what comes before it, `?` is a hole or a prefix,
//! and `-`, `atomic`, `forall`, `refute`, a label and the words of a model are what they are in one place only. So no name is reserved for any of them.

use crate::openers::{self, Opener};
use crate::phrases::{After, Phrase, phrase_at};
use crate::signs::Sign;
use crate::spares::{ASCII_PREFIXES, Fixity, ambiguous_subscript, is_subscript, prefix_at, spare_at, symbol_at};
use crate::{Span, Token, label, tokens};
use logos::{Lexer, Logos};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Word {
    Plain(Token),
    Spare(Fixity),
    /// Between the summands of a calculus.
    Minus,
    Atomic,
    Fresh,
    /// One that is no token.
    Sign(Sign),
    /// After the variables of a quantifier.
    Dot,
    Label,
    Opener(Opener),
    /// The keyword of a step, in a `forbid`.
    Step,
    Phrase(Phrase),
}

impl Word {
    /// The token that it is laid out like.
    #[inline]
    pub fn like(self) -> Token {
        match self {
            Word::Plain(token) | Word::Spare(Fixity::Infix(token)) => token,
            Word::Spare(Fixity::Prefix) => Token::Box,
            Word::Spare(Fixity::Postfix) => Token::Power,
            Word::Minus => Token::Plus,
            Word::Atomic | Word::Fresh => Token::With,
            Word::Sign(sign) => sign.like(),
            Word::Dot => Token::Colon,
            Word::Label => Token::Text,
            Word::Opener(Opener::Refute) => Token::Theorem,
            Word::Opener(Opener::Forbid) => Token::Use,
            Word::Opener(Opener::Symbol) => Token::Def,
            Word::Step | Word::Phrase(_) => Token::Name,
        }
    }

    pub fn ends_operand(self) -> bool {
        use Token::*;
        matches!(self, Word::Plain(Name | Top | Bot | CloseParen) | Word::Spare(Fixity::Postfix))
    }
}

/// Every word of a text, comments and line breaks included. The text starts with a declaration, a step or a formula.
pub fn words(text: &str) -> Words<'_> {
    let last = Word::Plain(Token::OpenParen);
    Words { lexer: Token::lexer(text), last, is_on_new_line: false, part: Part::Other, parens: 0, label: None }
}

pub struct Words<'a> {
    lexer: Lexer<'a, Token>,
    /// The last word that is no comment and no line break, and whether a line break has come since.
    last: Word,
    is_on_new_line: bool,
    part: Part,
    /// How many are open in a rule's rows.
    parens: usize,
    /// That which follows the inference line.
    label: Option<Span>,
}

/// The part of a declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Sum,
    Axiom,
    Rows,
    AfterRows,
    /// Those of a rule.
    Conditions,
    Prohibition,
    Refutation,
    Model,
    Other,
}

impl<'a> Words<'a> {
    pub(crate) fn source(&self) -> &'a str {
        self.lexer.source()
    }

    /// Whether the last word was within the braces of a `refute`.
    pub(crate) fn is_in_model(&self) -> bool {
        self.part == Part::Model
    }

    /// Takes all up to an offset for one word.
    pub(crate) fn end_at(&mut self, end: u32, word: Word) {
        self.lexer = Token::lexer(self.source());
        self.lexer.bump(end as usize);
        self.last = word;
    }

    /// The word and its length, unless it is just the token that starts `rest`.
    fn place(&mut self, token: Token, span: Span) -> Option<(Word, usize)> {
        let (rest, length) = (&self.source()[span.start as usize..], span.range().len());
        if let Some(label) = self.label_at(token, span) {
            return Some((Word::Label, label.range().len()));
        }
        if let Some(opener) = Opener::at(rest).filter(|_| self.may_start_declaration(span)) {
            return Some((Word::Opener(opener), length));
        }
        match token {
            _ if self.part == Part::Prohibition => openers::is_step(token).then_some((Word::Step, length)),
            _ if self.part == Part::Model => {
                let phrase = phrase_at(rest, self.in_model()).map(|(phrase, length)| (Word::Phrase(phrase), length));
                phrase.or_else(|| self.sign(rest).filter(|(word, _)| *word == Word::Sign(Sign::Times)))
            }
            _ if self.part == Part::Sum => {
                let is_minus = matches!(span.of(self.source()), "-" | "-o" | "−");
                is_minus.then(|| (Word::Minus, rest.chars().next().map_or(length, char::len_utf8)))
            }
            Token::Name => self.condition(rest, length).map(|word| (word, length)).or_else(|| self.sign(rest)),
            Token::Equals => self.sign(rest),
            Token::Unknown if Sign::at(rest).is_some() => self.sign(rest),
            Token::Unknown if rest.starts_with('.') => Some((Word::Dot, length)),
            Token::Hole if !self.expects_formula() => None,
            Token::Hole | Token::Not | Token::Box | Token::Dia => prefix(rest, token),
            Token::Unknown => spare_at(rest, self.follows_operand(rest)).map(|found| (Word::Spare(found.0), found.1)),
            _ => match token.spare()?.like {
                Token::Box => prefix(rest, token).or(Some((Word::Spare(Fixity::Prefix), length))),
                like => Some((Word::Spare(Fixity::Infix(like)), length)),
            },
        }
    }

    fn may_start_declaration(&self, span: Span) -> bool {
        self.is_on_new_line
            || matches!(self.last, Word::Plain(Token::Semicolon | Token::CloseBrace))
            || tokens(self.source()).next().is_some_and(|(_, first)| first == span)
    }

    fn in_model(&self) -> After {
        match self.last {
            _ if self.is_on_new_line => After::LineStart,
            Word::Plain(Token::OpenBrace | Token::Semicolon) => After::LineStart,
            Word::Plain(Token::Comma) => After::Comma,
            Word::Plain(Token::By) => After::By,
            Word::Phrase(Phrase::And) => After::And,
            Word::Phrase(Phrase::Forces | Phrase::Below | Phrase::Sees | Phrase::Has | Phrase::Is)
            | Word::Plain(Token::OpenParen | Token::Equals | Token::Plus)
            | Word::Sign(_) => After::Verb,
            _ => After::Item,
        }
    }

    fn label_at(&mut self, token: Token, span: Span) -> Option<Span> {
        let text = self.source();
        if self.part != Part::Rows {
            return None;
        } else if token == Token::Bar {
            self.label = label::after_bar(&text[span.end as usize..], starts_row).map(|it| it.shifted(span.end));
            return None;
        }
        let may_be_on_left = self.is_on_new_line && self.parens == 0;
        self.label.take().or_else(|| may_be_on_left.then(|| label::before_bar(&text[span.start as usize..]))?)
    }

    /// `atomic` or `fresh`. After an operand, two names in a row could be nothing else, but for a variable and its body.
    fn condition(&self, rest: &str, length: usize) -> Option<Word> {
        let word = match &rest[..length] {
            "atomic" => Word::Atomic,
            "fresh" => Word::Fresh,
            _ => return None,
        };
        let may_follow = matches!(self.part, Part::Axiom | Part::Conditions) && !matches!(self.last, Word::Sign(_));
        (self.part == Part::AfterRows || may_follow && openers::starts_condition(rest)).then_some(word)
    }

    /// An axiom may end in `forall atomic P`.
    fn sign(&self, rest: &str) -> Option<(Word, usize)> {
        let (sign, length) = Sign::at(rest)?;
        let is_letter = rest.starts_with(char::is_alphabetic)
            && matches!(self.part, Part::Axiom | Part::Conditions)
            && openers::starts_condition(&rest[length..]);
        (!is_letter).then_some((Word::Sign(sign), length))
    }

    fn expects_formula(&self) -> bool {
        use Token::*;
        match self.last.like() {
            _ if self.part == Part::Rows => true,
            Arrow => !self.is_on_new_line,
            Not | Box | Dia | And | Or | Imp | Iff | OpenParen | Comma | Colon | Assign | On | With | Show => true,
            Power => !self.last.ends_operand(),
            _ => false,
        }
    }

    fn follows_operand(&self, rest: &str) -> bool {
        let may_start_row = self.is_on_new_line && self.part == Part::Rows && self.parens == 0;
        self.last.ends_operand() && !(may_start_row && starts_row(rest))
    }

    /// Follows the parts of a declaration past a token.
    #[inline]
    fn enter(&mut self, token: Token) {
        use Token::*;
        self.part = match (token, self.part) {
            (Use | Calculus, _) => Part::Sum,
            (Axiom, _) => Part::Axiom,
            (Rule, _) => Part::Rows,
            (CloseBrace, Part::Rows) => Part::AfterRows,
            (OpenBrace, Part::Refutation) => Part::Model,
            (CloseBrace, Part::Model) => Part::Other,
            (With, Part::AfterRows) => Part::Conditions,
            (Theorem | Def | Import, _) | (_, Part::AfterRows) | (By, Part::Conditions) => Part::Other,
            (_, part) => part,
        };
        self.parens = match token {
            OpenParen => self.parens + 1,
            CloseParen => self.parens.saturating_sub(1),
            Arrow | Rule => 0,
            _ => self.parens,
        };
    }

    /// Whether a token is what it is without a closer look, as nearly all of a long file's are.
    #[inline(always)]
    fn is_plain(&self, token: Token) -> bool {
        use Token::*;
        match token {
            _ if self.part == Part::Rows && (self.is_on_new_line || self.label.is_some()) => false,
            _ if !matches!(self.part, Part::Other | Part::Rows) => false,
            Name => self.lexer.span().len() != openers::LENGTH,
            OpenParen | CloseParen | Imp => true,
            Not | Box | Dia => !self.lexer.remainder().starts_with(|c| c == '_' || is_subscript(c)),
            Hole | Unknown | Equals | Bar | Use | Calculus | Axiom | Rule => false,
            _ => token.spare_number().is_none(),
        }
    }

    #[inline(never)]
    fn look_closer(&mut self, token: Token, span: Span) -> (Word, Span) {
        let Some((word, length)) = self.place(token, span) else {
            self.enter(token);
            return (Word::Plain(token), span);
        };
        let span = Span { end: span.start + length as u32, ..span };
        self.end_at(span.end, word);
        self.enter(word.like());
        match word {
            Word::Opener(Opener::Refute) => self.part = Part::Refutation,
            Word::Opener(Opener::Forbid) => self.part = Part::Prohibition,
            _ => {}
        }
        (word, span)
    }
}

impl Iterator for Words<'_> {
    type Item = (Word, Span);

    #[inline(always)]
    fn next(&mut self) -> Option<(Word, Span)> {
        let token = self.lexer.next()?.unwrap_or(Token::Unknown);
        let span = Span::new(self.lexer.span().start, self.lexer.span().end);
        if matches!(token, Token::Newline | Token::Comment) {
            self.is_on_new_line = true;
            return Some((Word::Plain(token), span));
        }
        let (word, span) = if self.is_plain(token) {
            if self.part == Part::Rows {
                self.enter(token);
            }
            (Word::Plain(token), span)
        } else {
            self.look_closer(token, span)
        };
        (self.last, self.is_on_new_line) = (word, false);
        Some((word, span))
    }
}

/// The spare prefix that starts with a token of the lexer's, unless that token is all there is to it.
fn prefix(text: &str, token: Token) -> Option<(Word, usize)> {
    let (_, symbol, length) = prefix_at(text)?;
    let (written, after) = text.split_at(length);
    let is_prefix = match token {
        Token::Hole => starts_operand(after),
        // `□ₐ` alone is a box before an atom, and so are `□ₐ1` and `□ₐtrue`.
        _ if ambiguous_subscript(written).is_some() => {
            let is_letter =
                || after.starts_with(char::is_alphabetic) && matches!(tokens(after).next(), Some((Token::Name, _)));
            if after.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
                is_letter()
            } else {
                starts_operand(after)
            }
        }
        _ => length > symbol,
    };
    is_prefix.then_some((Word::Spare(Fixity::Prefix), length))
}

/// Whether what follows a prefix on its line can be its power or its operand.
fn starts_operand(text: &str) -> bool {
    use Token::*;
    tokens(text).next().is_some_and(|(token, span)| {
        let rest = &text[span.start as usize..];
        let is_tight_symbol =
            || prefix_at(rest).is_some_and(|found| !rest[found.2..].starts_with(' ') || found.0 == '!');
        matches!(token.kind(), Name | Top | Bot | OpenParen | Not | Box | Dia | Hole | Power)
            || token == Unknown && (is_tight_symbol() || Sign::at(rest).is_some_and(|it| it.0.is_quantifier()))
    })
}

/// Whether a line of a rule starts a row. A spare symbol there is an infix if a space follows it.
fn starts_row(line: &str) -> bool {
    let is_infix =
        |(symbol, length): (char, usize)| !ASCII_PREFIXES.contains(symbol) && line[length..].starts_with([' ', '\t']);
    tokens(line).next().is_some_and(|(token, _)| match token {
        Token::Unknown if let Some((sign, _)) = Sign::at(line) => sign.is_quantifier(),
        Token::Unknown => !symbol_at(line).is_some_and(is_infix),
        _ => !token.joins_backward() && !matches!(token, Token::CloseBrace | Token::Semicolon),
    })
}
