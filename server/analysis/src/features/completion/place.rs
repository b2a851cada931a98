//! What kind of word can stand at the cursor. It goes by tokens, as the text is unfinished there.

use harrop_grammar::{Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Declaration,
    Summand,
    Step,
    Fact,
    Formula,
    /// After a step's name.
    Modifier,
    Nowhere,
}

/// What can stand after the text `before`, which starts with the declaration.
pub(super) fn place_after(before: &str) -> Place {
    use Token::*;
    let mut place = Place::Declaration;
    let mut depth = 0usize;
    let mut in_rows = false;
    let mut last = Newline;
    for (token, _) in tokens(before) {
        match token {
            Rule => in_rows = true,
            OpenBrace => depth += 1,
            CloseBrace => {
                depth = depth.saturating_sub(1);
                in_rows = false;
            }
            _ => {}
        }
        place = match token {
            Comment | OpenText | Import | Theorem | Axiom | Def | Calculus | Have | Rule => Place::Nowhere,
            Use | Equals => Place::Summand,
            Colon | Assign | Show | On | With => Place::Formula,
            By => Place::Step,
            From => Place::Fact,
            Newline if matches!(last, Plus | Comma | By | From | Colon | And | Or | Imp) => place,
            OpenBrace | CloseBrace | Newline | Semicolon => match depth {
                0 => Place::Declaration,
                _ if in_rows => Place::Formula,
                _ => Place::Step,
            },
            Name | Visser if place == Place::Step => Place::Modifier,
            _ => place,
        };
        last = token;
    }
    place
}
