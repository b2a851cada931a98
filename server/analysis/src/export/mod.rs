//! Proofs for other readers: certificates, LaTeX and pictures.

mod certificate;
mod latex;
mod sheet;
mod svg;

pub use crate::queries::theorems::unknown_theorem;
pub use certificate::{Certificate, certificate};

use crate::source::{Control, Space, quote};
use crate::workspace::{Elaboration, Env, Module};
use harrop_kernel::Proof;
use sheet::Sheet;

/// The declaration with a proof that a file knows by this name, its own or imported.
fn find<'a>(module: &'a Module, name: &str) -> Result<Env<'a>, String> {
    let (normal, env) = (harrop_grammar::names::normal(name), module.env(usize::MAX));
    let found = module
        .outline
        .reader(usize::MAX)
        .get(Space::Rules, &normal)
        .and_then(|entity| env.home_of(entity.key, entity.stamp));
    match found {
        Some(home) if home.item().tree.declaration.proof().is_none() => Err(format!("{} has no proof", quote(name))),
        Some(home) if !home.is_complete() => {
            Err(format!("the proof of {} is not complete; `harrop check` says why", quote(name)))
        }
        Some(home) => Ok(home),
        None => Err(unknown_theorem(module, name)),
    }
}

/// The declaration's steps, and the last of them.
fn proof_of<'a>(env: Env<'a>, control: &Control) -> Result<(Elaboration<'a>, Proof), String> {
    let elaboration = env.elaborate(control);
    let root = elaboration.trace.root.filter(|_| !control.cancel.is_set()).ok_or("the export was cancelled")?;
    Ok((elaboration, root))
}

fn sheet_of(env: Env, control: &Control) -> Result<Sheet, String> {
    let (Elaboration { proofs, trace, .. }, root) = proof_of(env, control)?;
    Sheet::of(env, &proofs, &trace, root)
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
    let env = module.env_at(offset).0;
    env.tree().declaration.proof().and(env.entity()).map(|entity| &*entity.name)
}
