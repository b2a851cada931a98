//! What each proof rests on, and whether it is complete.
//!
//! A proof is checked against the statements that it cites, never against their proofs. This pass
//! joins the results in the order of the file, which is why no theorem can rest on itself.

use super::item::Env;
use super::module::Body;
use crate::source::{Diagnostic, Fix, Severity, list, quote};
use crate::statements::{Calculus, Entity};
use harrop_grammar::Span;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub enum Status {
    #[default]
    Complete,
    /// Its check, or that of something it cites, has not ended.
    Pending,
    Incomplete,
}

/// A set of members of one calculus, by position.
#[derive(Clone, PartialEq, Eq, Default, Debug)]
pub struct Rests {
    /// The first 64 members, which for most calculi is all of them.
    first: u64,
    more: Box<[u64]>,
}

impl Rests {
    pub fn insert(&mut self, member: usize) {
        *self.word(member / 64) |= 1 << (member % 64);
    }

    fn word(&mut self, at: usize) -> &mut u64 {
        if at > self.more.len() {
            self.more = self.more.iter().copied().chain(std::iter::repeat(0)).take(at).collect();
        }
        if at == 0 { &mut self.first } else { &mut self.more[at - 1] }
    }

    fn add(&mut self, other: &Rests) {
        self.first |= other.first;
        other.more.iter().enumerate().rev().for_each(|(at, word)| *self.word(at + 1) |= word);
    }

    pub fn members<'a>(&'a self, calculus: &'a Calculus) -> impl Iterator<Item = &'a Arc<Entity>> {
        let word = |at: usize| if at == 0 { Some(&self.first) } else { self.more.get(at - 1) };
        let has = move |at: usize| word(at / 64).is_some_and(|word| word >> (at % 64) & 1 == 1);
        calculus.members.iter().enumerate().filter(move |pair| has(pair.0)).map(|pair| pair.1)
    }
}

/// A theorem or derived rule that a proof uses.
pub struct Citation {
    pub key: u64,
    pub stamp: u64,
    pub spans: SmallVec<[Span; 2]>,
    /// Whether the theorem's own sequent depends on it, rather than just an unused `have`.
    pub is_needed: bool,
}

#[derive(Clone, Default)]
pub struct Link {
    pub status: Status,
    /// The primitive rules, in the declaration's own calculus.
    pub rests: Rests,
    pub is_not_constructive: bool,
    pub diagnostics: Vec<Diagnostic>,
    /// The first citation of an incomplete theorem.
    pub incomplete: Option<Span>,
}

impl Link {
    /// Whether the two are the same to a proof that cites them.
    pub fn is_alike(&self, other: &Link) -> bool {
        self.status == other.status && self.rests == other.rests
    }
}

pub fn link_proof(env: &Env, body: &Body) -> Link {
    let calculus = &env.item().setting.calculus;
    let mut link = Link {
        status: body.status,
        rests: body.rests.clone(),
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
                link.rests.add(&cited.rests);
            }
        } else {
            let mut missing = Vec::new();
            for member in cited.rests.members(theirs) {
                match calculus.position(member) {
                    Some(at) if citation.is_needed => link.rests.insert(at),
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
            let message = format!("{} rests on {}", name(), not_constructive(cited.rests.members(theirs)));
            link.diagnostics.extend(citation.spans.iter().map(|&span| hint(span, message.clone())));
        }
    }
    link
}

/// The hint on a step that leaves the constructive rules.
pub fn hint(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Severity::Hint, "not-constructive-step", span, message)
}

/// "the non-constructive rule `lem`", for those among `members`.
pub fn not_constructive<'a>(members: impl Iterator<Item = &'a Arc<Entity>>) -> String {
    let names: Vec<String> =
        members.filter(|member| member.is_not_constructive()).map(|member| quote(&member.name)).collect();
    format!("the non-constructive rule{} {}", if names.len() == 1 { "" } else { "s" }, list(&names))
}
