//! Proofs and calculi for other readers: certificates, LaTeX and pictures.

mod certificate;
mod defs;
mod formats;
mod latex;
mod page;
mod sheet;
mod split;
mod subject;
mod svg;
mod table;

pub use crate::queries::theorems::unknown_theorem;
pub use certificate::certificate;
pub use formats::Certificate;

use harrop_check::source::Control;
use harrop_check::statements::{Entity, Kind};
use harrop_check::workspace::{Elaboration, Module};
use sheet::Sheet;
use subject::{Subject, elaborated, find};
use table::Table;

/// What goes on the page.
enum Content {
    Sheet(Sheet),
    Table(Table),
}

fn content(module: &Module, name: &str, control: &Control) -> Result<Content, String> {
    Ok(match find(module, name)? {
        Subject::Proof(item) => {
            let (Elaboration { proofs, trace, .. }, root) = elaborated(item, control)?;
            Content::Sheet(Sheet::of(item, &proofs, &trace, root)?)
        }
        Subject::Rule(rule) => Content::Table(Table::of_rule(module, rule)?),
        Subject::Calculus(calculus) => Content::Table(Table::of_calculus(module, calculus)?),
    })
}

/// A proof as bussproofs trees, or a calculus or a rule as a table. The file compiles alone and can be `\input` too.
pub fn latex(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    Ok(match content(module, name, control)? {
        Content::Sheet(sheet) => latex::sheet(&sheet),
        Content::Table(table) => latex::table(&table),
    })
}

pub fn svg(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    Ok(match content(module, name, control)? {
        Content::Sheet(sheet) => svg::sheet(&sheet),
        Content::Table(table) => svg::table(&table),
    })
}

/// Whether the name is that of a calculus or a primitive rule, which have a table and no certificate.
pub fn has_table(module: &Module, name: &str) -> bool {
    matches!(find(module, name), Ok(Subject::Rule(_) | Subject::Calculus(_)))
}

/// The name of the theorem, the rule or the calculus at an offset.
pub fn name_at(module: &Module, offset: u32) -> Option<&str> {
    let (item, _) = module.item_at(offset);
    let is_subject = |entity: &Entity| entity.is_primitive() || matches!(entity.kind, Kind::Calculus(_));
    let entity = item.entity().filter(|entity| is_subject(entity) || item.tree().declaration.proof().is_some());
    entity.map(|entity| &*entity.name).or_else(|| Some(&item.statement().declared_calculus()?.name))
}
