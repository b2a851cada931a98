//! From a text to a module: read the statements, check the declarations, link the outcomes, assess the calculi.
//!
//! Most checks depend only on statements, so they run side by side on all cores. Proofs that search,
//! extract, or lack the structural rules depend on earlier ones, and wait for their turn to be linked.
//!
//! A check sees the statements that a proof cites, and never their proofs. Linking works out what each proof rests on, and
//! whether it is complete. The assessment needs the file's derived rules, so it comes last.
//!
//! Statements live in a shared, frozen store. Each proof gets a private layer over it and an arena of steps, which are dropped
//! after the check unless the proof is long. So hover, extraction and export elaborate the declaration again.

use super::item::Item;
use super::link::{Cited, Link};
use super::module::{Basis, Module};
use super::parallel::map_in_parallel;
use super::reuse::{Carrier, Pieces, Previous, Record, Results, Vantage};
use crate::proofs::needs_earlier_proofs;
use crate::source::{Control, Text};
use crate::statements::{Entity, Entry, Import, Imported, Outliner, Scope, Shared, Stamp};
use std::sync::Arc;

/// One version of a file, cut into declarations.
pub(super) struct Version<'a> {
    pub uri: &'a str,
    pub source: &'a Text,
    pub pieces: Pieces<'a>,
    pub previous: Option<&'a Module>,
}

impl<'a> Version<'a> {
    pub fn new(uri: &'a str, source: &'a Text, previous: Option<&'a Module>) -> Self {
        Version { uri, source, pieces: Pieces::new(source, previous.map(Module::outline)), previous }
    }

    /// The module with its statements, whose formulas are added to `shared`.
    pub fn read_statements(&self, basis: Basis, mut shared: Shared, control: &Control) -> Module {
        let imports: Vec<_> = basis.imports.iter().map(as_seen_by_importer).collect();
        let library = basis.library.as_ref().map(|library| library.outline.clone());
        let starts = self.pieces.starts().to_vec();
        let mut outliner = Outliner::new(self.uri, self.source.clone(), starts, library, &imports);
        let previous = self.previous.map(|module| Previous {
            outline: &module.outline,
            records: &module.records,
            has_same_imports: basis.has_same_imports(&module.basis),
        });
        let mut carrier = Carrier::new(&self.pieces, previous, control);
        let mut records = Vec::with_capacity(self.pieces.count());
        for _ in 0..self.pieces.count() {
            let record = carrier.record(outliner.next_item(), &mut shared);
            outliner.push(record.statement());
            records.push(record);
        }
        let outline = Arc::new(outliner.finish(shared));
        Module::new(outline, basis, records)
    }
}

fn as_seen_by_importer(import: &Import<Arc<Module>>) -> Import<Imported<'_>> {
    let file = import.file.as_deref().map_err(String::clone).map(|module| Imported {
        names: &module.outline.names,
        first_error: module.first_error(),
        is_partial: module.outline.items().next_back().is_some_and(|last| Scope::is_lenient(&last))
            || module.basis.imports.iter().any(|import| import.file.is_err()),
    });
    Import { path: import.path.clone(), file }
}

impl Module {
    /// Checks another text for this file, with the same imports, and leaves the workspace as it is.
    pub fn revise(&self, source: &str, control: &Control) -> Module {
        let source = Text::from(source);
        let version = Version::new(self.uri(), &source, Some(self));
        version.read_statements(self.basis.clone(), self.outline.shared.clone(), control).check_and_link(control)
    }

    /// Gives each declaration an outcome, unless `control` is cancelled first, and a link.
    pub(super) fn check_and_link(mut self, control: &Control) -> Module {
        let mut stale: Vec<usize> = (0..self.records.len()).filter(|&at| !self.try_reuse(at, control)).collect();
        // The library is read at every start, so its rules are labelled and its calculi assessed only when someone asks.
        let is_library = self.library().is_none();
        stale.retain(|&at| !is_library || self.item(at).tree().declaration.proof().is_some());
        control.add_to_do(stale.len());
        let (waiting, independent): (Vec<usize>, Vec<usize>) =
            stale.iter().partition(|&&at| needs_earlier_proofs(self.item(at).tree(), self.item(at).calculus()));
        let bytes = independent.iter().map(|&at| self.item(at).text().len()).sum();
        let records = map_in_parallel(&independent, bytes, || (), |(), at| self.check(at, control));
        for (&at, record) in independent.iter().zip(records) {
            self.store(at, record);
        }
        self.links.reserve_exact(self.records.len());
        for at in waiting {
            self.link_up_to(at);
            if self.try_reuse(at, control) {
                control.add_done();
            } else {
                self.store(at, self.check(at, control));
            }
        }
        self.link_up_to(self.records.len());
        let is_assessed = is_library || self.assess_calculi(control);
        self.tally.is_provisional |= !is_assessed;
        self.tally.is_finished = (is_assessed || !control.cancel.is_set())
            && stale.iter().all(|&at| !self.records[at].is_stale())
            && self.imports().all(|import| import.is_finished());
        self.tally.is_provisional = self.tally.is_provisional || self.imports().any(|import| import.is_provisional());
        self
    }

    /// Says whether none was put off. They share one meter, so that an impatient check ends soon however many there are.
    fn assess_calculi(&mut self, control: &Control) -> bool {
        let mut meter = control.meter(u64::MAX);
        let calculi = self.outline.declared_calculi();
        self.assessments =
            calculi.map(|calculus| (calculus.stamp, self.end().assess(calculus, &mut meter).ok())).collect();
        self.assessments.values().all(Option::is_some)
    }

    /// Takes over a declaration's last check if that still holds, and says whether no new one is needed.
    fn try_reuse(&mut self, at: usize, control: &Control) -> bool {
        if !self.records[at].is_stale() {
            return true;
        }
        let holds = self.records[at].holds(self.item(at).vantage(control));
        if holds {
            self.records[at].confirm();
        }
        holds
    }

    fn check(&self, at: usize, control: &Control) -> Option<Record> {
        let item = self.item(at);
        let record = self.records[at].checked(item.vantage(control), &mut item.earlier(control), control)?;
        control.add_done();
        Some(record)
    }

    fn store(&mut self, at: usize, checked: Option<Record>) {
        self.tally.checked += 1;
        if let Some(record) = checked {
            self.tally.lines_read += record.haves_read();
            self.records[at] = record;
        }
    }

    fn link_up_to(&mut self, end: usize) {
        for at in self.links.len()..end {
            let outcome = self.records[at].outcome();
            self.tally.is_provisional |= outcome.is_some_and(|outcome| outcome.is_provisional);
            let find = |id| self.home_of(id).and_then(|home| Some(Cited { item: *home, link: home.link()? }));
            let link = outcome.map_or_else(Link::pending, |outcome| Link::new(outcome, self.item(at).calculus(), find));
            self.links.push(link);
        }
    }
}

impl Item<'_> {
    fn vantage(&self, control: &Control) -> Vantage<'_> {
        let is_linked_above = self.module.links.len() >= self.at;
        Vantage { item: **self, results: is_linked_above.then_some(self), is_impatient: control.is_impatient }
    }
}

impl Results for Item<'_> {
    fn derived_rules(&self) -> Vec<&Entity> {
        self.derived_rules_of(self.calculus())
    }

    fn permitted_derived_rules(&self) -> Vec<&Entity> {
        self.derived_rules().into_iter().filter(|rule| !self.is_forbidden(rule)).collect()
    }

    fn check_of(&self, entry: &Entry) -> Option<Stamp> {
        let home = self.module.home(entry)?;
        home.module.records.get(home.at)?.stamp()
    }

    fn dependencies_of(&self, entry: &Entry) -> Option<Vec<&Arc<Entity>>> {
        Some(self.module.home(entry).filter(Item::is_complete)?.dependencies().collect())
    }
}
