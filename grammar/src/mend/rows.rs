//! Rules as they are printed: premises side by side, and a label beside the line.

use super::draft::{Cause, Draft, Word, lines_around};
use super::operators::outermost;
use crate::{Spelling, Token, line_break, names};
use std::ops::Range;

/// The words between a rule's braces, and the position of its inference line.
struct Rows {
    all: Range<usize>,
    bar: usize,
}

fn rows(words: &[Word]) -> Option<Rows> {
    let position = |token| words.iter().position(|word| word.token == token);
    let all = position(Token::OpenBrace)? + 1..position(Token::CloseBrace).unwrap_or(words.len());
    let bar = position(Token::Bar).filter(|bar| all.contains(bar))?;
    (words[0].token == Token::Rule).then_some(Rows { all, bar })
}

pub(super) fn is_context(word: &Word) -> bool {
    word.token == Token::Name && names::context(&names::normal(&word.text), Spelling::Unicode).is_some()
}

/// Makes a label of what stands beside an inference line and is read as part of a row, if the rows are above and below it.
pub(super) fn rewrite_label(draft: &mut Draft) {
    let Some(Rows { all, bar }) = rows(&draft.words) else { return };
    let words = &draft.words;
    let Some(line_end) = (bar..all.end).find(|&at| words[at].ends_line()) else { return };
    let Some(conclusion) = (line_end..all.end).find(|&at| !words[at].ends_line()) else { return };
    let line_start = (all.start..bar).rfind(|&at| words[at].ends_line()).map_or(bar, |at| at + 1);
    let right = Some(bar + 1..line_end).filter(|_| !words[conclusion].token.joins_backward());
    let is_misread = |label: &Range<usize>| is_label(&words[all.clone()], &words[label.clone()], label.start > bar);
    let has_label = words[line_start..line_end].iter().any(|word| word.token == Token::Text);
    let Some(label) = [right, Some(line_start..bar)].into_iter().flatten().find(is_misread).filter(|_| !has_label)
    else {
        return;
    };
    let span = words[label.start].span.to(words[label.end - 1].span);
    let written = span.of(draft.source);
    let text = if written.starts_with('(') && written.ends_with(')') { written.into() } else { format!("({written})") };
    let removed: Vec<Word> = draft.words.drain(label.clone()).collect();
    let bar = bar.min(label.start);
    if bar == label.start {
        draft.words[bar].gap = removed[0].gap.clone();
    }
    draft.words.insert(bar + 1, Word { span, gap: " ".into(), token: Token::Text, text: text.into(), is_meant: true });
    draft.findings.retain(|finding| !span.covers(finding.span));
    draft.note(span, Cause::Label);
}

/// A label has names that the rows do not, or is in parentheses and is no premise.
fn is_label(rows: &[Word], label: &[Word], is_on_right: bool) -> bool {
    let (Some(first), Some(last)) = (label.first(), label.last()) else { return false };
    let has = |token| label.iter().any(|word| word.token == token);
    let is_in_rows =
        |name: &Word| rows.iter().any(|word| word.text == name.text && !first.span.to(last.span).covers(word.span));
    let has_own_names = (has(Token::Name) || has(Token::Unknown))
        && !label.iter().any(|word| word.token == Token::Name && is_in_rows(word));
    let is_enclosed = first.token == Token::OpenParen && last.token == Token::CloseParen && outermost(label).len() == 2;
    let is_sequent = has(Token::Arrow) && label[1..].iter().any(|word| !word.gap.is_empty());
    !label.iter().any(is_context)
        && !has(Token::Colon)
        && (has_own_names && !is_sequent || is_enclosed && (is_on_right || has(Token::Arrow)))
}

/// Ends each premise that has another beside it.
pub(super) fn split_premises(draft: &mut Draft) {
    let Some(Rows { all, .. }) = rows(&draft.words) else { return };
    let mut start = all.start;
    while draft.words[start].token != Token::Bar {
        let is_in_row = |word: &&Word| !word.ends_line() && !matches!(word.token, Token::Semicolon | Token::Bar);
        let length = draft.words[start..].iter().take_while(is_in_row).count();
        match second_premise(&draft.words[start..start + length]) {
            Some(at) => start = end_premise(draft, start + at),
            None => start += length.max(1),
        }
    }
}

/// Where the second premise of a line starts: at an operand after an operand, or else at the widest gap or a comma
/// between two arrows.
fn second_premise(words: &[Word]) -> Option<usize> {
    let outside = outermost(words);
    let mut arrows = outside.iter().copied().filter(|&at| words[at].token == Token::Arrow);
    let between = arrows.next().zip(arrows.next()).map(|(first, second)| first + 1..second + 1);
    let is_between = |at: &usize| between.as_ref().is_some_and(|between| between.contains(at));
    let places =
        || outside.iter().copied().filter(|&at| at > 0 && between.as_ref().is_none_or(|between| at < between.end));
    let width = |at: usize| words[at].gap.replace('\t', "    ").chars().count();
    let is_adjacent = |&at: &usize| {
        let is_argument = words[at].token == Token::OpenParen && words[at - 1].token == Token::Name && width(at) < 2;
        words[at - 1].ends_operand() && words[at].starts_operand() && !is_argument
    };
    let is_wide = |&at: &usize| width(at) > 1 && !words[at].is_binary() && !words[at - 1].token.joins_forward();
    let is_separated = |&at: &usize| matches!(words[at - 1].token, Token::Comma | Token::And) && is_context(&words[at]);
    (places().find(is_adjacent))
        .or_else(|| places().filter(is_between).filter(is_wide).max_by_key(|&at| width(at)))
        .or_else(|| places().filter(is_between).find(is_separated))
}

/// Puts a line break before a word, or a `;` in a rule on one line, in place of any separator. Gives its position.
fn end_premise(draft: &mut Draft, next: usize) -> usize {
    let span = draft.words[next].span;
    let line = lines_around(draft.source, span).of(draft.source);
    let indent = &line[..line.len() - line.trim_start().len()];
    let (token, text, gap) = match line.trim_start().starts_with("rule") || line.contains("---") {
        true => (Token::Semicolon, ";", " "),
        false => (Token::Newline, line_break(draft.region.of(draft.source)), indent),
    };
    draft.words[next].gap = gap.into();
    let at = next - usize::from(matches!(draft.words[next - 1].token, Token::Comma | Token::And));
    draft
        .words
        .splice(at..next, [Word { span: span.at_start(), gap: "".into(), token, text: text.into(), is_meant: false }]);
    draft.note(span, Cause::SideBySide);
    at
}
