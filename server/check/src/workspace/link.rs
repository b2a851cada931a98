//! What each proof rests on, and whether it is complete.
//!
//! A proof is checked against the statements that it cites, never against their proofs. Linking joins the
//! outcomes in the order of the file, which is why no theorem can rest on itself.

use crate::calculi::needs;
use crate::proofs::{Citation, Dependencies, Outcome, Status};
use crate::source::{Diagnostic, Fix, list, quote};
use crate::statements::{Entity, EntityId, NamedCalculus, OutlineItem};
use harrop_grammar::Span;
use std::sync::Arc;

/// A declaration's outcome in the light of all that it cites.
#[derive(Default)]
pub struct Link {
    pub status: Status,
    /// In the declaration's own calculus.
    pub dependencies: Dependencies,
    pub is_not_constructive: bool,
    /// Whether it needs a calculus with several conclusions, even if the rules that it rests on do not make one.
    pub is_wide: bool,
    /// Whether any step, needed or not, leaves the constructive rules.
    pub has_departures: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The first citation of an incomplete theorem.
    pub incomplete: Option<Span>,
}

/// A theorem or derived rule that has been linked.
pub(super) struct Cited<'a> {
    pub item: OutlineItem<'a>,
    pub link: &'a Link,
}

impl Cited<'_> {
    fn name(&self) -> String {
        quote(self.item.entity().map_or("", |entity| &entity.name))
    }

    fn dependencies(&self) -> impl Iterator<Item = &Arc<Entity>> {
        self.link.dependencies.members(self.item.calculus())
    }
}

impl Link {
    pub(super) fn pending() -> Link {
        Link { status: Status::Pending, ..Link::default() }
    }

    pub(super) fn new<'a>(
        outcome: &Outcome,
        calculus: &NamedCalculus,
        find: impl Fn(EntityId) -> Option<Cited<'a>>,
    ) -> Link {
        let mut link = Link {
            status: outcome.status,
            dependencies: outcome.dependencies.clone(),
            is_not_constructive: outcome.is_not_constructive,
            is_wide: outcome.is_wide,
            has_departures: !outcome.departures().is_empty(),
            ..Link::default()
        };
        for citation in &outcome.citations {
            match find(citation.cited) {
                Some(cited) => link.add(citation, &cited, calculus),
                None => link.status = link.status.max(Status::Pending),
            }
        }
        link
    }

    fn add(&mut self, citation: &Citation, cited: &Cited, calculus: &NamedCalculus) {
        self.status = self.status.max(cited.link.status);
        if cited.link.status == Status::Incomplete {
            self.incomplete.get_or_insert(citation.spans[0]);
        }
        if cited.item.calculus().stamp != calculus.stamp {
            self.add_from_other_calculus(citation, cited, calculus);
        } else if citation.is_needed {
            self.dependencies.add(&cited.link.dependencies);
        }
        self.is_wide |= cited.link.is_wide && citation.is_needed;
        if cited.link.is_not_constructive {
            self.is_not_constructive |= citation.is_needed;
            self.has_departures = true;
        }
    }

    fn add_from_other_calculus(&mut self, citation: &Citation, cited: &Cited, calculus: &NamedCalculus) {
        let mut missing = Vec::new();
        for member in cited.dependencies() {
            match calculus.position(member) {
                Some(at) if citation.is_needed => self.dependencies.insert(at),
                Some(_) => {}
                None => missing.push(&*member.name),
            }
        }
        if missing.is_empty() && (calculus.is_wide || !cited.link.is_wide) {
            return;
        }
        self.status = Status::Incomplete;
        if missing.is_empty() && !calculus.is_broken {
            let message = needs::several_conclusions(&cited.name(), &calculus.name);
            self.diagnostics.push(Diagnostic::error("multiple-conclusions", citation.spans[0], message));
        } else if !calculus.is_broken {
            let rules = list(missing.iter().map(|name| quote(name)));
            let message = format!(
                "{} rests on {rules}, which the calculus {} does not have",
                cited.name(),
                quote(&calculus.name)
            );
            let error = Diagnostic::error("not-in-calculus", citation.spans[0], message);
            self.diagnostics.push(error.with_fix(Fix::Use(missing.join(" + "))));
        }
    }
}
