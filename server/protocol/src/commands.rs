//! The commands that come with code actions and lenses: slow work on a proof or a calculus, an edit for a client that cannot
//! take one in an action, and a move of the cursor.

use crate::{Job, Version, convert};
use harrop_analysis::actions::{self, Mode, Neighbours, Obstacle, Reach, Refusal};
use harrop_analysis::{Span, clip};
use lsp_types::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

pub const EXTRACT: &str = "harrop.extract";
pub const APPLY: &str = "harrop.apply";
pub const REVEAL: &str = "harrop.reveal";
pub const ELIMINATE: &str = "harrop.eliminate";
pub const ADMISSIBLE: &str = "harrop.admissible";
pub const ALL: [&str; 5] = [EXTRACT, APPLY, REVEAL, ELIMINATE, ADMISSIBLE];

/// How many characters of a refusal's cause go into a title.
const MAX_CAUSE: usize = 110;

/// The argument of [`EXTRACT`]: the name of a theorem or a `have`, in one version of a document.
#[derive(Serialize, Deserialize)]
pub struct Site {
    #[serde(flatten)]
    pub place: TextDocumentPositionParams,
    pub version: Option<i32>,
    pub mode: Mode,
}

/// What an extraction is to write, and where. It is read from the same argument as the [`Site`].
#[doc(hidden)]
#[derive(Clone, Copy, Deserialize)]
pub struct Wish {
    pub mode: Mode,
    /// Whether a disjunct that a short search proves takes the place of an antecedent.
    #[serde(default)]
    pub search: bool,
}

/// What the argument of [`ELIMINATE`] has besides a place and a version.
#[derive(Clone, Copy, Deserialize)]
pub struct Cuts {
    pub reach: Reach,
}

/// The argument of [`APPLY`].
#[derive(Serialize, Deserialize)]
pub struct Prepared {
    pub edit: WorkspaceEdit,
    pub uri: Url,
    pub version: i32,
}

/// The argument of [`REVEAL`]: what to select, and a warning to show with it.
#[derive(Serialize, Deserialize)]
pub struct Shown {
    #[serde(flatten)]
    pub location: Location,
    pub message: Option<String>,
}

pub fn extraction(version: &Version, title: String, name: Position, mode: Mode) -> Command {
    let place = TextDocumentPositionParams::new(TextDocumentIdentifier::new(version.uri.clone()), name);
    let site = serde_json::to_value(Site { place, version: Some(version.number), mode });
    Command::new(title, EXTRACT.into(), Some(site.into_iter().collect()))
}

pub fn elimination(version: &Version, title: String, position: Position, reach: Reach) -> Command {
    let argument = json!({ "textDocument": { "uri": version.uri }, "position": position, "version": version.number, "reach": reach });
    Command::new(title, ELIMINATE.into(), Some(vec![argument]))
}

pub fn study(version: &Version, title: String, position: Position) -> Command {
    let argument = json!({ "textDocument": { "uri": version.uri }, "position": position });
    Command::new(title, ADMISSIBLE.into(), Some(vec![argument]))
}

pub fn application(version: &Version, title: String, edit: WorkspaceEdit) -> Command {
    let prepared = Prepared { edit, uri: version.uri.clone(), version: version.number };
    Command::new(title, APPLY.into(), Some(vec![json!(prepared)]))
}

pub fn selection(version: &Version, range: Range) -> Command {
    let shown = Shown { location: Location::new(version.uri.clone(), range), message: None };
    Command::new("Go to the hole".into(), REVEAL.into(), Some(vec![json!(shown)]))
}

/// Its title gives the cause in short. It shows the whole, and selects what is to blame.
pub fn refusal(version: &Version, heading: &str, cause: &str, blamed: Range) -> Command {
    let shown = refused(version, cause, blamed);
    Command::new(format!("{heading}: {}", headline(cause, MAX_CAUSE)), REVEAL.into(), Some(vec![json!(shown)]))
}

fn refused(version: &Version, cause: &str, blamed: Range) -> Shown {
    let message = Some(format!("Nothing is extracted: {cause}."));
    Shown { location: Location::new(version.uri.clone(), blamed), message }
}

/// The first sentence of a message as plain text, in at most so many characters.
pub fn headline(message: &str, most: usize) -> String {
    let sentence = message.split(". ").next().unwrap_or_default().replace('`', "");
    clip(&sentence, most).into()
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Extracted {
    Edit(WorkspaceEdit),
    /// It shows the cause, and what is to blame or else the place that was asked about.
    Refused(Shown),
    Interrupted,
}

/// Carries out [`ELIMINATE`].
pub fn eliminate(job: &Job, offset: u32, Cuts { reach }: Cuts, neighbours: &Neighbours) -> Extracted {
    let version = &job.version;
    match actions::eliminate(&job.module, offset, reach, neighbours, &job.control) {
        Ok(found) => Extracted::Edit(convert::edit_of(job.client, version, found.edits)),
        Err(Refusal::Because(cause)) => {
            let location = Location::new(version.uri.clone(), version.lines.range(Span { start: offset, end: offset }));
            Extracted::Refused(Shown { location, message: Some(format!("Nothing is changed: {cause}.")) })
        }
        Err(Refusal::Interrupted) => Extracted::Interrupted,
    }
}

/// Carries out [`EXTRACT`], without a search.
pub fn extract(job: &Job, offset: u32, mode: Mode, neighbours: &Neighbours) -> Extracted {
    extract_as_wished(job, offset, Wish { mode, search: false }, neighbours)
}

#[doc(hidden)]
pub fn extract_as_wished(job: &Job, offset: u32, Wish { mode, search }: Wish, neighbours: &Neighbours) -> Extracted {
    let version = &job.version;
    let found = match search {
        true => actions::extract_and_search(&job.module, offset, mode, neighbours, &job.control)
            .map(|found| found.searched.unwrap_or(found.extraction)),
        false => actions::try_extract(&job.module, offset, mode, neighbours, &job.control),
    };
    match found {
        Ok(found) => Extracted::Edit(convert::edit_of(job.client, version, found.edits)),
        Err(Obstacle { refusal: Refusal::Because(cause), blamed, .. }) => {
            let blamed = version.lines.range(blamed.unwrap_or(Span { start: offset, end: offset }));
            Extracted::Refused(refused(version, &cause, blamed))
        }
        Err(_) => Extracted::Interrupted,
    }
}
