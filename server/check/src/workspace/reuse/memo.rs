//! A result, with the questions that were asked to make it and the answers that they got.

use crate::statements::{Entity, Entry, Key, OutlineItem, Scope, Stamp};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Question {
    /// What does the file mean by this name? The library never changes.
    Name(Key),
    Defs,
    Calculus,
    Prohibition,
    IsLenient,
    HasNarrowSilentRule,
    HasSideConditions,
    HasWorkToSpare,
    /// Which derived rules are in the calculus?
    Rules,
    /// Which of those rest on nothing that is forbidden?
    PermittedRules,
    /// Which check gave the proof of this name?
    Proof(Key),
    Dependencies(Key),
    /// May a long search be put off?
    IsImpatient,
}

impl Question {
    /// Whether the statements above a declaration settle the answer.
    fn is_about_statements(self) -> bool {
        !matches!(
            self,
            Question::Rules
                | Question::PermittedRules
                | Question::Proof(_)
                | Question::Dependencies(_)
                | Question::IsImpatient
        )
    }
}

/// What the proofs above a declaration have come to.
pub trait Results {
    fn derived_rules(&self) -> Vec<&Entity>;

    fn permitted_derived_rules(&self) -> Vec<&Entity>;

    /// The stamp of the check that gave an entry its outcome.
    fn check_of(&self, entry: &Entry) -> Option<Stamp>;

    /// `None` unless the entry's proof is complete.
    fn dependencies_of(&self, entry: &Entry) -> Option<Vec<&Arc<Entity>>>;
}

/// The place of a declaration in the version that is being checked.
#[derive(Clone, Copy)]
pub struct Vantage<'a> {
    pub item: OutlineItem<'a>,
    /// `None` until all proofs above it have been linked.
    pub results: Option<&'a dyn Results>,
    pub is_impatient: bool,
}

impl Vantage<'_> {
    /// A number that stands for the answer. `None` if that is not known yet.
    fn answer(&self, question: Question) -> Option<u64> {
        let item = &self.item;
        let entry = |key| item.outline.names.find(key, |entry| entry.is_visible_at(item.at));
        let results = self.results;
        Some(match question {
            Question::Name(key) => entry(key).map_or(0, |entry| entry.id.stamp.0),
            Question::Defs => item.defs().digest(),
            Question::Calculus => item.calculus().stamp.0,
            Question::Prohibition => item.prohibition().map_or(0, |prohibition| prohibition.stamp.0),
            Question::IsLenient => item.is_lenient().into(),
            Question::HasNarrowSilentRule => item.has_narrow_silent_rule().into(),
            Question::HasSideConditions => item.has_side_conditions().into(),
            Question::HasWorkToSpare => item.has_work_to_spare().into(),
            Question::Rules => digest(results?.derived_rules()),
            Question::PermittedRules => digest(results?.permitted_derived_rules()),
            Question::Proof(key) => {
                let results = results?;
                entry(key).and_then(|entry| results.check_of(entry)).map_or(0, |stamp| stamp.0)
            }
            Question::Dependencies(key) => {
                let results = results?;
                let dependencies = entry(key).and_then(|entry| results.dependencies_of(entry));
                dependencies.map_or(0, |rules| digest(rules.into_iter().map(|rule| &**rule)))
            }
            Question::IsImpatient => self.is_impatient.into(),
        })
    }
}

fn digest<'a>(entities: impl IntoIterator<Item = &'a Entity>) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    entities.into_iter().for_each(|entity| entity.id.stamp.hash(&mut hasher));
    hasher.finish()
}

struct Read {
    question: Question,
    answer: u64,
}

pub(super) struct Memo<T> {
    pub value: T,
    /// Each question once.
    reads: Box<[Read]>,
}

impl<T> Memo<T> {
    pub fn new(value: T, mut questions: Vec<Question>, vantage: Vantage) -> Memo<T> {
        questions.sort_unstable();
        questions.dedup();
        // An answer that is not known must equal no later one.
        let read = |&question| Read { question, answer: vantage.answer(question).unwrap_or_else(|| Stamp::fresh().0) };
        Memo { value, reads: questions.iter().map(read).collect() }
    }

    /// Whether every question gets the same answer now.
    pub fn holds(&self, vantage: Vantage) -> bool {
        self.reads.iter().all(|read| vantage.answer(read.question) == Some(read.answer))
    }

    /// Whether it is sure to hold where the statements above are the same.
    pub fn is_about_statements(&self) -> bool {
        self.reads.iter().all(|read| read.question.is_about_statements())
    }
}
