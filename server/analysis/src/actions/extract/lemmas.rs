//! The lemmas that go above the result of an extraction.

use super::given::Given;
use harrop_check::notation::{Fresh, Line, Printer, Writer};
use harrop_check::source::{Space, clip};
use harrop_grammar::names;
use harrop_kernel::{Formula, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::transform::extract::{Derived, Lemma};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(super) struct WrittenLemma {
    pub name: String,
    pub rule: Arc<Rule>,
    /// The name of each premise.
    premises: Vec<String>,
    lines: Vec<Line>,
}

impl WrittenLemma {
    pub fn formulas(&self) -> impl Iterator<Item = Formula> {
        self.rule.rows().flat_map(Sequent::formulas).chain(Line::formulas(&self.lines))
    }

    pub fn text(&self, printer: &Printer, indent: &str) -> String {
        let WrittenLemma { name, rule, premises, lines } = self;
        let conclusion = printer.sequent(rule.conclusion());
        if premises.is_empty() && rule.conclusion().formulas().all(|formula| !printer.store.has_context(formula)) {
            return format!("lemma {name}: {conclusion}{}", printer.proof(lines, indent));
        }
        let rows = premises.iter().zip(rule.premises()).map(|(name, row)| format!("{name}: {}", printer.sequent(row)));
        let above: String = rows.collect::<Vec<_>>().join("; ") + if premises.is_empty() { "" } else { " " };
        let conditions =
            printer.notation.conditions(printer.store, rule).map(|it| format!(" {it}")).unwrap_or_default();
        format!("rule {name} {{ {above}--- {conclusion} }}{conditions}{}", printer.rule_proof(lines, indent))
    }
}

/// Each comes after those that it cites.
pub(super) fn write_lemmas(given: &mut Given, derived: &Derived, fresh: &mut Fresh) -> Vec<WrittenLemma> {
    let second_names = second_names(given, derived);
    let mut writer = Writer::new(&*given.context.item, &mut given.proofs, &given.rules);
    let mut written = Vec::new();
    for Lemma { rule, proof, is_copy } in derived.lemmas.iter().chain(&second_names) {
        let name = fresh.rule(&format!("{}_{}", clip(rule.name(), 60), if *is_copy { "copy" } else { "case" }));
        let premises: Vec<String> = rule.premises().iter().map(|_| fresh.rule("h")).collect();
        let proofs = writer.proofs();
        let premise = |step: Proof| {
            let at = rule.premises().iter().position(|row| row.same(proofs.sequent(step)))?;
            Some((step, premises[at].clone()))
        };
        let assumed = proofs.steps_of(*proof).into_iter().filter(|&step| proofs.rule(step).is_none());
        writer.named = assumed.filter_map(premise).collect();
        let lines = writer.write(*proof, rule.conclusion());
        writer.declared.insert(Arc::as_ptr(rule), name.clone());
        written.push(WrittenLemma { name, rule: rule.clone(), premises, lines });
    }
    written
}

/// A copy of each rule of the file whose name a fact hides at the site.
fn second_names(given: &mut Given, derived: &Derived) -> Vec<Lemma> {
    let item = &given.context.item;
    let facts = given.trace.facts_at(given.site.span.start);
    let facts: FxHashSet<_> = facts.map(|fact| names::normal(fact.name.of(item.text()))).collect();
    let mut seen: FxHashSet<_> = derived.lemmas.iter().map(|lemma| Arc::as_ptr(&lemma.rule)).collect();
    let is_hidden = |rule: &&Arc<Rule>| {
        facts.contains(rule.name())
            && item.outline.names.get(Space::Rules, rule.name()).is_some_and(|entry| entry.entity.is_rule(rule))
            && seen.insert(Arc::as_ptr(rule))
    };
    let steps = given.proofs.steps_of(derived.proof).into_iter();
    let hidden: Vec<_> = steps.filter_map(|step| given.proofs.rule(step)).filter(is_hidden).cloned().collect();
    hidden.into_iter().filter_map(|rule| copy(&mut given.proofs, rule)).collect()
}

fn copy(proofs: &mut Proofs, rule: Arc<Rule>) -> Option<Lemma> {
    let premises: Vec<Proof> =
        rule.premises().iter().map(|row| proofs.assume(row.clone()).ok()).collect::<Option<_>>()?;
    let proof = proofs.infer(&rule, Substitution::default(), &premises, rule.conclusion().clone()).ok()?;
    Some(Lemma { rule, proof, is_copy: true })
}
