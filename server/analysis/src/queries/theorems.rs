//! A file's theorems by name.

use harrop_check::source::{nearest, quote};
use harrop_check::workspace::Module;
use harrop_grammar::Token;
use harrop_grammar::ast::Declaration;

/// The offset of the name of one of the file's theorems, for [`extract`].
pub fn theorem_named(module: &Module, name: &str) -> Option<u32> {
    theorems(module).find(|site| site.0 == harrop_grammar::names::normal(name)).map(|site| site.1)
}

/// The name and offset of each theorem of the file.
pub fn theorems(module: &Module) -> impl Iterator<Item = (&str, u32)> {
    let theorems = module.items().filter(|item| {
        matches!(
            item.tree().declaration,
            Declaration::Theorem { .. } | Declaration::Broken { keyword: Some(Token::Theorem), .. }
        )
    });
    theorems.filter_map(|item| Some((&*item.entity()?.name, item.name_span().start)))
}

/// The message for a theorem that a file does not have.
pub fn unknown_theorem(module: &Module, name: &str) -> String {
    let advice = nearest(name, theorems(module).map(|site| site.0)).map(|meant| format!("; did you mean `{meant}`?"));
    format!("this file has no theorem {}{}", quote(name), advice.unwrap_or_default())
}
