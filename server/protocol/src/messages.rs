//! What the goal panel is sent, as docs/protocol.md describes it. `editors/panel/protocol.ts` is generated from these types.

use harrop_analysis::actions::Step;
use harrop_analysis::features::{self, Drawing, State};
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(type = "{ start: Position, end: Position }"))]
pub struct Range(pub lsp_types::Range);

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Goals {
    pub version: i32,
    pub name: String,
    pub have: Option<String>,
    pub state: Progress,
    pub error: Option<Failure>,
    pub goals: Option<Vec<Goal>>,
    pub count: usize,
    pub open: Vec<OpenGoal>,
    pub open_count: usize,
    pub tree: Vec<Inference>,
    pub drawing: Drawing,
    pub countermodel: Option<Picture>,
    pub dead_ends: Vec<DeadEnd>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Progress {
    pub kind: State,
    pub summary: String,
    pub range: Option<Range>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Failure {
    pub message: String,
    pub range: Range,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Goal {
    #[serde(flatten)]
    pub sequent: features::Goal,
    /// Null if a step works on it already.
    pub id: Option<usize>,
    /// The formulas of the right side.
    pub conclusions: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct OpenGoal {
    #[serde(flatten)]
    pub goal: Goal,
    pub range: Range,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Inference {
    #[serde(flatten)]
    pub node: features::Node,
    pub range: Option<Range>,
    pub brief: String,
    /// A dead end is laid to its step.
    pub blamed: bool,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Picture {
    pub text: Vec<String>,
    pub svg: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct DeadEnd {
    /// The id of its open goal, or null for an `auto` that has failed.
    pub goal: Option<usize>,
    pub range: Range,
    pub sequent: String,
    pub countermodel: Picture,
    pub reason: String,
    pub blamed: Option<Range>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Extraction {
    pub version: i32,
    pub name: String,
    pub range: Range,
    pub result: Option<Chain>,
    pub refusal: Option<Refusal>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Chain {
    pub goal: String,
    pub is_disjunct: bool,
    pub chain: Vec<Link>,
    pub note: Option<String>,
    pub provable: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Link {
    pub number: usize,
    pub formula: String,
    pub from: Vec<usize>,
    pub reason: String,
    pub range: Range,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Refusal {
    pub reason: String,
    pub range: Option<Range>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Steps {
    pub version: i32,
    pub steps: Vec<Step>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Choice {
    pub goal: Option<usize>,
    pub step: String,
    #[serde(default)]
    pub with: Vec<Binding>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Binding {
    pub letter: String,
    pub formula: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Taken {
    pub version: i32,
    #[cfg_attr(feature = "typescript", ts(type = "{ range: Range, newText: string }[]"))]
    pub edits: Vec<lsp_types::TextEdit>,
    pub selection: Range,
}
