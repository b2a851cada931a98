//! The names in a declaration that has a syntax error, told apart by the tokens around them.

use super::place::{Place, Tracker};
use harrop_check::source::Space;
use harrop_grammar::{Span, Token, Word, words};

pub enum Event {
    /// A fact or a parameter comes into scope.
    Declare(Span, Space),
    /// The fact of this name goes out of scope.
    Leave(Span),
    Use(Span, Space),
}

/// A `have`, and the number of braces around it.
struct Have {
    name: Span,
    depth: usize,
    /// Its proof has ended, so that it can be named.
    is_declared: bool,
}

/// In the order of the text, but a `have` is declared after its proof.
pub fn events(text: &str) -> Vec<Event> {
    let mut events = Vec::new();
    let mut haves: Vec<Have> = Vec::new();
    let mut tracker = Tracker::default();
    let mut words = words(text).filter(|&(word, _)| word != Word::Plain(Token::Comment)).peekable();
    let is_def = words.peek().is_some_and(|&(first, _)| first == Word::Plain(Token::Def));
    while let Some((word, span)) = words.next() {
        let (token, next) = (word.like(), words.peek().map(|&(next, _)| next.like()));
        match token {
            Token::Name if tracker.last == Token::Have => {
                haves.push(Have { name: span, depth: tracker.depth, is_declared: false })
            }
            Token::Name => events.extend(event(&tracker, span, next, is_def)),
            _ => {}
        }
        tracker.pass(word);
        while let Some(have) = haves.pop_if(|have| have.depth > tracker.depth) {
            events.extend((!have.is_declared).then_some(Event::Declare(have.name, Space::Rules)));
            events.push(Event::Leave(have.name));
        }
        let ends_step = matches!(token, Token::Newline | Token::Semicolon | Token::CloseBrace)
            && tracker.place == Place::Step
            && !matches!(next, Some(Token::By | Token::OpenBrace));
        if let Some(have) =
            haves.last_mut().filter(|have| ends_step && have.depth == tracker.depth && !have.is_declared)
        {
            have.is_declared = true;
            events.push(Event::Declare(have.name, Space::Rules));
        }
    }
    events
}

fn event(tracker: &Tracker, name: Span, next: Option<Token>, is_def: bool) -> Option<Event> {
    let follows_operand =
        matches!(tracker.last, Token::Name | Token::CloseParen | Token::Top | Token::Bot) && !tracker.quantifiers[1];
    Some(match (tracker.place, next) {
        (Place::Nowhere, _) if is_def && tracker.last != Token::Def => Event::Declare(name, Space::Formulas),
        (Place::Formula, Some(Token::Colon)) if tracker.in_rows => Event::Declare(name, Space::Rules),
        (Place::Formula, Some(Token::Equals | Token::Colon)) if !follows_operand => Event::Use(name, Space::Formulas),
        (Place::Nowhere | Place::Model, _) | (_, Some(Token::Colon | Token::Assign | Token::Equals)) => return None,
        // A name straight after a formula has lost its `by`.
        (Place::Formula, _) if !follows_operand || tracker.in_rows || is_def => Event::Use(name, Space::Formulas),
        _ => Event::Use(name, Space::Rules),
    })
}
