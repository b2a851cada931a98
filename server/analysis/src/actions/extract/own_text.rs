//! The extraction that needs no new proof: the author's, without the `ROr1`, `ROr2` and `REx` at its end.

use super::given::{Established, Given};
use harrop_check::proofs::{By, Fact, Stated};
use harrop_check::source::{Edit, apply_within, with_separator};
use harrop_grammar::Span;
use harrop_grammar::ast::{Application, Reference, StepKind};
use harrop_kernel::{Formula, Proof, Shape};
use harrop_theory::build::essential;
use harrop_theory::formulas::walk;
use harrop_theory::rules::Standard;
use harrop_theory::transform::extract::Place;

/// The longest disjunct that is written into a `have`, in bytes.
const MAX_DISJUNCT: usize = 100_000;

/// A walk from the statement up the proof, through introductions and the facts that they cite.
struct Walk<'a> {
    given: &'a Given<'a>,
    text: &'a str,
    /// The leaf to reach, where the goal has an `∃`.
    leaf: Option<Formula>,
    /// The `RImp` steps that are still to come before the disjunction.
    implications: usize,
    edits: Vec<Edit>,
    /// The step that cited a `have` which is now gone, and so must cite what that one cited.
    citing: Option<Span>,
    /// The right sides of the `have`s that now state the disjunct.
    restated: Vec<Span>,
}

enum Next {
    /// A position among the goals of the trace.
    Goal(u32),
    Disjunct(Formula),
}

/// `None` unless the proof ends by introducing one disjunct, or else `leaf`.
pub(super) fn shorten(given: &Given, leaf: Option<Formula>) -> Option<Established> {
    let item = &given.context.item;
    let implications = given.goal.hypotheses.len();
    let mut walk =
        Walk { given, text: item.text(), leaf, implications, edits: Vec::new(), citing: None, restated: Vec::new() };
    let mut next = Next::Goal(given.stated);
    let disjunct = loop {
        match next {
            Next::Goal(goal) => next = walk.advance(goal)?,
            Next::Disjunct(disjunct) => break disjunct,
        }
    };
    let store = &given.proofs.store;
    let is_hidden = |atom| matches!(store.shape(atom), Shape::Atom(name) if item.hides(store.text(name)));
    if walk::atoms(store, [disjunct]).into_iter().any(is_hidden) {
        return None;
    }
    let shown = item.notation().formula(store, disjunct, MAX_DISJUNCT);
    walk.edits.extend(walk.restated.into_iter().map(|span| Edit::new(span, &*shown)));
    let region = given.site.proof_span(item);
    let is_local = walk.edits.iter().all(|edit| region.covers(edit.span));
    is_local.then(|| Established::OwnText { disjunct, text: apply_within(item.text(), region, &walk.edits) })
}

impl<'a> Walk<'a> {
    /// Passes the step that worked on a goal.
    fn advance(&mut self, goal: u32) -> Option<Next> {
        let goal = &self.given.trace.goals[goal as usize];
        let right = goal.sequent.sole()?;
        if self.implications == 0 && self.is_disjunct(right) {
            return Some(Next::Disjunct(right));
        }
        let step = &self.given.context.item.tree()[goal.step?];
        let StepKind::Apply(Application { rule, from, .. }) = &step.kind else { return None };
        match (&goal.by, &from[..]) {
            (By::Rule(rule, _, premise), _) => {
                let changes_right = || self.given.trace.goals[*premise as usize].sequent.sole() != Some(right);
                let gives_witness =
                    self.leaf.is_some() && rule.is_first_order() && rule.premises().len() == 1 && changes_right();
                match self.given.rules.standard_of(rule) {
                    Some(Standard::RImp) if self.implications > 0 => self.implications -= 1,
                    Some(Standard::ROr1 | Standard::ROr2) if self.implications == 0 => self.remove(step.span),
                    None if gives_witness && self.implications == 0 => self.remove(step.span),
                    _ => return None,
                }
                Some(Next::Goal(*premise))
            }
            _ if self.implications > 0 => None,
            (By::Proof(_), []) => self.enter_have(rule, step.span),
            (By::Proof(proof), [cited]) => self.pass_forward_step(*proof, cited, step.span),
            _ => None,
        }
    }

    /// Passes `ROr1 from cited` or `ROr2 from cited`.
    fn pass_forward_step(&mut self, proof: Proof, cited: &Reference, step: Span) -> Option<Next> {
        let proofs = &self.given.proofs;
        let last = essential(proofs, proof);
        if !matches!(self.given.rules.standard_of(proofs.rule(last)?)?, Standard::ROr1 | Standard::ROr2) {
            return None;
        }
        let part = proofs.sequent(proofs.premises(last)[0]).sole()?;
        if !self.is_disjunct(part) {
            return self.enter_have(cited, step);
        }
        self.edits.push(Edit::new(self.citing.unwrap_or(step), cited.span.of(self.text)));
        Some(Next::Disjunct(part))
    }

    /// Goes on in the proof of a `have` that only this step uses. A block is restated, and a single step dropped.
    fn enter_have(&mut self, cited: &Reference, step: Span) -> Option<Next> {
        let tree = self.given.context.item.tree();
        let Stated { step: have, goal } = self.fact_named(cited).filter(|fact| fact.uses == 1)?.have?;
        let StepKind::Have { sequent, proof, .. } = tree[have].kind else { return None };
        let citing = self.citing.take().unwrap_or(step);
        if let StepKind::Block(_) = tree[proof].kind {
            self.edits.push(Edit::new(citing, cited.span.of(self.text)));
            self.restated.push(sequent.right_span);
        } else {
            self.remove(tree[have].span);
            self.citing = Some(citing);
        }
        Some(Next::Goal(goal))
    }

    fn fact_named(&self, reference: &Reference) -> Option<&'a Fact> {
        let name = reference.name.of(self.text);
        self.given.trace.facts_at(reference.span.start).find(|fact| fact.name.of(self.text) == name)
    }

    fn is_disjunct(&self, formula: Formula) -> bool {
        self.leaf.map_or(!matches!(self.given.proofs.store.shape(formula), Shape::Or(..)), |leaf| leaf == formula)
    }

    fn remove(&mut self, step: Span) {
        self.edits.push(Edit::new(with_separator(self.text, step), ""));
    }
}
