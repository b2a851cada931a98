//! The answers for a calculus, with their proofs. In all prose, formulas and names stand in backticks.

use crate::drawing::figure::Figure;
use serde::Serialize;

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Admissibility {
    pub calculus: String,
    /// Which rules were left out, and what stands in the way of a proof.
    pub note: Option<String>,
    pub identity: Finding,
    pub weakening: Finding,
    pub contraction: Finding,
    pub cut: Finding,
    pub inversions: Vec<Finding>,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Finding {
    /// Such as "cut", or "ImpL, premise 1".
    pub name: String,
    /// Those of an inversion. Premises count from 1.
    pub rule: Option<String>,
    pub premise: Option<usize>,
    /// Null where it is open.
    pub holds: Option<bool>,
    /// True where that is proved, and otherwise null.
    pub preserves_height: Option<bool>,
    /// The sequent that ought to be provable and is not.
    pub counterexample: Option<String>,
    /// What a table says after the answer.
    pub summary: String,
    /// Its proof, after the lemmas that no earlier proof needs. Or else its counterexample, or the proof as far as it goes.
    pub arguments: Vec<Argument>,
    /// A proof rests only on those with a lower number.
    pub order: usize,
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Argument {
    pub title: String,
    pub claim: String,
    /// How it goes.
    pub method: String,
    pub groups: Vec<Group>,
}

/// Cases that go the same way.
#[derive(Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Group {
    pub text: String,
    pub cases: Vec<Case>,
    /// How many of them a printed proof draws.
    pub shown: usize,
    pub is_stuck: bool,
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Case {
    pub title: String,
    /// The derivation that uses the property. It is empty where there is nothing to replace.
    pub before: Figure,
    /// What replaces it. In a stuck case that is a step named `?`, from what the case gives.
    pub after: Figure,
    /// Both in characters, if that was asked for.
    pub drawing: Vec<String>,
}

impl Admissibility {
    /// In the order of the table.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        [&self.identity, &self.weakening, &self.contraction, &self.cut].into_iter().chain(&self.inversions)
    }

    /// In an order in which they can be read.
    pub fn in_order(&self) -> Vec<&Finding> {
        let mut findings: Vec<&Finding> = self.findings().collect();
        findings.sort_by_key(|finding| finding.order);
        findings
    }
}

impl Finding {
    pub fn answer(&self) -> &'static str {
        self.holds.map_or("open", |holds| if holds { "holds" } else { "fails" })
    }
}

impl Case {
    pub(crate) fn is_stuck(&self) -> bool {
        self.after[0].rule == "?"
    }
}

impl Group {
    /// What stands between its text and a case that is drawn.
    pub fn lead_in(&self, case: &Case) -> Option<String> {
        (self.cases.len() > 1).then(|| {
            if self.is_stuck { format!("With {}:", case.title) } else { format!("For example, with {}:", case.title) }
        })
    }
}
