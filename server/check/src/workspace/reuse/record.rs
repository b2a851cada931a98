//! What is kept of one declaration for the next version.

use super::haves::{Haves, is_long};
use super::memo::{Memo, Question, Vantage};
use super::recorder::Recorder;
use crate::proofs::{Earlier, Outcome, check_declaration};
use crate::source::Control;
use crate::statements::{Declaration, Stamp, Statement};
use std::sync::Arc;

pub(super) struct Check {
    outcome: Outcome,
    /// Of a long proof.
    haves: Option<Box<Haves>>,
    stamp: Stamp,
}

/// What the last check has to do with the declaration as it is now.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bearing {
    /// It was of another text in this place, so only its `have`s can serve.
    OtherStatement,
    /// It was of this very statement, in an earlier version.
    Unconfirmed,
    /// It holds in this version, but asked about earlier proofs or was put off.
    Confirmed,
    /// It holds in this version, and in any other with the same statements above it.
    Settled,
}

impl Bearing {
    /// That of a check which holds.
    fn of(check: &Memo<Check>) -> Bearing {
        if check.is_about_statements() { Bearing::Settled } else { Bearing::Confirmed }
    }

    fn holds(self) -> bool {
        matches!(self, Bearing::Confirmed | Bearing::Settled)
    }
}

#[derive(Clone)]
pub struct Record {
    pub(super) statement: Arc<Memo<Arc<Statement>>>,
    pub(super) last_check: Option<Arc<Memo<Check>>>,
    pub(super) bearing: Bearing,
}

impl Record {
    pub fn statement(&self) -> &Arc<Statement> {
        &self.statement.value
    }

    /// `None` if there is nothing to check, or no check that is known to hold.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.confirmed().map(|check| &check.outcome)
    }

    /// What tells the check that gave the outcome from every other.
    pub fn stamp(&self) -> Option<Stamp> {
        self.confirmed().map(|check| check.stamp)
    }

    /// How many outermost `have`s that check had to read, if the proof is long.
    pub fn haves_read(&self) -> usize {
        self.confirmed().and_then(|check| check.haves.as_ref()).map_or(0, |haves| haves.read)
    }

    fn confirmed(&self) -> Option<&Check> {
        self.last_check.as_ref().filter(|_| self.bearing.holds()).map(|check| &check.value)
    }

    pub fn is_stale(&self) -> bool {
        match self.bearing {
            Bearing::OtherStatement => self.statement().needs_check(),
            Bearing::Unconfirmed => true,
            Bearing::Confirmed | Bearing::Settled => false,
        }
    }

    /// Whether the last check holds in this version. If so, [`Record::confirm`] takes it over.
    pub fn holds(&self, vantage: Vantage) -> bool {
        self.bearing != Bearing::OtherStatement && self.last_check.as_ref().is_some_and(|check| check.holds(vantage))
    }

    pub fn confirm(&mut self) {
        if let Some(check) = &self.last_check {
            self.bearing = Bearing::of(check);
        }
    }

    /// The record for the same statement in the next version.
    pub(super) fn carried(&self, has_same_scope: bool) -> Record {
        let bearing = match self.bearing {
            Bearing::OtherStatement => Bearing::OtherStatement,
            Bearing::Settled if has_same_scope => Bearing::Settled,
            _ => Bearing::Unconfirmed,
        };
        Record { bearing, ..self.clone() }
    }

    /// The record after a new check. `None` if that is cancelled.
    pub fn checked(&self, vantage: Vantage, earlier: &mut dyn Earlier, control: &Control) -> Option<Record> {
        if control.cancel.is_set() {
            return None;
        }
        let recorder = Recorder::new(vantage);
        let declaration = Declaration { scope: &recorder, ..vantage.item.declaration() };
        let last = self.last_check.as_ref().filter(|last| last.value.haves.is_some() && last.holds(vantage));
        let old_haves = last.and_then(|last| last.value.haves.as_deref());
        let check = check(declaration, &mut recorder.watch(earlier), control, old_haves);
        if check.outcome.is_provisional {
            recorder.note(Question::IsImpatient);
        }
        if check.haves.is_some() {
            // A `have` that is replayed looks no atom up, so any change among the `def`s must count.
            recorder.note(Question::Defs);
        }
        let check = recorder.finish(check);
        let record =
            Record { statement: self.statement.clone(), bearing: Bearing::of(&check), last_check: Some(check) };
        (!control.cancel.is_set()).then_some(record)
    }
}

fn check(declaration: Declaration, earlier: &mut dyn Earlier, control: &Control, old_haves: Option<&Haves>) -> Check {
    let stamp = Stamp::fresh();
    if !is_long(declaration) {
        return Check { outcome: check_declaration(declaration, earlier, control), haves: None, stamp };
    }
    let (trace, haves) = Haves::elaborate(declaration, earlier, control, old_haves);
    Check { outcome: trace.outcome, haves: Some(Box::new(haves)), stamp }
}
