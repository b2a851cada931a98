//! What a `forbid` forbids.

use super::entity::{Entity, Kind};
use super::identity::Stamp;
use super::lower::Lower;
use super::shared::Shared;
use crate::source::{Diagnostic, Severity, quote};
use harrop_grammar::ast::{Reference, StepKind};
use harrop_kernel::Store;
use std::sync::Arc;

pub const STEPS: [&str; 4] = ["have", "show", "auto", "visser"];

/// How many rules and theorems one `forbid` may come to. Each that a proof uses is compared with them all.
const MAX_FORBIDDEN: usize = 1000;

pub struct Prohibition {
    pub stamp: Stamp,
    /// Their keywords.
    pub steps: Vec<&'static str>,
    /// Rules and theorems.
    pub entities: Vec<Arc<Entity>>,
}

/// What a rule or a theorem has to do with something that is forbidden, and the name of that.
#[derive(Clone)]
pub enum Culprit {
    Is(Arc<str>),
    RestsOn(Arc<str>),
}

/// `None` for a step that has no keyword.
pub fn keyword_of(step: &StepKind) -> Option<&'static str> {
    match step {
        StepKind::Have { .. } => Some("have"),
        StepKind::Show(_) => Some("show"),
        StepKind::Auto => Some("auto"),
        StepKind::Visser(_) => Some("visser"),
        StepKind::Apply(_) | StepKind::Block(_) | StepKind::Hole | StepKind::Broken(_) => None,
    }
}

impl Prohibition {
    pub fn has_auto(&self) -> bool {
        self.steps.contains(&"auto")
    }

    /// Whether both forbid the same.
    pub fn is_like(&self, store: &Store, other: &Prohibition) -> bool {
        let covers = |one: &Prohibition, other: &Prohibition| {
            other.steps.iter().all(|step| one.steps.contains(step))
                && other.entities.iter().all(|entity| one.entities.iter().any(|own| own.says_the_same(store, entity)))
        };
        covers(self, other) && covers(other, self)
    }
}

impl Lower<'_> {
    /// A calculus stands for all its rules.
    pub(super) fn prohibition(&mut self, shared: &mut Shared, listed: &[Reference]) -> Prohibition {
        let mut prohibition = Prohibition { stamp: Stamp::fresh(), steps: Vec::new(), entities: Vec::new() };
        let most = self.most_summed(shared);
        for reference in listed {
            if let Some(step) = STEPS.into_iter().find(|&step| step == reference.span.of(self.text)) {
                prohibition.steps.push(step);
                continue;
            }
            let Ok(entity) = self.summand(shared, reference) else { continue };
            match &entity.kind {
                Kind::Calculus(calculus) => {
                    let rules = &calculus.members[..calculus.members.len().min(MAX_FORBIDDEN + 1)];
                    if self.charge_copies(shared, rules.len(), most, reference).is_ok() {
                        prohibition.entities.extend_from_slice(rules);
                    }
                }
                Kind::Schema(_) => {
                    self.warn_if_idle(&shared.store, reference, &entity);
                    prohibition.entities.push(entity);
                }
                Kind::Refutation(_) => {
                    let message = format!("{} is a refutation, which no proof can use anyway", quote(&entity.name));
                    self.diagnostics.push(Diagnostic::error("not-a-rule", reference.span, message));
                }
                Kind::Def(_) | Kind::Symbol(_) | Kind::Broken(_) => {}
            }
            if prohibition.entities.len() > MAX_FORBIDDEN {
                let message = format!("a `forbid` can have at most {MAX_FORBIDDEN} rules and theorems");
                self.diagnostics.push(Diagnostic::error("limit", reference.span, message));
                break;
            }
        }
        prohibition
    }

    /// The cut of `LK` is not `cut`, and whoever forbids that one there should know.
    fn warn_if_idle(&mut self, store: &Store, reference: &Reference, rule: &Entity) {
        let calculus = self.scope.calculus();
        if !rule.is_primitive() || calculus.is_broken || calculus.copy_of(store, rule).is_some() {
            return;
        }
        let message = format!("this forbids nothing: {} is not a rule of {}", quote(&rule.name), quote(&calculus.name));
        let mut warning = Diagnostic::new(Severity::Warning, "misleading", reference.span, message);
        if let Some(own) = calculus.counterpart(&rule.name) {
            warning.message += &format!(", which has {}", quote(own));
            warning = warning.with_edit(format!("Change to {}", quote(own)), reference.span, own);
        }
        self.diagnostics.push(warning);
    }
}
