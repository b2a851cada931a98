//! Why a rule is not constructive, in words and with the place in its text.

use crate::notation::Notation;
use crate::source::{Diagnostic, Severity, ordinal, quote};
use crate::statements::{Declaration, Excess, rows_of};
use harrop_grammar::Span;
use harrop_grammar::ast::{self, ExprId, ExprKind};
use harrop_kernel::{Formula, Node, Store};
use harrop_theory::classes::{Class, Fault};
use harrop_theory::form::{Objection, Place, Reason};

/// A longer chain of reasons is shown by its two ends.
const MAX_REASONS: usize = 8;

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

/// The label of a rule with more on the right than one formula.
pub(super) fn too_wide(declaration: Declaration, name: Span) -> Option<Diagnostic> {
    let tree = declaration.tree();
    let rows = rows_of(tree);
    let mut lower = declaration.lower();
    let mut store = declaration.store.clone();
    let sides = rows.iter().map(|row| lower.sides(&mut store, row)).collect::<Result<Vec<_>, _>>().ok()?;
    let excess = Excess::find(&store, &sides)?;
    let span = excess.span(tree, &rows);
    let row = row_name(excess.row, rows.len());
    let shown = quote(span.of(declaration.text));
    let reason = match excess.member {
        0 => format!(
            "the context {shown} stands on the left, and also on the right of {row}, where there is room for one \
             formula only"
        ),
        _ => format!("{row} has a second formula on the right, {shown}, and constructive rules have at most one"),
    };
    Some(not_constructive(name, reason, span, "too much on the right".into()))
}

/// The label of a rule that leaves the constructive form.
pub(super) fn objected(declaration: Declaration, name: Span, objection: &Objection) -> Diagnostic {
    let rows = rows_of(declaration.tree());
    let row = &rows[objection.place.row];
    let faults = if let Reason::Formula { faults, .. } = &objection.reason { &faults[..] } else { &[] };
    let there = match faults.last() {
        Some(last) => format!("this is not {}", last.wanted.name()),
        None => "this is where it leaves the form".into(),
    };
    let reason = reason(declaration, objection, &row_name(objection.place.row, rows.len()));
    not_constructive(name, reason, locate(declaration, row, objection.place, faults).unwrap_or(row.span), there)
}

fn reason(declaration: Declaration, Objection { place, reason }: &Objection, row: &str) -> String {
    let store = declaration.store;
    let notation = Notation::of(declaration);
    let shown = place.formula.map(|formula| notation.quote(store, formula)).unwrap_or_default();
    match reason {
        Reason::MissingContext => {
            format!("{row} has no context `Γ`, and a constructive rule keeps one free context in every row")
        }
        Reason::BoxedContext => {
            format!("{row} has the boxed context {shown}, and a constructive rule's context is free")
        }
        Reason::SplitContext => {
            format!("{row} has a second context, {shown}, and a constructive rule keeps one and the same in every row")
        }
        Reason::ChangedContext(other) => {
            format!("the context changes from {shown} in {row} to {} in the conclusion", notation.quote(store, *other))
        }
        Reason::ChangedSlot => format!("{row} ends in the context {shown}, which the conclusion changes or drops"),
        Reason::Formula { faults, is_case } => {
            let member = if place.on_left {
                format!("{shown} on the left of {row}")
            } else {
                format!("{row}'s right side {shown}")
            };
            let class = faults[0].wanted.name();
            let why = if *is_case { ", as several premises end in `Δ`" } else { "" };
            format!("{member} must be {class}{why}; it is not, {}", because(&notation, store, faults))
        }
    }
}

/// The chain of reasons after the first link.
pub fn because(notation: &Notation, store: &Store, faults: &[Fault]) -> String {
    let mut reasons = Vec::new();
    for (at, (outer, inner)) in faults.iter().zip(&faults[1..]).enumerate() {
        if at < MAX_REASONS / 2 || at + 1 + MAX_REASONS / 2 >= faults.len() {
            let part = part_name(store, outer, inner);
            let shown = notation.quote(store, inner.formula);
            reasons.push(format!("because its {part} {shown} is not {}", inner.wanted.name()));
        } else if at == MAX_REASONS / 2 {
            reasons.push("and so on inward".into());
        }
    }
    let root = root_cause(store, &faults[faults.len() - 1]);
    if reasons.is_empty() { format!("because {root}") } else { format!("{} ({root})", reasons.join(", ")) }
}

fn part_name(store: &Store, outer: &Fault, inner: &Fault) -> &'static str {
    match store.node(outer.formula) {
        Node::Imp(..) if inner.part == 0 => "antecedent",
        Node::Imp(..) => "consequent",
        Node::And(..) => "conjunct",
        Node::Or(..) => "disjunct",
        _ => "operand",
    }
}

fn root_cause(store: &Store, fault: &Fault) -> String {
    let symbol = match store.node(fault.formula) {
        Node::Box(_) => "box",
        Node::Dia(_) => "diamond",
        Node::Or(..) => "disjunction",
        Node::Imp(_, Formula::BOT) => "negation",
        _ => "implication",
    };
    let class = if fault.wanted == Class::Basic { "a basic formula has" } else { "a Harrop formula ends in" };
    format!("{class} no {symbol}")
}

/// The smallest written part of a row that the chain of faults passes through.
fn locate(declaration: Declaration, row: &ast::Sequent, place: Place, faults: &[Fault]) -> Option<Span> {
    let tree = declaration.tree();
    let mut lower = declaration.lower();
    let mut store = declaration.store.clone();
    let wanted = place.formula?;
    let is_wanted = |&member: &ExprId| {
        let value =
            if place.on_left { lower.member(&mut store, member) } else { lower.right_member(&mut store, member) };
        value.is_ok_and(|value| value == wanted)
    };
    let member = tree[if place.on_left { row.left } else { row.right }].iter().copied().find(is_wanted)?;
    let inward = |at: ExprId, fault: &Fault| {
        let parts = match tree[at].kind {
            ExprKind::Prefix(_, _, part) => vec![part],
            ExprKind::Infix(_, left, right) if fault.part == 0 => vec![left, right],
            ExprKind::Infix(_, left, right) => vec![right, left],
            ExprKind::Name(_, arguments) => tree[arguments].to_vec(),
            _ => Vec::new(),
        };
        parts.into_iter().find(|&part| lower.value(part) == fault.formula).unwrap_or(at)
    };
    Some(tree[faults.iter().skip(1).fold(member, inward)].span)
}
