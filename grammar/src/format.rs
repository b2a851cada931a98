//! The formatter.
//!
//! It works on tokens, so it keeps every comment, parenthesis and line break that carries meaning.
//! It sets indentation, the space between tokens, blank lines and the length of inference lines.

use crate::mend::{Trouble, mend};
use crate::{Span, Spelling, SyntaxError, Token, Tree, line_break, parse, pieces, tokens};
use std::{borrow::Cow, collections::HashSet};
use unicode_width::UnicodeWidthStr;

/// Blocks nested deeper than this are indented no further, which keeps the output linear.
const MAX_INDENT: usize = 40;

/// Formats a file, in the given spelling or in the one that each symbol has. A file with a syntax
/// error is refused, with the first such error.
pub fn format(text: &str, spelling: Option<Spelling>) -> Result<String, SyntaxError> {
    let mut formula_names = HashSet::new();
    for piece in pieces(text) {
        let tree = parse(piece.of(text));
        if let Some(error) = objection(text, piece, &tree) {
            return Err(error);
        }
        formula_names.extend(tree.exprs.iter().filter_map(|expr| expr.name()).map(|name| name.shifted(piece.start)));
    }
    let word = |token: Token, span: Span| match spelling {
        Some(spelling) if token != Token::Name || formula_names.contains(&span) => match token {
            Token::Comment => span.of(text).trim_end().into(),
            _ => spelling.respell(span.of(text)),
        },
        _ => Cow::from(span.of(text).trim_end()),
    };
    let mut lines = vec![Line::default()];
    let mut place = Place::default();
    for (token, span) in tokens(text) {
        let line = lines.last_mut().expect("there is a line");
        match token {
            Token::Newline => lines.push(Line::default()),
            _ => line.push(token, &word(token, span), &mut place),
        }
    }
    size_bars(&mut lines, spelling);
    Ok(join(&lines, text))
}

/// Why a declaration must not be formatted. `p_{1}` can parse as a name and a block, and is better left for its fix.
fn objection(text: &str, piece: Span, tree: &Tree) -> Option<SyntaxError> {
    let error = tree.errors.first().cloned().or_else(|| symbolic_name(tree, piece.of(text)));
    let index =
        || tree.steps.iter().map(|step| step.span).find(|span| piece.of(text)[..span.start as usize].ends_with('_'));
    let span = error.as_ref().map(|error| error.span).or_else(index)?.shifted(piece.start);
    match mend(Trouble { source: text, error: span, piece, tree, is_def: &|_| false }) {
        Some(slip) => Some(SyntaxError { span: slip.span, message: slip.message, fix: None, is_limit: false }),
        None => error.map(|error| SyntaxError { span, fix: None, ..error }),
    }
}

/// The parser lets `→R` pass as a name, for the checker to report.
fn symbolic_name(tree: &Tree, text: &str) -> Option<SyntaxError> {
    let span = tree.references().map(|reference| reference.name).find(|name| tokens(name.of(text)).nth(1).is_some())?;
    Some(SyntaxError { span, message: format!("`{}` is not a name", span.of(text)), fix: None, is_limit: false })
}

/// Where the next token stands.
#[derive(Default)]
struct Place {
    braces: usize,
    parens: usize,
    in_rows: bool,
    /// The last token that is no comment.
    last: Option<Token>,
}

#[derive(Default)]
struct Line {
    indent: usize,
    code: String,
    comment: String,
    first: Option<Token>,
    last: Option<Token>,
    is_row: bool,
}

impl Line {
    fn push(&mut self, token: Token, word: &str, place: &mut Place) {
        use Token::*;
        if self.first.is_none() {
            let goes_on = place.parens > 0 && token != CloseParen
                || place.last.is_some_and(Token::joins_forward) && token != OpenBrace
                || token.joins_backward()
                || token == Arrow && !place.in_rows;
            self.indent = (place.braces + usize::from(goes_on)).saturating_sub(usize::from(token == CloseBrace));
            self.first = Some(token);
            self.is_row = place.in_rows && place.braces > 0 && token != CloseBrace;
        }
        match token {
            Comment => return self.comment.push_str(word),
            Rule => place.in_rows = true,
            OpenBrace => place.braces += 1,
            CloseBrace => {
                place.braces = place.braces.saturating_sub(1);
                place.in_rows = false;
            }
            OpenParen => place.parens += 1,
            CloseParen => place.parens = place.parens.saturating_sub(1),
            _ => {}
        }
        let is_tight = matches!(token, Comma | Semicolon | Colon | CloseParen | Power)
            || matches!(self.last.map(Token::kind), None | Some(OpenParen | Not | Box | Dia))
            || matches!((self.last, token), (Some(Name), OpenParen) | (Some(OpenBrace), CloseBrace));
        if !is_tight {
            self.code.push(' ');
        }
        self.code.extend(word.chars().filter(|&c| token != Power || c != ' '));
        self.last = Some(token);
        place.last = Some(token);
    }
}

/// Makes an inference line that stands alone as wide as the widest row of its rule.
fn size_bars(lines: &mut [Line], spelling: Option<Spelling>) {
    let is_bar = |line: &Line| line.first == Some(Token::Bar) && line.last == Some(Token::Bar);
    for rows in lines.chunk_by_mut(|a, b| (a.is_row || a.first.is_none()) && (b.is_row || b.first.is_none())) {
        let width = rows.iter().filter(|row| !is_bar(row)).map(|row| row.code.width()).max().unwrap_or(0);
        for bar in rows.iter_mut().filter(|row| is_bar(row)) {
            let stroke = if bar.code.starts_with('─') && spelling != Some(Spelling::Ascii) { "─" } else { "-" };
            bar.code = stroke.repeat(width.clamp(3, 100));
        }
    }
    if spelling == Some(Spelling::Ascii) {
        for line in lines.iter_mut().filter(|line| line.first != Some(Token::Import) && !line.code.contains('"')) {
            line.code = line.code.replace('─', "-");
        }
    }
}

fn join(lines: &[Line], original: &str) -> String {
    let newline = line_break(original);
    let mut result = String::with_capacity(original.len());
    let mut blank = false;
    let mut opened = true;
    for line in lines {
        let Some(first) = line.first else {
            blank = true;
            continue;
        };
        if blank && !opened && first != Token::CloseBrace {
            result.push_str(newline);
        }
        blank = false;
        opened = line.last == Some(Token::OpenBrace);
        let gap = if line.code.is_empty() || line.comment.is_empty() { "" } else { "  " };
        result.extend([&"  ".repeat(line.indent.min(MAX_INDENT)), &line.code, gap, &line.comment, newline]);
    }
    result
}
