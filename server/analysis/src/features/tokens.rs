//! Semantic tokens.

use super::Sort;
use crate::queries::occurrences::{Target, occurrences};
use harrop_check::source::Space;
use harrop_check::workspace::Module;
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
            let name = names.next_if(|name| name.span == span);
            let sort = match (token, name.map(|name| (name.target, name.space))) {
                (_, Some((Target::Entity(entity), _))) => Sort::of(entity),
                (_, Some((Target::Local(_), Space::Rules))) => Sort::Fact,
                (_, Some((Target::Local(_) | Target::Atom, _))) => Sort::Atom,
                (_, Some((Target::Context, _))) => Sort::Context,
                (_, Some((Target::Family, _))) => Sort::Rule,
                (Token::Comment, _) => Sort::Comment,
                (Token::Text, _) => Sort::Path,
                _ if token.is_keyword() => Sort::Keyword,
                _ if Spelling::Ascii.symbol(token).is_some() => Sort::Symbol,
                _ => continue,
            };
            let entity =
                name.and_then(|name| if let Target::Entity(entity) = name.target { Some(entity) } else { None });
            let home = entity.and_then(|entity| item.module.home_of(entity.id));
            all.push(Highlight {
                span: span.shifted(item.span().start),
                sort,
                is_declaration: name.is_some_and(|name| name.is_declaration),
                is_library: home.is_some_and(|home| home.is_in_library()),
                is_not_constructive: entity.is_some_and(|entity| entity.is_not_constructive())
                    || home.and_then(|home| home.link()).is_some_and(|link| link.is_not_constructive),
            });
        }
    }
    all.retain(|highlight| highlight.span.start <= range.end && range.start <= highlight.span.end);
    all
}
