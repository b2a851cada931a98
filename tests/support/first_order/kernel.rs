//! Hands steps to the kernel as they are, with no elaboration to mend or to refuse them first.

use super::replay::{Step, schema};
use super::tree::{Row, Tree, is_name};
use harrop_kernel::{
    Formula, Members, Origin, Proofs, Quantifier, Rule, Sequent, Shape, SideCondition, Sign, Store, Substitution,
};
use std::sync::Arc;

/// A formula, or else a term. `bound` has the names of the loose numbers, the last of them `0`.
pub fn lower(store: &mut Store, tree: &Tree, is_term: bool, bound: &[String]) -> Formula {
    let head = tree.head();
    let inner = if let Tree::Bind(_, variable, _) = tree {
        [bound, std::slice::from_ref(variable)].concat()
    } else {
        bound.into()
    };
    let parts = Vec::from_iter(tree.parts().iter().map(|it| lower(store, it, is_term || tree.is_atom(), &inner)));
    let shape = match (&*head, &parts[..], bound.iter().rev().position(|variable| *variable == head)) {
        (_, [], Some(number)) => Shape::Bound(number as u32),
        ("∀", &[body], _) => Shape::Quantified(Quantifier::All, body),
        ("∃", &[body], _) => Shape::Quantified(Quantifier::Exists, body),
        ("∧", &[left, right], _) => Shape::And(left, right),
        ("∨", &[left, right], _) => Shape::Or(left, right),
        ("→", &[left, right], _) => Shape::Imp(left, right),
        ("⊤", ..) => Shape::Top,
        ("⊥", ..) => Shape::Bot,
        ("Γ", ..) => Shape::Context(store.name("Γ")),
        ("Δ", ..) => Shape::Slot(store.name("Δ")),
        (_, [], _) if !is_term => Shape::Atom(store.name(&head)),
        _ => {
            let (arity, is_symbol) = (parts.len() as u16, !is_name(&head) || head == "S");
            let sign = Sign { name: store.name(&head), arity, is_term, is_symbol };
            let sign = store.intern(Shape::Sign(sign));
            return store.apply(sign, &parts);
        }
    };
    store.intern(shape)
}

pub fn sequent(store: &mut Store, row: &Row) -> Sequent {
    let mut side = |members: &[Tree]| members.iter().map(|member| lower(store, member, false, &[])).collect();
    Sequent { left: side(&row.left), right: side(&row.right) }
}

/// A rule from its rows, the conclusion last.
pub fn rule(store: &mut Store, origin: Origin, rows: &[Row], fresh: &[&str]) -> Arc<Rule> {
    let mut rows: Vec<Sequent> = rows.iter().map(|row| sequent(store, row)).collect();
    let fresh = fresh.iter().map(|variable| lower(store, &super::tree::name(variable), true, &[]));
    let conditions: Vec<SideCondition> = fresh.map(SideCondition::Fresh).collect();
    let conclusion = rows.pop().unwrap();
    Arc::new(Rule::new(store, "r", origin, rows, conclusion).unwrap().provided(conditions))
}

/// Whether the kernel takes a step whose rule is first-order, from its premises.
pub fn takes(step: &Step, earlier: &[Step]) -> bool {
    let mut proofs = Proofs::new(Store::default());
    let (rows, fresh) = schema(&step.rule, &[]).unwrap();
    let rule = rule(&mut proofs.store, Origin::Primitive, &rows, &fresh);
    let store = &mut proofs.store;
    let letters = step.with.iter().map(|(letter, (places, value))| {
        let is_term = places.is_empty();
        let sign = Sign { name: store.name(letter), arity: places.len() as u16, is_term, is_symbol: false };
        (store.intern(Shape::Sign(sign)), lower(store, value, is_term, places))
    });
    let mut substitution = Substitution::of_letters(Vec::from_iter(letters));
    let conclusion = sequent(store, &step.row);
    let shown = substitution.sequent(store, rule.conclusion());
    for (shown, side) in [(&shown.left, &conclusion.left), (&shown.right, &conclusion.right)] {
        let mut rest: Members = side.clone();
        for member in shown {
            rest.iter().position(|known| known == member).map(|at| rest.remove(at));
        }
        if let Some(&context) = shown.iter().find(|&&member| store.variable(member).is_some()) {
            substitution.set_context(context, rest);
        }
    }
    let premises = Vec::from_iter(step.premises.iter().map(|&at| sequent(&mut proofs.store, &earlier[at].row)));
    let premises = Vec::from_iter(premises.into_iter().map(|premise| proofs.assume(premise).unwrap()));
    proofs.infer(&rule, substitution, &premises, conclusion).is_ok()
}
