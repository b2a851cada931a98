//! What kind of word can stand at a place. It goes by tokens, for text that is unfinished or does not parse.

use harrop_grammar::{Opener, Token, Word, words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Declaration,
    Summand,
    /// In the list of a `forbid`.
    Forbidden,
    /// In the body of a `refute`.
    Model,
    Step,
    Fact,
    Formula,
    /// After a step's name.
    Modifier,
    Nowhere,
}

/// Follows the tokens of a declaration.
pub struct Tracker {
    pub place: Place,
    /// How many braces are open.
    pub depth: usize,
    pub in_rows: bool,
    pub last: Token,
    /// Whether the last word is a quantifier, and whether the one before it is.
    pub quantifiers: [bool; 2],
    is_refutation: bool,
}

impl Default for Tracker {
    fn default() -> Tracker {
        Tracker {
            place: Place::Declaration,
            depth: 0,
            in_rows: false,
            last: Token::Newline,
            quantifiers: [false; 2],
            is_refutation: false,
        }
    }
}

impl Tracker {
    pub fn pass(&mut self, word: Word) {
        use Token::*;
        let token = word.like();
        self.is_refutation |= word == Word::Opener(Opener::Refute);
        match token {
            Rule => self.in_rows = true,
            OpenBrace => self.depth += 1,
            CloseBrace => {
                self.depth = self.depth.saturating_sub(1);
                self.in_rows = false;
            }
            _ => {}
        }
        self.place = match token {
            _ if word == Word::Opener(Opener::Forbid) => Place::Forbidden,
            _ if self.is_refutation && token != Comment && (self.depth > 0 || token == By) => Place::Model,
            Comment | OpenText | Import | Theorem | Axiom | Def | Calculus | Have | Rule => Place::Nowhere,
            Equals | Plus if self.place == Place::Formula => Place::Formula,
            Use | Equals | Plus => Place::Summand,
            Colon | Assign | Show | On | With | And | Or | Imp | Iff | Not | Box | Dia | Arrow => Place::Formula,
            By => Place::Step,
            From => Place::Fact,
            Newline if matches!(self.last, Plus | Equals | Comma | By | From | Colon | And | Or | Imp) => self.place,
            OpenBrace | CloseBrace | Newline | Semicolon => match self.depth {
                0 => Place::Declaration,
                _ if self.in_rows => Place::Formula,
                _ => Place::Step,
            },
            Name | Visser if self.place == Place::Step => Place::Modifier,
            _ => self.place,
        };
        self.last = token;
        self.quantifiers = [matches!(word, Word::Sign(sign) if sign.is_quantifier()), self.quantifiers[0]];
    }
}

/// What can stand after the text `before`, which starts with the declaration.
pub fn place_after(before: &str) -> Place {
    let mut tracker = Tracker::default();
    words(before).for_each(|(word, _)| tracker.pass(word));
    tracker.place
}
