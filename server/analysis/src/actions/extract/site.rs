//! The places from which a disjunct can be extracted.

use harrop_check::workspace::Item;
use harrop_grammar::Span;
use harrop_grammar::ast::{self, Declaration, StepId, StepKind};

/// A theorem or a `have`. Its spans are relative to the declaration.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub have: Option<StepId>,
    pub span: Span,
    pub name: Span,
    pub sequent: ast::Sequent,
    pub proof: StepId,
}

/// The `have`s around an offset, the innermost first, and then the theorem.
pub(super) fn sites_around(item: &Item, offset: u32) -> Vec<Site> {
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
