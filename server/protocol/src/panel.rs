//! The requests behind the goal panel. docs/protocol.md describes their parameters and results.

use crate::convert;
use crate::{Job, Version};

use harrop_analysis::actions::{self, Aim, Chain, Explanation, Link, Obstacle, Part, Refusal, Taken};
use harrop_analysis::features::{self, DeadEnd, Direction, OpenGoal, Panel};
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
pub struct Choice {
    goal: Option<usize>,
    step: String,
    #[serde(default)]
    with: Vec<Binding>,
}

#[derive(Deserialize)]
struct Binding {
    letter: String,
    formula: String,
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
    let Panel { at_cursor: found, ids, conclusions, brief, progress, open, open_count, dead_ends, .. } =
        features::panel(&job.module, offset, &job.control)?;
    let version = &job.version;
    let range = |span| version.lines.range(span);
    let goal = |((goal, id), conclusions)| extended(json!(goal), json!({ "id": id, "conclusions": conclusions }));
    let open_goal = |it: OpenGoal| {
        extended(json!(it.goal), json!({ "id": it.id, "conclusions": it.conclusions, "range": range(it.span) }))
    };
    let node = |(node, brief): (&features::Node, String)| {
        let is_blamed = node.span.is_some() && dead_ends.iter().any(|dead_end| dead_end.blamed == node.span);
        extended(json!(node), json!({ "range": node.span.map(range), "brief": brief, "blamed": is_blamed }))
    };
    let model = |model: &Countermodel| json!({ "text": model.text, "svg": model.svg });
    let dead_end = |DeadEnd { span, sequent, countermodel, reason, blamed, .. }: &DeadEnd| {
        json!({
            "goal": open.iter().find(|open| open.span == *span).map(|open| open.id),
            "range": range(*span),
            "sequent": sequent,
            "countermodel": model(countermodel),
            "reason": reason,
            "blamed": blamed.map(range),
        })
    };
    let described: Vec<Value> = dead_ends.iter().map(dead_end).collect();
    let summary = summary(progress.summary, is_stopped);
    Some(json!({
        "version": version.number,
        "name": found.name,
        "have": found.have,
        "state": { "kind": progress.state, "summary": summary, "range": progress.incomplete.map(range) },
        "error": progress.error.map(|error| json!({ "message": error.message, "range": range(error.span) })),
        "goals": found.goals.map(|goals| goals.into_iter().zip(ids).zip(conclusions).map(goal).collect::<Vec<_>>()),
        "count": found.count,
        "open": open.into_iter().map(open_goal).collect::<Vec<_>>(),
        "openCount": open_count,
        "tree": found.tree.iter().zip(brief).map(node).collect::<Vec<_>>(),
        "drawing": found.drawing,
        "countermodel": found.countermodel.as_ref().map(model),
        "deadEnds": described,
    }))
}

pub fn extraction(job: &Job, offset: u32) -> Option<Value> {
    let Explanation { name, name_span, outcome, .. } = actions::explain(&job.module, offset, &job.control)?;
    let version = &job.version;
    let (result, refusal) = match outcome {
        Ok(found) => (Some(chain(version, found)), None),
        Err(Obstacle { refusal: Refusal::Because(reason), blamed, .. }) => {
            (None, Some(json!({ "reason": reason, "range": blamed.map(|span| version.lines.range(span)) })))
        }
        Err(_) => return None,
    };
    let range = version.lines.range(name_span);
    Some(json!({ "version": version.number, "name": name, "range": range, "result": result, "refusal": refusal }))
}

fn chain(version: &Version, Chain { goal, is_disjunct, links, note, provable, .. }: Chain) -> Value {
    let link = |Link { number, formula, from, reason, span, .. }| {
        let range = version.lines.range(span);
        json!({ "number": number, "formula": formula, "from": from, "reason": reason, "range": range })
    };
    let chain: Vec<Value> = links.into_iter().map(link).collect();
    json!({ "goal": goal, "isDisjunct": is_disjunct, "chain": chain, "note": note, "provable": provable })
}

pub fn steps(job: &Job, offset: u32, Click { goal, formula, keeping }: Click) -> Result<Value, String> {
    let list = if keeping { actions::steps_with_keeping } else { actions::steps };
    let steps = list(&job.module, Aim { offset, goal }, formula, &job.control)?;
    Ok(json!({ "version": job.version.number, "steps": steps }))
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
    let selection = version.lines.after(&edits).range(focus);
    json!({ "version": version.number, "edits": convert::text_edits(&version.lines, edits), "selection": selection })
}

/// It needs no check, only the text.
pub fn hole(version: &Version, position: Position, Move { direction }: Move) -> Option<Range> {
    let hole = features::next_hole(&version.text(), version.lines.offset(position), direction)?;
    Some(version.lines.range(hole))
}

fn extended(mut object: Value, further: Value) -> Value {
    if let (Some(fields), Value::Object(further)) = (object.as_object_mut(), further) {
        fields.extend(further);
    }
    object
}
