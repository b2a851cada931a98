//! What a backward step has to say for its goals to be those that the proof needs.

use super::shape::Shape;
use harrop_kernel::{Formula, Members, Node, Proof, Proofs, Rule, Sequent, Store, Substitution};
use harrop_theory::matching::{Hypotheses, Silent, fits};
use harrop_theory::members::{difference, distinct};
use smallvec::SmallVec;
use std::sync::Arc;

/// A step of the kernel that applies a rule.
pub(super) struct Instance {
    pub step: Proof,
    pub rule: Arc<Rule>,
    pub substitution: Substitution,
    pub shape: Arc<Shape>,
    pub premises: SmallVec<[Proof; 4]>,
}

/// A proof, and the left side of the goal that it will meet in the text.
pub(super) struct Branch {
    pub proof: Proof,
    pub left: Members,
}

pub(super) struct Backward {
    /// The formulas to contract first.
    pub copies: Members,
    pub on: Members,
    pub branches: Vec<Branch>,
}

impl Instance {
    /// The step as it works on a goal with this left side.
    pub fn backward(&self, proofs: &mut Proofs, mut left: Members, silent: Silent) -> Backward {
        let store = &mut proofs.store;
        let (contexts, patterns): (Members, Members) =
            self.rule.conclusion().left.iter().copied().partition(|&member| store.is_opaque(member));
        let principals = self.substitution.members(store, &patterns);
        let passed = self.substitution.members(store, &contexts);
        let is_ambiguous =
            patterns.iter().zip(&principals).any(|(&pattern, &principal)| has_rival(store, pattern, principal, &left));
        // With both silent rules, one copy serves every context.
        let passed = if silent.is_both() { distinct(&passed) } else { passed };
        let copies = difference(&[&passed[..], &principals].concat(), &left);
        left.extend_from_slice(&copies);
        let goal = Sequent { left, right: None };

        let plain = self.branches(store, &goal, &principals, &[], silent);
        if let Some(branches) = plain.filter(|branches| silent.is_both() || can_close(proofs, branches, silent)) {
            return Backward { copies, on: if is_ambiguous { principals } else { Members::new() }, branches };
        }
        let store = &mut proofs.store;
        let chosen = self.shape.contexts.as_ref().map(|contexts| contexts.narrowing(store, &self.substitution));
        let chosen = chosen.unwrap_or_default();
        let branches = self.branches(store, &goal, &principals, &chosen, silent).unwrap_or_default();
        Backward { copies, on: principals.into_iter().chain(chosen).collect(), branches }
    }

    /// `None` if the contexts can be shared out in more ways than one.
    fn branches(
        &self,
        store: &mut Store,
        goal: &Sequent,
        principals: &[Formula],
        chosen: &[Formula],
        silent: Silent,
    ) -> Option<Vec<Branch>> {
        let hypotheses = Hypotheses { goal, rest: difference(&goal.left, principals), chosen, silent };
        let shares = self.shape.contexts.as_ref()?.shares(store, self.substitution.clone(), hypotheses, 2).ok()?;
        let [substitution] = &shares[..] else { return None };
        let branch = |(row, &proof): (&Sequent, &Proof)| Branch { proof, left: substitution.members(store, &row.left) };
        Some(self.rule.premises().iter().zip(&self.premises).map(branch).collect())
    }
}

fn can_close(proofs: &Proofs, branches: &[Branch], silent: Silent) -> bool {
    branches.iter().all(|branch| fits(&proofs.sequent(branch.proof).left, &branch.left, silent))
}

/// Whether `pattern` might match another formula of `left` than `principal`.
fn has_rival(store: &Store, pattern: Formula, principal: Formula, left: &[Formula]) -> bool {
    let connective = |formula| std::mem::discriminant(&store.node(formula));
    let matches_anything = matches!(store.node(pattern), Node::Atom(_));
    left.iter().any(|&other| other != principal && (matches_anything || connective(other) == connective(pattern)))
}
