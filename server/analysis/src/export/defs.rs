//! The author's `def`s that an export shows.

use harrop_check::notation::Definition;
use harrop_check::source::Space;
use harrop_check::workspace::Item;
use harrop_grammar::ast::Declaration;
use harrop_grammar::spares::needs_gap;
use harrop_grammar::{Span, Token, Word, names, words};
use rustc_hash::FxHashSet;

/// Those named in the texts, and those that they name in turn, each after the ones that it needs.
pub(super) fn used_defs<'a>(item: Item, texts: impl Iterator<Item = &'a str>) -> Vec<Definition> {
    enum Visit<'a> {
        Enter(Item<'a>),
        Leave(Definition),
    }
    let mut seen = FxHashSet::default();
    let named: Vec<Item> = texts.flat_map(|text| named_in(item, text, &[])).collect();
    let mut stack: Vec<Visit> = named.into_iter().rev().map(Visit::Enter).collect();
    let mut definitions = Vec::new();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Leave(definition) => definitions.push(definition),
            Visit::Enter(def) if seen.insert(def.entity().map(|entity| entity.id.stamp)) => {
                let Declaration::Def { parameters, .. } = &def.tree().declaration else { continue };
                let parameters: Vec<&str> = parameters.iter().map(|name| name.of(def.text())).collect();
                let text = on_one_line(def);
                let Some((name, meaning)) = text.split_once(" := ") else { continue };
                stack.push(Visit::Leave(Definition { name: name.into(), meaning: meaning.into() }));
                stack.extend(named_in(def, meaning, &parameters).into_iter().rev().map(Visit::Enter));
            }
            Visit::Enter(_) => {}
        }
    }
    definitions
}

fn named_in<'a>(item: Item<'a>, text: &str, parameters: &[&str]) -> Vec<Item<'a>> {
    let written = words(text).filter(|&(word, _)| word == Word::Plain(Token::Name)).map(|(_, span)| span.of(text));
    let home = |name| item.module.home_of(item.lookup(Space::Formulas, &names::normal(name))?.id);
    written.filter(|name| !parameters.contains(name)).filter_map(home).collect()
}

/// A declaration without its keyword, its comments and its line breaks.
fn on_one_line(def: Item) -> String {
    use Token::*;
    let (tree, start, declaration) = (def.tree(), def.tree().span.start, def.tree().span.of(def.text()));
    // The variables of a quantifier run up to its body, or to a dot.
    let variables =
        tree.exprs.iter().filter_map(|expr| expr.sign().filter(|it| it.0.binds())).map(|it| tree[it.1].span);
    let variables: FxHashSet<Span> =
        variables.map(|span| Span { start: span.start - start, end: span.end - start }).collect();
    let is_last = |span: Span| declaration[span.end as usize..].trim_start().starts_with('.');
    let spaced = |(word, span): (Word, Span)| match (word.like(), span.of(declaration)) {
        (Def | Comment | Newline, _) => String::new(),
        (And | Or | Imp | Iff | Assign | Equals | Plus, symbol) => format!(" {symbol} "),
        (Name, variable) if variables.contains(&span) && !is_last(span) => format!("{variable} "),
        (Colon, dot) => format!("{dot} "),
        (Comma | Power, symbol) if !word.ends_operand() => format!("{symbol} "),
        (Box, prefix) if needs_gap(prefix, declaration[span.end as usize..].trim_start()) => format!("{prefix} "),
        (_, written) => written.into(),
    };
    words(declaration).map(spaced).collect()
}
