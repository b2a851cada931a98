//! One version of one file, checked.

use super::link::Link;
use super::reuse::{Record, Shelves};
use crate::calculi::Assessment;
use crate::source::Text;
use crate::statements::{Culprit, Import, Outline, Stamp};
use rustc_hash::FxHashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// What a file is checked on top of.
#[derive(Clone, Default)]
pub(super) struct Basis {
    /// `None` for the library itself.
    pub library: Option<Arc<Module>>,
    pub imports: Vec<Import<Arc<Module>>>,
    pub shelves: Arc<Shelves>,
}

impl Basis {
    pub fn has_same_imports(&self, other: &Basis) -> bool {
        let is_same = |(ours, theirs): (&Import<Arc<Module>>, &Import<Arc<Module>>)| {
            ours.path == theirs.path && ours.file.as_ref().map(Arc::as_ptr) == theirs.file.as_ref().map(Arc::as_ptr)
        };
        self.imports.len() == other.imports.len() && self.imports.iter().zip(&other.imports).all(is_same)
    }
}

/// How much a check did, and how far it got.
#[derive(Default)]
pub(super) struct Tally {
    pub checked: usize,
    pub lines_read: usize,
    pub is_finished: bool,
    pub is_provisional: bool,
}

pub struct Module {
    pub(super) outline: Arc<Outline>,
    pub(super) basis: Basis,
    /// One for each declaration, or none if the module is only an outline.
    pub(super) records: Vec<Record>,
    /// From the first declaration, as far as linking has got.
    pub(super) links: Vec<Link>,
    /// Of the calculi that the file declares, once all is linked. `None` where the check has put one off.
    pub(super) assessments: FxHashMap<Stamp, Option<Arc<Assessment>>>,
    pub(super) tally: Tally,
    pub(super) first_error: OnceLock<Option<String>>,
    /// For a `forbid` and a rule or a theorem, the forbidden thing that it is or rests on.
    pub(super) culprits: Mutex<FxHashMap<(Stamp, Stamp), Option<Culprit>>>,
}

impl Module {
    /// The module as it is known before any proof has been linked.
    pub(super) fn new(outline: Arc<Outline>, basis: Basis, records: Vec<Record>) -> Module {
        Module {
            outline,
            basis,
            records,
            links: Vec::new(),
            assessments: FxHashMap::default(),
            tally: Tally::default(),
            first_error: OnceLock::new(),
            culprits: Mutex::default(),
        }
    }

    pub fn uri(&self) -> &str {
        &self.outline.uri
    }

    pub fn source(&self) -> &Text {
        &self.outline.source
    }

    /// How many proofs and rules were checked for this version, rather than taken over.
    pub fn checked(&self) -> usize {
        self.tally.checked
    }

    /// How many outermost `have`s of long proofs were read for this version, rather than replayed.
    pub fn lines_read(&self) -> usize {
        self.tally.lines_read
    }

    /// Whether every declaration has a result.
    pub fn is_finished(&self) -> bool {
        self.tally.is_finished
    }

    /// Whether an impatient check put a search or a verdict off.
    pub fn is_provisional(&self) -> bool {
        self.tally.is_provisional
    }

    /// Whether a proof is among what was put off.
    #[doc(hidden)]
    pub fn has_pending_proofs(&self) -> bool {
        self.is_provisional() && self.records.iter().filter_map(Record::outcome).any(|outcome| outcome.is_provisional)
    }

    /// The modules that it imports directly.
    pub fn imports(&self) -> impl Iterator<Item = &Arc<Module>> {
        self.basis.imports.iter().filter_map(|import| import.file.as_ref().ok())
    }

    #[doc(hidden)]
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// `None` for the library itself.
    #[doc(hidden)]
    pub fn library(&self) -> Option<&Module> {
        self.basis.library.as_deref()
    }

    /// The module that it imports by this path.
    #[doc(hidden)]
    pub fn import(&self, path: &str) -> Option<&Module> {
        self.basis.imports.iter().find(|import| import.path == path)?.file.as_deref().ok()
    }
}
