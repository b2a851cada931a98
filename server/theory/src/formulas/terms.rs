//! Variables, the built-in signs and numerals.

use super::walk;
use harrop_kernel::{Formula, Quantifier, Shape, Sign, Store};

/// The signs that are symbols without a declaration. They too mean only what the rules of a calculus say.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Builtin {
    Equal,
    Zero,
    Successor,
    Plus,
    Times,
}

impl Builtin {
    const ALL: [Builtin; 5] = [Builtin::Equal, Builtin::Zero, Builtin::Successor, Builtin::Plus, Builtin::Times];

    /// With its arity.
    pub fn name(self) -> (&'static str, u16) {
        [("=", 2), ("0", 0), ("S", 1), ("+", 2), ("·", 2)][self as usize]
    }

    /// The one that a sign is.
    pub fn of(store: &Store, shape: Shape) -> Option<Builtin> {
        let Shape::Sign(Sign { name, arity, is_term, is_symbol: true }) = shape else { return None };
        let is_it = |own: &Builtin| own.name() == (store.text(name), arity) && is_term == (*own != Builtin::Equal);
        Builtin::ALL.into_iter().find(is_it)
    }

    /// The one that a formula or a term starts with.
    pub fn heading(store: &Store, formula: Formula) -> Option<Builtin> {
        Builtin::of(store, store.shape(store.head(formula)))
    }

    pub fn apply(self, store: &mut Store, terms: &[Formula]) -> Formula {
        let (name, arity) = self.name();
        let sign = Sign { name: store.name(name), arity, is_term: self != Builtin::Equal, is_symbol: true };
        let head = store.intern(Shape::Sign(sign));
        store.apply(head, terms)
    }
}

pub fn variable(store: &mut Store, name: &str) -> Formula {
    let name = store.name(name);
    store.intern(Shape::Sign(Sign { name, arity: 0, is_term: true, is_symbol: false }))
}

/// What the name of a variable starts with, if Harrop has made it up and has yet to name it. No file can spell that.
pub const UNNAMED: char = '#';

/// Such a variable. The label tells it from the others.
pub(crate) fn unnamed(store: &mut Store, label: &str) -> Formula {
    variable(store, &format!("{UNNAMED}{label}"))
}

pub fn is_unnamed(store: &Store, formula: Formula) -> bool {
    is_variable(store, formula) && name_of(store, formula).starts_with(UNNAMED)
}

pub fn is_variable(store: &Store, formula: Formula) -> bool {
    store.sign(formula).is_some_and(Sign::is_variable)
}

/// Whether it is a variable or the sign of a function, and no symbol.
pub fn is_term_letter(store: &Store, formula: Formula) -> bool {
    store.sign(formula).is_some_and(|sign| sign.is_term && !sign.is_symbol)
}

/// A letter of the same kind, under another name.
pub fn renamed(store: &mut Store, letter: Formula, name: &str) -> Formula {
    let name = store.name(name);
    store.intern(store.sign(letter).map_or(Shape::Atom(name), |sign| Shape::Sign(Sign { name, ..sign })))
}

/// `base`, and then `base` with each number in place of its own.
pub fn variants(base: &str) -> impl Iterator<Item = String> + '_ {
    let stem = base.trim_end_matches(|c: char| c.is_ascii_digit());
    std::iter::once(base.to_string()).chain((1..).map(move |number| format!("{stem}{number}")))
}

/// The name of an atom, a sign or a context, or else nothing.
pub fn name_of(store: &Store, formula: Formula) -> &str {
    walk::name(store, store.shape(formula)).unwrap_or_default()
}

/// The two sides of an equation.
pub fn sides(store: &Store, formula: Formula) -> Option<(Formula, Formula)> {
    let terms = (Builtin::heading(store, formula)? == Builtin::Equal).then(|| store.arguments(formula))?;
    Some((*terms.first()?, *terms.get(1)?))
}

/// The `t` of `S(t)`.
pub fn predecessor(store: &Store, term: Formula) -> Option<Formula> {
    let Shape::Apply(head, inner) = store.shape(term) else { return None };
    (Builtin::of(store, store.shape(head))? == Builtin::Successor).then_some(inner)
}

/// The quantifier that a formula starts with, and its body.
pub fn quantified(store: &Store, formula: Formula) -> Option<(Quantifier, Formula)> {
    if let Shape::Quantified(quantifier, body) = store.shape(formula) { Some((quantifier, body)) } else { None }
}

/// The body of a quantified formula at a term. Any other formula stays as it is.
pub fn instance(store: &mut Store, formula: Formula, term: Formula) -> Formula {
    quantified(store, formula).map_or(formula, |(_, body)| store.fill(body, &[term]))
}

/// The numerals that have been met, by their values. With it, reading or making one takes constant time on average.
#[derive(Clone, Default)]
pub struct Numerals(Vec<Formula>);

impl Numerals {
    pub fn make(&mut self, store: &mut Store, value: usize) -> Formula {
        while self.0.len() <= value {
            let next = match self.0.last() {
                Some(&last) => Builtin::Successor.apply(store, &[last]),
                None => Builtin::Zero.apply(store, &[]),
            };
            self.0.push(next);
        }
        self.0[value]
    }

    pub fn value(&mut self, store: &Store, term: Formula) -> Option<usize> {
        let value_of = |term| store.size(term) as usize / 2;
        let (mut new, mut next) = (Vec::new(), Some(term).filter(|&it| !store.has_atoms(it) && store.loose(it) == 0)?);
        while self.0.get(value_of(next)) != Some(&next) {
            new.push(next);
            match predecessor(store, next) {
                Some(inner) => next = inner,
                None if Builtin::of(store, store.shape(next)) == Some(Builtin::Zero) => break,
                None => return None,
            }
        }
        self.0.extend(new.into_iter().rev());
        Some(value_of(term))
    }
}
