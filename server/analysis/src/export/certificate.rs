//! Certificates: proofs in the paper's sense, in primitive rules only and with nothing silent.

use super::formats::{COMMA, Certificate, Row, Schema, Step};
use super::subject::{elaborated, find_proof};
use harrop_check::notation::Notation;
use harrop_check::source::{Control, quote};
use harrop_check::statements::Label;
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::names::LIBRARY_PREFIX;
use harrop_kernel::{Formula, Proof, Proofs, Rule, Sequent, Store};
use harrop_theory::transform::expansion::expand;
use harrop_theory::work::Stuck;
use std::sync::Arc;

/// The steps and members that an expansion may make, and the bytes that its formulas may take.
const MAX_WORK: u64 = 5_000_000;
const MAX_BYTES: usize = 128 << 20;

/// What a formula takes beside its text.
const BYTES_PER_FORMULA: usize = 24;

pub fn certificate(module: &Module, name: &str, control: &Control) -> Result<Certificate, String> {
    let item = find_proof(module, name)?;
    if item.statement().schema().is_none_or(|schema| schema.label != Label::Theorem) {
        return Err(format!("{} is a derived rule; only a theorem has a certificate", quote(name)));
    }
    let (Elaboration { mut proofs, trace, mut earlier }, root) = elaborated(item, control)?;
    let expanded = expand(&mut proofs, &mut earlier, root, control.meter(MAX_WORK));
    let written = expanded.and_then(|last| write(&item, name, &proofs, last, &trace.goals[0].sequent));
    written.map_err(|stuck| match stuck {
        Stuck::Budget => format!(
            "with its theorems and `def`s written out, the certificate of {} passes the limit of {MAX_WORK} formulas \
             or {} MiB",
            quote(name),
            MAX_BYTES >> 20
        ),
        stuck => format!("the proof could not be expanded ({stuck:?})"),
    })
}

/// The last step shows `statement`, whose sides are in the author's order.
fn write(item: &Item, theorem: &str, proofs: &Proofs, last: Proof, statement: &Sequent) -> Result<Certificate, Stuck> {
    let order = proofs.steps_of(last);
    let mut writer = RowWriter { store: &proofs.store, notation: Notation::plain(), bytes: 0, has_several: false };
    let mut listed: Vec<&Arc<Rule>> = Vec::new();
    let mut certificate = Certificate { format: 1, theorem: theorem.into(), rules: Vec::new(), steps: Vec::new() };
    for &step in &order {
        let Some(rule) = proofs.rule(step) else { continue };
        let name = rule_name(item, rule);
        if !listed.iter().any(|known| Arc::ptr_eq(known, rule)) {
            listed.push(rule);
            let premises = rule.premises().iter().map(|row| writer.row(row)).collect::<Result<_, _>>()?;
            let atomic = rule.conditions().iter().map(|it| writer.formula(it.subject())).collect::<Result<_, _>>()?;
            certificate.rules.push(Schema {
                name: name.clone(),
                premises,
                conclusion: writer.row(rule.conclusion())?,
                atomic,
            });
        }
        let premises = proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok()).collect();
        let sequent = if step == last { statement } else { proofs.sequent(step) };
        certificate.steps.push(Step { rule: name, premises, sequent: writer.row(sequent)? });
    }
    let has_conditions = listed.iter().any(|rule| !rule.conditions().is_empty());
    Ok(Certificate { format: if has_conditions { 3 } else { 1 + u32::from(writer.has_several) }, ..certificate })
}

/// A file may shadow a rule of the library, and a proof may rest on both.
fn rule_name(item: &Item, rule: &Arc<Rule>) -> String {
    let is_shadowed = item.module.home_of_rule(rule).is_some_and(|home| home.is_in_library())
        && item.calculus().members.iter().filter(|member| *member.name == *rule.name()).count() > 1;
    if is_shadowed { format!("{LIBRARY_PREFIX}{}", rule.name()) } else { rule.name().into() }
}

/// Writes sequents in full, up to [`MAX_BYTES`] in all.
struct RowWriter<'a> {
    store: &'a Store,
    notation: Notation<'a>,
    bytes: usize,
    /// Whether one of them has had several formulas on the right.
    has_several: bool,
}

impl RowWriter<'_> {
    fn row(&mut self, sequent: &Sequent) -> Result<Row, Stuck> {
        let mut side = |members: &[Formula]| members.iter().map(|&it| self.formula(it)).collect::<Result<Vec<_>, _>>();
        let (left, right) = (side(&sequent.left)?, side(&sequent.right)?);
        self.has_several |= right.len() > 1;
        Ok(Row { left, right: (!right.is_empty()).then(|| right.join(COMMA)) })
    }

    fn formula(&mut self, formula: Formula) -> Result<String, Stuck> {
        let mut text = String::new();
        let is_whole = self.notation.write(self.store, formula, MAX_BYTES - self.bytes, &mut text);
        self.bytes += text.len() + BYTES_PER_FORMULA;
        if is_whole && self.bytes < MAX_BYTES { Ok(text) } else { Err(Stuck::Budget) }
    }
}
