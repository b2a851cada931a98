//! Formatting, as edits that are small enough to leave the cursor and the selection where they are.

use crate::{Version, convert};
use harrop_analysis::{Edit, Span, Spelling, Token, Word, words};
use lsp_types::TextEdit;

/// Editors are slow to apply more edits than this, so they then get one for all.
const MAX_EDITS: usize = 5000;

/// A text with a syntax error is left alone.
pub fn formatting(version: &Version, spelling: Option<Spelling>) -> Option<Vec<TextEdit>> {
    let text = version.text();
    let old = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    let new = harrop_analysis::format(old, spelling).ok()?;
    let mut edits = token_by_token(old, &new).unwrap_or_else(|| vec![Edit::between(old, &new)]);
    edits.iter_mut().for_each(|edit| edit.span = edit.span.shifted((text.len() - old.len()) as u32));
    Some(convert::text_edits(&version.lines, edits))
}

/// The formatter keeps the tokens in their order, so each token and each gap has its counterpart.
fn token_by_token(old: &str, new: &str) -> Option<Vec<Edit>> {
    let [before, after] = [old, new].map(pieces);
    let changed = before.iter().zip(&after).filter(|(before, after)| before.of(old) != after.of(new));
    let edits: Vec<Edit> = changed.take(MAX_EDITS + 1).map(|(&span, after)| Edit::new(span, after.of(new))).collect();
    (before.len() == after.len() && edits.len() <= MAX_EDITS).then_some(edits)
}

/// Gaps and tokens in turn. Line breaks belong to the gaps.
fn pieces(text: &str) -> Vec<Span> {
    let inner = words(text)
        .filter(|&(word, _)| word != Word::Plain(Token::Newline))
        .flat_map(|(_, span)| [span.start, span.end]);
    let bounds: Vec<u32> = [0].into_iter().chain(inner).chain([text.len() as u32]).collect();
    bounds.windows(2).map(|pair| Span { start: pair[0], end: pair[1] }).collect()
}
