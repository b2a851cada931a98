//! Skeletons of declarations. The VS Code extension is built with the same file.

use crate::queries::place::{Place, place_after};
use harrop_check::workspace::Module;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;

#[derive(Clone, PartialEq, Eq, Debug, Deserialize)]
#[non_exhaustive]
pub struct Snippet {
    /// The keyword that calls it up.
    pub prefix: String,
    pub description: String,
    /// Its lines, in the syntax of LSP's snippets.
    pub body: Vec<String>,
}

static ALL: LazyLock<BTreeMap<String, Snippet>> =
    LazyLock::new(|| serde_json::from_str(include_str!("snippets.json")).unwrap_or_default());

/// Those that can start at an offset.
pub fn snippets(module: &Module, offset: u32) -> Vec<&'static Snippet> {
    let (item, offset) = module.item_at(offset);
    let starts_declaration = place_after(&item.text()[..offset as usize]) == Place::Declaration;
    ALL.values().filter(|_| starts_declaration).collect()
}
