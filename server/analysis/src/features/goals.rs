//! What the goal panel shows: the state of a proof, its goals, and its tree around the cursor.

use super::dead_ends::{self, DeadEnd};
use super::progress::{Progress, progress};
use super::refutation::{Refutation, refutation};
use crate::drawing::countermodel::Countermodel;
use crate::drawing::excerpt::{Excerpt, excerpt};
use crate::drawing::figure::{Artist, Node};
use crate::drawing::text::{Drawing, draw};
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::open_goals::{Gap, open_goals};
use harrop_check::notation::Notation;
use harrop_check::proofs::{Subgoal, Trace};
use harrop_check::source::{Control, line_end};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::Declaration;
use harrop_grammar::{Span, Token, names};
use harrop_kernel::{Formula, Sequent, Side, Store};
use harrop_theory::semantics::Kripke;
use serde::Serialize;

const MAX_GOALS: usize = 50;
const MAX_MEMBERS: usize = 200;

/// How many bytes of a formula a goal shows, and of a side of a sequent the tree.
const GOAL_BYTES: usize = 2000;
const TREE_BYTES: usize = 160;

#[derive(Clone, PartialEq, Eq, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "Sequent"))]
pub struct Goal {
    pub left: Vec<String>,
    /// The whole right side. Several formulas have commas between them.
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

/// A goal that no step works on yet.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct OpenGoal {
    pub goal: Goal,
    /// The formulas of its right side, one by one.
    pub conclusions: Vec<String>,
    /// Its position among the open goals of its declaration, in the order of the text.
    pub id: usize,
    /// Its hole, or the end of the block that leaves it open.
    pub span: Span,
}

#[non_exhaustive]
pub struct Panel {
    pub at_cursor: Goals,
    /// For each goal at the cursor, its [`OpenGoal::id`] if it is open.
    pub ids: Vec<Option<usize>>,
    /// For each of them, the formulas of its right side.
    pub conclusions: Vec<Vec<String>>,
    /// For each node of the tree, its sequent as it is drawn.
    pub brief: Vec<String>,
    pub progress: Progress,
    /// The first open goals of the whole declaration, and the number of all.
    pub open: Vec<OpenGoal>,
    pub open_count: usize,
    pub dead_ends: Vec<DeadEnd>,
    /// Only in a `refute`.
    pub refutation: Option<Refutation>,
}

/// `None` outside a proof.
pub fn goals(module: &Module, offset: u32, control: &Control) -> Option<Goals> {
    panel(module, offset, control).map(|panel| panel.at_cursor)
}

/// `None` outside a proof.
pub fn panel(module: &Module, in_file: u32, control: &Control) -> Option<Panel> {
    let (item, offset) = module.item_at(in_file);
    let (tree, name) = (item.tree(), name_of_proof(&item, offset)?);
    let mut elaboration = elaborate_at_once(&item, control);
    let cursor = Cursor::at(tree, &elaboration.trace, offset);
    let dead_ends = dead_ends::near(&item, &mut elaboration, cursor.step);
    let Elaboration { proofs, trace, .. } = elaboration;
    let artist = Artist::new(&item, &proofs, &trace, TREE_BYTES);
    let shown = |goal: &Subgoal| Goal::new(&artist.notation, &proofs.store, &goal.sequent);
    let conclusions = |goal: &Subgoal| listed_side(&artist.notation, &proofs.store, &goal.sequent.right);
    let Excerpt { nodes, brief } = tree_around(&artist, &trace, &cursor);
    let here = cursor.step.map(|step| tree[step].span.shifted(item.span().start));
    let of_hole = dead_ends
        .iter()
        .find(|it| Some(it.span) == here && !it.countermodel.worlds.is_empty())
        .map(|it| it.countermodel.clone());
    let of_auto = || model_of_auto(&trace, &cursor).map(|model| Countermodel::new(model, item.calculus().rules()));
    let refutation = refutation(&item, &trace);
    let of_refutation = || refutation.as_ref()?.model.clone();
    let open = open_goals(tree, &trace);
    let listed = || cursor.open_goals(&trace).take(MAX_GOALS);
    let at_cursor = Goals {
        name,
        have: cursor.have.and_then(|have| trace.fact_of(have)).map(|fact| fact.name.of(item.text()).into()),
        goals: (cursor.goals.is_some() || refutation.is_some()).then(|| listed().map(shown).collect()),
        count: cursor.open_goals(&trace).count(),
        drawing: draw(&brief),
        tree: nodes,
        countermodel: of_hole.or_else(of_auto).or_else(of_refutation),
    };
    let first_open = open.iter().take(MAX_GOALS).enumerate();
    Some(Panel {
        at_cursor,
        ids: listed().map(|goal| open.iter().position(|open| open.is(goal))).collect(),
        conclusions: listed().map(conclusions).collect(),
        brief: brief.into_iter().map(|node| node.sequent).collect(),
        progress: progress(&item, in_file, open.iter().filter(|open| matches!(open.gap, Gap::After(_))).count()),
        open: first_open
            .map(|(id, open)| OpenGoal {
                goal: shown(open.goal),
                conclusions: conclusions(open.goal),
                id,
                span: open.span.shifted(item.span().start),
            })
            .collect(),
        open_count: open.len(),
        dead_ends,
        refutation,
    })
}

/// A theorem counts from its keyword on, even while its statement does not parse.
fn name_of_proof(item: &Item, offset: u32) -> Option<String> {
    let tree = item.tree();
    let is_broken_theorem = matches!(tree.declaration, Declaration::Broken { keyword: Some(Token::Theorem), .. });
    let is_within = offset <= line_end(item.text(), tree.span.end) || !tree.errors.is_empty();
    let name = tree.name().map_or("", |name| name.of(item.text()));
    (is_broken_theorem || tree.has_argument() && is_within).then(|| names::normal(name).into())
}

impl Goal {
    fn new(notation: &Notation, store: &Store, sequent: &Sequent) -> Goal {
        let [left, right] = Side::BOTH.map(|side| listed_side(notation, store, &sequent[side]));
        let right = (!right.is_empty()).then(|| right.join(", "));
        Goal { left, right, text: notation.sequent(store, sequent, GOAL_BYTES) }
    }
}

fn listed_side(notation: &Notation, store: &Store, members: &[Formula]) -> Vec<String> {
    let shown = members.iter().take(MAX_MEMBERS).map(|&formula| notation.formula(store, formula, GOAL_BYTES));
    shown.chain((members.len() > MAX_MEMBERS).then(|| "…".into())).collect()
}

/// The proof of the innermost `have`, or else of the theorem, with its spans in the file.
fn tree_around(artist: &Artist, trace: &Trace, cursor: &Cursor) -> Excerpt {
    let have = cursor.have.and_then(|have| trace.fact_of(have));
    let Some(root) = have.map_or(trace.root, |fact| fact.proof) else { return Excerpt::default() };
    let current = cursor.step.and_then(|step| trace.goal_of(step)).or_else(|| cursor.open_goals(trace).next());
    let mut excerpt = excerpt(artist, root, current.and_then(|goal| goal.proof));
    for node in &mut excerpt.nodes {
        node.span = node.span.map(|span| span.shifted(artist.item.span().start));
    }
    excerpt
}

/// That of the step at the cursor. Between steps, the first of the proof.
fn model_of_auto<'a>(trace: &'a Trace, cursor: &Cursor) -> Option<&'a Kripke> {
    match cursor.step {
        Some(step) => trace.refutation_of(step)?.model(),
        None => trace.refutations.iter().find_map(|refutation| refutation.ground.model()),
    }
}
