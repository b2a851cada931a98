//! The tables of a module's rules and calculi.

use super::item::Item;
use super::module::Module;
use serde::Serialize;

/// The longest Ax_R that a report spells out, in bytes.
const MAX_FORMULA: usize = 100_000;

#[derive(Serialize, Debug)]
pub struct RuleReport {
    pub name: String,
    pub label: &'static str,
    pub reason: String,
    pub formula: Option<String>,
    /// For a propositional rule: `derivable`, `no-constructive-calculus` or `inconsistent`.
    pub standing: Option<&'static str>,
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
    pub reason: String,
    pub remark: Option<String>,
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
                standing: standing.map(|found| found.code),
                remark: standing.map(|found| found.message.clone()),
            })
        };
        self.items().filter_map(report).collect()
    }

    /// The file's own `calculus` and `use` declarations. A `use` of a calculus listed before is left out.
    pub fn calculi(&self) -> Vec<CalculusReport> {
        let mut reports: Vec<CalculusReport> = Vec::new();
        for item in self.items() {
            let Some(calculus) = item.statement().declared_calculus() else { continue };
            let judged = self.judge(calculus);
            let verdict = &judged.verdict;
            let consistent = judged.is_consistent();
            let reason = judged.describe();
            if reports.iter().all(|known| known.reason != reason) {
                reports.push(CalculusReport {
                    name: calculus.name.clone(),
                    constructive: verdict.is_constructive,
                    strong: verdict.missing.is_empty().then_some(true),
                    t_free: verdict.t_free.known(),
                    t_full: verdict.t_full.known(),
                    serial: verdict.serial.known(),
                    visser_harrop: verdict.guarantee,
                    inconsistent: consistent == Some(false),
                    consistent,
                    reason,
                    remark: self.impossibility(&judged),
                });
            }
        }
        reports
    }
}
