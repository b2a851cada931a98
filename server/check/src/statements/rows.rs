//! The contexts of a rule's rows.

use harrop_kernel::{Sequent, Shape, Store};

/// Makes the context that ends a single-conclusion row stand for at most one formula.
pub(super) fn narrow(store: &mut Store, row: &mut Sequent) {
    for member in &mut row.right {
        if let Shape::Context(name) = store.shape(*member) {
            *member = store.intern(Shape::Slot(name));
        }
    }
}

/// Gives an axiom its free context, unless it names one. Says whether it did so.
pub(super) fn give_context(store: &mut Store, sequent: &mut Sequent) -> bool {
    if sequent.left.iter().any(|&member| matches!(store.shape(member), Shape::Context(_))) {
        return false;
    }
    let is_named = |formula, text: &str| {
        let variable = store.variable(formula).unwrap_or(formula);
        matches!(store.shape(variable), Shape::Context(name) | Shape::Slot(name) if store.text(name) == text)
    };
    let mut text = String::from("Γ");
    while sequent.formulas().any(|formula| is_named(formula, &text)) {
        text.push('\'');
    }
    let name = store.name(&text);
    sequent.left.insert(0, store.intern(Shape::Context(name)));
    true
}
