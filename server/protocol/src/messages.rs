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
    /// The theorem, the derived rule or the refutation.
    pub name: String,
    /// The innermost `have`.
    pub have: Option<String>,
    /// Of the whole theorem.
    pub state: Progress,
    /// The error at the cursor, or else one on its line, or else the theorem's first.
    pub error: Option<Failure>,
    /// The first 50 at the cursor. Null where an earlier error leaves them unknown.
    pub goals: Option<Vec<Goal>>,
    /// How many there are in all.
    pub count: usize,
    /// The same two for the open goals of the whole theorem.
    pub open: Vec<OpenGoal>,
    pub open_count: usize,
    /// The root is first.
    pub tree: Vec<Inference>,
    /// The same tree as text.
    pub drawing: Drawing,
    /// It belongs to an `auto` that has failed, to the hole at the cursor, or to a `refute`.
    pub countermodel: Option<Picture>,
    /// The holes and `auto`s of the theorem that are unprovable.
    pub dead_ends: Vec<DeadEnd>,
    /// Only in a `refute`, which has no goals and no tree.
    pub refutation: Option<Refutation>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Refutation {
    pub sequent: String,
    /// The names of the worlds of the `countermodel`. In its picture each circle has its position as `data-world`.
    pub worlds: Vec<String>,
    /// The first 60.
    pub formulas: Vec<features::Forced>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Progress {
    pub kind: State,
    /// The state in words.
    pub summary: String,
    /// The theorem's first citation of something incomplete.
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
    /// Its hole, or the end of its block.
    pub range: Range,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Inference {
    #[serde(flatten)]
    pub node: features::Node,
    pub range: Option<Range>,
    /// The sequent, with `…` for its context.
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
    /// It has no text if the answer rests on a complete search.
    pub countermodel: Picture,
    pub reason: String,
    /// The step to blame.
    pub blamed: Option<Range>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Extraction {
    pub version: i32,
    /// The theorem or `have`.
    pub name: String,
    /// That of the name.
    pub range: Range,
    /// Either this or the refusal is null.
    pub result: Option<Chain>,
    pub refusal: Option<Refusal>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Chain {
    /// The new right side.
    pub goal: String,
    /// False for the antecedent of a hypothesis.
    pub is_disjunct: bool,
    /// The last 200 links.
    pub chain: Vec<Link>,
    /// What there is to say of an antecedent, or else the witnesses.
    pub note: Option<String>,
    /// Beside an antecedent: the right side that `search` would give.
    pub provable: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Link {
    pub number: usize,
    pub formula: String,
    /// The numbers of the links that it follows from.
    pub from: Vec<usize>,
    pub reason: String,
    /// That of its step.
    pub range: Range,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Refusal {
    pub reason: String,
    /// The text to blame.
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
    /// In the new text: the first new hole, or else the theorem's next hole, or else the end of the step.
    pub selection: Range,
}
