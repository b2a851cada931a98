//! Semantic tokens.

use super::sort::Sort;
use crate::queries::occurrences::{Occurrence, Target, occurrences};
use harrop_check::source::Space;
use harrop_check::workspace::{Item, Module};
use harrop_grammar::{Span, Spelling, Token, tokens};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Highlight {
    pub span: Span,
    pub sort: Sort,
    pub is_declaration: bool,
    pub is_library: bool,
    pub is_not_constructive: bool,
}

/// The tokens of the declarations in a range, in order. None spans two lines.
pub fn highlights(module: &Module, range: Span) -> Vec<Highlight> {
    let mut all = Vec::new();
    for item in module.items_in(range) {
        let mut names = occurrences(&item).into_iter().peekable();
        for (token, span) in tokens(item.text()) {
            while names.next_if(|name| name.span.start < span.start).is_some() {}
            all.extend(highlight(&item, token, span, names.next_if(|name| name.span == span)));
        }
    }
    all.retain(|highlight| highlight.span.meets(range));
    all
}

fn highlight(item: &Item, token: Token, span: Span, name: Option<Occurrence>) -> Option<Highlight> {
    let sort = name.and_then(sort_of_name).or_else(|| sort_of_token(token))?;
    let entity = name.and_then(|name| name.entity());
    let home = entity.and_then(|entity| item.module.home_of(entity.id));
    Some(Highlight {
        span: span.shifted(item.span().start),
        sort,
        is_declaration: name.is_some_and(|name| name.is_declaration),
        is_library: home.is_some_and(|home| home.is_in_library()),
        is_not_constructive: entity.is_some_and(|entity| item.is_suspect(entity)),
    })
}

fn sort_of_name(name: Occurrence) -> Option<Sort> {
    match name.target {
        Target::Entity(entity) => Some(Sort::of(entity)),
        Target::Local(_) if name.space == Space::Rules => Some(Sort::Fact),
        Target::Local(_) | Target::Atom => Some(Sort::Atom),
        Target::Context => Some(Sort::Context),
        Target::Family => Some(Sort::Rule),
        Target::Unknown => None,
    }
}

fn sort_of_token(token: Token) -> Option<Sort> {
    match token {
        Token::Comment => Some(Sort::Comment),
        Token::Text => Some(Sort::Path),
        _ if token.is_keyword() => Some(Sort::Keyword),
        _ => Spelling::Ascii.symbol(token).map(|_| Sort::Symbol),
    }
}
