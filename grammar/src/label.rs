//! The label beside a rule's inference line, such as `L∨` or `(→R)`.
//!
//! A label is any short text, so it is known by its place: a row can stand there only where no other row follows.

use crate::signs::Sign;
use crate::spares::{self, escape, escape_at};
use crate::{Span, Spelling, Token, names, tokens};

/// In bytes.
const MAX_LENGTH: usize = 100;

/// The tokens up to the end of the line or of the row, unless they go on for too long, and the token that ends them.
fn stretch(text: &str) -> (Vec<(Token, Span)>, Option<Token>) {
    use Token::*;
    let mut words = Vec::new();
    for (token, span) in tokens(text) {
        if matches!(token, Newline | Comment | Bar | Semicolon | OpenBrace | CloseBrace) {
            return (words, Some(token));
        } else if span.end as usize > 2 * MAX_LENGTH {
            break;
        }
        words.push((token, span));
    }
    (words, None)
}

/// Words that may be a label.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    text: &'a str,
    words: &'a [(Token, Span)],
}

impl<'a> Candidate<'a> {
    fn span(self) -> Option<Span> {
        Some(self.words.first()?.1.to(self.words.last()?.1))
    }

    /// What is between its parentheses, if it has those.
    fn inside(self) -> Option<Candidate<'a>> {
        let [(Token::OpenParen, _), words @ .., (Token::CloseParen, _)] = self.words else { return None };
        Some(Candidate { words, ..self }).filter(|inside| inside.is_balanced() && !words.is_empty())
    }

    fn has(self, token: Token) -> bool {
        self.words.iter().any(|word| word.0 == token)
    }

    fn is_balanced(self) -> bool {
        let depth = |depth: usize, &(token, _): &(Token, Span)| {
            (depth + usize::from(token == Token::OpenParen)).checked_sub(usize::from(token == Token::CloseParen))
        };
        self.words.iter().try_fold(0, depth) == Some(0)
    }

    fn names(self) -> impl Iterator<Item = &'a str> {
        self.words.iter().filter(|word| word.0 == Token::Name).map(move |word| word.1.of(self.text))
    }

    /// Whether it is short, and has nothing that only a row has. Some books write `∧⇒` for a left rule.
    fn is_possible(self) -> bool {
        let Some(written) = self.span().map(|span| span.of(self.text)) else { return false };
        let is_context = |name| names::context(&names::normal(name), Spelling::Unicode).is_some();
        let is_sequent = self.has(Token::Arrow) && written.contains(char::is_whitespace) && self.inside().is_none();
        written.len() <= MAX_LENGTH
            && self.is_balanced()
            && !is_sequent
            && !self.has(Token::Colon)
            && !self.names().any(is_context)
    }

    /// Whether the last word is a symbol that wants an operand.
    fn is_open_ended(self) -> bool {
        use Token::*;
        self.words.last().is_some_and(|&(token, span)| {
            token.joins_forward()
                || matches!(token.kind(), Not | Box | Dia)
                || spares::parts(span.of(self.text)).is_some()
                || is_quantifier(span.of(self.text))
        })
    }

    /// Whether it cannot be a row, nor go on with the row above.
    fn is_no_formula(self) -> bool {
        let is_broken = |inside: Candidate| inside.words[0].0.joins_backward() || inside.has(Token::Arrow);
        self.inside().map_or(self.is_open_ended(), |inside| inside.is_open_ended() || is_broken(inside))
    }
}

fn is_quantifier(written: &str) -> bool {
    Sign::at(written).is_some_and(|(sign, _)| sign.is_quantifier())
}

/// The label at the start of a text, which follows an inference line. `starts_row` says that of a text after a line break.
pub(crate) fn after_bar(text: &str, starts_row: impl Fn(&str) -> bool) -> Option<Span> {
    let (words, end) = stretch(text);
    let line = Candidate { text, words: &words };
    let rest = &text[line.span()?.end as usize..];
    let is_break = |token| matches!(token, Token::Newline | Token::Comment | Token::Semicolon);
    let below = tokens(rest).find(|word| !is_break(word.0));
    let has_row_below =
        end.is_some_and(is_break) && below.is_some_and(|(_, span)| starts_row(&rest[span.start as usize..]));
    // `p ∨` goes on in the next line, and `L∨` does not.
    let is_spaced = line.span()?.of(text).contains(char::is_whitespace);
    let is_unfinished = words.last()?.0.joins_forward() || is_spaced && line.is_open_ended();
    let is_above_context = below.is_some_and(|(_, span)| names::context(span.of(rest), Spelling::Unicode).is_some());
    let goes_on = is_unfinished && !(line.names().all(names::is_side) && (!is_spaced || is_above_context));
    if has_row_below && line.is_possible() && !goes_on {
        return line.span();
    }
    before_context(line).or_else(|| in_parentheses(line))
}

/// One such as `L∨` or `→R`, with the conclusion on its line. No formula can stand before a context without a comma.
fn before_context(Candidate { text, words }: Candidate) -> Option<Span> {
    let length = 1 + words.windows(2).position(|pair| pair[0].1.end < pair[1].1.start)?;
    let (first, next) = (Candidate { text, words: &words[..length] }, words[length].1.of(text));
    let has_side = first.names().next().is_some() && first.names().all(names::is_side);
    let is_one = has_side && length > 1 && !first.has(Token::Comma) && !first.has(Token::Arrow) && first.is_possible();
    first.span().filter(|_| is_one && names::context(next, Spelling::Unicode).is_some())
}

/// One with the conclusion on its line.
fn in_parentheses(Candidate { text, words }: Candidate) -> Option<Span> {
    let length = 1 + words.iter().position(|word| word.0 == Token::CloseParen)?;
    let (group, &(next, span)) = (Candidate { text, words: &words[..length] }, words.get(length)?);
    let starts_formula = matches!(next.kind(), Token::Name | Token::OpenParen | Token::Top | Token::Bot)
        || matches!(next.kind(), Token::Not | Token::Box | Token::Dia | Token::Hole)
        || span.of(text) == "!"
        || is_quantifier(span.of(text));
    group.inside().filter(|_| group.is_possible() && (starts_formula || group.is_no_formula())).and(group.span())
}

/// The label at the start of a line, before its inference line. What could be a premise there is one.
pub(crate) fn before_bar(text: &str) -> Option<Span> {
    // It is one word or in parentheses, and so most rows are ruled out at their first space.
    let after_word = text.split_once(char::is_whitespace).filter(|(word, _)| !word.contains(['(', '-', '─']));
    if after_word.is_some_and(|(_, rest)| !rest.trim_start().starts_with(['-', '─'])) {
        return None;
    }
    let (words, end) = stretch(text);
    let line = Candidate { text, words: &words };
    let is_one_word = line.inside().is_some() || !line.span()?.of(text).contains(char::is_whitespace);
    (end == Some(Token::Bar) && is_one_word && line.is_possible() && line.is_no_formula()).then(|| line.span())?
}

/// With its symbols in a spelling. `&`, `*` and the like are left alone, since a book may print just those.
pub(crate) fn respell(label: &str, spelling: Spelling) -> String {
    use Token::*;
    let (mut result, mut rest) = (String::new(), label);
    while let Some(first) = rest.chars().next() {
        let (token, span) = tokens(rest).next().filter(|word| word.1.start == 0).unwrap_or((Unknown, Span::default()));
        let is_connective = matches!(token, Not | Box | Dia | And | Or | Imp | Iff | Arrow);
        let is_usual = || [Spelling::Ascii, Spelling::Unicode].iter().any(|it| it.symbol(token) == Some(span.of(rest)));
        let digit = |zero: char, c: char| (c as u32).checked_sub(zero as u32).filter(|&digit| digit < 10);
        let index = rest.strip_prefix('_').and_then(|index| digit('0', index.chars().next()?));
        let (piece, length) = match (spelling, escape_at(rest), digit('₀', first), index) {
            _ if is_connective && is_usual() => (spelling.symbol(token).unwrap_or_default().into(), span.end as usize),
            (Spelling::Unicode, Some((symbol, length)), ..) => (symbol.into(), length),
            (Spelling::Unicode, .., Some(digit)) => (String::from_iter(char::from_u32('₀' as u32 + digit)), 2),
            (Spelling::Ascii, _, Some(digit), _) => (format!("_{digit}"), first.len_utf8()),
            (Spelling::Ascii, ..) if !first.is_alphanumeric() => (escape(first), first.len_utf8()),
            _ => (String::from(first), first.len_utf8()),
        };
        result += &piece;
        rest = &rest[length..];
    }
    result
}

/// As it is shown: in Unicode, and without parentheses around it.
pub fn printed(label: &str) -> String {
    let words: Vec<_> = tokens(label).collect();
    let inside = Candidate { text: label, words: &words }.inside().and_then(Candidate::span);
    respell(inside.map_or(label, |span| span.of(label)), Spelling::Unicode)
}
