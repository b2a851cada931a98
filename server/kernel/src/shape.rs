//! The symbols that formulas are made of.

/// A formula of a [`crate::Store`]. Equal formulas have equal numbers, and a part is older than its whole.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Formula(pub(crate) u32);

impl Formula {
    pub const TOP: Formula = Formula(0);
    pub const BOT: Formula = Formula(1);
    /// A `Δ` that no file can spell.
    pub const NAMELESS_SLOT: Formula = Formula(2);

    /// The formula's position in its store, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The interned name of an atom, a context variable or a spare connective.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Name(pub(crate) u32);

/// A name for a term, or for a formula with places for terms. Unless it is a symbol it is a letter, which an instance may replace.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Sign {
    pub name: Name,
    pub arity: u16,
    pub is_term: bool,
    pub is_symbol: bool,
}

impl Sign {
    pub fn is_variable(self) -> bool {
        self.is_term && !self.is_symbol && self.arity == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Quantifier {
    All,
    Exists,
}

/// The outermost symbol of a formula, and its parts.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Shape {
    Top,
    Bot,
    Atom(Name),
    /// A variable for a multiset, such as `Γ`.
    Context(Name),
    /// A variable for at most one formula on the right, such as `Δ`.
    Slot(Name),
    And(Formula, Formula),
    Or(Formula, Formula),
    Imp(Formula, Formula),
    Box(Formula),
    Dia(Formula),
    /// The spare connectives, which are known by their names alone. A postfix counts as a prefix.
    Constant(Name),
    Prefix(Name, Formula),
    Infix(Name, Formula, Formula),
    /// A variable or a constant, or the head of an [`Shape::Apply`].
    Sign(Sign),
    /// A sign, and one term or several [`Shape::Arguments`].
    Apply(Formula, Formula),
    /// The first, and the rest.
    Arguments(Formula, Formula),
    Bound(u32),
    Quantified(Quantifier, Formula),
}

impl Shape {
    /// The immediate parts, left to right.
    #[inline]
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Formula> {
        let parts = match self {
            Shape::And(a, b) | Shape::Or(a, b) | Shape::Imp(a, b) | Shape::Infix(_, a, b) => [Some(a), Some(b)],
            Shape::Apply(a, b) | Shape::Arguments(a, b) => [Some(a), Some(b)],
            Shape::Box(a) | Shape::Dia(a) | Shape::Prefix(_, a) | Shape::Quantified(_, a) => [Some(a), None],
            Shape::Sign(_) | Shape::Bound(_) => [None, None],
            Shape::Top | Shape::Bot | Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) | Shape::Constant(_) => {
                [None, None]
            }
        };
        parts.into_iter().flatten()
    }

    /// What follows a prefix other than `¬`.
    #[inline]
    pub fn operand(self) -> Option<Formula> {
        if let Shape::Box(a) | Shape::Dia(a) | Shape::Prefix(_, a) = self { Some(a) } else { None }
    }

    /// The same symbol over other parts.
    #[inline]
    pub fn map(self, mut part: impl FnMut(Formula) -> Formula) -> Shape {
        match self {
            Shape::And(a, b) => Shape::And(part(a), part(b)),
            Shape::Or(a, b) => Shape::Or(part(a), part(b)),
            Shape::Imp(a, b) => Shape::Imp(part(a), part(b)),
            Shape::Box(a) => Shape::Box(part(a)),
            Shape::Dia(a) => Shape::Dia(part(a)),
            Shape::Prefix(spare, a) => Shape::Prefix(spare, part(a)),
            Shape::Infix(spare, a, b) => Shape::Infix(spare, part(a), part(b)),
            Shape::Apply(a, b) => Shape::Apply(part(a), part(b)),
            Shape::Arguments(a, b) => Shape::Arguments(part(a), part(b)),
            Shape::Quantified(quantifier, a) => Shape::Quantified(quantifier, part(a)),
            Shape::Sign(_) | Shape::Bound(_) => self,
            Shape::Top | Shape::Bot | Shape::Atom(_) | Shape::Context(_) | Shape::Slot(_) | Shape::Constant(_) => self,
        }
    }

    /// The same with another first part. For a prefix, and for `¬`, that is the operand.
    #[inline]
    pub fn over(self, first: Formula) -> Shape {
        let mut first = Some(first);
        self.map(|part| first.take().unwrap_or(part))
    }

    /// The name of a spare connective.
    pub fn spare(self) -> Option<Name> {
        if let Shape::Constant(name) | Shape::Prefix(name, _) | Shape::Infix(name, ..) = self {
            Some(name)
        } else {
            None
        }
    }

    /// Whether it is an atom or a sign that an instance may replace.
    #[inline]
    pub fn is_letter(self) -> bool {
        matches!(self, Shape::Atom(_) | Shape::Sign(Sign { is_symbol: false, .. }))
    }

    /// Whether propositional logic lacks this symbol.
    #[inline]
    pub fn is_first_order(self) -> bool {
        matches!(self, crate::first_order!())
    }

    /// What is left of it without its parts.
    #[inline]
    pub fn symbol(self) -> Shape {
        self.map(|_| Formula::TOP)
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
