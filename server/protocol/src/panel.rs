//! The requests behind the goal panel. docs/protocol.md describes their parameters and results.

pub use crate::messages::Choice;
use crate::{Job, Version, convert, messages};

use harrop_analysis::Span;
use harrop_analysis::actions::{self, Aim, Chain, Explanation, Link, Obstacle, Part, Refusal, Taken, Witness};
use harrop_analysis::features::{self, DeadEnd, Direction, Node, OpenGoal, Panel};
use harrop_analysis::prove::Countermodel;
use lsp_types::{Position, Range, TextDocumentPositionParams};
use serde::Deserialize;
use serde_json::{Value, json};

/// A place in one version of a document, and a request's own parameters.
#[derive(Deserialize)]
pub struct Params<T> {
    #[serde(flatten)]
    pub place: TextDocumentPositionParams,
    pub version: Option<i32>,
    #[serde(flatten)]
    pub own: T,
}

#[derive(Deserialize)]
pub struct Nothing {}

#[derive(Deserialize)]
pub struct Click {
    goal: Option<usize>,
    formula: Option<Part>,
    #[serde(default)]
    keeping: bool,
}

#[derive(Deserialize)]
pub struct Move {
    direction: Direction,
}

/// The words for a theorem's state, which must not promise a check that the user has stopped.
pub(crate) fn summary(words: String, is_stopped: bool) -> String {
    if is_stopped && words == features::CHECKING { "not checked, since the check has stopped".into() } else { words }
}

pub fn goals(job: &Job, offset: u32) -> Option<Value> {
    goals_so_far(job, offset, false)
}

/// The same, for a check that may have been stopped.
pub fn goals_so_far(job: &Job, offset: u32, is_stopped: bool) -> Option<Value> {
    let Panel { at_cursor: found, ids, conclusions, brief, progress, open, open_count, dead_ends, refutation, .. } =
        features::panel(&job.module, offset, &job.control)?;
    let range = |span| range(&job.version, span);
    let goal = |((sequent, id), conclusions)| messages::Goal { sequent, id, conclusions };
    let open_goal = |it: OpenGoal| messages::OpenGoal {
        goal: goal(((it.goal, Some(it.id)), it.conclusions)),
        range: range(it.span),
    };
    let inference = |(node, brief): (Node, String)| {
        let blamed = node.span.is_some() && dead_ends.iter().any(|dead_end| dead_end.blamed == node.span);
        messages::Inference { range: node.span.map(range), node, brief, blamed }
    };
    Some(json!(messages::Goals {
        version: job.version.number,
        name: found.name,
        have: found.have,
        state: messages::Progress {
            kind: progress.state,
            summary: summary(progress.summary, is_stopped),
            range: progress.incomplete.map(range),
        },
        error: progress.error.map(|error| messages::Failure { message: error.message, range: range(error.span) }),
        goals: found.goals.map(|goals| goals.into_iter().zip(ids).zip(conclusions).map(goal).collect()),
        count: found.count,
        dead_ends: dead_ends.iter().map(|it| dead_end(&job.version, it, &open)).collect(),
        open: open.into_iter().map(open_goal).collect(),
        open_count,
        tree: found.tree.into_iter().zip(brief).map(inference).collect(),
        drawing: found.drawing,
        countermodel: found.countermodel.as_ref().map(picture),
        refutation: refutation.map(|it| messages::Refutation {
            sequent: it.sequent,
            worlds: it.worlds,
            formulas: it.formulas
        }),
    }))
}

fn range(version: &Version, span: Span) -> messages::Range {
    messages::Range(version.lines.range(span))
}

fn picture(model: &Countermodel) -> messages::Picture {
    messages::Picture { text: model.text.clone(), svg: model.svg.clone() }
}

fn dead_end(version: &Version, found: &DeadEnd, open: &[OpenGoal]) -> messages::DeadEnd {
    messages::DeadEnd {
        goal: open.iter().find(|open| open.span == found.span).map(|open| open.id),
        range: range(version, found.span),
        sequent: found.sequent.clone(),
        countermodel: picture(&found.countermodel),
        reason: found.reason.clone(),
        blamed: found.blamed.map(|span| range(version, span)),
    }
}

pub fn extraction(job: &Job, offset: u32) -> Option<Value> {
    let Explanation { name, name_span, outcome, .. } = actions::explain(&job.module, offset, &job.control)?;
    let range = |span| range(&job.version, span);
    let (result, refusal) = match outcome {
        Ok(found) => (Some(chain(&job.version, found)), None),
        Err(Obstacle { refusal: Refusal::Because(reason), blamed, .. }) => {
            (None, Some(messages::Refusal { reason, range: blamed.map(range) }))
        }
        Err(_) => return None,
    };
    Some(json!(messages::Extraction { version: job.version.number, name, range: range(name_span), result, refusal }))
}

fn chain(
    version: &Version,
    Chain { goal, is_disjunct, links, note, provable, witnesses, .. }: Chain,
) -> messages::Chain {
    let link = |Link { number, formula, from, reason, span, .. }| messages::Link {
        number,
        formula,
        from,
        reason,
        range: range(version, span),
    };
    let note = note.or_else(|| Some(format!("the proof gives {}", Witness::in_words(&witnesses)?)));
    messages::Chain { goal, is_disjunct, chain: links.into_iter().map(link).collect(), note, provable }
}

pub fn steps(job: &Job, offset: u32, Click { goal, formula, keeping }: Click) -> Result<Value, String> {
    let list = if keeping { actions::steps_with_keeping } else { actions::steps };
    let steps = list(&job.module, Aim { offset, goal }, formula, &job.control)?;
    Ok(json!(messages::Steps { version: job.version.number, steps }))
}

pub fn step(job: &Job, offset: u32, Choice { goal, step, with }: Choice) -> Result<Value, String> {
    let with: Vec<(String, String)> = with.into_iter().map(|binding| (binding.letter, binding.formula)).collect();
    actions::take_step(&job.module, Aim { offset, goal }, &step, &with, &job.control).map(|it| taken(&job.version, it))
}

pub fn back(job: &Job, offset: u32) -> Result<Value, String> {
    actions::take_back(&job.module, offset, &job.control).map(|it| taken(&job.version, it))
}

fn taken(version: &Version, Taken { edit, focus, .. }: Taken) -> Value {
    let edits = vec![edit];
    let selection = messages::Range(version.lines.after(&edits).range(focus));
    json!(messages::Taken { version: version.number, edits: convert::text_edits(&version.lines, edits), selection })
}

/// It needs no check, only the text.
pub fn hole(version: &Version, position: Position, Move { direction }: Move) -> Option<Range> {
    let hole = features::next_hole(&version.text(), version.lines.offset(position), direction)?;
    Some(version.lines.range(hole))
}
