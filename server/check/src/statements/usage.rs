//! What the place of a name or an expression makes of it.

use crate::source::count;
use harrop_kernel::{Formula, Shape, Sign, Store};

/// What an expression is, where it stands.
#[derive(Clone, Copy)]
pub(super) struct Role {
    pub is_term: bool,
    pub is_bound: bool,
}

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Usage {
    pub is_term: bool,
    pub arity: usize,
}

impl Usage {
    pub const FORMULA: Usage = Usage { is_term: false, arity: 0 };

    pub fn of(store: &Store, head: Formula) -> Usage {
        store.sign(head).map_or(Usage::FORMULA, |sign| Usage { is_term: sign.is_term, arity: sign.arity.into() })
    }

    pub fn words(self) -> String {
        match (self.is_term, self.arity) {
            (false, 0) => "a formula".into(),
            (true, 0) => "a term".into(),
            (false, arity) => format!("a predicate of {}", count(arity, "argument")),
            (true, arity) => format!("a function of {}", count(arity, "argument")),
        }
    }

    pub fn head(self, store: &mut Store, name: &str, is_symbol: bool) -> Formula {
        let (name, arity) = (store.name(name), self.arity as u16);
        let is_atom = self == Usage::FORMULA && !is_symbol;
        store.intern(if is_atom {
            Shape::Atom(name)
        } else {
            Shape::Sign(Sign { name, arity, is_term: self.is_term, is_symbol })
        })
    }
}
