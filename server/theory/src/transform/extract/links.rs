//! The clauses on the way to a target, for a reader: each formula, what it follows from, and the step that says so.

use super::chain::Fact;
use super::clauses::{Run, Why};
use super::lines::Line;
use crate::rules::Principle;
use harrop_kernel::{Formula, Proof, Rule};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Why a link holds.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Justification {
    Hypothesis,
    /// A line of the given proof.
    Line,
    /// A line in the proof of this theorem or derived rule, which the link's step cites.
    Inside(Arc<Rule>),
    Top,
    AndIntro,
    AndElim,
    OrIntro,
    Mp,
    Explode,
    Principle(Principle),
    /// What the calculus proves of a spare prefix.
    PrefixPrinciple,
    /// This rule is not classically valid.
    Inconsistent(Arc<Rule>),
    /// From a `∀` to its instance at this term, and from an instance to its `∃`.
    Instantiation(Formula),
    Introduction(Formula),
    /// Equals are put for equals.
    Transport,
    /// A closed term is its numeral.
    Computed,
}

/// A formula that follows from the hypotheses.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Link {
    pub formula: Formula,
    /// Positions of earlier links.
    pub from: Vec<usize>,
    pub justification: Justification,
    /// The step of the given proof that has the line, or else the first to work on the connective.
    pub step: Option<Proof>,
}

impl Run<'_, '_> {
    /// Each link comes after those that it needs, so the target is the last.
    pub(super) fn links(&mut self, target: Formula) -> Vec<Link> {
        let trimmed = std::mem::take(&mut self.lines.trimmed);
        self.links_with(target, &trimmed, &|_| (Justification::Line, None))
    }

    /// `trimmed` says what has become of the given proof's steps. `with_terms` knows the further clauses, and their steps.
    pub(super) fn links_with(
        &mut self,
        target: Formula,
        trimmed: &FxHashMap<Proof, Proof>,
        with_terms: &dyn Fn(u32) -> (Justification, Option<Proof>),
    ) -> Vec<Link> {
        let mut originals = FxHashMap::<Proof, Proof>::default();
        for (&original, &trimmed) in trimmed {
            originals.entry(trimmed).and_modify(|known| *known = original.min(*known)).or_insert(original);
        }
        let first_lines = self.first_lines();
        let mut links = Vec::new();
        let mut positions = FxHashMap::<Fact, usize>::default();
        for clause in self.chain.derivation(target.into()) {
            let (head, why) = (self.chain.clauses[clause].head, self.chain.clauses[clause].why);
            let body = self.chain.body(clause);
            let mut from: Vec<usize> = body.iter().map(|fact| positions[fact]).collect();
            let further = if let Why::WithTerms(at) = why { Some(with_terms(at)) } else { None };
            // A change of level is another way to write the same formula.
            let Some(justification) = further.clone().map(|it| it.0).or_else(|| self.justification(why)) else {
                positions.insert(head, from[0]);
                continue;
            };
            let step = match why {
                Why::Line(line) | Why::Lemma(line, ..) => Some(self.lines.outermost(line).step),
                Why::Given => None,
                Why::WithTerms(_) => further.and_then(|it| it.1),
                Why::Mp | Why::AndElim | Why::Explode => first_lines.get(&body[0].formula).copied(),
                _ => first_lines.get(&head.formula).copied(),
            };
            from.sort_unstable();
            from.dedup();
            let formula = self.builder.proofs.store.boxed(head.formula, head.level as usize);
            positions.insert(head, links.len());
            links.push(Link {
                formula,
                from,
                justification,
                step: step.and_then(|step| originals.get(&step).copied()),
            });
        }
        links
    }

    /// For each formula of the given proof, the first line to have it. Lines keep only the hypotheses that they use.
    fn first_lines(&self) -> FxHashMap<Formula, Proof> {
        let given = self.lines.templates.first().into_iter().flat_map(|template| &template.steps);
        let steps = given.rev().map(|step| step.proof);
        steps.flat_map(|step| self.builder.proofs.sequent(step).formulas().map(move |it| (it, step))).collect()
    }

    fn justification(&self, why: Why) -> Option<Justification> {
        Some(match why {
            Why::Enter | Why::Leave | Why::WithTerms(_) => return None,
            Why::Given => Justification::Hypothesis,
            Why::Line(line) | Why::Lemma(line, ..) => self.ground_of_line(line),
            Why::Top => Justification::Top,
            Why::AndIntro => Justification::AndIntro,
            Why::AndElim => Justification::AndElim,
            Why::OrIntro => Justification::OrIntro,
            Why::Mp => Justification::Mp,
            Why::Explode => Justification::Explode,
            Why::Principle(principle) => Justification::Principle(principle),
            Why::PrefixPrinciple(_) => Justification::PrefixPrinciple,
            Why::Inconsistent(rule) => {
                Justification::Inconsistent(self.builder.calculus().primitives[rule as usize].clone())
            }
        })
    }

    fn ground_of_line(&self, line: Line) -> Justification {
        let template = &self.lines.templates[self.lines.instances[line.instance as usize].template];
        template.rule.clone().map_or(Justification::Line, Justification::Inside)
    }
}
