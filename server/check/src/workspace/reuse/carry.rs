//! Takes each declaration's record over from the previous version, or makes a new one.

use super::memo::Vantage;
use super::pieces::Pieces;
use super::record::{Bearing, Record};
use super::recorder::Recorder;
use crate::source::Control;
use crate::statements::{Effect, NamedCalculus, Outline, OutlineItem, Shared, Statement, read_statement};
use std::cell::OnceCell;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Previous<'a> {
    pub outline: &'a Outline,
    /// Empty if nothing was kept of it but its outline.
    pub records: &'a [Record],
    pub has_same_imports: bool,
}

pub struct Carrier<'a> {
    pieces: &'a Pieces<'a>,
    previous: Option<Previous<'a>>,
    control: &'a Control,
    /// Whether every declaration so far does for those below it just what its counterpart did. While that
    /// lasts, no question about statements has to be asked again. Without this, a keystroke among the terse
    /// theorems of the `keystroke` benchmark takes about twice as long.
    is_scope_unchanged: bool,
    old_uses: OnceCell<Vec<&'a Arc<NamedCalculus>>>,
}

impl<'a> Carrier<'a> {
    pub fn new(pieces: &'a Pieces<'a>, previous: Option<Previous<'a>>, control: &'a Control) -> Self {
        let is_scope_unchanged = previous.is_some_and(|previous| previous.has_same_imports);
        Carrier { pieces, previous, control, is_scope_unchanged, old_uses: OnceCell::new() }
    }

    /// The record of the next declaration. If its statement has to be read, the formulas go into `shared`.
    pub fn record(&mut self, item: OutlineItem, shared: &mut Shared) -> Record {
        let vantage = Vantage { item, results: None, is_impatient: false };
        let twin = self.pieces.twin(item.at);
        let is_undisturbed = self.is_scope_unchanged && twin == Some(item.at);
        let record = match self.old_record(twin) {
            Some(old) if is_undisturbed => return old.carried(true),
            Some(old) if old.statement.holds(vantage) && !is_declared_above(item, old.statement()) => {
                old.carried(false)
            }
            _ => self.new_record(vantage, shared),
        };
        self.is_scope_unchanged = self.is_scope_unchanged
            && self.old_record(Some(item.at)).is_some_and(|old| does_the_same(old.statement(), record.statement()));
        record
    }

    fn old_record(&self, at: Option<usize>) -> Option<&'a Record> {
        self.previous?.records.get(at?)
    }

    fn new_record(&self, vantage: Vantage, shared: &mut Shared) -> Record {
        let at = vantage.item.at;
        let recorder = Recorder::new(vantage);
        let mut statement = read_statement(vantage.item.text(), self.pieces.tree(at), &recorder, shared, self.control);
        if let Some(previous) = self.previous {
            self.keep_identities(&mut statement, vantage.item, previous.outline);
        }
        // Contexts may stand in the proof of a rule, and not in that of a theorem.
        let kind = |statement: &Statement| std::mem::discriminant(&statement.tree.declaration);
        let forerunner = self.old_record(self.pieces.forerunner(at));
        let last_check =
            forerunner.filter(|old| kind(old.statement()) == kind(&statement)).and_then(|old| old.last_check.clone());
        Record { statement: recorder.finish(Arc::new(statement)), last_check, bearing: Bearing::OtherStatement }
    }

    /// Puts the old entities and calculus in place of new ones that say the same, so that all that was
    /// checked against them still holds. A second declaration of a name stays apart from the first.
    fn keep_identities(&self, statement: &mut Statement, item: OutlineItem, previous: &'a Outline) {
        for entity in statement.entity.iter_mut().chain(&mut statement.further) {
            let own = previous.names.namesake(entity).filter(|old| old.import.is_none());
            let own = own.filter(|_| item.outline.names.namesake(entity).is_none());
            if let Some(old) = own.filter(|old| old.entity.kind.same(&entity.kind)) {
                *entity = old.entity.clone();
            }
        }
        if let Effect::Use(calculus) = &mut statement.effect {
            let all = || previous.statements.iter().filter_map(|statement| statement.used_calculus()).collect();
            if let Some(&old) = self.old_uses.get_or_init(all).iter().find(|old| old.same(calculus)) {
                *calculus = old.clone();
            }
        }
    }
}

/// Whether a copy of the statement has taken its entity, so that it needs one of its own.
fn is_declared_above(item: OutlineItem, statement: &Statement) -> bool {
    statement.entity.iter().chain(&statement.further).any(|entity| item.outline.names.entry_of(entity.id).is_some())
}

/// Whether two statements leave the same scope to the declarations below them.
fn does_the_same(old: &Statement, new: &Statement) -> bool {
    let ids = |statement: &Statement| {
        statement.entity.iter().chain(&statement.further).map(|entity| entity.id).collect::<Vec<_>>()
    };
    let has_same_effect = match (&old.effect, &new.effect) {
        (Effect::Nothing, Effect::Nothing)
        | (Effect::Calculus, Effect::Calculus)
        | (Effect::BrokenImport, Effect::BrokenImport) => true,
        (Effect::Use(old), Effect::Use(new)) => old.stamp == new.stamp,
        (Effect::Forbid(old), Effect::Forbid(new)) => old.stamp == new.stamp,
        (Effect::Import(old), Effect::Import(new)) => old == new,
        _ => false,
    };
    has_same_effect && old.excess_work == new.excess_work && ids(old) == ids(new)
}
