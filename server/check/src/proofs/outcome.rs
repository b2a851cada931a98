//! What the check of one declaration finds.

use super::departures::Departure;
use super::dependencies::Dependencies;
use crate::source::Diagnostic;
use crate::statements::EntityId;
use harrop_grammar::Span;
use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Default)]
pub enum Status {
    #[default]
    Complete,
    /// Its check, or that of something it cites, has not ended.
    Pending,
    Incomplete,
}

/// A theorem or derived rule that a proof uses.
pub struct Citation {
    pub cited: EntityId,
    pub spans: SmallVec<[Span; 2]>,
    /// Whether the theorem's own sequent depends on it, rather than just an unused `have`.
    pub is_needed: bool,
}

/// The result of checking one declaration against the statements that it cites. Its spans are
/// relative to the declaration. Whoever needs the proof itself elaborates it again.
#[derive(Default)]
pub struct Outcome {
    /// Most proofs have none. Without the box, a keystroke in the `keystroke` benchmark takes a fifth longer.
    pub(super) remarks: Option<Box<Remarks>>,
    pub status: Status,
    /// The primitive rules that its own steps use.
    pub dependencies: Dependencies,
    pub is_not_constructive: bool,
    /// Whether its own steps need a calculus with several conclusions.
    pub is_wide: bool,
    pub citations: SmallVec<[Citation; 1]>,
    /// A search was put off.
    pub is_provisional: bool,
}

pub(super) struct Remarks {
    diagnostics: Vec<Diagnostic>,
    departures: Vec<Departure>,
}

impl Remarks {
    pub fn of(diagnostics: Vec<Diagnostic>, departures: Vec<Departure>) -> Option<Box<Remarks>> {
        (diagnostics.len() + departures.len() > 0).then(|| Box::new(Remarks { diagnostics, departures }))
    }
}

impl Outcome {
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.remarks.as_ref().map_or(&[], |remarks| &remarks.diagnostics)
    }

    pub fn departures(&self) -> &[Departure] {
        self.remarks.as_ref().map_or(&[], |remarks| &remarks.departures)
    }
}
