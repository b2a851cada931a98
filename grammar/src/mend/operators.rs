//! Connectives that are known only by their place, such as `v`, which is also an atom.

use super::draft::{Cause, Draft, Word};
use crate::{Spelling, Token, symbols};

/// These are connectives between two operands, in any case of letters.
const BINARY: [(&str, Token); 6] = [
    ("v", Token::Or),
    ("or", Token::Or),
    ("and", Token::And),
    ("implies", Token::Imp),
    (">", Token::Imp),
    ("iff", Token::Iff),
];

/// These are connectives before an operand.
const PREFIX: [(&str, Token); 7] = [
    ("not", Token::Not),
    ("-", Token::Not),
    ("−", Token::Not),
    ("–", Token::Not),
    ("box", Token::Box),
    ("dia", Token::Dia),
    ("diamond", Token::Dia),
];

fn meaning(table: &[(&str, Token)], word: &Word) -> Option<Token> {
    table
        .iter()
        .filter(|_| !word.is_meant)
        .find(|(written, _)| written.eq_ignore_ascii_case(&word.text))
        .map(|&(_, token)| token)
}

/// The symbol that another notation means by a spare one.
pub fn meant_by(name: &str) -> Option<&'static str> {
    let listed =
        || BINARY.iter().chain(&PREFIX).chain(&[("1", Token::Top), ("0", Token::Bot)]).find(|known| known.0 == name);
    let by_look = name.parse().ok().and_then(symbols::look_alike);
    by_look.or_else(|| Spelling::Unicode.symbol(listed()?.1))
}

/// Whether a spare symbol is likely to be meant as one in a rule: it is no known slip for an arrow, a context or a bar.
pub(super) fn may_be_connective(name: &str) -> bool {
    let is_connective = |meant: &str| !matches!(meant, "Δ" | "Σ" | "Π" | "⇒" | "⊥");
    name.chars().next().and_then(symbols::look_alike).map_or(matches!(name, "−" | ">"), is_connective)
}

pub(super) fn rewrite(draft: &mut Draft, is_def: &dyn Fn(&str) -> bool) {
    (0..draft.words.len()).for_each(|at| rewrite_character(draft, at));
    for at in 0..draft.words.len().saturating_sub(1) {
        let [word, next] = [&draft.words[at], &draft.words[at + 1]];
        let has_operand = next.starts_operand() || meaning(&PREFIX, next).is_some();
        let follows_operand = at > 0 && draft.words[at - 1].ends_operand();
        let meant = match meaning(if follows_operand { &BINARY } else { &PREFIX }, word) {
            Some(_) if follows_operand && next.token == Token::Newline && !word.gap.is_empty() => {
                meaning(&BINARY[1..], word)
            }
            Some(_) if !follows_operand && (is_def(&word.text) || is_operator(&draft.words[at + 1..])) => None,
            meant => meant.filter(|_| has_operand),
        };
        if let Some(token) = meant {
            draft.respell(at, token, Cause::Symbol(token));
        }
    }
}

/// Whether the first word is a binary connective, so that the word before it is an atom.
fn is_operator(words: &[Word]) -> bool {
    meaning(&BINARY, &words[0]).is_some()
        && words.get(1).is_some_and(|next| next.starts_operand() && meaning(&BINARY[1..], next).is_none())
}

fn rewrite_character(draft: &mut Draft, at: usize) {
    let word = &draft.words[at];
    match word
        .text
        .chars()
        .next()
        .filter(|_| !word.is_meant && (word.token == Token::Unknown || word.text.chars().count() == 1))
    {
        Some('[') => draft.rewrite(at, "(", Cause::Brackets),
        Some(']') => draft.rewrite(at, ")", Cause::Brackets),
        other => {
            if let Some(meant) = other.and_then(symbols::look_alike) {
                draft.rewrite(at, meant, Cause::LookAlike(meant));
            }
        }
    }
}

/// Makes every double arrow but that of the sequent into an implication.
pub(super) fn rewrite_inner_arrows(draft: &mut Draft) {
    use Token::*;
    let is_boundary = |word: &Word| {
        word.token.is_keyword()
            || matches!(word.token, Newline | Semicolon | OpenBrace | CloseBrace | Colon | Assign | Bar)
    };
    let mut start = 0;
    while start < draft.words.len() {
        let end = start + draft.words[start..].iter().take_while(|word| !is_boundary(word)).count();
        let is_sequent = start == 0 || !matches!(draft.words[start - 1].token, On | With | Assign);
        let main = main_arrow(&draft.words[start..end]).filter(|_| is_sequent).map(|at| start + at);
        let count = |token| draft.words[start..end].iter().filter(|word| word.token == token).count();
        let is_balanced = count(OpenParen) == count(CloseParen);
        for at in (start..end).filter(|&at| is_balanced && Some(at) != main) {
            if matches!(&*draft.words[at].text, "=>" | "⇒") {
                let text = if draft.words[at].text.is_ascii() { "->" } else { "→" };
                draft.rewrite(at, text, Cause::InnerArrow);
            }
        }
        start = end + 1;
    }
}

/// The positions of the words outside parentheses.
pub(super) fn outermost(words: &[Word]) -> Vec<usize> {
    let mut depth = 0usize;
    let is_outside = |&at: &usize| {
        depth = depth.saturating_sub(usize::from(words[at].token == Token::CloseParen));
        let is_outside = depth == 0;
        depth += usize::from(words[at].token == Token::OpenParen);
        is_outside
    };
    (0..words.len()).filter(is_outside).collect()
}

/// A turnstile, or else a `⇒` among `=>`s, or else the first arrow after the last comma.
fn main_arrow(words: &[Word]) -> Option<usize> {
    let outside = outermost(words);
    let last_comma = outside.iter().copied().rfind(|&at| words[at].token == Token::Comma);
    let arrows = outside.into_iter().filter(|&at| words[at].token == Token::Arrow);
    arrows.min_by_key(|&at| (matches!(&*words[at].text, "=>" | "⇒"), words[at].text == "=>", Some(at) < last_comma))
}
