//! Semantic tokens.

use super::sort::Sort;
use crate::queries::occurrences::{Occurrence, Target, occurrences};
use harrop_check::source::Space;
use harrop_check::workspace::{Item, Module};
use harrop_grammar::{Phrase, Span, Spelling, Token, Word, names, words};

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
        for (word, span) in words(item.text()) {
            while names.next_if(|name| name.span.start < span.start).is_some() {}
            all.extend(highlight(&item, word, span, names.next_if(|name| name.span == span)));
        }
    }
    all.retain(|highlight| highlight.span.meets(range));
    all
}

fn highlight(item: &Item, word: Word, span: Span, name: Option<Occurrence>) -> Option<Highlight> {
    let sort = name.and_then(sort_of_name).or_else(|| sort_of_word(word, span.of(item.text())))?;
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

fn sort_of_word(word: Word, written: &str) -> Option<Sort> {
    match word {
        Word::Spare(_) | Word::Sign(_) => Some(Sort::Symbol),
        Word::Phrase(Phrase::Remark) => Some(Sort::Comment),
        Word::Phrase(Phrase::Prefix) => Some(Sort::Symbol),
        Word::Atomic | Word::Fresh | Word::Opener(_) | Word::Step | Word::Phrase(_) => Some(Sort::Keyword),
        Word::Label | Word::Plain(Token::Text) => Some(Sort::Path),
        Word::Minus | Word::Dot => None,
        Word::Plain(Token::Comment) => Some(Sort::Comment),
        Word::Plain(Token::Name) => names::is_numeral(written).then_some(Sort::Symbol),
        Word::Plain(token) if token.is_keyword() => Some(Sort::Keyword),
        Word::Plain(token) => Spelling::Ascii.symbol(token).map(|_| Sort::Symbol),
    }
}
