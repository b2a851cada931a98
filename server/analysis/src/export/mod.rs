//! Proofs for other readers: certificates, LaTeX and pictures.

mod certificate;
mod defs;
mod expansion;
mod latex;
mod page;
mod sheet;
mod split;
mod subject;
mod svg;

pub use crate::queries::theorems::unknown_theorem;
pub use certificate::{Certificate, certificate};

use harrop_check::source::Control;
use harrop_check::workspace::{Elaboration, Item, Module};
use sheet::Sheet;
use subject::{elaborated, find};

fn sheet_of(item: Item, control: &Control) -> Result<Sheet, String> {
    let (Elaboration { proofs, trace, .. }, root) = elaborated(item, control)?;
    Sheet::of(item, &proofs, &trace, root)
}

/// bussproofs trees, in a file that compiles alone and can be `\input` too.
pub fn latex(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    Ok(latex::document(&sheet_of(find(module, name)?, control)?))
}

pub fn svg(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    Ok(svg::sheet(&sheet_of(find(module, name)?, control)?))
}

/// The name of the theorem or derived rule at an offset.
pub fn name_at(module: &Module, offset: u32) -> Option<&str> {
    let (item, _) = module.item_at(offset);
    item.tree().declaration.proof().and(item.entity()).map(|entity| &*entity.name)
}
