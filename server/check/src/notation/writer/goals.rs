//! What a backward step has to say for its goals to be those that the proof needs.

use super::shape::Shape;
use harrop_kernel::{Formula, Members, Node, Proof, Proofs, Rule, Sequent, Side, Store, Substitution};
use harrop_theory::matching::{Hypotheses, Silence};
use harrop_theory::members::{difference, distinct};
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of the kernel that applies a rule.
pub(super) struct Instance {
    pub rule: Arc<Rule>,
    pub substitution: Substitution,
    pub shape: Arc<Shape>,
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
    /// The step as it works on a goal.
    pub fn backward(&self, proofs: &mut Proofs, mut goal: Sequent, silent: Silence) -> Backward {
        let store = &mut proofs.store;
        let (mut principals, mut copies, mut on) = <(Sequent, Sequent, Sequent)>::default();
        for side in Side::BOTH {
            let (contexts, patterns): (Members, Members) =
                self.rule.conclusion()[side].iter().copied().partition(|&member| store.is_opaque(member));
            principals[side] = self.substitution.members(store, &patterns);
            let mut pairs = patterns.iter().zip(&principals[side]);
            if pairs.any(|(&pattern, &principal)| has_rival(store, pattern, principal, &goal[side])) {
                on[side] = principals[side].clone();
            }
            // With both silent rules, one copy serves every context.
            let passed = self.substitution.members(store, &contexts);
            let passed = if silent[side].is_both() { distinct(&passed) } else { passed };
            copies[side] = difference(&[&passed[..], &principals[side]].concat(), &goal[side]);
            goal[side].extend_from_slice(&copies[side]);
        }

        let plain = self.branches(store, &goal, &principals, &Sequent::default(), silent);
        let can_close = |branch: &Branch| silent.fits(proofs.sequent(branch.proof), &branch.goal);
        let is_sure = silent.left.is_both() && !self.rule.is_wide();
        if let Some(branches) = plain.filter(|branches| is_sure || branches.iter().all(can_close)) {
            return Backward { copies, goal, on, branches };
        }
        let store = &mut proofs.store;
        let chosen = self.shape.contexts.as_ref().map(|contexts| contexts.narrowing(store, &self.substitution));
        let chosen = chosen.unwrap_or_default();
        let branches = self.branches(store, &goal, &principals, &chosen, silent).unwrap_or_default();
        for side in Side::BOTH.into_iter().filter(|&side| side == Side::Left || !chosen[side].is_empty()) {
            on[side] = principals[side].iter().chain(&chosen[side]).copied().collect();
        }
        Backward { copies, goal, on, branches }
    }

    /// `None` if the contexts can be shared out in more ways than one.
    fn branches(
        &self,
        store: &mut Store,
        goal: &Sequent,
        principals: &Sequent,
        chosen: &Sequent,
        silent: Silence,
    ) -> Option<Vec<Branch>> {
        let rest = Sequent::from_sides(|side| difference(&goal[side], &principals[side]));
        let hypotheses = Hypotheses { goal, rest, chosen, silent };
        let shares = self.shape.contexts.as_ref()?.shares(store, self.substitution.clone(), hypotheses, 2).ok()?;
        let [substitution] = &shares[..] else { return None };
        let branch = |(row, &proof): (&Sequent, &Proof)| Branch { proof, goal: substitution.sequent(store, row) };
        Some(self.rule.premises().iter().zip(&self.premises).map(branch).collect())
    }
}

/// Whether `pattern` might match another formula of a side than `principal`.
fn has_rival(store: &Store, pattern: Formula, principal: Formula, side: &[Formula]) -> bool {
    let connective = |formula| store.node(formula).symbol();
    let matches_anything = matches!(store.node(pattern), Node::Atom(_));
    side.iter().any(|&other| other != principal && (matches_anything || connective(other) == connective(pattern)))
}
