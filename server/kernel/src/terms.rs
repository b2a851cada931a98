//! The signs that terms and first-order atoms are made of, and what fits together.

use crate::{Name, Shape, Store};

/// A name for a term, or for a formula with places for terms. Unless it is a symbol it is a letter, which an instance may replace.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Sign {
    pub name: Name,
    pub arity: u16,
    pub is_term: bool,
    pub is_symbol: bool,
}

impl Sign {
    /// What it makes, with its arguments.
    pub fn sort(self) -> Sort {
        if self.is_term { Sort::TERM } else { Sort::Formula }
    }

    pub fn is_variable(self) -> bool {
        self.is_term && !self.is_symbol && self.arity == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Quantifier {
    All,
    Exists,
}

/// What a part of the store is.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sort {
    /// Or a context.
    Formula,
    /// So many arguments.
    Terms(u16),
    /// A sign without its arguments, or parts that do not fit together.
    Other,
}

impl Sort {
    pub const TERM: Sort = Sort::Terms(1);

    pub(crate) fn of(store: &Store, shape: Shape) -> Sort {
        let sort = match shape {
            Shape::Sign(sign) => (sign.arity == 0).then_some(sign.sort()),
            Shape::Bound(_) => Some(Sort::TERM),
            Shape::Arguments(first, rest) => match (store.sort(first), store.sort(rest)) {
                (Sort::TERM, Sort::Terms(count)) => count.checked_add(1).map(Sort::Terms),
                _ => None,
            },
            Shape::Apply(head, arguments) => {
                store.sign(head).filter(|sign| store.sort(arguments) == Sort::Terms(sign.arity)).map(Sign::sort)
            }
            Shape::Top
            | Shape::Bot
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::And(..)
            | Shape::Or(..)
            | Shape::Imp(..)
            | Shape::Box(_)
            | Shape::Dia(_)
            | Shape::Constant(_)
            | Shape::Prefix(..)
            | Shape::Infix(..)
            | Shape::Quantified(..) => {
                shape.parts().all(|part| store.sort(part) == Sort::Formula).then_some(Sort::Formula)
            }
        };
        sort.unwrap_or(Sort::Other)
    }
}

/// The pattern of every [`Shape`] that propositional logic lacks.
#[doc(hidden)]
#[macro_export]
macro_rules! first_order {
    () => {
        $crate::Shape::Sign(_)
            | $crate::Shape::Apply(..)
            | $crate::Shape::Arguments(..)
            | $crate::Shape::Bound(_)
            | $crate::Shape::Quantified(..)
    };
}
