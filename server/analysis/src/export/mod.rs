//! Proofs for other readers: certificates, LaTeX and pictures.

mod certificate;
mod latex;
mod sheet;
mod svg;

pub use crate::queries::theorems::unknown_theorem;
pub use certificate::{Certificate, certificate};

use harrop_check::source::{Control, Space, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::names;
use harrop_kernel::Proof;
use sheet::Sheet;

/// The declaration with a proof that a file knows by this name, its own or imported.
fn find<'a>(module: &'a Module, name: &str) -> Result<Item<'a>, String> {
    let found = module.end().lookup(Space::Rules, &names::normal(name)).and_then(|entity| module.home_of(entity.id));
    match found {
        Some(home) if home.tree().declaration.proof().is_none() => Err(format!("{} has no proof", quote(name))),
        Some(home) if !home.is_complete() => {
            Err(format!("the proof of {} is not complete; `harrop check` says why", quote(name)))
        }
        Some(home) => Ok(home),
        None => Err(unknown_theorem(module, name)),
    }
}

/// The declaration's steps, and the last of them.
fn proof_of<'a>(item: Item<'a>, control: &Control) -> Result<(Elaboration<'a>, Proof), String> {
    let elaboration = item.elaborate(control);
    let root = elaboration.trace.root.filter(|_| !control.cancel.is_set()).ok_or("the export was cancelled")?;
    Ok((elaboration, root))
}

fn sheet_of(item: Item, control: &Control) -> Result<Sheet, String> {
    let (Elaboration { proofs, trace, .. }, root) = proof_of(item, control)?;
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
    let item = module.item_at(offset).0;
    item.tree().declaration.proof().and(item.entity()).map(|entity| &*entity.name)
}
