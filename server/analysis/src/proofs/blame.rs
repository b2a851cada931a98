//! Names the cause when extraction finds nothing.

use crate::calculi::Judged;
use crate::notation::Notation;
use crate::source::quote;
use crate::statements::Entity;
use crate::workspace::Env;
use harrop_kernel::{Formula, Proof, Proofs};
use harrop_theory::Kit;
use std::sync::Arc;

/// The condition of the guarantee that `proof` does not meet. `None` if it cites an incomplete theorem.
pub fn blame(
    env: &Env,
    proofs: &Proofs,
    proof: Proof,
    kit: &Kit,
    unfit: Option<Formula>,
    notation: &Notation,
) -> Option<String> {
    let (calculus, store) = (env.calculus(), &proofs.store);
    let (mut rests, mut seen): (Vec<&Arc<Entity>>, _) = (Vec::new(), rustc_hash::FxHashSet::default());
    for step in proofs.steps_of(proof) {
        let Some(rule) = proofs.rule(step).filter(|rule| seen.insert(Arc::as_ptr(rule))) else { continue };
        let known = rests.len();
        match calculus.position_of_rule(rule) {
            Some(at) => rests.push(&calculus.members[at]),
            None => rests.extend(env.home_of_rule(rule).filter(Env::is_complete)?.rests()),
        }
        if let Some(offender) = rests[known..].iter().find(|member| member.is_not_constructive()) {
            let through = if &*offender.name == rule.name() {
                String::new()
            } else {
                format!(", through {}", quote(rule.name()))
            };
            let line = notation.quote_sequent(store, proofs.sequent(step));
            return Some(format!(
                "the step that proves {line} uses the non-constructive rule {}{through}",
                quote(&offender.name)
            ));
        }
    }
    if proofs.rests_on_assumption(proof) {
        let premise = proofs.steps_of(proof).into_iter().find(|&step| proofs.rule(step).is_none())?;
        return Some(format!(
            "a line rests on the premise {} of the derived rule, which has no proof to read",
            notation.quote_sequent(store, proofs.sequent(premise))
        ));
    }
    if let Some(hypothesis) = unfit {
        return Some(format!(
            "the hypothesis {} is neither a Harrop formula nor an implication",
            notation.quote(store, hypothesis)
        ));
    }
    let judged = Judged::new(*env, calculus, rests, kit);
    Some(match judged.verdict.missing.is_empty() {
        false => format!("the calculus {} is {}", quote(&calculus.name), judged.strength()),
        true => format!(
            "no frame condition holds for the rules that the proof rests on; together they are {}",
            judged.frame_conditions()
        ),
    })
}
