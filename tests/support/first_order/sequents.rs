//! Sequents for search: the laws of a first course, and random ones that are like them.

use super::parse;
use super::tree::{Row, Tree, Values, apply, name};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Holds {
    InIqc,
    InCqc,
    /// The same, and only infinite Kripke models refute it.
    InFiniteModels,
    Never,
}

use Holds::*;

/// Two formulas, and where the first gives the second, and the second the first.
pub const LAWS: [(&str, &str, Holds, Holds); 30] = [
    ("∀x P(x)", "∃x P(x)", InIqc, Never),
    ("∀x P(x)", "P(f(c))", InIqc, Never),
    ("¬∃x P(x)", "∀x ¬P(x)", InIqc, InIqc),
    ("∃x ¬P(x)", "¬∀x P(x)", InIqc, InCqc),
    ("∀x P(x)", "¬∃x ¬P(x)", InIqc, InCqc),
    ("∃x P(x)", "¬∀x ¬P(x)", InIqc, InCqc),
    ("¬¬∀x P(x)", "∀x ¬¬P(x)", InIqc, InFiniteModels),
    ("∃x ¬¬P(x)", "¬¬∃x P(x)", InIqc, InCqc),
    ("¬¬∃x P(x)", "¬∀x ¬P(x)", InIqc, InIqc),
    ("∀x (P(x) ∧ Q(x))", "∀x P(x) ∧ ∀x Q(x)", InIqc, InIqc),
    ("∃x (P(x) ∨ Q(x))", "∃x P(x) ∨ ∃x Q(x)", InIqc, InIqc),
    ("∀x P(x) ∨ ∀x Q(x)", "∀x (P(x) ∨ Q(x))", InIqc, Never),
    ("∃x (P(x) ∧ Q(x))", "∃x P(x) ∧ ∃x Q(x)", InIqc, Never),
    ("∀x (P(x) → Q(x))", "∀x P(x) → ∀x Q(x)", InIqc, Never),
    ("∀x (P(x) → Q(x))", "∃x P(x) → ∃x Q(x)", InIqc, Never),
    ("∃x (P(x) → Q(x))", "∀x P(x) → ∃x Q(x)", InIqc, InCqc),
    ("∃x P(x) → ∀x Q(x)", "∀x (P(x) → Q(x))", InIqc, Never),
    ("∀x (P(x) ↔ Q(x))", "∀x P(x) ↔ ∀x Q(x)", InIqc, Never),
    ("q ∧ ∀x P(x)", "∀x (q ∧ P(x))", InIqc, InIqc),
    ("q ∧ ∃x P(x)", "∃x (q ∧ P(x))", InIqc, InIqc),
    ("q ∨ ∃x P(x)", "∃x (q ∨ P(x))", InIqc, InIqc),
    ("q ∨ ∀x P(x)", "∀x (q ∨ P(x))", InIqc, InCqc),
    ("q → ∀x P(x)", "∀x (q → P(x))", InIqc, InIqc),
    ("∃x (q → P(x))", "q → ∃x P(x)", InIqc, InCqc),
    ("∃x P(x) → q", "∀x (P(x) → q)", InIqc, InIqc),
    ("∃x (P(x) → q)", "∀x P(x) → q", InIqc, InCqc),
    ("∀x ∀y R(x, y)", "∀y ∀x R(x, y)", InIqc, InIqc),
    ("∃x ∀y R(x, y)", "∀y ∃x R(x, y)", InIqc, Never),
    ("∀x R(x, x)", "∀x ∃y R(x, y)", InIqc, Never),
    ("∃x (P(x) → ∀y P(y))", "⊤", InIqc, InCqc),
];

/// Each direction of each law.
pub fn laws() -> impl Iterator<Item = (String, Holds)> {
    LAWS.into_iter().flat_map(|(a, b, forth, back)| [(format!("{a} ⇒ {b}"), forth), (format!("{b} ⇒ {a}"), back)])
}

/// A law with other formulas for its letters, or some formulas that share their atoms.
pub fn random(seed: u64, has_equality: bool) -> Row {
    let rng = &mut Rng::with_seed(seed);
    if rng.bool() {
        let left = (0..rng.usize(..3)).map(|_| formula(rng, 3, &[], has_equality)).collect();
        return Row { left, right: vec![formula(rng, 3, &[], has_equality)] };
    }
    let (law, _) = laws().nth(rng.usize(..2 * LAWS.len())).unwrap();
    let place = ["u".to_string()];
    let mut values: Values =
        ["P", "Q"].map(|letter| (letter.into(), (place.to_vec(), formula(rng, 2, &place, has_equality)))).into();
    values.insert("q".into(), (Vec::new(), formula(rng, 1, &[], has_equality)));
    parse::row(&law).map(|member| member.with(&values))
}

fn formula(rng: &mut Rng, depth: usize, scope: &[String], has_equality: bool) -> Tree {
    let part = |rng: &mut Rng, scope: &[String]| formula(rng, depth - 1, scope, has_equality);
    match if depth == 0 { 9 } else { rng.u8(..10) } {
        choice @ 0..4 => {
            let variable = format!("v{}", scope.len());
            let body = part(rng, &[scope, std::slice::from_ref(&variable)].concat());
            Tree::Bind(if choice < 2 { '∀' } else { '∃' }, variable, body.into())
        }
        4 => apply("→", [&part(rng, scope), &name("⊥")]),
        choice @ 5..9 => apply(["→", "→", "∧", "∨"][usize::from(choice - 5)], [&part(rng, scope), &part(rng, scope)]),
        _ => match rng.u8(..if has_equality { 7 } else { 5 }) {
            0 | 1 => apply("P", [&term(rng, scope)]),
            2 => apply("Q", [&term(rng, scope)]),
            3 => apply("R", [&term(rng, scope), &term(rng, scope)]),
            4 => name("q"),
            _ => apply("=", [&term(rng, scope), &term(rng, scope)]),
        },
    }
}

fn term(rng: &mut Rng, scope: &[String]) -> Tree {
    match rng.u8(..8) {
        0 => apply("f", [&term(rng, scope)]),
        2.. if !scope.is_empty() => name(&scope[rng.usize(..scope.len())]),
        _ => name(["c", "e"][rng.usize(..2)]),
    }
}
