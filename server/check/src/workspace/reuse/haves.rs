//! Spares a long proof the `have`s that an edit has left alone.
//!
//! The check of a long proof keeps its arena, and the derivation of each outermost `have`. Where the text is
//! the same and the facts that it names have the same sequents, the next check hands those steps to the
//! kernel again, without reading or matching anything.
//!
//! Without this, a keystroke in the `long-proof` benchmark takes about twice as long.

use super::diff::Diff;
use crate::proofs::{Derivation, Earlier, Fact, Have, Mention, Trace, elaborate_with, needs_earlier_proofs};
use crate::source::Control;
use crate::statements::Declaration;
use harrop_grammar::Span;
use harrop_grammar::ast::{Step, StepKind};
use harrop_kernel::{Inference, Proof, Proofs};
use smallvec::SmallVec;

/// A proof with fewer steps is checked again as a whole.
const MIN_STEPS: usize = 200;

/// The formulas that edits may leave in an arena, besides as many as a check from scratch makes.
const GARBAGE: usize = 1000;

/// Whether a proof's `have`s are worth keeping.
pub fn is_long(declaration: Declaration) -> bool {
    let tree = declaration.tree();
    let is_proof = tree.declaration.proof().is_some();
    // What a first-order name is, and what a new variable is called, depends on the rest of the text.
    let is_propositional = || !declaration.scope.calculus().language.is_first_order();
    is_proof
        && tree.steps.len() >= MIN_STEPS
        && !needs_earlier_proofs(tree, declaration.scope.calculus())
        && is_propositional()
}

/// The `have`s of one version of a proof.
pub struct Haves {
    text: Box<str>,
    has_multisets_on_right: bool,
    proofs: Proofs,
    /// In the order of the text.
    derivations: Vec<(Span, Derivation)>,
    /// How many formulas the file's statements had made, and how many more a check from scratch.
    statement_formulas: usize,
    own_formulas: usize,
    /// How many `have`s the check had to read.
    pub read: usize,
}

impl Haves {
    /// Elaborates a proof. Every name outside it must mean what it meant for `old`.
    pub fn elaborate(
        declaration: Declaration,
        earlier: &mut dyn Earlier,
        control: &Control,
        old: Option<&Haves>,
    ) -> (Trace, Haves) {
        let statement_formulas = declaration.store.count();
        let has_multisets_on_right = declaration.statement.has_multisets_on_right;
        let old = old
            .filter(|old| old.has_multisets_on_right == has_multisets_on_right && old.can_build_on(statement_formulas));
        let old = old.filter(|old| old.proofs.store.letters() == declaration.general_letters());
        let mut proofs = Proofs::new(old.map_or(declaration.store, |old| &old.proofs.store).clone());
        let mut replay = old.map(|old| Replay::new(old, declaration.text));
        let is_have = |step: &&Step| matches!(step.kind, StepKind::Have { .. });
        let mut derivations = Vec::with_capacity(declaration.tree().steps.iter().filter(is_have).count());
        let mut read = 0;
        let trace = elaborate_with(declaration, earlier, &mut proofs, control, |have| {
            let span = have.span();
            let derivation = if let Some(replay) = &mut replay
                && let Some(model) = replay.model_for(&have)
            {
                have.follow(model, |proofs| replay.infer(model, proofs))
            } else {
                read += 1;
                have.run()
            };
            derivations.extend(derivation.map(|derivation| (span, derivation)));
        });
        let own_formulas = old.map_or(proofs.store.count() - statement_formulas, |old| old.own_formulas);
        let text = declaration.text.into();
        (trace, Haves { text, has_multisets_on_right, proofs, derivations, statement_formulas, own_formulas, read })
    }

    /// Whether its formulas still have their numbers, and are not mostly garbage.
    fn can_build_on(&self, statement_formulas: usize) -> bool {
        self.statement_formulas == statement_formulas
            && self.proofs.store.count() <= statement_formulas + 2 * self.own_formulas + GARBAGE
    }
}

/// The old `have`s, laid against the new text.
struct Replay<'a> {
    old: &'a Haves,
    diff: Diff,
    /// What each old step has become.
    new_steps: Vec<Option<Proof>>,
}

impl<'a> Replay<'a> {
    fn new(old: &'a Haves, text: &str) -> Self {
        Replay { old, diff: Diff::new(&old.text, text), new_steps: vec![None; old.proofs.count()] }
    }

    /// The old derivation of a `have` with the same text, if it still holds.
    fn model_for(&mut self, have: &Have) -> Option<&'a Derivation> {
        let old_span = self.diff.old_span(have.span())?;
        let at = self.old.derivations.binary_search_by_key(&old_span, |&(span, _)| span).ok()?;
        let (_, model) = &self.old.derivations[at];
        model.mentions.iter().all(|mention| self.means_the_same(have, mention)).then_some(model)
    }

    /// Whether a name is still no fact's, or stands for a fact with the same sequent.
    fn means_the_same(&mut self, have: &Have, mention: &Mention) -> bool {
        match (mention.fact, have.fact(mention.name)) {
            (None, None) => true,
            (Some(old), Some(&Fact { proof: Some(new), .. })) => {
                // Two names for one old step may have come apart, and then neither can be followed.
                let known = *self.new_steps[old.index()].get_or_insert(new);
                known == new && self.old.proofs.sequent(old) == have.proofs().sequent(new)
            }
            _ => false,
        }
    }

    /// Makes the steps of an old derivation again, and gives the last.
    fn infer(&mut self, model: &Derivation, proofs: &mut Proofs) -> Option<Proof> {
        let mut last = None;
        for step in self.old.proofs.since(model.steps.start).take(model.steps.len()) {
            last = self.infer_step(step, proofs);
            self.new_steps[step.index()] = last;
        }
        last
    }

    fn infer_step(&self, step: Proof, proofs: &mut Proofs) -> Option<Proof> {
        let old = &self.old.proofs;
        let mut premises = SmallVec::<[Proof; 4]>::new();
        for premise in old.premises(step) {
            premises.push(self.new_steps[premise.index()]?);
        }
        let sequent = old.sequent(step).clone();
        match old.inference(step) {
            Inference::Instance(rule, substitution) => {
                proofs.infer(rule, substitution.clone(), &premises, sequent).ok()
            }
            Inference::Repeated(rule) => proofs.repeat(rule, *premises.first()?, sequent).ok(),
            Inference::Assumed => None,
        }
    }
}
