//! Which parts of the store are formulas, which are terms, and what fits together.

use crate::{Formula, Shape, Sign};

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

impl Sign {
    /// What it makes, with its arguments.
    pub fn sort(self) -> Sort {
        if self.is_term { Sort::TERM } else { Sort::Formula }
    }
}

impl Sort {
    pub const TERM: Sort = Sort::Terms(1);

    /// That of a whole, from the shapes and sorts of its parts.
    pub(crate) fn of(shape: Shape, shape_of: impl Fn(Formula) -> Shape, sort_of: impl Fn(Formula) -> Sort) -> Sort {
        let sort = match shape {
            Shape::Sign(sign) => (sign.arity == 0).then_some(sign.sort()),
            Shape::Bound(_) => Some(Sort::TERM),
            Shape::Arguments(first, rest) => match (sort_of(first), sort_of(rest)) {
                (Sort::TERM, Sort::Terms(count)) => count.checked_add(1).map(Sort::Terms),
                _ => None,
            },
            Shape::Apply(head, arguments) => {
                let Shape::Sign(sign) = shape_of(head) else { return Sort::Other };
                (sort_of(arguments) == Sort::Terms(sign.arity)).then_some(sign.sort())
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
                shape.parts().all(|part| sort_of(part) == Sort::Formula).then_some(Sort::Formula)
            }
        };
        sort.unwrap_or(Sort::Other)
    }
}
