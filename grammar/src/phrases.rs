//! The words of a model, such as `forces` and `lies below`. None is reserved: an atom may be called `sees` or `and`.

use crate::spares::prefix_at;
use crate::{Span, Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Phrase {
    Forces,
    NoAtom,
    Below,
    Sees,
    Fallible,
    Has,
    /// Between a term and its value.
    Is,
    And,
    /// What follows `by`.
    Prefix,
    /// A whole line that is about no one world.
    Remark,
}

/// What comes before a word of a model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum After {
    LineStart,
    /// A world's name, or anything else that may end a line.
    Item,
    Comma,
    And,
    By,
    /// `forces` or the like, or a sign within an atom.
    Verb,
}

/// The words of each verb, the longer first.
const VERBS: [(&[&str], Phrase); 8] = [
    (&["forces", "no", "atom"], Phrase::NoAtom),
    (&["forces", "no", "atoms"], Phrase::NoAtom),
    (&["lies", "below"], Phrase::Below),
    (&["is", "fallible"], Phrase::Fallible),
    (&["forces"], Phrase::Forces),
    (&["sees"], Phrase::Sees),
    (&["has"], Phrase::Has),
    (&["is"], Phrase::Is),
];

/// The phrase that a text starts with, and its length.
pub(crate) fn phrase_at(text: &str, after: After) -> Option<(Phrase, usize)> {
    let start: Vec<(Token, Span)> = line(text).take(3).collect();
    let word = |at: usize| start.get(at).map_or("", |(_, span)| span.of(text));
    let token = |at: usize| start.get(at).map(|&(token, _)| token);
    // Within a list, a word that no item follows is an item itself.
    let has_object = matches!(token(1), Some(Token::Name | Token::Bot)) && word(1) != "and";
    let verb = || {
        let (words, phrase) =
            VERBS.iter().find(|(words, _)| words.iter().enumerate().all(|(at, &it)| word(at) == it))?;
        (after == After::Item || has_object).then(|| (*phrase, start[words.len() - 1].1.end as usize))
    };
    match after {
        After::LineStart => {
            let is_remark = [word(0), word(1), word(2)] == ["in", "this", "frame"]
                || token(0) == Some(Token::Bot) && word(1) == "is"
                || word(0) == "read" && token(1).is_some_and(|token| !matches!(token, Token::Name | Token::OpenParen));
            is_remark.then(|| (Phrase::Remark, line(text).last().map_or(0, |(_, span)| span.end as usize)))
        }
        After::By => prefix_at(text).map(|(.., length)| (Phrase::Prefix, length)),
        After::Verb => None,
        After::Item | After::Comma if word(0) == "and" && (after == After::Item || has_object) => {
            Some((Phrase::And, 3))
        }
        After::Item | After::Comma | After::And => verb(),
    }
}

/// The tokens up to the end of a model's line.
fn line(text: &str) -> impl Iterator<Item = (Token, Span)> {
    use Token::*;
    tokens(text).take_while(|(token, _)| !matches!(token, Newline | Comment | Semicolon | CloseBrace))
}
