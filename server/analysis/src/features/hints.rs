//! Inlay hints.

use harrop_check::calculi::short_label;
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::Declaration;

/// The labels of rules and the verdicts on calculi in a range, each with the offset that it follows.
pub fn inlay_hints(module: &Module, range: Span) -> Vec<(u32, String)> {
    module.items_in(range).filter_map(|item| Some((offset(&item), hint(&item)?))).collect()
}

fn offset(item: &Item) -> u32 {
    let tree = item.tree();
    item.span().start + if let Declaration::Rule { name, .. } = tree.declaration { name.end } else { tree.span.end }
}

fn hint(item: &Item) -> Option<String> {
    match item.tree().declaration {
        Declaration::Calculus { .. } | Declaration::Use { .. } => {
            Some(item.module.judge(item.statement().declared_calculus()?)?.short())
        }
        Declaration::Theorem { .. } => None,
        _ => label(item),
    }
}

fn label(item: &Item) -> Option<String> {
    let entity = item.entity()?;
    let label = short_label(entity.schema()?);
    let aside = match entity.is_not_constructive() {
        true if !item.is_suspect(entity) => ", but safe",
        false if !item.suspect_rules().is_empty() => ", not constructive",
        _ => "",
    };
    Some(format!("{label}{aside}"))
}
