//! What each proof rests on, and whether it is complete.
//!
//! A proof is checked against the statements that it cites, never against their proofs. This pass
//! joins the results in the order of the file, which is why no theorem can rest on itself.

use super::item::Env;
use super::module::Body;
use crate::proofs::{Dependencies, Status, non_constructive_rules, step_hint};
use crate::source::{Diagnostic, Fix, list, quote};
use harrop_grammar::Span;
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Link {
    pub status: Status,
    /// The primitive rules, in the declaration's own calculus.
    pub dependencies: Dependencies,
    pub is_not_constructive: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The first citation of an incomplete theorem.
    pub incomplete: Option<Span>,
}

impl Link {
    /// Whether the two are the same to a proof that cites them.
    pub fn is_alike(&self, other: &Link) -> bool {
        self.status == other.status && self.dependencies == other.dependencies
    }
}

pub fn link_proof(env: &Env, body: &Body) -> Link {
    let calculus = &env.item().setting.calculus;
    let mut link = Link {
        status: body.status,
        dependencies: body.dependencies.clone(),
        is_not_constructive: body.is_not_constructive,
        ..Link::default()
    };
    for citation in &body.citations {
        let Some((cited_env, cited)) =
            env.home_of(citation.key, citation.stamp).and_then(|home| Some((home, home.link()?)))
        else {
            link.status = link.status.max(Status::Pending);
            continue;
        };
        let (span, theirs) = (citation.spans[0], &cited_env.item().setting.calculus);
        let name = || quote(cited_env.entity().map_or("", |entity| &entity.name));
        link.status = link.status.max(cited.status);
        link.incomplete = link.incomplete.or((cited.status == Status::Incomplete).then_some(span));
        if Arc::ptr_eq(calculus, theirs) {
            if citation.is_needed {
                link.dependencies.add(&cited.dependencies);
            }
        } else {
            let mut missing = Vec::new();
            for member in cited.dependencies.members(theirs) {
                match calculus.position(member) {
                    Some(at) if citation.is_needed => link.dependencies.insert(at),
                    Some(_) => {}
                    None => missing.push(&*member.name),
                }
            }
            if !missing.is_empty() {
                link.status = Status::Incomplete;
                let rules = list(missing.iter().map(|name| quote(name)));
                let message =
                    format!("{} rests on {rules}, which the calculus {} does not have", name(), quote(&calculus.name));
                let error = Diagnostic::error("not-in-calculus", span, message).with_fix(Fix::Use(missing.join(" + ")));
                link.diagnostics.extend((!calculus.is_broken).then_some(error));
            }
        }
        if cited.is_not_constructive {
            link.is_not_constructive |= citation.is_needed;
            let message = format!("{} rests on {}", name(), non_constructive_rules(cited.dependencies.members(theirs)));
            link.diagnostics.extend(citation.spans.iter().map(|&span| step_hint(span, message.clone())));
        }
    }
    link
}
