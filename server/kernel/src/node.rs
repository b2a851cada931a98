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

/// The interned name of an atom or a context variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Name(pub(crate) u32);

/// A connective that is known by its number alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Spare(pub u8);

/// A set of spare connectives. Numbers that differ by a multiple of 16 count as one.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Spares(u16);

impl Spares {
    pub const NONE: Spares = Spares(0);

    pub fn of(spare: Spare) -> Spares {
        Spares(1 << (spare.0 % 16))
    }

    pub fn with(self, other: Spares) -> Spares {
        Spares(self.0 | other.0)
    }

    pub fn without(self, other: Spares) -> Spares {
        Spares(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn has(self, spare: Spare) -> bool {
        Spares::of(spare).without(self).is_empty()
    }

    pub fn iter(self) -> impl Iterator<Item = Spare> {
        (0..16).map(Spare).filter(move |&spare| self.has(spare))
    }
}

/// The outermost symbol of a formula.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Node {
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
    Prefix(Spare, Formula),
    Infix(Spare, Formula, Formula),
}

impl Node {
    /// The immediate parts, left to right.
    #[inline]
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Formula> {
        let parts = match self {
            Node::And(a, b) | Node::Or(a, b) | Node::Imp(a, b) | Node::Infix(_, a, b) => [Some(a), Some(b)],
            Node::Box(a) | Node::Dia(a) | Node::Prefix(_, a) => [Some(a), None],
            Node::Top | Node::Bot | Node::Atom(_) | Node::Context(_) | Node::Slot(_) => [None, None],
        };
        parts.into_iter().flatten()
    }

    /// What follows a prefix.
    #[inline]
    pub fn operand(self) -> Option<Formula> {
        if let Node::Box(a) | Node::Dia(a) | Node::Prefix(_, a) = self { Some(a) } else { None }
    }

    /// The same symbol over other parts.
    #[inline]
    pub fn map(self, mut part: impl FnMut(Formula) -> Formula) -> Node {
        match self {
            Node::And(a, b) => Node::And(part(a), part(b)),
            Node::Or(a, b) => Node::Or(part(a), part(b)),
            Node::Imp(a, b) => Node::Imp(part(a), part(b)),
            Node::Box(a) => Node::Box(part(a)),
            Node::Dia(a) => Node::Dia(part(a)),
            Node::Prefix(spare, a) => Node::Prefix(spare, part(a)),
            Node::Infix(spare, a, b) => Node::Infix(spare, part(a), part(b)),
            Node::Top | Node::Bot | Node::Atom(_) | Node::Context(_) | Node::Slot(_) => self,
        }
    }

    /// What is left of it without its parts.
    #[inline]
    pub fn symbol(self) -> Node {
        self.map(|_| Formula::TOP)
    }
}
