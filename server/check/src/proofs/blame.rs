//! Names the cause when extraction finds nothing.

use super::earlier::Earlier;
use crate::calculi::needs::rule_names;
use crate::calculi::{Assessment, Tested};
use crate::notation::Notation;
use crate::source::quote;
use crate::statements::{Declaration, Entity, NamedCalculus};
use harrop_kernel::{Formula, Proof, Proofs, Rule};
use harrop_theory::judge::readings::Reading;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct FailedExtraction<'a> {
    pub proofs: &'a Proofs,
    pub proof: Proof,
    pub assessment: &'a Assessment,
    /// A hypothesis that is neither an implication nor, under a reading, as good as a Harrop formula.
    pub unfit: &'a dyn Fn(&Reading) -> Option<Formula>,
}

/// Why nothing was extracted.
pub struct Cause {
    pub words: String,
    pub culprit: Culprit,
}

#[derive(Clone, Copy)]
pub enum Culprit {
    /// The first step that rests on an unsafe rule.
    Step(Proof),
    /// Of the derived rule.
    Premise(Proof),
    /// Or a conjunct of one.
    Hypothesis(Formula),
    Calculus,
}

impl Cause {
    /// Whether it lies in what the proof starts from, so that no other calculus would help.
    pub fn is_in_statement(&self) -> bool {
        matches!(self.culprit, Culprit::Premise(_) | Culprit::Hypothesis(_))
    }
}

/// A primitive rule that the proof rests on, with the first step that does.
struct Use<'a> {
    step: Proof,
    rule: &'a Entity,
}

impl FailedExtraction<'_> {
    /// The condition of the guarantee that the proof does not meet. `None` if it cites an incomplete theorem.
    pub fn blame(&self, declaration: Declaration, earlier: &dyn Earlier) -> Option<Cause> {
        let calculus = declaration.scope.calculus();
        let notation = Notation::of(declaration);
        let uses = self.uses(calculus, earlier)?;
        let is_used = |rule: &Arc<Rule>| uses.iter().any(|used| used.rule.is_rule(rule));
        // Another reading than the calculus's may do for the rules of this proof.
        let own =
            self.assessment.survey.as_ref().map(|survey| survey.blame(is_used)).filter(|own| own.rules.is_empty());
        let is_to_blame =
            |used: &&Use| calculus.position(used.rule).is_some_and(|at| self.assessment.unsafe_rules().contains(&at));
        if let Some(used) = uses.iter().find(is_to_blame).filter(|_| own.is_none()) {
            let tested = Tested { store: declaration.store, calculus, assessment: self.assessment, rule: used.rule };
            let words = self.blame_step(used.step, &tested, &notation);
            return Some(Cause { words, culprit: Culprit::Step(used.step) });
        }
        let reading = own.map(|own| own.reading).or(self.assessment.reading()).unwrap_or(Reading::T_FREE);
        let in_calculus = || Cause { words: self.blame_calculus(calculus), culprit: Culprit::Calculus };
        Some(self.blame_statement(&reading, &notation).unwrap_or_else(in_calculus))
    }

    fn uses<'a>(&self, calculus: &'a NamedCalculus, earlier: &'a dyn Earlier) -> Option<Vec<Use<'a>>> {
        let (mut uses, mut seen) = (Vec::new(), FxHashSet::default());
        for step in self.proofs.steps_of(self.proof) {
            let Some(rule) = self.proofs.rule(step).filter(|rule| seen.insert(Arc::as_ptr(rule))) else { continue };
            let rules = match calculus.position_of_rule(rule) {
                Some(at) => vec![&calculus.members[at]],
                None => earlier.dependencies_of(rule)?,
            };
            uses.extend(rules.into_iter().map(|rule| Use { step, rule }));
        }
        Some(uses)
    }

    fn blame_step(&self, step: Proof, tested: &Tested, notation: &Notation) -> String {
        let line = notation.quote_sequent(&self.proofs.store, self.proofs.sequent(step));
        let kind = if tested.rule.is_not_constructive() { "non-constructive rule" } else { "rule" };
        let named = self.proofs.rule(step).filter(|named| !tested.rule.is_rule(named));
        let through = named.map(|named| format!(", through {}", quote(named.name()))).unwrap_or_default();
        let cause = format!("the step that proves {line} uses the {kind} {}{through}", quote(&tested.rule.name));
        format!("{cause}. That rule is {}: {}", tested.standing(), tested.why_unsafe())
    }

    /// A premise or a hypothesis that stands in the way.
    fn blame_statement(&self, reading: &Reading, notation: &Notation) -> Option<Cause> {
        let proofs = self.proofs;
        if let Some(premise) = proofs.steps_of(self.proof).into_iter().find(|&step| proofs.rule(step).is_none()) {
            let shown = notation.quote_sequent(&proofs.store, proofs.sequent(premise));
            let words = format!("a line rests on the premise {shown} of the derived rule, which has no proof to read");
            return Some(Cause { words, culprit: Culprit::Premise(premise) });
        }
        let hypothesis = (self.unfit)(reading)?;
        let shown = notation.quote(&proofs.store, hypothesis);
        let words = format!("the hypothesis {shown} is neither a Harrop formula nor an implication");
        Some(Cause { words, culprit: Culprit::Hypothesis(hypothesis) })
    }

    fn blame_calculus(&self, calculus: &NamedCalculus) -> String {
        match &self.assessment.completion {
            Some(completion) => {
                let lacking = rule_names(&completion.added);
                format!("the calculus {} lacks rules of LJ; add {lacking} to it", quote(&calculus.name))
            }
            None => "the instances of the theorems that the proof uses pass the budget of one extraction".into(),
        }
    }
}
