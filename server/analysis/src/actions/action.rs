//! What an editor is offered.

use harrop_check::source::Edit;
use harrop_grammar::Span;
use serde::{Deserialize, Serialize};

/// Where the result of an extraction goes.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// In place, unless something uses the old statement.
    Replace,
    /// Under a new name, before the old statement.
    Add,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Effect {
    Edits(Vec<Edit>),
    /// Too slow to work out for a list: call [`extract`](super::extract()) with these once it is chosen.
    Extract {
        offset: u32,
        mode: Mode,
    },
    /// Why it cannot be done.
    Refused(String),
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Action {
    pub title: String,
    /// For a quick fix, the place and the code of the diagnostic that it mends.
    pub mends: Option<(Span, &'static str)>,
    pub effect: Effect,
}

impl Action {
    pub(super) fn new(title: String, effect: Effect) -> Action {
        Action { title, mends: None, effect }
    }
}

/// An action, and the place to show once it is chosen.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Offer {
    pub action: Action,
    /// After edits, the hole to go on with, in the new text. For a refusal, what is to blame.
    pub focus: Option<Span>,
}

impl From<Action> for Offer {
    fn from(action: Action) -> Offer {
        Offer { action, focus: None }
    }
}
