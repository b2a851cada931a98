//! The primitive rules that a proof rests on.

use crate::statements::{Entity, NamedCalculus};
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

    pub fn members<'a>(&'a self, calculus: &'a NamedCalculus) -> impl Iterator<Item = &'a Arc<Entity>> {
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
