//! The label of a primitive rule, and what more is known of a rule that is not constructive.

use super::models::{model_summary, valuation};
use super::objections::objected;
use crate::notation::Notation;
use crate::source::{Control, Diagnostic, Severity};
use crate::statements::{Declaration, Label, Schema};
use harrop_grammar::Span;
use harrop_theory::formulas::classes::Classes;
use harrop_theory::rules::form::{self, Side};
use harrop_theory::rules::{Recognised, Standard};
use harrop_theory::search::{self, Standing};
use harrop_theory::semantics::frames::{Frame, Validity};
use harrop_theory::work::Stuck;

/// The label in a word or two.
pub fn short_label(schema: &Schema) -> &'static str {
    match schema.label {
        Label::Constructive(_) if schema.rule.premises().is_empty() => "constructive axiom",
        Label::Constructive(Side::Left) => "left constructive",
        Label::Constructive(Side::Right) => "right constructive",
        Label::Modal => "modal",
        Label::NotConstructive => "not constructive",
        Label::Derived => "derived",
        Label::Theorem => "theorem",
    }
}

pub struct Labelled {
    /// The label, and then the rule's standing if that is known.
    pub diagnostics: Vec<Diagnostic>,
    /// The search for the standing was put off.
    pub is_provisional: bool,
}

/// Labels a rule or an axiom that has no proof.
pub fn label_rule(declaration: Declaration, control: &Control) -> Labelled {
    let name = declaration.tree().declaration.name().unwrap_or_default();
    let mut labelled = Labelled { diagnostics: Vec::new(), is_provisional: false };
    if let Some(schema) = declaration.statement.schema() {
        labelled.diagnostics.push(label(declaration, schema, name));
        match standing(declaration, schema, name, control) {
            Ok(found) => labelled.diagnostics.extend(found),
            Err(_) => labelled.is_provisional = true,
        }
    }
    labelled
}

fn label(declaration: Declaration, schema: &Schema, name: Span) -> Diagnostic {
    if schema.label == Label::Modal {
        let standard = schema.recognised.iter().find_map(Recognised::whole_standard).unwrap_or(Standard::KBox).name();
        let message =
            format!("modal: this is `{standard}`, which changes its context but is allowed in a constructive calculus");
        return Diagnostic::new(Severity::Information, "modal", name, message);
    }
    if schema.label == Label::NotConstructive
        && let Err(objection) = form::constructive(declaration.store, &mut Classes::default(), &schema.rule)
    {
        return objected(declaration, name, &objection);
    }
    Diagnostic::new(Severity::Information, "constructive", name, short_label(schema))
}

/// What a propositional single-conclusion rule does to the logic.
fn standing(
    declaration: Declaration,
    schema: &Schema,
    name: Span,
    control: &Control,
) -> Result<Option<Diagnostic>, Stuck> {
    let store = declaration.store;
    let is_propositional =
        declaration.statement.entity.as_ref().is_some_and(|it| it.language(store).is_propositional());
    if !is_propositional || schema.rule.is_wide() {
        return Ok(None);
    }
    if let Validity::Invalid(witness) = schema.validity(store, Frame::Reflexive, &mut control.meter(u64::MAX))? {
        let when = valuation(&Notation::of(declaration), store, witness, false);
        let message = format!(
            "inconsistent: it fails{when}, and its letters stand for all formulas, so with LJ it proves everything; \
             to assume a formula, put it on the left of a theorem"
        );
        return Ok(Some(Diagnostic::new(Severity::Warning, "inconsistent", name, message)));
    }
    if schema.label != Label::NotConstructive {
        return Ok(None);
    }
    let known = &schema.findings().standing;
    if known.get().is_none() {
        _ = known.set(search::standing(&mut store.clone(), &schema.rule, &mut control.meter(u64::MAX))?);
    }
    Ok(known.get().and_then(Option::as_ref).and_then(|standing| remark(standing, name)))
}

fn remark(standing: &Standing, name: Span) -> Option<Diagnostic> {
    match standing {
        Standing::Derivable => {
            let message = "derivable in LJ, so it is harmless: it proves nothing new, and a code action derives it";
            Some(Diagnostic::new(Severity::Information, "derivable", name, message))
        }
        Standing::Intermediate(model) => {
            let model = model.as_ref().map(|model| format!(" ({})", model_summary(model))).unwrap_or_default();
            let message = format!(
                "classically valid but not intuitionistically{model}, so no constructive calculus exists for the \
                 logic of LJ with it"
            );
            Some(Diagnostic::new(Severity::Information, "no-constructive-calculus", name, message))
        }
        _ => None,
    }
}
