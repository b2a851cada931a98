//! Certificates: proofs in the paper's sense, in primitive rules only and with nothing silent.

use super::formats::{COMMA, Certificate, Row, Schema, Step};
use super::subject::{elaborated, find_proof};
use harrop_check::notation::Notation;
use harrop_check::source::{Control, quote};
use harrop_check::statements::Label;
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::names::LIBRARY_PREFIX;
use harrop_kernel::{Formula, Inference, Proof, Proofs, Rule, Sequent, Store, Substitution};
use harrop_theory::formulas::terms::{self, Builtin};
use harrop_theory::formulas::walk;
use harrop_theory::transform::expansion::expand;
use harrop_theory::work::Stuck;
use std::collections::BTreeMap;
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
    let mut listed: Vec<&Arc<Rule>> = Vec::new();
    for rule in order.iter().filter_map(|&step| proofs.rule(step)) {
        listed.extend((!listed.iter().any(|known| Arc::ptr_eq(known, rule))).then_some(rule));
    }
    let values =
        |step: Proof| if let Inference::Instance(_, values) = proofs.inference(step) { values.letters() } else { &[] };
    let mentioned =
        order.iter().flat_map(|&step| proofs.sequent(step).formulas().chain(values(step).iter().map(|it| it.1)));
    let mut writer =
        RowWriter::new(item, &proofs.store, &listed, &Vec::from_iter(statement.formulas().chain(mentioned)));
    let mut certificate = Certificate { format: 1, theorem: theorem.into(), rules: Vec::new(), steps: Vec::new() };
    for rule in &listed {
        certificate.rules.push(writer.schema(rule_name(item, rule), rule)?);
    }
    for &step in &order {
        let Inference::Instance(rule, values) = proofs.inference(step) else { continue };
        let premises = proofs.premises(step).iter().filter_map(|premise| order.binary_search(premise).ok()).collect();
        let sequent = writer.row(if step == last { statement } else { proofs.sequent(step) }, None)?;
        certificate.steps.push(Step {
            rule: rule_name(item, rule),
            premises,
            sequent,
            with: writer.with(rule, values)?,
        });
    }
    let has_conditions = listed.iter().any(|rule| !rule.conditions().is_empty());
    let format = if has_conditions || writer.is_first_order { 3 } else { 1 + u32::from(writer.has_several) };
    Ok(Certificate { format, ..certificate })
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
    /// That of the steps, and that of the rules. In neither has a letter the name of a symbol.
    notations: [Notation<'a>; 2],
    /// Those of a first-order proof, until a row has listed them.
    symbols: Option<Vec<String>>,
    bytes: usize,
    /// Whether one of them has had several formulas on the right.
    has_several: bool,
    is_first_order: bool,
}

impl<'a> RowWriter<'a> {
    /// `formulas` are those of the steps. A name stays with the first of them to have it.
    fn new(item: &Item, store: &'a Store, rules: &[&Arc<Rule>], formulas: &[Formula]) -> Self {
        let in_rules = || rules.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
        let is_first_order = formulas.iter().copied().chain(in_rules()).any(|formula| store.is_first_order(formula));
        let (mut notations, mut symbols) = ([Notation::plain(), Notation::plain()], Vec::new());
        if is_first_order {
            let is_declared = |&part: &Formula| {
                store.sign(part).is_some_and(|it| it.is_symbol) && Builtin::heading(store, part).is_none()
            };
            let parts = walk::subformulas(store, formulas.iter().copied().chain(in_rules()));
            symbols = parts.into_iter().filter(is_declared).map(|part| terms::name_of(store, part)).collect();
            symbols.sort_unstable();
            symbols.dedup();
            notations.iter_mut().for_each(|notation| notation.reserve(&symbols));
            notations[0].tell_letters_apart(store, formulas);
            notations[0].borrow_bound_names(&item.notation());
            for rule in rules {
                notations[1].tell_letters_apart(store, &Vec::from_iter(rule.rows().flat_map(Sequent::formulas)));
            }
        }
        let symbols = is_first_order.then(|| symbols.into_iter().map(String::from).collect());
        RowWriter { store, notations, symbols, bytes: 0, has_several: false, is_first_order }
    }

    fn schema(&mut self, name: String, rule: &Rule) -> Result<Schema, Stuck> {
        let premises = rule.premises().iter().map(|row| self.row(row, Some(rule))).collect::<Result<_, _>>()?;
        let conclusion = self.row(rule.conclusion(), Some(rule))?;
        let name_of = |letter| self.notations[1].formula(self.store, letter, MAX_BYTES);
        Ok(Schema {
            name,
            premises,
            conclusion,
            atomic: rule.atomic().map(name_of).collect(),
            fresh: rule.fresh().map(name_of).collect(),
        })
    }

    /// That of a rule, or else of a step.
    fn row(&mut self, sequent: &Sequent, rule: Option<&Rule>) -> Result<Row, Stuck> {
        let mut side =
            |members: &[Formula]| members.iter().map(|&it| self.formula(it, rule)).collect::<Result<Vec<_>, _>>();
        let (left, right) = (side(&sequent.left)?, side(&sequent.right)?);
        self.has_several |= right.len() > 1;
        Ok(Row { left, right: (!right.is_empty()).then(|| right.join(COMMA)), symbols: self.symbols.take() })
    }

    fn formula(&mut self, formula: Formula, rule: Option<&Rule>) -> Result<String, Stuck> {
        let text = self.notations[usize::from(rule.is_some())].formula(self.store, formula, MAX_BYTES - self.bytes);
        self.counted(text)
    }

    fn with(&mut self, rule: &Rule, values: &Substitution) -> Result<BTreeMap<String, String>, Stuck> {
        let mut with = BTreeMap::new();
        for letter in if rule.is_first_order() { walk::letters(self.store, rule) } else { Vec::new() } {
            let (places, value) =
                self.notations[0].value(self.store, letter, values.letter(letter), MAX_BYTES - self.bytes);
            with.insert(self.formula(letter, Some(rule))? + &places, self.counted(value)?);
        }
        Ok(with)
    }

    /// A text that was cut short is past the limit.
    fn counted(&mut self, text: String) -> Result<String, Stuck> {
        self.bytes += text.len() + BYTES_PER_FORMULA;
        if self.bytes < MAX_BYTES { Ok(text) } else { Err(Stuck::Budget) }
    }
}
