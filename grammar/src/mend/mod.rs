//! Reads a line as another book or tool would, and writes it in Harrop's notation.
//!
//! It is asked only about text that has an error, so it changes the meaning of none that checks. The text is
//! cut into the words of a `draft`, and `latex`, `rows` and `operators` each rewrite what they know. The
//! result is offered if the parser then gets past it.

mod comments;
mod draft;
mod latex;
mod operators;
mod rows;
mod scan;
mod sequents;
mod wording;

use crate::{Opener, Span, Token, Tree, parse, pieces, tokens};
use draft::{Cause, Draft};
pub use operators::meant_by;

/// The most bytes that are rewritten at once.
const MAX_REGION: usize = 100_000;

/// A whole statement is rewritten only in a declaration up to this size.
const MAX_DECLARATION: usize = 8_000;

/// Text in a notation that is not Harrop's.
pub struct Slip {
    pub span: Span,
    pub message: String,
    /// The lines whose other errors follow from it.
    pub lines: Span,
    pub repair: Option<Repair>,
}

pub struct Repair {
    pub title: String,
    pub span: Span,
    pub text: String,
}

/// An error, with its spans in the file.
#[derive(Clone, Copy)]
pub struct Trouble<'a> {
    pub source: &'a str,
    pub error: Span,
    /// The piece of [`pieces`] that holds it, and the tree of that.
    pub piece: Span,
    pub tree: &'a Tree,
    pub is_def: &'a dyn Fn(&str) -> bool,
    /// Whether the calculus has a spare connective of this name, which is then no slip.
    pub is_mentioned: &'a dyn Fn(&str) -> bool,
}

/// The foreign notation that has caused an error, if any has.
pub fn mend(trouble: Trouble) -> Option<Slip> {
    let Trouble { source, error, piece, tree, .. } = trouble;
    let line = draft::lines_around(source, error.at_start());
    // Outside a proof the parser gives up at the first error, so all lines are rewritten and not just one.
    let is_in_statement =
        tree.declaration.proof().is_none_or(|proof| error.start < piece.start + tree[proof].span.start);
    // In a model, `and` is no slip.
    let has_model = Opener::at(piece.of(source)) == Some(Opener::Refute);
    if tree.refutation().is_some_and(|refutation| error.start > piece.start + refutation.body.start) {
        return None;
    }
    let is_whole = is_in_statement && !has_model && piece.range().len() <= MAX_DECLARATION;
    let region = if is_whole { piece } else { Span { start: line.start.max(piece.start), ..line } };
    if region.range().len() > MAX_REGION {
        return None;
    }
    let declares_symbols = is_in_statement && tree.declaration.proof().is_none() && states_a_rule(piece.of(source));
    let is_meant = |name: &str| (trouble.is_mentioned)(name) || declares_symbols && operators::may_be_connective(name);
    let mut draft = scan::scan(source, region, &is_meant);
    latex::rewrite(&mut draft);
    draft.join_split_words();
    rows::rewrite_label(&mut draft);
    if let Some(slip) = wording::without_repair(&draft, line) {
        return Some(slip);
    }
    operators::rewrite(&mut draft, trouble.is_def);
    rows::split_premises(&mut draft);
    operators::rewrite_inner_arrows(&mut draft);
    let in_question = draft.findings.iter().filter(|finding| finding.span.meets(line) || finding.cause == Cause::Label);
    let first = in_question.clone().min_by_key(|finding| finding.span)?;
    let end = in_question.map(|finding| finding.span.end).fold(error.end, u32::max);
    let passed = Span { start: first.span.start.min(error.start), end };
    parser_gets_past(&draft, piece, passed).then(|| wording::slip(&draft, first))
}

fn states_a_rule(declaration: &str) -> bool {
    matches!(tokens(declaration).next(), Some((Token::Rule | Token::Axiom, _)))
}

/// A label beside the inference line, in a rule that parses with the label as part of a row.
pub fn label_read_as_formula(declaration: &str, rows: Span) -> Option<Slip> {
    // Most rules have the line to itself, or the conclusion on it.
    let (above, _) = declaration[..rows.end as usize].rsplit_once(['\n', '\r'])?;
    let has_more = |line: &str| line.contains(|c: char| !c.is_whitespace() && !matches!(c, '-' | '─'));
    let has_bar = |line: &str| line.contains('─') || line.as_bytes().windows(3).any(|three| three == b"---");
    above.lines().find(|&line| has_bar(line) && has_more(line))?;
    let mut draft = scan::scan(declaration, Span { start: 0, ..rows }, &|_| true);
    rows::rewrite_label(&mut draft);
    draft.findings.first().map(|finding| wording::slip(&draft, finding))
}

/// Whether the declaration, with the draft in it, has no syntax error in what was `passed`.
fn parser_gets_past(draft: &Draft, piece: Span, passed: Span) -> bool {
    let rendering = draft.render();
    let before = Span { start: piece.start, end: draft.region.start }.of(draft.source);
    let after = Span { start: draft.region.end, end: piece.end.max(draft.region.end) }.of(draft.source);
    let text = [before, &rendering.text, after].concat();
    let passed = rendering.image(passed).shifted(before.len() as u32);
    let errors =
        |piece: Span| parse(piece.of(&text)).errors.into_iter().map(move |error| error.span.shifted(piece.start));
    !pieces(&text).into_iter().flat_map(errors).any(|error| passed.range().contains(&(error.start as usize)))
}
