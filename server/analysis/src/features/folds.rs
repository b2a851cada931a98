//! The parts of a file that can be folded away.

use harrop_check::workspace::Module;
use harrop_grammar::{Span, Token, tokens};

/// Each pair of braces, and each run of comment lines, which is marked `true`.
pub fn folds(module: &Module) -> Vec<(Span, bool)> {
    let mut folds = Vec::new();
    let mut open_braces = Vec::new();
    let mut comments: Option<Span> = None;
    let mut previous = Token::Newline;
    for (token, span) in tokens(module.source()) {
        match token {
            Token::Comment if previous == Token::Newline => comments = Some(comments.unwrap_or(span).to(span)),
            Token::Newline if previous == Token::Comment => {}
            _ => folds.extend(comments.take().map(|run| (run, true))),
        }
        match token {
            Token::OpenBrace => open_braces.push(span),
            Token::CloseBrace => folds.extend(open_braces.pop().map(|open| (open.to(span), false))),
            _ if token.starts_declaration() && previous == Token::Newline => open_braces.clear(),
            _ => {}
        }
        previous = token;
    }
    folds.extend(comments.map(|run| (run, true)));
    folds
}
