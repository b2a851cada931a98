//! Spares a long proof the `have` lines that an edit has left alone.
//!
//! The check of a long proof keeps its arena, and notes for each outermost `have` the names that it used
//! and the steps that it made. Where the text is the same and the names mean the same, the next check
//! hands those steps to the kernel again, without reading or matching anything.

use super::apply::Source;
use super::{Elaborator, Fact};
use crate::source::Space;
use crate::workspace::{Env, common_prefix, common_suffix};
use harrop_grammar::Span;
use harrop_grammar::ast::{Reference, StepId};
use harrop_kernel::{Inference, Proof, Proofs, Store};
use smallvec::SmallVec;
use std::ops::Range;

/// A proof with fewer steps is checked again as a whole.
pub const MIN_STEPS: usize = 200;

/// What a name stood for: a fact outside the `have`, or a rule or theorem by its stamp.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Fact(Proof),
    Entity(u64),
}

/// A `have` that checked without a word.
struct Have {
    span: Span,
    /// Positions in [`Notes::names`].
    names: Range<usize>,
    /// Positions in [`Notes::steps`]. The last step proves it.
    steps: Range<usize>,
    /// The work and the width that it used.
    cost: (u64, u64),
}

#[derive(Default)]
pub(super) struct Notes {
    haves: Vec<Have>,
    /// Each name's span relative to its `have`.
    names: Vec<(Span, Meaning)>,
    steps: Vec<Proof>,
    /// The `have` being read: where it starts, and the number of facts before it.
    open: Option<(u32, usize)>,
}

pub struct Memo {
    text: Box<str>,
    /// The size of the frozen store that it builds on, and of its own after a check from scratch.
    sizes: (usize, usize),
    proofs: Proofs,
    notes: Notes,
}

/// A memo, laid against the new text.
pub(super) struct Recall<'a> {
    memo: &'a Memo,
    prefix: u32,
    /// Where the unchanged end of the new text starts, and how far it has moved.
    suffix: (u32, u32),
    /// What each old step has become.
    new_steps: Vec<Option<Proof>>,
}

impl Memo {
    pub(super) fn new(env: &Env, proofs: Proofs, notes: Notes, earlier: Option<&Memo>) -> Memo {
        let sizes = (env.store().count(), earlier.map_or(proofs.store.count(), |memo| memo.sizes.1));
        Memo { text: env.text().into(), sizes, proofs, notes }
    }

    /// Whether its formulas still mean the same, and are not mostly garbage.
    pub fn suits(&self, env: &Env) -> bool {
        self.sizes.0 == env.store().count()
            && self.proofs.store.count() - self.sizes.1 <= 1000 + self.sizes.1 - self.sizes.0
    }

    pub(super) fn store(&self) -> Store {
        self.proofs.store.clone()
    }

    pub(super) fn recall(&self, text: &str) -> Recall<'_> {
        let prefix = common_prefix(self.text.as_bytes(), text.as_bytes());
        let suffix = common_suffix(&self.text.as_bytes()[prefix..], &text.as_bytes()[prefix..]);
        let suffix = ((text.len() - suffix) as u32, (text.len() as u32).wrapping_sub(self.text.len() as u32));
        Recall { memo: self, prefix: prefix as u32, suffix, new_steps: vec![None; self.proofs.count()] }
    }
}

impl<'a> Recall<'a> {
    /// The old `have` that had the text which is now at `span`.
    fn find(&self, span: Span) -> Option<&'a Have> {
        let moved =
            if span.end < self.prefix { 0 } else { Some(self.suffix.1).filter(|_| span.start >= self.suffix.0)? };
        let (old, haves) =
            (Span { start: span.start.wrapping_sub(moved), end: span.end.wrapping_sub(moved) }, &self.memo.notes.haves);
        haves.binary_search_by_key(&old, |have| have.span).ok().map(|at| &haves[at])
    }
}

impl Elaborator<'_, '_> {
    /// Notes what a name stood for, if it is declared outside the `have` being read.
    pub(super) fn note_name(&mut self, span: Span, meaning: Meaning, fact: Option<u32>) {
        if let Some(notes) = &mut self.notes
            && let Some((start, _)) = notes.open.filter(|open| fact.is_none_or(|fact| (fact as usize) < open.1))
        {
            notes.names.push((Span { start: span.start - start, end: span.end - start }, meaning));
        }
    }

    /// Runs an outermost `have` through `read`, unless the memo has it.
    pub(super) fn have_or_recall(&mut self, id: StepId, name: Span, block: Span, read: impl FnOnce(&mut Self)) {
        let (span, facts) = (self.lower.tree[id].span, self.trace.facts.len());
        let Some(notes) = self.notes.as_mut().filter(|notes| notes.open.is_none()) else { return read(self) };
        let (first_name, first_step, said) = (notes.names.len(), self.proofs.count(), self.lower.diagnostics.len());
        let (before, own_flaws) = ((self.proofs.store.work(), self.width_left), self.flaws - self.borrowed_flaws);
        notes.open = Some((span.start, facts));
        let known = self
            .recall
            .as_ref()
            .and_then(|recall| recall.find(span))
            .filter(|have| self.means_the_same(have, span.start));
        let cost = match known {
            Some(have) => {
                self.replay(
                    have,
                    Fact { name, scope: span.at_end().to(block), proof: None, source: None, is_sound: true, uses: 0 },
                    span.start,
                );
                self.lower.work_limit =
                    (self.lower.work_limit + self.proofs.store.work() - before.0).saturating_sub(have.cost.0);
                self.width_left = self.width_left.saturating_sub(have.cost.1);
                have.cost
            }
            None => {
                read(self);
                self.trace.body.lines_read += 1;
                (self.proofs.store.work() - before.0, before.1 - self.width_left)
            }
        };
        let is_clean = self.flaws - self.borrowed_flaws == own_flaws
            && self.lower.diagnostics.len() == said
            && self.lower.tree.errors.iter().all(|error| !span.touches(error.span.start));
        let proof = self.trace.facts.last().and_then(|fact| fact.proof);
        let Some(notes) = &mut self.notes else { return };
        notes.open = None;
        // A `have` that only renames a fact has no step of its own to end in.
        if is_clean
            && proof.is_some_and(|proof| proof.index() >= first_step && proof.index() + 1 == self.proofs.count())
        {
            let start = notes.steps.len();
            notes.steps.extend(self.proofs.since(first_step));
            notes.haves.push(Have {
                span,
                names: first_name..notes.names.len(),
                steps: start..notes.steps.len(),
                cost,
            });
        }
    }

    /// Whether each name in an old `have` still stands for the same rule, or for a fact with the same sequent.
    fn means_the_same(&mut self, have: &Have, start: u32) -> bool {
        let Some(recall) = &mut self.recall else { return false };
        recall.memo.notes.names[have.names.clone()].iter().all(|&(span, meaning)| {
            let name = self.lower.name(span.shifted(start));
            match (meaning, self.locals.get(&name).map(|&fact| self.trace.facts[fact as usize].proof)) {
                (Meaning::Fact(old), Some(Some(new))) => {
                    // Two names for one old step may have come apart, and then neither can be followed.
                    let known = *recall.new_steps[old.index()].get_or_insert(new);
                    known == new && recall.memo.proofs.sequent(old) == self.proofs.sequent(new)
                }
                (Meaning::Entity(stamp), None) => {
                    self.lower.names.get(Space::Rules, &name).is_some_and(|entity| entity.stamp == stamp)
                }
                _ => false,
            }
        })
    }

    fn replay(&mut self, have: &Have, mut fact: Fact, start: u32) {
        let (Some(memo), flaws) = (self.recall.as_ref().map(|recall| recall.memo), self.flaws) else { return };
        for &(span, _) in &memo.notes.names[have.names.clone()] {
            let span = span.shifted(start);
            let _: Result<Source, _> = self.source(&Reference { span, name: span, indices: Default::default() });
        }
        let Some(recall) = &mut self.recall else { return };
        for &step in &memo.notes.steps[have.steps.clone()] {
            let mut premises = SmallVec::<[Proof; 4]>::new();
            memo.proofs
                .premises(step)
                .iter()
                .filter_map(|premise| recall.new_steps[premise.index()])
                .for_each(|premise| premises.push(premise));
            let sequent = memo.proofs.sequent(step).clone();
            fact.proof = match (memo.proofs.inference(step), premises.first()) {
                (Inference::Instance(rule, substitution), _) => {
                    self.proofs.infer(rule, substitution.clone(), &premises, sequent).ok()
                }
                (Inference::Repeated(rule), Some(&premise)) => self.proofs.repeat(rule, premise, sequent).ok(),
                _ => None,
            };
            recall.new_steps[step.index()] = fact.proof;
        }
        self.flaws += usize::from(fact.proof.is_none());
        self.name_fact(Fact { is_sound: self.flaws == flaws, ..fact });
    }
}
