//! An outermost `have`, which the caller may prove by its own steps or with a derivation from elsewhere.

use super::elaborator::{Elaborator, Flaws, Mention, Resolved};
use super::steps::HaveStep;
use super::trace::Fact;
use harrop_grammar::Span;
use harrop_kernel::{Proof, Proofs};
use smallvec::SmallVec;
use std::ops::Range;

/// What a part of a proof takes from the proof's limits.
#[derive(Clone, Copy)]
pub struct Cost {
    work: u64,
    width: u64,
}

/// How a `have` was proved, if nothing had to be said about it.
pub struct Derivation {
    /// The names in it that are declared outside it, with spans relative to the `have`.
    pub mentions: SmallVec<[Mention; 2]>,
    /// The positions of its steps in the arena. The last proves it.
    pub steps: Range<usize>,
    pub cost: Cost,
}

pub struct Have<'e, 'a> {
    elaborator: &'e mut Elaborator<'a>,
    step: HaveStep<'a>,
    start: Start,
}

/// How things stood before the `have`.
struct Start {
    steps: usize,
    facts: usize,
    diagnostics: usize,
    flaws: Flaws,
    work: u64,
    width_left: u64,
}

impl<'e, 'a> Have<'e, 'a> {
    pub(super) fn new(elaborator: &'e mut Elaborator<'a>, step: HaveStep<'a>) -> Self {
        elaborator.mentions.clear();
        let start = Start {
            steps: elaborator.proofs.count(),
            facts: elaborator.trace.facts.len(),
            diagnostics: elaborator.lower.diagnostics.len(),
            flaws: elaborator.flaws,
            work: elaborator.proofs.store.work(),
            width_left: elaborator.width_left,
        };
        Have { elaborator, step, start }
    }

    pub fn span(&self) -> Span {
        self.elaborator.lower.tree[self.step.id].span
    }

    pub fn proofs(&self) -> &Proofs {
        self.elaborator.proofs
    }

    /// The fact that a name in the `have` stands for. Its span is relative to the `have`.
    pub fn fact(&self, name: Span) -> Option<&Fact> {
        let name = self.elaborator.lower.name(name.shifted(self.span().start));
        self.elaborator.locals.get(&name).map(|at| &self.elaborator.trace.facts[at as usize])
    }

    /// Proves it by its own steps.
    pub fn run(self) -> Option<Derivation> {
        self.elaborator.have(self.step);
        let work = self.elaborator.proofs.store.work() - self.start.work;
        let width = self.start.width_left - self.elaborator.width_left;
        self.derivation(Cost { work, width })
    }

    /// Proves it as `model` does, whose kernel steps `infer` makes. Its text is not read, so the caller
    /// answers for the sequent. It has no goals in the trace.
    pub fn follow(self, model: &Derivation, infer: impl FnOnce(&mut Proofs) -> Option<Proof>) -> Option<Derivation> {
        let start = self.span().start;
        for mention in &model.mentions {
            _ = self.elaborator.source_named(mention.name.shifted(start));
        }
        let proof = self.elaborator.uncounted(|elaborator| infer(elaborator.proofs));
        self.elaborator.lower.work_limit = self.elaborator.lower.work_limit.saturating_sub(model.cost.work);
        self.elaborator.spend_width(model.cost.width);
        self.elaborator.name_have(self.step, proof, None, self.start.flaws);
        self.derivation(model.cost)
    }

    fn derivation(&self, cost: Cost) -> Option<Derivation> {
        let Elaborator { proofs, lower, trace, flaws, .. } = &*self.elaborator;
        let span = self.span();
        let is_clean = flaws.own == self.start.flaws.own
            && lower.diagnostics.len() == self.start.diagnostics
            && lower.tree.errors.iter().all(|error| !span.touches(error.span.start));
        let steps = self.start.steps..proofs.count();
        // A `have` that only renames a fact has no step of its own to end in.
        let ends_in_own_step = steps.clone().next_back() == Some(trace.facts.last()?.proof?.index());
        (is_clean && ends_in_own_step).then(|| Derivation { mentions: self.outer_mentions(), steps, cost })
    }

    fn outer_mentions(&self) -> SmallVec<[Mention; 2]> {
        let start = self.span().start;
        let mut mentions = SmallVec::new();
        for &Resolved { mention: Mention { name, fact }, position } in &self.elaborator.mentions {
            if position.is_none_or(|at| (at as usize) < self.start.facts) {
                mentions.push(Mention { name: Span { start: name.start - start, end: name.end - start }, fact });
            }
        }
        mentions
    }
}
