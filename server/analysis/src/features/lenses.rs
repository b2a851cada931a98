//! Code lenses.

use super::progress::CHECKING;
use harrop_check::proofs::{Status, non_constructive_rules};
use harrop_check::source::{clip, list};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::Declaration;
use harrop_theory::transform::extract::Goal;

/// What a theorem or derived rule rests on, and whether extraction applies to it.
pub struct Lens {
    pub name_span: Span,
    pub rests_on: String,
    pub can_extract: bool,
}

pub fn lenses(module: &Module) -> Vec<Lens> {
    module.items().filter_map(|item| lens(&item)).collect()
}

fn lens(item: &Item) -> Option<Lens> {
    let Declaration::Theorem { .. } = item.tree().declaration else { return None };
    let is_disjunctive = Goal::of(item.store(), item.statement().schema()?.rule.conclusion()).is_some();
    Some(Lens {
        name_span: item.name_span(),
        rests_on: rests_on(item)?,
        can_extract: is_disjunctive && item.is_complete(),
    })
}

/// "rests on LJ and T_a": the rules of LJ are named together.
pub(super) fn rests_on(item: &Item) -> Option<String> {
    let link = item.link()?;
    match link.status {
        Status::Pending => return Some(CHECKING.into()),
        Status::Incomplete => return Some("incomplete".into()),
        Status::Complete => {}
    }
    let (in_lj, others): (Vec<_>, Vec<_>) =
        item.dependencies().partition(|member| item.lj().position(member).is_some());
    let mut names: Vec<String> = Vec::new();
    if !in_lj.is_empty() {
        names.push("LJ".into());
    }
    let suspects = item.suspect_rules();
    let harmless = others.iter().filter(|member| suspects.iter().all(|suspect| suspect.id != member.id));
    names.extend(harmless.map(|member| clip(&member.name, 40).into()));
    if !suspects.is_empty() {
        names.push(non_constructive_rules(&suspects).replace('`', ""));
    }
    Some(if names.is_empty() { "rests on its premises alone".into() } else { format!("rests on {}", list(names)) })
}
