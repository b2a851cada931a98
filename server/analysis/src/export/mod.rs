//! Proofs, countermodels and calculi for other readers: certificates, LaTeX and pictures.

mod certificate;
mod defs;
mod formats;
mod latex;
mod model;
mod page;
mod sheet;
mod split;
mod subject;
mod svg;
mod table;
mod weakenings;

pub use crate::queries::theorems::unknown_theorem;
pub use certificate::certificate;
pub use formats::Certificate;

use crate::admissible::{self, Admissibility, Finding};
use harrop_check::source::{Control, Space};
use harrop_check::statements::{Entity, Kind, NamedCalculus};
use harrop_check::workspace::{Elaboration, Module};
use harrop_grammar::names;
use model::Model;
use sheet::Sheet;
use subject::{Subject, elaborated, find};
use table::Table;

/// How much stands around a figure.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[non_exhaustive]
pub enum Frame {
    /// A caption and the `def`s, and in LaTeX a preamble.
    #[default]
    Whole,
    /// Only what is needed to read the figure, to go into a handout.
    Bare,
}

/// What goes on the page.
enum Content {
    Sheet(Sheet),
    Table(Table),
    Model(Model),
}

fn content(module: &Module, name: &str, frame: Frame, control: &Control) -> Result<Content, String> {
    let is_bare = frame == Frame::Bare;
    let table = |table: Table| Content::Table(Table { has_heading: table.has_heading && !is_bare, ..table });
    Ok(match find(module, name)? {
        Subject::Proof(item) | Subject::Unfinished(item) => {
            let (Elaboration { mut proofs, trace, .. }, root) = elaborated(item, control)?;
            Content::Sheet(Sheet::of(item, &mut proofs, &trace, root, is_bare)?)
        }
        Subject::Refutation(item) => Content::Model(Model::of(item, control)?),
        Subject::Rule(rule) => table(Table::of_rule(module, rule)?),
        Subject::Calculus(calculus) => table(Table::of_calculus(module, calculus)?),
    })
}

/// A proof as bussproofs trees, a countermodel in TikZ, or a calculus or a rule as a table. The file compiles alone and can
/// be `\input` too.
pub fn latex(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    framed_latex(module, name, Frame::Whole, control)
}

pub fn framed_latex(module: &Module, name: &str, frame: Frame, control: &Control) -> Result<String, String> {
    let is_bare = frame == Frame::Bare;
    let body = match content(module, name, frame, control)? {
        Content::Sheet(sheet) => latex::sheet(sheet, is_bare),
        Content::Table(table) => latex::table(&table),
        Content::Model(model) => latex::model(&model, is_bare),
    };
    Ok(if is_bare { latex::fragment(&body) } else { latex::document(&body) })
}

/// The rules of a calculus and the proofs of its structural properties, as a section of a paper.
#[doc(hidden)]
pub fn appendix(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    let Subject::Calculus(calculus) = find(module, name)? else { return Err("only a calculus has an appendix".into()) };
    let report = admissible::of(&module.end(), calculus, control).ok_or("the export was cancelled")?;
    Ok(appendix_of(module, calculus, &report, &report.in_order()))
}

pub(crate) fn appendix_of(
    module: &Module,
    calculus: &NamedCalculus,
    report: &Admissibility,
    findings: &[&Finding],
) -> String {
    let table = Table::without_labels(module, calculus).map(|table| latex::table(&table));
    let rules: Vec<&str> = calculus.members.iter().flat_map(|rule| [&*rule.name, rule.printed_name()]).collect();
    latex::document(&latex::appendix(report, findings, &table.unwrap_or_default(), &rules))
}

pub fn svg(module: &Module, name: &str, control: &Control) -> Result<String, String> {
    framed_svg(module, name, Frame::Whole, control)
}

pub fn framed_svg(module: &Module, name: &str, frame: Frame, control: &Control) -> Result<String, String> {
    Ok(match content(module, name, frame, control)? {
        Content::Sheet(sheet) => svg::sheet(&sheet, frame == Frame::Bare),
        Content::Table(table) => svg::table(&table),
        Content::Model(model) => svg::model(model, frame == Frame::Bare),
    })
}

/// Whether the name is that of a `refute`, which has a model and no certificate.
pub fn is_refutation(module: &Module, name: &str) -> bool {
    module
        .end()
        .lookup(Space::Rules, &names::normal(name))
        .is_some_and(|entity| matches!(entity.kind, Kind::Refutation(_)))
}

/// Whether the name is that of a calculus or a primitive rule, which have a table and no certificate.
pub fn has_table(module: &Module, name: &str) -> bool {
    matches!(find(module, name), Ok(Subject::Rule(_) | Subject::Calculus(_)))
}

/// The name of the theorem, the refutation, the rule or the calculus at an offset.
pub fn name_at(module: &Module, offset: u32) -> Option<&str> {
    let (item, _) = module.item_at(offset);
    let is_subject = |entity: &Entity| entity.is_primitive() || matches!(entity.kind, Kind::Calculus(_));
    let entity = item.entity().filter(|entity| is_subject(entity) || item.tree().has_argument());
    entity.map(|entity| &*entity.name).or_else(|| Some(&item.statement().declared_calculus()?.name))
}
