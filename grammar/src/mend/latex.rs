//! Pasted LaTeX: its commands, its spacing and its braces.

use super::draft::{Cause, Draft, Word};
use crate::{Token, symbols};

/// Commands that only make room.
const SPACES: [&str; 9] = [r"\,", r"\;", r"\:", r"\ ", r"\quad", r"\qquad", r"\enspace", r"\thinspace", r"\\"];

/// Commands that only choose a font for the group after them.
const FONTS: [&str; 12] = [
    r"\mathit",
    r"\mathrm",
    r"\mathsf",
    r"\mathbf",
    r"\mathtt",
    r"\mathcal",
    r"\text",
    r"\textit",
    r"\textsf",
    r"\mbox",
    r"\mathbin",
    r"\mathrel",
];

/// Commands that it does not know stay as they are.
pub(super) fn rewrite(draft: &mut Draft) {
    for at in 0..draft.words.len() {
        let written = draft.words[at].span.of(draft.source);
        if SPACES.contains(&written) {
            draft.rewrite(at, "", Cause::Latex);
            draft.words[at].gap += if written.ends_with("quad") { "  " } else { " " };
        } else if FONTS.contains(&written) {
            draft.rewrite(at, "", Cause::Latex);
        } else if let Some(symbol) = symbols::from_latex(written).filter(|_| draft.words[at].token == Token::Latex) {
            draft.rewrite(at, draft.spelling.respell(symbol), Cause::Latex);
        }
    }
    rewrite_groups(draft);
    draft.drop_empty_words();
}

/// A brace that is open.
struct Open {
    at: usize,
    is_group: bool,
    /// How many parentheses are open inside it.
    parens: usize,
    /// It has a binary connective between operands, outside those.
    needs_parens: bool,
}

/// Removes the braces that are no blocks, or makes them parentheses.
fn rewrite_groups(draft: &mut Draft) {
    let mut open: Vec<Open> = Vec::new();
    let mut last = None;
    for at in 0..draft.words.len() {
        let word = &draft.words[at];
        let is_blank = word.text.is_empty();
        match (word.token, open.last_mut()) {
            (Token::OpenBrace, _) => {
                let follows_font = at > 0 && FONTS.contains(&draft.words[at - 1].span.of(draft.source));
                let is_group = follows_font || is_group(&draft.words[at..], last.map(|last| &draft.words[last]));
                open.push(Open { at, is_group, parens: 0, needs_parens: false });
            }
            (Token::OpenParen, Some(inner)) => inner.parens += 1,
            (Token::CloseParen, Some(inner)) => inner.parens = inner.parens.saturating_sub(1),
            (Token::CloseBrace, _) => {
                if let Some(group) = open.pop().filter(|group| group.is_group) {
                    draft.rewrite(group.at, if group.needs_parens { "(" } else { "" }, Cause::Latex);
                    draft.rewrite(at, if group.needs_parens { ")" } else { "" }, Cause::Latex);
                }
            }
            (_, Some(inner)) if word.is_binary() => inner.needs_parens |= inner.parens == 0 && at > inner.at + 1,
            _ => {}
        }
        last = if is_blank { last } else { Some(at) };
    }
}

/// Whether the brace at the start of `words` stands where no block can, or holds what no block does.
fn is_group(words: &[Word], before: Option<&Word>) -> bool {
    let is_index = |word: &Word| words[0].gap.is_empty() && word.text.ends_with(['_', '^']);
    let wants_operand = |word: &Word| {
        word.is_binary() || word.is_prefix() || matches!(word.token, Token::OpenParen | Token::Comma | Token::Colon)
    };
    let is_formula =
        words.get(1).is_some_and(|first| first.span.range().len() != first.text.len() && !first.ends_line());
    let closing = words.iter().position(|word| word.token == Token::CloseBrace);
    let goes_on = |word: &Word| word.is_binary() || word.token == Token::By;
    let is_right_side = before.is_some_and(|word| word.token == Token::Arrow)
        && closing.and_then(|closing| words.get(closing + 1)).is_some_and(goes_on);
    let holds_one_symbol = closing == Some(2) && (is_formula || words[1].is_prefix());
    before.is_some_and(|word| is_index(word) || wants_operand(word)) || is_right_side || holds_one_symbol
}
