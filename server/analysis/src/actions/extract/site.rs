//! The places from which a disjunct or a witness can be extracted.

use harrop_check::workspace::Item;
use harrop_grammar::Span;
use harrop_grammar::ast::{self, Declaration, StepId, StepKind};
use harrop_theory::transform::extract::Goal;

/// The work that may go into reading a statement, to see whether it is a disjunction.
const MAX_WORK: u64 = 100_000;

/// A theorem or a `have`. Its spans are relative to the declaration.
#[derive(Clone, Copy)]
pub struct Site {
    pub have: Option<StepId>,
    pub span: Span,
    pub name: Span,
    pub sequent: ast::Sequent,
    pub proof: StepId,
}

impl Site {
    /// All that follows the statement.
    pub fn proof_span(&self, item: &Item) -> Span {
        self.sequent.span.at_end().to(item.tree()[self.proof].span)
    }

    /// From the first step of its proof to the last.
    pub fn steps_span(&self, item: &Item) -> Span {
        let tree = item.tree();
        match &tree[self.proof].kind {
            StepKind::Block(steps) if !steps.is_empty() => tree[steps[0]].span.to(tree[steps[steps.len() - 1]].span),
            _ => tree[self.proof].span,
        }
    }

    pub fn is_disjunctive(&self, item: &Item) -> bool {
        self.wants_witness(item).is_some()
    }

    /// What is extracted from it, in a word.
    pub fn wanted(&self, item: &Item) -> &'static str {
        if self.wants_witness(item) == Some(true) { "witness" } else { "disjunct" }
    }

    /// `None` if nothing can be extracted from its goal.
    pub fn wants_witness(&self, item: &Item) -> Option<bool> {
        let mut store = item.store().clone();
        let mut lower = item.lower();
        lower.work_limit = store.work() + MAX_WORK;
        let sequent = lower.sequent(&mut store, &self.sequent).ok()?;
        Some(Goal::of(&store, &sequent)?.wants_witness(&store))
    }
}

/// The `have`s around an offset, the innermost first, and then the theorem.
pub fn sites_around(item: &Item, offset: u32) -> Vec<Site> {
    let tree = item.tree();
    let around = tree.steps.iter().enumerate().filter(|(_, step)| step.span.touches(offset));
    let haves = around.filter_map(|(at, step)| match step.kind {
        StepKind::Have { name, sequent, proof } => {
            Some(Site { have: Some(StepId(at as u32)), span: step.span, name, sequent, proof })
        }
        _ => None,
    });
    let theorem = match tree.declaration {
        Declaration::Theorem { name, sequent, proof } => {
            Some(Site { have: None, span: tree.span, name, sequent, proof })
        }
        _ => None,
    };
    haves.chain(theorem).collect()
}
