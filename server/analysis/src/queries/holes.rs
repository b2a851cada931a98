//! The way from one hole to another. It goes by words, so it finds those in text that does not parse too.

use harrop_check::source::{Edit, apply_within};
use harrop_check::workspace::Item;
use harrop_grammar::{Span, Token, Word, words};
use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Next,
    Previous,
}

fn holes(text: &str) -> impl Iterator<Item = Span> {
    words(text).filter(|&(word, _)| word == Word::Plain(Token::Hole)).map(|(_, span)| span)
}

/// The nearest hole that an offset does not touch. After the last comes the first again.
pub fn next_hole(text: &str, offset: u32, direction: Direction) -> Option<Span> {
    let all: Vec<Span> = holes(text).collect();
    match direction {
        Direction::Next => all.iter().find(|hole| hole.start > offset).or(all.first()).copied(),
        Direction::Previous => all.iter().rfind(|hole| hole.end < offset).or(all.last()).copied(),
    }
}

/// Where work goes on after edits, in the new text: at the first hole that they write, or if they only fill one, at the
/// next of its declaration. The edits are in the order of the text.
pub fn hole_after(item: &Item, edits: &[Edit]) -> Option<Span> {
    let source = item.module.source();
    let starts = edits.iter().scan(0i32, |growth, edit| {
        let start = edit.span.start.saturating_add_signed(*growth);
        *growth += edit.text.len() as i32 - edit.span.range().len() as i32;
        Some((start, edit))
    });
    let placed: Vec<(u32, &Edit)> = starts.collect();
    let written = placed.iter().find_map(|(start, edit)| Some(holes(&edit.text).next()?.shifted(*start)));
    written.or_else(|| {
        let own = item.span();
        let &(start, filling) = placed.iter().find(|(_, edit)| holes(edit.span.of(source)).next().is_some())?;
        let within = filling.span.start.checked_sub(own.start).filter(|_| own.covers(filling.span))?;
        let text = apply_within(source, own, std::slice::from_ref(filling));
        Some(next_hole(&text, within, Direction::Next)?.shifted(start - within))
    })
}
