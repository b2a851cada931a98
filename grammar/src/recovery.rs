//! Whether the parser can afford to go on after an error.
//!
//! For each token that it then drops, LALRPOP goes through its whole stack, and copies that at each open block. In a very
//! deep text this would take hours, so there the first error ends the declaration.

use crate::Token;
use crate::layout::Layout;

/// How many entries of the stack recovery may visit in one declaration, and how many more for each token.
const WORK: u64 = 500_000_000;
const WORK_PER_TOKEN: u64 = 100;

/// It reckons with the worst, which is that every token is dropped.
pub(crate) fn is_affordable(text: &str) -> bool {
    let (mut work_left, mut blocks, mut in_step) = (WORK, 0u64, 0);
    Layout::new(text).all(|(_, word, _)| {
        (blocks, in_step) = match word.like() {
            Token::OpenBrace => (blocks + 1, 0),
            Token::CloseBrace => (blocks.saturating_sub(1), 0),
            Token::End => (blocks, 0),
            _ => (blocks, in_step + 1),
        };
        (work_left + WORK_PER_TOKEN).checked_sub(in_step + blocks * blocks).map(|left| work_left = left).is_some()
    })
}
