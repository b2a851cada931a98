//! The goals at the cursor, and the proof around them.

use crate::drawing::countermodel::Countermodel;
use crate::drawing::figure::{Artist, Node};
use crate::drawing::text::{Drawing, draw};
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::prospects::Prospects;
use harrop_check::notation::Notation;
use harrop_check::proofs::{Subgoal, Trace};
use harrop_check::source::{Control, line_end};
use harrop_check::workspace::{Elaboration, Module};
use harrop_grammar::ast::StepKind;
use harrop_kernel::{Formula, Sequent, Store};
use harrop_theory::search::Model;
use serde::Serialize;

const MAX_GOALS: usize = 50;
const MAX_HYPOTHESES: usize = 200;

/// How many bytes of a formula a goal shows, and of a side of a sequent the tree.
const GOAL_BYTES: usize = 2000;
const TREE_BYTES: usize = 160;

#[derive(Clone, PartialEq, Eq, Debug, Serialize)]
pub struct Goal {
    pub left: Vec<String>,
    pub right: Option<String>,
    pub text: String,
}

pub struct Goals {
    /// The theorem or derived rule, and the innermost `have` around the cursor.
    pub name: String,
    pub have: Option<String>,
    /// `None` where an earlier error leaves the goals unknown.
    pub goals: Option<Vec<Goal>>,
    /// How many there are, of which only the first are listed.
    pub count: usize,
    pub tree: Vec<Node>,
    pub drawing: Drawing,
    pub countermodel: Option<Countermodel>,
}

/// `None` outside a proof.
pub fn goals(module: &Module, offset: u32, control: &Control) -> Option<Goals> {
    let (item, offset) = module.item_at(offset);
    let tree = item.tree();
    let may_be_unclosed = !tree.errors.is_empty();
    if tree.declaration.proof().is_none() || offset > line_end(item.text(), tree.span.end) && !may_be_unclosed {
        return None;
    }
    let Elaboration { proofs, trace, earlier } = elaborate_at_once(&item, control);
    let cursor = Cursor::at(tree, &trace, offset);
    let artist = Artist::new(&item, &proofs, &trace, TREE_BYTES);
    let shown = |goal: &Subgoal| Goal::new(&artist.notation, &proofs.store, &goal.sequent);
    let nodes = tree_around(&artist, &trace, &cursor);
    let dead_end = cursor
        .step
        .filter(|&step| matches!(tree[step].kind, StepKind::Hole))
        .and_then(|hole| Prospects::new(&item, &trace, &earlier)?.countermodel(&proofs, trace.goal_of(hole)?).ok()?);
    let model = dead_end.as_deref().or_else(|| model_of_auto(&trace, &cursor));
    Some(Goals {
        name: item.entity()?.name.to_string(),
        have: cursor.have.and_then(|have| trace.fact_of(have)).map(|fact| fact.name.of(item.text()).into()),
        goals: cursor.goals.map(|goals| trace.open_goals(goals).take(MAX_GOALS).map(shown).collect()),
        count: cursor.open_goals(&trace).count(),
        drawing: draw(&nodes),
        tree: nodes,
        countermodel: model.map(|model| Countermodel::new(model, item.calculus().kit())),
    })
}

impl Goal {
    fn new(notation: &Notation, store: &Store, sequent: &Sequent) -> Goal {
        let shown = |&formula: &Formula| notation.formula(store, formula, GOAL_BYTES);
        let mut left: Vec<String> = sequent.left.iter().take(MAX_HYPOTHESES).map(shown).collect();
        if sequent.left.len() > MAX_HYPOTHESES {
            left.push("…".into());
        }
        Goal { left, right: sequent.right.as_ref().map(shown), text: notation.sequent(store, sequent, GOAL_BYTES) }
    }
}

/// The proof of the innermost `have`, or else of the theorem, with its spans in the file.
fn tree_around(artist: &Artist, trace: &Trace, cursor: &Cursor) -> Vec<Node> {
    let have = cursor.have.and_then(|have| trace.fact_of(have));
    let Some(root) = have.map_or(trace.root, |fact| fact.proof) else { return Vec::new() };
    let current = cursor.step.and_then(|step| trace.goal_of(step)).or_else(|| cursor.open_goals(trace).next());
    let mut nodes = artist.around(root, current.and_then(|goal| goal.proof));
    for node in &mut nodes {
        node.span = node.span.map(|span| span.shifted(artist.item.span().start));
    }
    nodes
}

/// That of the step at the cursor. Between steps, the first of the proof.
fn model_of_auto<'a>(trace: &'a Trace, cursor: &Cursor) -> Option<&'a Model> {
    match cursor.step {
        Some(step) => trace.countermodel_of(step),
        None => trace.refutations.first().map(|refutation| &*refutation.model),
    }
}
