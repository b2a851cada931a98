//! The label of a primitive rule, with the reason for it, and what more is known of a rule that is
//! not constructive.

use super::models::{model_summary, valuation};
use crate::notation::Notation;
use crate::source::{Control, Diagnostic, Severity, ordinal, quote};
use crate::statements::{Declaration, Excess, Kind, Label, Schema, rows_of};
use harrop_grammar::Span;
use harrop_grammar::ast::{self, ExprId};
use harrop_kernel::{Formula, Node, Store};
use harrop_theory::classes::{Class, Classes, Fault};
use harrop_theory::form::{self, Objection, Place, Reason, Side};
use harrop_theory::frames::{Frame, Validity};
use harrop_theory::search::{self, Standing};
use harrop_theory::{Offer, Role, Stuck};

/// A longer chain of reasons is shown by its two ends.
const MAX_REASONS: usize = 8;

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
    match declaration.statement.entity.as_ref().map(|entity| &entity.kind) {
        Some(Kind::Wide(_)) => labelled.diagnostics.extend(wide(declaration, name)),
        Some(Kind::Schema(schema)) => {
            labelled.diagnostics.push(label(declaration, schema, name));
            match standing(declaration, schema, name, control) {
                Ok(found) => labelled.diagnostics.extend(found),
                Err(_) => labelled.is_provisional = true,
            }
        }
        _ => {}
    }
    labelled
}

fn not_constructive(name: Span, reason: String, place: Span, there: String) -> Diagnostic {
    Diagnostic::new(Severity::Warning, "not-constructive", name, format!("not constructive: {reason}"))
        .with_related(place, there)
}

fn row_name(row: usize, rows: usize) -> String {
    match rows {
        1 => "the axiom".into(),
        _ if row + 1 == rows => "the conclusion".into(),
        2 => "the premise".into(),
        _ => format!("the {} premise", ordinal(row)),
    }
}

fn wide(declaration: Declaration, name: Span) -> Option<Diagnostic> {
    let (tree, mut lower, mut store) = (declaration.tree(), declaration.lower(), declaration.store.clone());
    let rows = rows_of(tree);
    let sides = rows.iter().map(|row| lower.sides(&mut store, row)).collect::<Result<Vec<_>, _>>().ok()?;
    let excess = Excess::find(&store, &sides)?;
    let span = excess.span(tree, &rows);
    let (row, shown) = (row_name(excess.row, rows.len()), quote(span.of(declaration.text)));
    let reason = match excess.member {
        0 => format!(
            "the context {shown} stands on the left, and also on the right of {row}, where there is room for one formula only"
        ),
        _ => format!("{row} has a second formula on the right, {shown}, and constructive rules have at most one"),
    };
    Some(not_constructive(name, reason, span, "too much on the right".into()))
}

fn label(declaration: Declaration, schema: &Schema, name: Span) -> Diagnostic {
    let information = |code, message: String| Diagnostic::new(Severity::Information, code, name, message);
    if schema.label == Label::Modal {
        let role = schema.offers.iter().find_map(Offer::whole_role).unwrap_or(Role::KBox).name();
        return information(
            "modal",
            format!("modal: this is `{role}`, which changes its context but is allowed in a constructive calculus"),
        );
    }
    let store = declaration.store;
    let objection = (schema.label == Label::NotConstructive)
        .then(|| form::constructive(store, &mut Classes::default(), &schema.rule).err());
    let Some(Objection { place, reason }) = objection.flatten() else {
        return information("constructive", short_label(schema).into());
    };
    let (notation, rows) = (Notation::of(declaration), rows_of(declaration.tree()));
    let row = row_name(place.row, rows.len());
    let shown = place.formula.map(|formula| notation.quote(store, formula)).unwrap_or_default();
    let (message, faults) = match reason {
        Reason::MissingContext => (
            format!("{row} has no context `Γ`, and a constructive rule keeps one free context in every row"),
            Vec::new(),
        ),
        Reason::BoxedContext => {
            (format!("{row} has the boxed context {shown}, and a constructive rule's context is free"), Vec::new())
        }
        Reason::SplitContext => (
            format!("{row} has a second context, {shown}, and a constructive rule keeps one and the same in every row"),
            Vec::new(),
        ),
        Reason::ChangedContext(other) => (
            format!("the context changes from {shown} in {row} to {} in the conclusion", notation.quote(store, other)),
            Vec::new(),
        ),
        Reason::ChangedSlot => {
            (format!("{row} ends in the context {shown}, which the conclusion changes or drops"), Vec::new())
        }
        Reason::Formula { faults, is_case } => {
            let member = if place.on_left {
                format!("{shown} on the left of {row}")
            } else {
                format!("{row}'s right side {shown}")
            };
            let why = if is_case { ", as several premises end in `Δ`" } else { "" };
            (
                format!(
                    "{member} must be {}{why}; it is not, {}",
                    faults[0].wanted.name(),
                    because(&notation, store, &faults)
                ),
                faults,
            )
        }
    };
    let there = faults
        .last()
        .map_or("this is where it leaves the form".into(), |last| format!("this is not {}", last.wanted.name()));
    not_constructive(
        name,
        message,
        locate(declaration, &rows[place.row], place, &faults).unwrap_or(rows[place.row].span),
        there,
    )
}

/// The chain of reasons after the first link.
pub fn because(notation: &Notation, store: &Store, faults: &[Fault]) -> String {
    let mut reasons = Vec::new();
    for (at, pair) in faults.windows(2).enumerate() {
        let part = match (store.node(pair[0].formula), pair[1].part) {
            (Node::Imp(..), 0) => "antecedent",
            (Node::Imp(..), _) => "consequent",
            (Node::And(..), _) => "conjunct",
            (Node::Or(..), _) => "disjunct",
            _ => "operand",
        };
        if at < MAX_REASONS / 2 || at + 1 + MAX_REASONS / 2 >= faults.len() {
            reasons.push(format!(
                "because its {part} {} is not {}",
                notation.quote(store, pair[1].formula),
                pair[1].wanted.name()
            ));
        } else if at == MAX_REASONS / 2 {
            reasons.push("and so on inward".into());
        }
    }
    let last = faults[faults.len() - 1];
    let symbol = match store.node(last.formula) {
        Node::Box(_) => "box",
        Node::Dia(_) => "diamond",
        Node::Or(..) => "disjunction",
        Node::Imp(_, Formula::BOT) => "negation",
        _ => "implication",
    };
    let class = if last.wanted == Class::Basic { "a basic formula has" } else { "a Harrop formula ends in" };
    let root = format!("{class} no {symbol}");
    if reasons.is_empty() { format!("because {root}") } else { format!("{} ({root})", reasons.join(", ")) }
}

/// The smallest written part of a row that the chain of faults passes through.
fn locate(declaration: Declaration, row: &ast::Sequent, place: Place, faults: &[Fault]) -> Option<Span> {
    let (tree, mut lower, mut store) = (declaration.tree(), declaration.lower(), declaration.store.clone());
    let lowered = |&member: &ExprId| {
        if place.on_left { lower.member(&mut store, member) } else { lower.right_member(&mut store, member) }.ok()
    };
    let members = &tree[if place.on_left { row.left } else { row.right }];
    let member =
        members[members.iter().map(lowered).position(|formula| formula.is_some() && formula == place.formula)?];
    let values: rustc_hash::FxHashMap<u32, Formula> = lower.parts(member).map(|(id, value)| (id.0, value)).collect();
    let inward = |at: ExprId, fault: &Fault| {
        let parts = match tree[at].kind {
            ast::ExprKind::Prefix(_, _, part) => vec![part],
            ast::ExprKind::Infix(_, left, right) if fault.part == 0 => vec![left, right],
            ast::ExprKind::Infix(_, left, right) => vec![right, left],
            ast::ExprKind::Name(_, arguments) => tree[arguments].to_vec(),
            _ => Vec::new(),
        };
        parts.into_iter().find(|part| values[&part.0] == fault.formula).unwrap_or(at)
    };
    Some(tree[faults.iter().skip(1).fold(member, inward)].span)
}

/// What a propositional rule does to the logic.
fn standing(
    declaration: Declaration,
    schema: &Schema,
    name: Span,
    control: &Control,
) -> Result<Option<Diagnostic>, Stuck> {
    let store = declaration.store;
    if declaration.statement.entity.as_ref().is_none_or(|entity| !entity.language(store).is_propositional()) {
        return Ok(None);
    }
    if let Validity::Invalid(witness) = schema.validity(store, Frame::Reflexive) {
        let (when, advice) = (
            valuation(&Notation::of(declaration), store, witness, false),
            "to assume a formula, put it on the left of a theorem",
        );
        let message = format!(
            "inconsistent: it fails{when}, and its letters stand for all formulas, so with LJ it proves everything; {advice}"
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
    let (code, message) = match known.get().and_then(Option::as_ref) {
        Some(Standing::Derivable) => (
            "derivable",
            "derivable in LJ, so it is harmless: it proves nothing new, and a code action derives it".into(),
        ),
        Some(Standing::Intermediate(model)) => {
            let model = model.as_ref().map(|model| format!(" ({})", model_summary(model))).unwrap_or_default();
            let message = format!(
                "classically valid but not intuitionistically{model}, so no constructive calculus exists for the logic of LJ with it"
            );
            ("no-constructive-calculus", message)
        }
        _ => return Ok(None),
    };
    Ok(Some(Diagnostic::new(Severity::Information, code, name, message)))
}
