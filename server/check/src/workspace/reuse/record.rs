//! What is kept of one declaration for the next version.

use super::haves::{Haves, is_long};
use super::memo::{Memo, Question, Vantage};
use super::recorder::Recorder;
use crate::proofs::{Earlier, Outcome, check_declaration};
use crate::source::Control;
use crate::statements::{Declaration, Stamp, Statement};
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Check {
    pub outcome: Memo<Outcome>,
    stamp: Stamp,
}

#[derive(Clone)]
pub struct Record {
    pub(super) statement: Memo<Statement>,
    /// The last check of this very statement, in this version or an earlier one.
    pub(super) check: Option<Check>,
    /// Whether that check is known to hold in this version.
    pub(super) is_confirmed: bool,
    /// From the last check of a long proof in this place, whatever its text was.
    pub(super) haves: Option<Box<Memo<Haves>>>,
}

impl Record {
    pub fn statement(&self) -> &Arc<Statement> {
        &self.statement.value
    }

    /// `None` if there is nothing to check, or no check that is known to hold.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.confirmed().map(|check| &*check.outcome.value)
    }

    /// What tells the check that gave the outcome from every other.
    pub fn stamp(&self) -> Option<Stamp> {
        self.confirmed().map(|check| check.stamp)
    }

    fn confirmed(&self) -> Option<&Check> {
        self.check.as_ref().filter(|_| self.is_confirmed)
    }

    pub fn is_stale(&self) -> bool {
        !self.is_confirmed && (self.check.is_some() || self.statement().needs_check())
    }

    /// Whether the last check holds in this version. If so, [`Record::confirm`] takes it over.
    pub fn holds(&self, vantage: Vantage) -> bool {
        self.check.as_ref().is_some_and(|check| check.outcome.reads.hold(vantage))
    }

    pub fn confirm(&mut self) {
        self.is_confirmed = true;
    }

    /// How many outermost `have`s the last check had to read, if the proof is long.
    pub fn haves_read(&self) -> usize {
        self.haves.as_ref().map_or(0, |haves| haves.value.read)
    }

    /// The record after a new check. `None` if that is cancelled.
    pub fn checked(&self, vantage: Vantage, earlier: &mut dyn Earlier, control: &Control) -> Option<Record> {
        if control.cancel.is_set() {
            return None;
        }
        let recorder = Recorder::new(vantage);
        let old_haves = self.haves.as_ref().filter(|haves| haves.reads.hold(vantage)).map(|haves| &*haves.value);
        let declaration = Declaration { scope: &recorder, ..vantage.item.declaration() };
        let (outcome, haves) = check(declaration, &mut recorder.watch(earlier), control, old_haves);
        if outcome.is_provisional {
            recorder.note(Question::IsImpatient);
        }
        if haves.is_some() {
            // A `have` that is replayed looks no atom up, so any change among the `def`s must count.
            recorder.note(Question::Defs);
        }
        let reads = recorder.finish();
        (!control.cancel.is_set()).then(|| Record {
            statement: self.statement.clone(),
            haves: haves.map(|haves| Box::new(Memo { value: Arc::new(haves), reads: reads.clone() })),
            check: Some(Check { outcome: Memo { value: Arc::new(outcome), reads }, stamp: Stamp::fresh() }),
            is_confirmed: true,
        })
    }
}

fn check(
    declaration: Declaration,
    earlier: &mut dyn Earlier,
    control: &Control,
    old_haves: Option<&Haves>,
) -> (Outcome, Option<Haves>) {
    if !is_long(declaration) {
        return (check_declaration(declaration, earlier, control), None);
    }
    let (trace, haves) = Haves::elaborate(declaration, earlier, control, old_haves);
    (trace.outcome, Some(haves))
}
