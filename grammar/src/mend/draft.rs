//! A stretch of text as words that can be rewritten.

use crate::{Span, Spelling, Token, tokens};
use std::borrow::Cow;

pub(super) struct Word<'a> {
    pub span: Span,
    /// The blanks before it.
    pub gap: Cow<'a, str>,
    /// What it is and how it is written, after any rewriting.
    pub token: Token,
    pub text: Cow<'a, str>,
    /// It is a spare connective or a label that its author means as such.
    pub is_meant: bool,
}

impl Word<'_> {
    pub fn is_binary(&self) -> bool {
        matches!(self.token.kind(), Token::And | Token::Or | Token::Imp | Token::Iff)
    }

    pub fn is_prefix(&self) -> bool {
        matches!(self.token.kind(), Token::Not | Token::Box | Token::Dia)
    }

    pub fn starts_operand(&self) -> bool {
        self.is_prefix() || matches!(self.token, Token::Name | Token::Top | Token::Bot | Token::OpenParen)
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self.token, Token::Name | Token::Top | Token::Bot | Token::CloseParen)
    }

    pub fn ends_line(&self) -> bool {
        matches!(self.token, Token::Newline | Token::Comment)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Cause {
    /// Another spelling of this symbol.
    Symbol(Token),
    /// A character that looks like this text.
    LookAlike(&'static str),
    Latex,
    Brackets,
    /// A symbol for an empty side.
    Empty,
    Comment,
    Invisible,
    InnerArrow,
    SideBySide,
    Label,
    RuleName,
}

pub(super) struct Finding {
    pub span: Span,
    pub cause: Cause,
}

pub(super) struct Draft<'a> {
    pub source: &'a str,
    pub region: Span,
    pub spelling: Spelling,
    pub words: Vec<Word<'a>>,
    pub findings: Vec<Finding>,
}

impl<'a> Draft<'a> {
    pub fn note(&mut self, span: Span, cause: Cause) {
        self.findings.push(Finding { span, cause });
    }

    /// Makes a word into `text`, with the blanks that suit it.
    pub fn rewrite(&mut self, at: usize, text: impl Into<Cow<'a, str>>, cause: Cause) {
        let starts_line = at == 0 || self.words[at - 1].token == Token::Newline;
        let word = &mut self.words[at];
        word.text = text.into();
        word.token = tokens(&word.text).next().map_or(Token::Unknown, |(token, _)| token);
        let is_spaced = word.is_binary() || word.token == Token::Arrow;
        let is_prefix = word.is_prefix();
        if is_spaced && word.gap.is_empty() && !starts_line {
            word.gap = " ".into();
        }
        let span = word.span;
        match self.words.get_mut(at + 1).filter(|next| !next.ends_line()) {
            Some(next) if is_prefix => next.gap = "".into(),
            Some(next) if is_spaced && next.gap.is_empty() => next.gap = " ".into(),
            _ => {}
        }
        self.note(span, cause);
    }

    pub fn respell(&mut self, at: usize, token: Token, cause: Cause) {
        self.rewrite(at, self.spelling.symbol(token).unwrap_or_default(), cause);
    }

    /// Drops the words whose text is empty. Their blanks pass to the next word, unless it has its own.
    pub fn drop_empty_words(&mut self) {
        let mut gap = None;
        let mut is_after_prefix = false;
        self.words.retain_mut(|word| {
            if word.text.is_empty() {
                gap = gap.take().filter(|gap: &Cow<str>| !gap.is_empty()).or(Some(word.gap.clone()));
                return false;
            }
            match gap.take() {
                Some(_)
                    if is_after_prefix || matches!(word.token, Token::Newline | Token::CloseParen | Token::Comma) =>
                {
                    word.gap = "".into();
                }
                Some(gap) if word.gap.is_empty() => word.gap = gap,
                _ => {}
            }
            is_after_prefix = word.is_prefix() || word.token == Token::OpenParen;
            true
        });
    }

    /// Joins the parts of a name or a power that have nothing visible between them.
    pub fn join_split_words(&mut self) {
        let is_invisible = |c| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
        let findings = &mut self.findings;
        self.words.dedup_by(|next, word| {
            if !next.gap.chars().all(is_invisible) {
                return false;
            }
            let text = format!("{}{}", word.text, next.text);
            let whole = tokens(&text).next().filter(|(_, span)| span.range() == (0..text.len()));
            let is_word = |token: Token| {
                token.is_keyword() || matches!(token, Token::Name | Token::Power | Token::Top | Token::Bot)
            };
            let Some((token, _)) = whole.filter(|&(token, _)| is_word(token)) else { return false };
            let cause = if next.gap.is_empty() { Cause::Latex } else { Cause::Invisible };
            findings
                .extend((word.span.end < next.span.start).then_some(Finding { span: word.span.to(next.span), cause }));
            *word = Word {
                span: word.span.to(next.span),
                gap: word.gap.clone(),
                token,
                text: text.into(),
                is_meant: false,
            };
            true
        });
    }

    /// A comment that has code after it moves to the end of its line.
    pub fn render(&self) -> Rendering {
        let mut rendering = Rendering { text: String::new(), starts: Vec::new() };
        let mut moved = String::new();
        let mut gap = None;
        for (at, word) in self.words.iter().enumerate() {
            if word.token == Token::Newline {
                rendering.text += &std::mem::take(&mut moved);
            }
            if word.token == Token::Comment && self.words.get(at + 1).is_some_and(|next| next.token != Token::Newline) {
                moved.extend([" ", &word.text]);
                gap = gap.or(Some(&word.gap));
                continue;
            }
            rendering.text += gap
                .take()
                .filter(|gap| !gap.is_empty() || at < 2 || self.words[at - 2].ends_line())
                .unwrap_or(&word.gap);
            rendering.starts.push((word.span.start, rendering.text.len() as u32));
            rendering.text += &word.text;
        }
        rendering.text += &moved;
        rendering
    }
}

pub(super) struct Rendering {
    pub text: String,
    /// Where each word starts in the source, and where in the text.
    starts: Vec<(u32, u32)>,
}

impl Rendering {
    /// From the first word that starts in a span of the source to the first one after it.
    pub fn image(&self, span: Span) -> Span {
        let image =
            |offset| self.starts.iter().find(|start| start.0 >= offset).map_or(self.text.len() as u32, |start| start.1);
        Span { start: image(span.start), end: image(span.end) }
    }
}

/// The whole lines that hold a span, without the last line break.
pub(super) fn lines_around(source: &str, span: Span) -> Span {
    let start = source[..span.start as usize].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let end = source[span.end as usize..].find(['\n', '\r']).map_or(source.len(), |at| span.end as usize + at);
    Span::new(start, end)
}
