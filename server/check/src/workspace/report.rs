//! The tables of a module's rules and calculi.

use super::item::Item;
use super::module::Module;
use crate::calculi::{Judged, Property, spare_ways};
use harrop_grammar::spares::SPARES;
use harrop_theory::judge::readings::Reading;
use serde::Serialize;
use std::collections::BTreeMap;

/// The longest Ax_R that a report spells out, in bytes.
const MAX_FORMULA: usize = 100_000;

#[derive(Serialize, Debug)]
pub struct RuleReport {
    pub name: String,
    pub label: &'static str,
    pub reason: String,
    pub formula: Option<String>,
    /// For a propositional rule `derivable`, `no-constructive-calculus` or `inconsistent`, and otherwise perhaps `safe`.
    pub standing: Option<&'static str>,
    /// The standing in words, or else the situation in which the rule fails.
    pub remark: Option<String>,
}

#[derive(Serialize, Debug)]
#[non_exhaustive]
pub struct CalculusReport {
    pub name: String,
    pub constructive: bool,
    pub strong: Option<bool>,
    pub t_free: Option<bool>,
    pub t_full: Option<bool>,
    pub serial: Option<bool>,
    pub visser_harrop: Option<bool>,
    /// Whether it is known to prove `⇒ ⊥`.
    pub inconsistent: bool,
    /// The opposite, but `None` where neither is established.
    pub consistent: Option<bool>,
    /// The one under which all rules are safe, if extraction is guaranteed.
    pub reading: Option<ReadingReport>,
    /// The names of the rules to blame.
    #[serde(rename = "unsafe")]
    pub unsafe_rules: Vec<String>,
    /// Its first line has at most 100 characters.
    pub reason: String,
    pub properties: Vec<Property>,
    pub remark: Option<String>,
}

/// Each is `opaque` or `open`, and all but `box` may be `never`.
#[derive(Serialize, Debug)]
#[non_exhaustive]
pub struct ReadingReport {
    #[serde(rename = "box")]
    pub boxes: &'static str,
    #[serde(rename = "diamond")]
    pub diamonds: &'static str,
    /// Each spare connective of the calculus, by its symbol.
    #[serde(flatten)]
    pub connectives: BTreeMap<String, &'static str>,
    /// The same for those among `○ ■ ◆ △ ▽ ⊗ ⊕ ⊸ ⥽ ≺`.
    #[serde(skip)]
    pub spares: BTreeMap<&'static str, &'static str>,
}

impl ReadingReport {
    fn new(reading: &Reading, judged: &Judged) -> ReadingReport {
        let ways = spare_ways(judged.store, reading, &judged.calculus.connectives);
        let connectives: BTreeMap<String, _> = ways.into_iter().map(|(name, way)| (name.into(), way.name())).collect();
        let spares = SPARES.iter().filter_map(|it| Some((it.unicode, *connectives.get(it.unicode)?))).collect();
        ReadingReport { boxes: reading.boxes.name(), diamonds: reading.diamonds.name(), connectives, spares }
    }
}

impl Module {
    /// The file's own rules and axioms.
    pub fn rules(&self) -> Vec<RuleReport> {
        let report = |item: Item| {
            let label = item.label()?;
            let standing = item.standing();
            Some(RuleReport {
                name: item.entity()?.name.to_string(),
                label: label.code,
                reason: label.message,
                formula: item.axiom_formula(MAX_FORMULA),
                standing: standing.as_ref().map(|found| found.code),
                remark: standing.map(|found| found.message).or_else(|| item.failure()),
            })
        };
        self.items().filter_map(report).collect()
    }

    /// The file's own `calculus` and `use` declarations. A `use` of a calculus listed before is left out.
    pub fn calculi(&self) -> Vec<CalculusReport> {
        let mut reports: Vec<CalculusReport> = Vec::new();
        for judged in self.outline.declared_calculi().filter_map(|calculus| self.judge(calculus)) {
            let report = self.report(&judged);
            if reports.iter().all(|known| known.name != report.name || known.reason != report.reason) {
                reports.push(report);
            }
        }
        reports
    }

    fn report(&self, judged: &Judged) -> CalculusReport {
        let Judged { calculus, assessment, .. } = judged;
        let verdict = &assessment.verdict;
        let consistent = judged.is_consistent();
        let reading = assessment.reading().filter(|_| assessment.is_guaranteed() == Some(true));
        CalculusReport {
            name: calculus.name.clone(),
            constructive: verdict.is_constructive,
            strong: verdict.missing.is_empty().then_some(true),
            t_free: verdict.t_free.known(),
            t_full: verdict.t_full.known(),
            serial: verdict.serial.known(),
            visser_harrop: assessment.is_guaranteed(),
            inconsistent: consistent == Some(false),
            consistent,
            reading: reading.map(|reading| ReadingReport::new(&reading, judged)),
            unsafe_rules: assessment.unsafe_rules().iter().map(|&at| calculus.members[at].name.to_string()).collect(),
            reason: judged.describe(),
            properties: judged.properties(),
            remark: self.impossibility(judged),
        }
    }
}
