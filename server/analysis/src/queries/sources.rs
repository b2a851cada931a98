//! The step of the text that each step of the kernel comes from.

use harrop_check::proofs::Trace;
use harrop_grammar::ast::{Step, StepKind};
use harrop_grammar::{Span, Tree};
use harrop_kernel::{Proof, Proofs};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Source {
    /// Relative to the declaration.
    pub span: Span,
    pub is_hole: bool,
}

pub type Sources = FxHashMap<Proof, Source>;

/// For the proof of each goal and each fact. A fact's is where it is proved, and not where it is cited.
pub fn sources(tree: &Tree, trace: &Trace) -> Sources {
    let of_step = |step: &Step| Source { span: step.span, is_hole: matches!(step.kind, StepKind::Hole) };
    let goals = trace.goals.iter().filter_map(|goal| Some((goal.proof?, of_step(&tree[goal.step?]))));
    let facts = trace.facts.iter().filter_map(|fact| {
        let step = fact.have.and_then(|have| trace.goals[have.goal as usize].step);
        Some((fact.proof?, step.map_or(Source { span: fact.name, is_hole: false }, |step| of_step(&tree[step]))))
    });
    goals.chain(facts).collect()
}

/// For every step up to `root`. One that is not written, as within an `auto`, belongs to the step below it.
pub fn all_sources(tree: &Tree, trace: &Trace, proofs: &Proofs, root: Proof) -> Sources {
    let mut sources = sources(tree, trace);
    for step in proofs.steps_of(root).into_iter().rev() {
        if let Some(&source) = sources.get(&step) {
            proofs.premises(step).iter().for_each(|&premise| _ = sources.entry(premise).or_insert(source));
        }
    }
    sources
}
