//! The primitive rules that a proof rests on.

use crate::source::{Diagnostic, Severity, list, quote};
use crate::statements::{Calculus, Entity};
use harrop_grammar::Span;
use std::sync::Arc;

/// A set of members of one calculus, by position.
#[derive(Clone, PartialEq, Eq, Default, Debug)]
pub struct Dependencies {
    /// The first 64 members, which for most calculi is all of them.
    first: u64,
    more: Box<[u64]>,
}

impl Dependencies {
    pub fn insert(&mut self, member: usize) {
        *self.word_mut(member / 64) |= 1 << (member % 64);
    }

    pub fn add(&mut self, other: &Dependencies) {
        self.first |= other.first;
        for (at, word) in other.more.iter().enumerate().rev() {
            *self.word_mut(at + 1) |= word;
        }
    }

    pub fn members<'a>(&'a self, calculus: &'a Calculus) -> impl Iterator<Item = &'a Arc<Entity>> {
        calculus.members.iter().enumerate().filter(|&(at, _)| self.contains(at)).map(|(_, member)| member)
    }

    fn contains(&self, member: usize) -> bool {
        let word = if member < 64 { Some(&self.first) } else { self.more.get(member / 64 - 1) };
        word.is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    fn word_mut(&mut self, at: usize) -> &mut u64 {
        if at > self.more.len() {
            self.more = self.more.iter().copied().chain(std::iter::repeat(0)).take(at).collect();
        }
        if at == 0 { &mut self.first } else { &mut self.more[at - 1] }
    }
}

/// The hint on a step that leaves the constructive rules.
pub fn step_hint(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Severity::Hint, "not-constructive-step", span, message)
}

/// "the non-constructive rule `lem`", for those among `members`.
pub fn non_constructive_rules<'a>(members: impl Iterator<Item = &'a Arc<Entity>>) -> String {
    let names: Vec<String> =
        members.filter(|member| member.is_not_constructive()).map(|member| quote(&member.name)).collect();
    format!("the non-constructive rule{} {}", if names.len() == 1 { "" } else { "s" }, list(&names))
}
