//! The goals at the cursor, and the proof around them.

use crate::drawing::countermodel::Countermodel;
use crate::drawing::figure::{Artist, Node};
use crate::drawing::layout::{Drawing, draw};
use harrop_check::proofs::{By, GoalList, Subgoal, Trace};
use harrop_check::source::{Control, line_end};
use harrop_check::workspace::{Elaboration, Module};
use harrop_grammar::Tree;
use harrop_grammar::ast::{StepId, StepKind};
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

/// Where the cursor is in a proof.
#[derive(Default)]
pub(super) struct Cursor {
    pub goals: Option<GoalList>,
    /// The simple step that it touches.
    pub step: Option<StepId>,
    pub have: Option<StepId>,
}

/// In a step the goals are those before it; at its end, those after it, unless it is a hole or has failed.
pub(super) fn locate(tree: &Tree, trace: &Trace, offset: u32) -> Cursor {
    let mut cursor = Cursor::default();
    let mut next = tree.declaration.proof();
    while let Some(id) = next.take() {
        let step = &tree[id];
        match &step.kind {
            StepKind::Have { proof, .. } => (cursor.have, next) = (Some(id), Some(*proof)),
            StepKind::Block(steps) => {
                let is_simple = |step: StepId| !matches!(tree[step].kind, StepKind::Block(_));
                let is_ahead =
                    |&&step: &&StepId| offset < tree[step].span.end || offset == tree[step].span.end && is_simple(step);
                match steps.iter().find(is_ahead) {
                    Some(&inner)
                        if offset > tree[inner].span.start || offset == tree[inner].span.start && is_simple(inner) =>
                    {
                        next = Some(inner)
                    }
                    Some(&inner) => cursor.goals = trace.state(inner).map(|state| state.before),
                    None => cursor.goals = trace.ends.get(&id).copied(),
                }
            }
            kind => {
                let is_open = trace.goal_of(id).is_some_and(|goal| matches!(goal.by, By::Nothing));
                let is_past = offset >= step.span.end && !is_open && !matches!(kind, StepKind::Hole);
                (cursor.step, cursor.goals) =
                    (Some(id), trace.state(id).map(|state| if is_past { state.after } else { state.before }));
            }
        }
    }
    cursor
}

/// `None` outside a proof.
pub fn goals(module: &Module, offset: u32, control: &Control) -> Option<Goals> {
    let (item, offset) = module.item_at(offset);
    let (tree, start) = (item.tree(), item.span().start);
    let is_unclosed = !tree.errors.is_empty();
    tree.declaration.proof().filter(|_| offset <= line_end(item.text(), tree.span.end) || is_unclosed)?;
    let Elaboration { proofs, trace, .. } = super::trace(item, control);
    let (cursor, artist) = (locate(tree, &trace, offset), Artist::new(&item, &proofs, &trace, TREE_BYTES));
    let shown = |formula| artist.notation.formula(&proofs.store, formula, GOAL_BYTES);
    let goal = |goal: &Subgoal| {
        let more = (goal.sequent.left.len() > MAX_HYPOTHESES).then(|| "…".to_string());
        let left = goal.sequent.left.iter().take(MAX_HYPOTHESES).map(|&member| shown(member)).chain(more).collect();
        Goal {
            left,
            right: goal.sequent.right.map(shown),
            text: artist.notation.sequent(&proofs.store, &goal.sequent, GOAL_BYTES),
        }
    };
    let open = || cursor.goals.into_iter().flat_map(|goals| trace.open_goals(goals));
    let have = cursor.have.and_then(|step| trace.fact_of(step));
    let current =
        cursor.step.and_then(|step| trace.goal_of(step)).or_else(|| open().next()).and_then(|goal| goal.proof);
    let mut nodes =
        have.map_or(trace.root, |fact| fact.proof).map(|root| artist.around(root, current)).unwrap_or_default();
    nodes.iter_mut().for_each(|node| node.span = node.span.map(|span| span.shifted(start)));
    let countermodel = trace
        .countermodels
        .iter()
        .find(|pair| Some(pair.0) == cursor.step)
        .or(trace.countermodels.first().filter(|_| cursor.step.is_none()));
    Some(Goals {
        name: item.entity()?.name.to_string(),
        have: have.map(|fact| fact.name.of(item.text()).into()),
        goals: cursor.goals.map(|_| open().take(MAX_GOALS).map(goal).collect()),
        count: open().count(),
        drawing: draw(&nodes),
        tree: nodes,
        countermodel: countermodel.map(|pair| Countermodel::from(&*pair.1)),
    })
}
