//! What a backward step has to say for its goals to be those that the proof needs.

use super::usage::Usage;
use harrop_kernel::{Formula, Members, Proof, Proofs, Rule, Sequent, Side, Store, Substitution};
use harrop_theory::formulas::members::{difference, distinct};
use harrop_theory::formulas::walk;
use harrop_theory::matching::{self, Fact, Match, Request};
use harrop_theory::rules::Silence;
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of the kernel that applies a rule.
pub(super) struct Instance {
    pub rule: Arc<Rule>,
    pub substitution: Substitution,
    pub usage: Arc<Usage>,
    pub premises: SmallVec<[Proof; 4]>,
}

/// A proof, and the goal that it will meet in the text.
pub(super) struct Branch {
    pub proof: Proof,
    pub goal: Sequent,
}

pub(super) struct Backward {
    /// The formulas to contract first.
    pub copies: Sequent,
    /// The goal after that.
    pub goal: Sequent,
    pub on: Sequent,
    pub branches: Vec<Branch>,
}

impl Instance {
    /// The step as it works on a goal. `None` if no `on` makes it leave goals that the proofs of its premises close.
    pub fn backward(&self, proofs: &mut Proofs, mut goal: Sequent, silent: Silence) -> Option<Backward> {
        let store = &mut proofs.store;
        let (mut principals, mut copies, mut with_rivals) = <(Sequent, Sequent, Sequent)>::default();
        for side in Side::BOTH {
            let (contexts, patterns): (Members, Members) =
                self.rule.conclusion()[side].iter().copied().partition(|&member| store.has_context(member));
            principals[side] = self.substitution.members(store, &patterns);
            let mut pairs = patterns.iter().zip(&principals[side]);
            if pairs.any(|(&pattern, &principal)| has_rival(store, pattern, principal, &goal[side])) {
                with_rivals[side] = principals[side].clone();
            }
            // With both silent rules, one copy serves every context.
            let passed = self.substitution.members(store, &contexts);
            let passed = if silent[side].is_both() { distinct(&passed) } else { passed };
            copies[side] = difference(&[&passed[..], &principals[side]].concat(), &goal[side]);
            goal[side].extend_from_slice(&copies[side]);
        }
        if let Some(branches) = self.branches(proofs, &goal, &with_rivals, silent) {
            return Some(Backward { copies, goal, on: with_rivals, branches });
        }
        let chosen = self.usage.contexts.as_ref()?.narrowing(&mut proofs.store, &self.substitution, &goal);
        let mut on = with_rivals;
        for side in Side::BOTH.into_iter().filter(|&side| side == Side::Left || !chosen[side].is_empty()) {
            on[side] = principals[side].iter().chain(&chosen[side]).copied().collect();
        }
        let branches = self.branches(proofs, &goal, &on, silent)?;
        Some(Backward { copies, goal, on, branches })
    }

    /// Whether the checker closes a goal by the step, when it is told these letters. Each fact comes with whether it is schematic.
    pub fn closes(
        &self,
        store: &mut Store,
        goal: &Sequent,
        facts: &[(Sequent, bool)],
        told: &[Formula],
        silent: Silence,
    ) -> bool {
        let facts: Vec<Fact> =
            facts.iter().map(|(sequent, is_schematic)| Fact { sequent, is_schematic: *is_schematic }).collect();
        let with: Vec<_> = told.iter().map(|&letter| (letter, self.substitution.letter(letter))).collect();
        let open_letters = &walk::open_letters(store, &self.rule);
        matching::find(
            store,
            Request { open_letters, with: &with, facts: &facts, ..Request::plain(&self.rule, goal, silent) },
        )
        .is_ok()
    }

    /// The goals that the checker will make of the step, if it finds one match and that one serves.
    fn branches(&self, proofs: &mut Proofs, goal: &Sequent, on: &Sequent, silent: Silence) -> Option<Vec<Branch>> {
        let open_letters = &self.usage.open_letters;
        let with: Vec<_> = open_letters.iter().map(|&letter| (letter, self.substitution.letter(letter))).collect();
        let on = [&on.left[..], &on.right];
        let request = Request { open_letters, with: &with, on, ..Request::plain(&self.rule, goal, silent) };
        let [found] = <[Match; 1]>::try_from(matching::find(&mut proofs.store, request).ok()?).ok()?;
        let branch = |(goal, &proof)| silent.fits(proofs.sequent(proof), &goal).then_some(Branch { proof, goal });
        found.goals.into_iter().zip(&self.premises).map(branch).collect()
    }
}

/// Whether `pattern` might match another formula of a side than `principal`.
fn has_rival(store: &Store, pattern: Formula, principal: Formula, side: &[Formula]) -> bool {
    let connective = |formula| store.shape(formula).symbol();
    let matches_anything = store.is_letter(store.head(pattern));
    side.iter().any(|&other| other != principal && (matches_anything || connective(other) == connective(pattern)))
}
