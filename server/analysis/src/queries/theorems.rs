//! A file's theorems by name.

use harrop_check::source::{nearest, quote};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::ast::Declaration;
use harrop_grammar::{Token, names};

pub struct Theorem<'a> {
    pub name: &'a str,
    pub item: Item<'a>,
}

/// The offset of the name of one of the file's theorems, for [`extract`](crate::actions::extract()).
pub fn theorem_named(module: &Module, name: &str) -> Option<u32> {
    let name = names::normal(name);
    theorems(module).find(|theorem| theorem.name == name).map(|theorem| theorem.item.name_span().start)
}

/// The file's theorems, even those with a syntax error.
pub fn theorems(module: &Module) -> impl Iterator<Item = Theorem<'_>> {
    let is_theorem = |item: &Item| match item.tree().declaration {
        Declaration::Theorem { .. } => true,
        Declaration::Broken { keyword, .. } => keyword == Some(Token::Theorem),
        _ => false,
    };
    module.items().filter(is_theorem).filter_map(|item| Some(Theorem { name: &item.entity()?.name, item }))
}

/// The message for a theorem that a file does not have.
pub fn unknown_theorem(module: &Module, name: &str) -> String {
    let meant = nearest(name, theorems(module).map(|theorem| theorem.name));
    let advice = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
    format!("this file has no theorem {}{advice}", quote(name))
}
