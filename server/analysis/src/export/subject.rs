//! The theorem or derived rule that is exported.

use crate::queries::theorems::unknown_theorem;
use harrop_check::source::{Control, Space, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::names;
use harrop_kernel::Proof;

/// The declaration with a proof that a file knows by this name, its own or imported.
pub(super) fn find<'a>(module: &'a Module, name: &str) -> Result<Item<'a>, String> {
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
pub(super) fn elaborated<'a>(item: Item<'a>, control: &Control) -> Result<(Elaboration<'a>, Proof), String> {
    let elaboration = item.elaborate(control);
    let root = elaboration.trace.root.filter(|_| !control.cancel.is_set()).ok_or("the export was cancelled")?;
    Ok((elaboration, root))
}
