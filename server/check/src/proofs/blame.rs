//! Names the cause when extraction finds nothing.

use super::earlier::Earlier;
use crate::calculi::Judged;
use crate::notation::Notation;
use crate::source::quote;
use crate::statements::{Calculus, Declaration, Entity};
use harrop_kernel::{Formula, Proof, Proofs, Rule};
use harrop_theory::Kit;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct FailedExtraction<'a> {
    pub proofs: &'a Proofs,
    pub proof: Proof,
    pub kit: &'a Kit,
    /// A hypothesis that is neither a Harrop formula nor an implication.
    pub unfit: Option<Formula>,
}

impl FailedExtraction<'_> {
    /// The condition of the guarantee that the proof does not meet. `None` if it cites an incomplete theorem.
    pub fn blame(&self, declaration: Declaration, earlier: &dyn Earlier) -> Option<String> {
        let calculus = declaration.scope.calculus();
        let notation = Notation::of(declaration);
        let mut dependencies = Vec::new();
        let mut seen = FxHashSet::default();
        for step in self.proofs.steps_of(self.proof) {
            let Some(rule) = self.proofs.rule(step).filter(|rule| seen.insert(Arc::as_ptr(rule))) else { continue };
            let used = match calculus.position_of_rule(rule) {
                Some(at) => vec![&calculus.members[at]],
                None => earlier.dependencies_of(rule)?,
            };
            if let Some(offender) = used.iter().find(|member| member.is_not_constructive()) {
                return Some(self.blame_step(step, rule, offender, &notation));
            }
            dependencies.extend(used);
        }
        let blame_calculus =
            || blame_rules(&Judged::new(declaration.store, calculus, dependencies, self.kit), calculus);
        Some(self.blame_statement(&notation).unwrap_or_else(blame_calculus))
    }

    fn blame_step(&self, step: Proof, rule: &Rule, offender: &Entity, notation: &Notation) -> String {
        let line = notation.quote_sequent(&self.proofs.store, self.proofs.sequent(step));
        let cause = format!("the step that proves {line} uses the non-constructive rule {}", quote(&offender.name));
        if &*offender.name == rule.name() { cause } else { format!("{cause}, through {}", quote(rule.name())) }
    }

    /// A premise or a hypothesis that stands in the way.
    fn blame_statement(&self, notation: &Notation) -> Option<String> {
        let proofs = self.proofs;
        if let Some(premise) = proofs.steps_of(self.proof).into_iter().find(|&step| proofs.rule(step).is_none()) {
            let premise = notation.quote_sequent(&proofs.store, proofs.sequent(premise));
            return Some(format!(
                "a line rests on the premise {premise} of the derived rule, which has no proof to read"
            ));
        }
        let hypothesis = notation.quote(&proofs.store, self.unfit?);
        Some(format!("the hypothesis {hypothesis} is neither a Harrop formula nor an implication"))
    }
}

fn blame_rules(judged: &Judged, calculus: &Calculus) -> String {
    if judged.verdict.missing.is_empty() {
        let conditions = judged.frame_conditions();
        format!("no frame condition holds for the rules that the proof rests on; together they are {conditions}")
    } else {
        format!("the calculus {} is {}", quote(&calculus.name), judged.strength())
    }
}
