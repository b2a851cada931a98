//! What the kernel itself refuses, whatever the checker lets through.

use harrop_kernel::{Formula, Origin, Proofs, Sequent, Shape, Sign, Store, Substitution};
use harrop_tests::first_order::kernel::{lower, rule, sequent};
use harrop_tests::first_order::parse::{row, tree};

fn sign(store: &mut Store, name: &str, arity: u16, is_term: bool) -> Formula {
    let sign = Sign { name: store.name(name), arity, is_term, is_symbol: name == "S" };
    store.intern(Shape::Sign(sign))
}

/// Whether the axiom has the instance that it has when `value` takes the place of `letter`.
fn allows(axiom: &str, pair: impl FnOnce(&mut Store) -> (Formula, Formula)) -> bool {
    let mut proofs = Proofs::new(Store::default());
    let axiom = rule(&mut proofs.store, Origin::Primitive, &[row(axiom)], &[]);
    let substitution = Substitution::of_letters([pair(&mut proofs.store)]);
    let conclusion = substitution.sequent(&mut proofs.store, axiom.conclusion());
    proofs.infer(&axiom, substitution, &[], conclusion).is_ok()
}

fn term(store: &mut Store, text: &str, bound: &[&str]) -> Formula {
    lower(store, &tree(text), true, &Vec::from_iter(bound.iter().map(|it| it.to_string())))
}

fn formula(store: &mut Store, text: &str, bound: &[&str]) -> Formula {
    lower(store, &tree(text), false, &Vec::from_iter(bound.iter().map(|it| it.to_string())))
}

#[test]
fn the_names_of_bound_variables_do_not_count() {
    let store = &mut Store::default();
    assert_eq!(formula(store, "∀x ∃y R(x, y)", &[]), formula(store, "∀y ∃x R(y, x)", &[]));
    assert_ne!(formula(store, "∀x ∃y R(x, y)", &[]), formula(store, "∀y ∃x R(x, y)", &[]));
}

#[test]
fn no_value_reaches_a_quantifier_of_the_rule() {
    let vacuous = |bound: &'static [&str]| allows("p ⇒ ∀x p", |it| (it.atom("p"), formula(it, "P(x)", bound)));
    assert!(vacuous(&[]) && !vacuous(&["x"]));
    let closed = |bound: &'static [&str]| allows("∀x R(x, t)", |it| (term(it, "t", &[]), term(it, "f(x)", bound)));
    assert!(closed(&[]) && !closed(&["x"]));
    let places = |bound: &'static [&str]| {
        allows("∀x ∀y A(y)", |it| (sign(it, "A", 1, false), formula(it, "R(x, y)", bound)))
    };
    assert!(places(&["y"]) && !places(&["x", "y"]));
}

#[test]
fn a_term_is_moved_under_the_quantifiers_of_a_value() {
    let store = &mut Store::default();
    let substitution = Substitution::of_letters([(sign(store, "A", 1, false), formula(store, "∃y R(x, y)", &["x"]))]);
    let pattern = formula(store, "∀y A(f(y))", &[]);
    assert_eq!(substitution.formula(store, pattern), formula(store, "∀u ∃v R(f(u), v)", &[]));
}

#[test]
fn a_letter_takes_its_own_kind_and_a_symbol_takes_nothing() {
    let successor = "S(t) = 0 ⇒ p";
    assert!(allows(successor, |it| (term(it, "t", &[]), term(it, "f(c)", &[]))));
    assert!(!allows(successor, |it| (term(it, "t", &[]), formula(it, "P(c)", &[]))));
    assert!(!allows(successor, |it| (it.atom("p"), term(it, "c", &[]))));
    assert!(!allows(successor, |it| (sign(it, "S", 1, true), sign(it, "f", 1, true))));
    assert!(!allows(successor, |it| (term(it, "0", &[]), term(it, "c", &[]))));
    assert!(allows("A(t)", |it| (sign(it, "A", 1, false), sign(it, "P", 1, false))));
    assert!(!allows("A(t)", |it| (sign(it, "A", 1, false), sign(it, "R", 2, false))));
    assert!(!allows("A(t)", |it| (sign(it, "A", 1, false), sign(it, "f", 1, true))));
}

#[test]
fn a_sequent_has_only_closed_formulas() {
    let mut proofs = Proofs::new(Store::default());
    let store = &mut proofs.store;
    let (variable, atom) = (term(store, "x", &[]), store.atom("p"));
    let misfits = [formula(store, "P(x)", &["x"]), variable, store.intern(Shape::And(atom, variable))];
    for misfit in misfits {
        assert!(proofs.assume(Sequent::new([misfit], None)).is_err());
    }
}

/// Whether a proof by one step of a generalising rule derives that rule again, with these variables declared `fresh`.
fn derives(premise: &str, conclusion: &str, fresh: &[&str]) -> bool {
    let (mut proofs, rows) = (Proofs::new(Store::default()), [row(premise), row(conclusion)]);
    let store = &mut proofs.store;
    let (used, derived) = (rule(store, Origin::Primitive, &rows, &["y"]), rule(store, Origin::Derived, &rows, fresh));
    let [above, below] = rows.map(|row| sequent(store, &row));
    let assumed = proofs.assume(above).unwrap();
    let proof = proofs.infer(&used, Substitution::default(), &[assumed], below).unwrap();
    proofs.derives(proof, &derived)
}

#[test]
fn a_derived_rule_has_to_pass_an_eigenvariable_of_its_premise_on() {
    for (premise, conclusion) in [("⇒ A(y)", "⇒ ∀x A(x)"), ("Γ ⇒ A(y)", "Γ ⇒ ∀x A(x)"), ("A(y) ⇒ p", "∃x A(x) ⇒ p")]
    {
        assert!(derives(premise, conclusion, &["y"]) && !derives(premise, conclusion, &[]), "{premise}");
    }
}
