//! What the commands that rewrite one theorem have in common.

use super::input::{self, Checker};
use super::{Status, complain};
use crate::files;
use harrop_analysis::actions::{self, Neighbours, Refusal};
use harrop_analysis::{Module, export};
use harrop_protocol::encoding::Decoded;
use std::path::Path;
use std::sync::Arc;

/// Why nothing was rewritten.
pub struct Failure {
    pub status: Status,
    pub reason: String,
}

fn bad_call(reason: String) -> Failure {
    Failure { status: Status::BadCall, reason }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        let reason = match refusal {
            Refusal::Because(cause) => cause,
            Refusal::Interrupted => "the work was interrupted".into(),
        };
        Failure { status: Status::Failure, reason }
    }
}

impl Failure {
    /// `heading` goes before a refusal, and not before a wrong call.
    pub fn complain(&self, heading: &str) {
        complain(&if self.status == Status::Failure {
            format!("{heading}: {}", self.reason)
        } else {
            self.reason.clone()
        });
    }
}

/// A theorem in its file.
pub struct Target<'a> {
    path: &'a Path,
    decoded: Decoded,
    pub module: Arc<Module>,
    /// That of its name.
    pub offset: u32,
    pub neighbours: Neighbours,
}

impl<'a> Target<'a> {
    pub fn open(path: &'a Path, theorem: &str, will_write: bool) -> Result<Target<'a>, Failure> {
        if will_write && input::is_stream(path) {
            return Err(bad_call("`--write` needs a file, not standard input".into()));
        }
        let mut checker = Checker::default();
        let (decoded, module) = checker.open(path).map_err(bad_call)?;
        let offset = actions::theorem_named(&module, theorem)
            .ok_or_else(|| bad_call(export::unknown_theorem(&module, theorem)))?;
        let neighbours = match input::is_stream(path) {
            true => Neighbours::default(),
            false => files::neighbours(checker.sources, Vec::new(), module.uri().into()),
        };
        Ok(Target { path, decoded, module, offset, neighbours })
    }

    /// In the encoding that the file had.
    pub fn write(&self, text: &str) -> Result<(), Failure> {
        let written = self.decoded.encode(text).and_then(|bytes| files::write(self.path, &bytes));
        written.map_err(|cause| bad_call(format!("cannot write `{}`: {cause}", self.path.display())))
    }
}
