//! The formatter.
//!
//! It works on tokens, so it keeps every comment, parenthesis and line break that carries meaning.
//! It sets indentation, the space between tokens, blank lines and the length of inference lines.

use crate::ast::Declaration;
use crate::mend::{Trouble, mend};
use crate::spares::{self, Fixity};
use crate::{Phrase, Span, Spelling, SyntaxError, Token, Tree, Word, label, line_break, parse, pieces, tokens, words};
use std::{borrow::Cow, collections::HashSet, ops::Range};
use unicode_width::UnicodeWidthStr;

/// Blocks nested deeper than this are indented no further, which keeps the output linear.
const MAX_INDENT: usize = 40;

/// Formats a file, in the given spelling or in the one that each symbol has. A file with a syntax
/// error is refused, with the first such error.
pub fn format(text: &str, spelling: Option<Spelling>) -> Result<String, SyntaxError> {
    let mut speller = Speller { text, spelling, formula_names: HashSet::new(), declared: HashSet::new() };
    for piece in pieces(text) {
        let tree = parse(piece.of(text));
        if let Some(error) = objection(text, piece, &tree) {
            return Err(error);
        }
        speller.learn(piece, &tree);
    }
    let mut lines = vec![Line::default()];
    let mut place = Place::default();
    for (word, span) in words(text) {
        let line = lines.last_mut().expect("there is a line");
        place.touches_last = std::mem::replace(&mut place.end, span.end) == span.start;
        match word {
            Word::Plain(Token::Newline) => lines.push(Line::default()),
            _ => line.push(word, &speller.spell(word, span), &mut place),
        }
    }
    size_bars(&mut lines, spelling);
    Ok(join(&lines, text))
}

/// Knows which words change with the spelling.
struct Speller<'a> {
    text: &'a str,
    spelling: Option<Spelling>,
    formula_names: HashSet<Span>,
    /// The names of the spare connectives in the file's rules.
    declared: HashSet<String>,
}

impl<'a> Speller<'a> {
    fn learn(&mut self, piece: Span, tree: &Tree) {
        let text = piece.of(self.text);
        self.formula_names.extend(tree.exprs.iter().filter_map(|expr| expr.name()).map(|it| it.shifted(piece.start)));
        if matches!(tree.declaration, Declaration::Axiom { .. } | Declaration::Rule { proof: None, .. }) {
            let spares = tree.exprs.iter().filter_map(|expr| tree.spare(expr, text));
            self.declared.extend(spares.map(|span| spares::name(span.of(text))));
        }
    }

    fn spell(&self, word: Word, span: Span) -> Cow<'a, str> {
        let written = span.of(self.text).trim_end();
        let Some(spelling) = self.spelling else { return written.into() };
        // Without a rule for `□ₐ`, `□ₐp` may be a box before an atom.
        let is_kept = || spelling == Spelling::Unicode || !self.declared.contains(&spares::name(written));
        match word {
            Word::Label => label::respell(written, spelling).into(),
            Word::Minus => "-".into(),
            Word::Phrase(Phrase::Prefix) => spelling.respell(written),
            Word::Phrase(Phrase::Remark) => respell_remark(written, spelling).into(),
            Word::Plain(Token::Comment)
            | Word::Atomic
            | Word::Fresh
            | Word::Dot
            | Word::Opener(_)
            | Word::Phrase(_) => written.into(),
            Word::Sign(sign) => sign.spelt(spelling).into(),
            Word::Plain(Token::Name) if !self.formula_names.contains(&span) => written.into(),
            Word::Spare(_) if spares::ambiguous_subscript(written).is_some() && is_kept() => written.into(),
            _ => spelling.respell(written),
        }
    }
}

fn respell_remark(remark: &str, spelling: Spelling) -> String {
    let respell = |part: &str| {
        let word = part.trim_end_matches([' ', ',']);
        [&spelling.respell(word), &part[word.len()..]].concat()
    };
    remark.split_inclusive([' ', ',']).map(respell).collect()
}

/// Why a declaration must not be formatted. `p_{1}` can parse as a name and a block, and is better left for its fix.
fn objection(text: &str, piece: Span, tree: &Tree) -> Option<SyntaxError> {
    let error = tree.errors.first().cloned().or_else(|| symbolic_name(tree, piece.of(text)));
    let index =
        || tree.steps.iter().map(|step| step.span).find(|span| piece.of(text)[..span.start as usize].ends_with('_'));
    let span = error.as_ref().map(|error| error.span).or_else(index)?.shifted(piece.start);
    match mend(Trouble { source: text, error: span, piece, tree, is_def: &|_| false, is_mentioned: &|_| false }) {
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
    /// Where the last word ended in the original, and whether the next starts there.
    end: u32,
    touches_last: bool,
}

#[derive(Default)]
struct Line {
    indent: usize,
    code: String,
    comment: String,
    first: Option<Token>,
    last: Option<Token>,
    is_row: bool,
    /// Where the last word starts in `code`, and the inference line.
    last_start: usize,
    bar: Option<Range<usize>>,
    /// How many words are neither a label nor an inference line.
    others: usize,
    /// Whether the last word is a quantifier, and whether the one before it is.
    quantifiers: [bool; 2],
}

impl Line {
    fn push(&mut self, word: Word, text: &str, place: &mut Place) {
        use Token::*;
        let token = word.like();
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
            Comment => return self.comment.push_str(text),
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
        if !self.is_tight(token, text, place) {
            self.code.push(' ');
        }
        self.last_start = self.code.len();
        self.code.extend(text.chars().filter(|&c| token != Power || c != ' '));
        self.bar = if token == Bar { Some(self.last_start..self.code.len()) } else { self.bar.take() };
        self.quantifiers = [matches!(word, Word::Sign(sign) if sign.is_quantifier()), self.quantifiers[0]];
        self.others += usize::from(token != Bar && word != Word::Label);
        self.last = Some(if word == Word::Spare(Fixity::Postfix) { CloseParen } else { token });
        place.last = self.last;
    }

    fn is_tight(&self, token: Token, text: &str, place: &Place) -> bool {
        use Token::*;
        let last = &self.code[self.last_start..];
        match (self.last, token) {
            (_, OpenParen) if self.quantifiers[1] => false,
            (None, _) | (_, Comma | Semicolon | Colon | CloseParen | Power) => true,
            (Some(Not | Box | Dia), _) if spares::needs_gap(last, text) => {
                place.touches_last && last.ends_with(spares::is_subscript)
            }
            (Some(OpenParen | Not | Box | Dia), _) | (Some(Name), OpenParen) | (Some(OpenBrace), CloseBrace) => true,
            _ => false,
        }
    }
}

/// Makes an inference line that stands alone, or with its label, as wide as the widest row of its rule.
fn size_bars(lines: &mut [Line], spelling: Option<Spelling>) {
    let is_bar = |line: &Line| line.bar.is_some() && line.others == 0;
    for rows in lines.chunk_by_mut(|a, b| (a.is_row || a.first.is_none()) && (b.is_row || b.first.is_none())) {
        let width = rows.iter().filter(|row| !is_bar(row)).map(|row| row.code.width()).max().unwrap_or(0);
        for Line { code, bar, .. } in rows.iter_mut().filter(|row| is_bar(row)) {
            let Some(bar) = bar.clone() else { continue };
            let stroke =
                if code[bar.clone()].starts_with('─') && spelling != Some(Spelling::Ascii) { "─" } else { "-" };
            code.replace_range(bar, &stroke.repeat(width.clamp(3, 100)));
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
