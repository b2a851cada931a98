//! Why a rule is not constructive, in words and with the place in its text.

use crate::notation::Notation;
use crate::source::{Diagnostic, SHOWN, Severity, ordinal, quote};
use crate::statements::{Declaration, rows_of};
use harrop_grammar::ast::{self, ExprId, ExprKind};
use harrop_grammar::{Span, tokens};
use harrop_kernel::{Formula, Quantifier, Rule, Sequent, Shape, Side, Store};
use harrop_theory::formulas::classes::{Class, Fault};
use harrop_theory::formulas::terms;
use harrop_theory::rules::form::{Objection, Place, Reason};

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

/// The member that makes a row wide: the second on its right, or else the only one.
fn excess(declaration: Declaration, row: &ast::Sequent) -> (Span, bool) {
    let tree = declaration.tree();
    let right = &tree[row.right];
    (right.get(1).or(right.first()).map_or(row.span, |&member| tree[member].span), right.len() > 1)
}

fn too_wide(declaration: Declaration, place: Place, row: &str) -> String {
    let (span, is_second) = excess(declaration, &rows_of(declaration.tree())[place.row]);
    let shown = quote(span.of(declaration.text));
    if is_second {
        format!("{row} has a second formula on the right, {shown}, and constructive rules have at most one")
    } else if tokens(span.of(declaration.text)).nth(1).is_some() {
        format!("{row} has the multiset {shown} on the right, and constructive rules have at most one formula there")
    } else {
        format!(
            "the context {shown} stands on the left, and also on the right of {row}, where there is room for one \
             formula only"
        )
    }
}

/// The label of a rule that leaves the constructive form.
pub(super) fn objected(declaration: Declaration, name: Span, objection: &Objection) -> Diagnostic {
    let rows = rows_of(declaration.tree());
    let row = &rows[objection.place.row];
    let faults = if let Reason::Formula { faults, .. } = &objection.reason { &faults[..] } else { &[] };
    let place = locate(declaration, row, objection.place, faults).unwrap_or(row.span);
    let (place, there) = match faults.last() {
        Some(last) => (place, format!("this is not {}", last.wanted.name())),
        None if objection.reason == Reason::Wide => (excess(declaration, row).0, "too much on the right".into()),
        None => (place, "this is where it leaves the form".into()),
    };
    not_constructive(name, reason(declaration, objection, &row_name(objection.place.row, rows.len())), place, there)
}

fn reason(declaration: Declaration, Objection { place, reason }: &Objection, row: &str) -> String {
    let store = declaration.store;
    let notation = Notation::of(declaration);
    let shown = place.formula.map(|formula| notation.quote(store, formula)).unwrap_or_default();
    match reason {
        Reason::Wide => too_wide(declaration, *place, row),
        Reason::MissingContext => {
            format!("{row} has no context `Γ`, and a constructive rule keeps one free context in every row")
        }
        Reason::BoxedContext => {
            let is_boxed = place.formula.is_some_and(|formula| matches!(store.shape(formula), Shape::Box(_)));
            let kind = if is_boxed { "boxed" } else { "prefixed" };
            format!("{row} has the {kind} context {shown}, and a constructive rule's context is free")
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
            let is_witnessed =
                place.on_left && faults[0].wanted == Class::Basic && has_eigenvariable(declaration, place);
            let why = match (is_case, is_witnessed) {
                (true, _) => ", as several premises end in `Δ`",
                (false, true) => ", as the premise has a fresh variable",
                (false, false) => "",
            };
            format!("{member} must be {class}{why}; it is not, {}", because(&notation, store, faults))
        }
    }
}

fn has_eigenvariable(declaration: Declaration, place: &Place) -> bool {
    let has_one = |rule: &Rule, row: &Sequent| {
        rule.fresh().any(|it| row.formulas().any(|member| declaration.store.occurs(it, member)))
    };
    declaration
        .statement
        .schema()
        .is_some_and(|it| it.rule.premises().get(place.row).is_some_and(|row| has_one(&it.rule, row)))
}

/// The chain of reasons after the first link.
pub fn because(notation: &Notation, store: &Store, faults: &[Fault]) -> String {
    let (mut reasons, mut above) = (Vec::new(), Vec::new());
    for (at, (outer, inner)) in faults.iter().zip(&faults[1..]).enumerate() {
        above.extend(terms::quantified(store, outer.formula).map(|_| outer.formula));
        if at < MAX_REASONS / 2 || at + 1 + MAX_REASONS / 2 >= faults.len() {
            let part = part_name(store, outer, inner);
            let (shown, _) = notation.within(store, faults[0].formula, &above, inner.formula, SHOWN);
            reasons.push(format!("because its {part} `{shown}` is not {}", inner.wanted.name()));
        } else if at == MAX_REASONS / 2 {
            reasons.push("and so on inward".into());
        }
    }
    let root = root_cause(notation, store, &faults[faults.len() - 1]);
    if reasons.is_empty() { format!("because {root}") } else { format!("{} ({root})", reasons.join(", ")) }
}

fn part_name(store: &Store, outer: &Fault, inner: &Fault) -> &'static str {
    match store.shape(outer.formula) {
        Shape::Imp(..) if inner.part == 0 => "antecedent",
        Shape::Imp(..) => "consequent",
        Shape::And(..) => "conjunct",
        Shape::Or(..) => "disjunct",
        Shape::Quantified(..) => "body",
        _ => "operand",
    }
}

fn root_cause(notation: &Notation, store: &Store, fault: &Fault) -> String {
    let symbol = match store.shape(fault.formula) {
        Shape::Constant(spare) | Shape::Prefix(spare, _) | Shape::Infix(spare, ..) => {
            return format!("`{}` is in none of the paper's classes", notation.spare(store, spare));
        }
        Shape::Box(_) => "box",
        Shape::Dia(_) => "diamond",
        Shape::Or(..) => "disjunction",
        Shape::Imp(_, Formula::BOT) => "negation",
        Shape::Imp(..) => "implication",
        Shape::Quantified(Quantifier::All, _) => "universal quantifier",
        Shape::Quantified(Quantifier::Exists, _) => "existential quantifier",
        Shape::Top | Shape::Bot | Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) | Shape::And(..) => "such part",
        Shape::Sign(_) | Shape::Apply(..) | Shape::Arguments(..) | Shape::Bound(_) => "such part",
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
    let side = if place.on_left { Side::Left } else { Side::Right };
    let is_wanted = |&member: &ExprId| lower.member_on(&mut store, member, side).is_ok_and(|value| value == wanted);
    let member = tree[if place.on_left { row.left } else { row.right }].iter().copied().find(is_wanted)?;
    let inward = |at: ExprId, fault: &Fault| {
        let parts = match tree[at].kind {
            ExprKind::Prefix(_, _, part) => vec![part],
            ExprKind::Infix(_, left, right) if fault.part == 0 => vec![left, right],
            ExprKind::Infix(_, left, right) => vec![right, left],
            ExprKind::Name(_, arguments) => tree[arguments].to_vec(),
            _ => Vec::new(),
        };
        // Under a quantifier, a part has a name where the kernel has a number.
        let is_it = |&part: &ExprId| {
            let value = lower.value(part);
            value == fault.formula || store.loose(fault.formula) > 0 && store.size(value) == store.size(fault.formula)
        };
        tree.binding(at).map(|(_, body)| body).or_else(|| parts.into_iter().find(is_it)).unwrap_or(at)
    };
    Some(tree[faults.iter().skip(1).fold(member, inward)].span)
}
