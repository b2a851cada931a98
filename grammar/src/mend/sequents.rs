//! The kinds of sequent that Harrop does not have: labelled and nested ones, and hypersequents.

use super::draft::Word;
use super::rows::is_context;
use crate::{Span, Token};

/// What stands between two labels in a relational atom.
const RELATIONS: [&str; 5] = ["R", "≤", "⩽", "≼", "⪯"];

/// Where a line shows that it has such a sequent, and what to say.
pub(super) fn unsupported(line: &[Word]) -> Option<(Span, String)> {
    let ends_row = |word: &Word| matches!(word.token, Token::Semicolon | Token::Bar | Token::By | Token::Newline);
    let (word, kind) = line.split(ends_row).find_map(|row| {
        let is_sequent = row.iter().any(|word| word.token == Token::Arrow || is_context(word));
        let found =
            |test: fn(&[Word], usize) -> bool, kind| Some((&row[(0..row.len()).find(|&at| test(row, at))?], kind));
        let kinds = || found(is_label, "labelled sequents").or(found(opens_nest, "nested sequents"));
        kinds().or(found(is_hypersequent_bar, "hypersequents")).filter(|_| is_sequent)
    })?;
    Some((
        word.span,
        format!("{kind} are not supported; a sequent has formulas and contexts on each side of one arrow"),
    ))
}

fn arrows<'a>(words: &'a [Word]) -> impl Iterator<Item = &'a Word<'a>> {
    words.iter().filter(|word| word.token == Token::Arrow)
}

/// As in `x R y` or `y : p`. The name of a premise has a colon too, but comes first, or after another premise.
fn is_label(row: &[Word], at: usize) -> bool {
    let [label, mark, next, ..] = &row[at..] else { return false };
    let is_member = at > 0 && matches!(row[at - 1].token, Token::Comma | Token::Arrow | Token::Colon);
    let may_name_premise = arrows(&row[..at]).next().is_some() && arrows(&row[at..]).next().is_some();
    let has_formula = mark.token == Token::Colon && is_member && !may_name_premise;
    label.token == Token::Name
        && (has_formula || !mark.is_meant && RELATIONS.contains(&&*mark.text) && next.token == Token::Name)
}

/// As in `[Σ ⇒ Π]`, `Δ, [p]` or `Γ{p}`. Brackets in a formula are more likely meant as parentheses.
fn opens_nest(row: &[Word], at: usize) -> bool {
    let is_hole = at > 0 && is_context(&row[at - 1]) && row[at].gap.is_empty();
    let mut inside = row[at + 1..].iter().take_while(|word| !matches!(&*word.text, "]" | "⟩"));
    let has_members =
        |word: &Word| is_context(word) || word.token == Token::Comma || matches!(&*word.text, "⇒" | "⊢" | "|-");
    let after = row.get(at + 2 + inside.clone().count());
    let is_member =
        at > 0 && matches!(row[at - 1].token, Token::Comma | Token::Arrow) && !after.is_some_and(Word::is_binary);
    match &*row[at].text {
        "[" | "⟨" => is_hole || is_member && row.iter().any(is_context) || inside.any(has_members),
        "{" => is_hole,
        _ => false,
    }
}

/// As in `G | Γ ⇒ p` or `p ⇒ q | q ⇒ p`. Between two `=>` it is more likely a disjunction of implications.
fn is_hypersequent_bar(row: &[Word], at: usize) -> bool {
    let (before, after) = (&row[..at], &row[at + 1..]);
    let has_arrow = |words| arrows(words).any(|arrow| arrow.text != "=>");
    let is_beside_context = after.first().is_some_and(is_context)
        || before.last().is_some_and(is_context) && arrows(before).next().is_some();
    match &*row[at].text {
        "|" => is_beside_context || has_arrow(before) && has_arrow(after),
        other => !row[at].is_meant && matches!(other, "∣" | "│" | "‖" | "∥"),
    }
}
