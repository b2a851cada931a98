//! A coarse summary of a formula's spare connectives, which the store keeps beside it.

/// The spare connectives that have a number of their own.
pub(crate) const NUMBERED: [&str; 10] = ["○", "■", "◆", "△", "▽", "⊗", "⊕", "⊸", "⥽", "≺"];

/// The number of a spare connective. Those that have none of their own share the last.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Spare(pub u8);

impl Spare {
    /// To code that knows only propositional logic, every term and quantifier is this connective.
    #[doc(hidden)]
    pub const FIRST_ORDER: Spare = Spare(14);

    /// No file can spell `#7`. It is the name of a connective that was given by its number alone.
    pub(crate) fn named(name: &str) -> Spare {
        let listed = NUMBERED.iter().position(|&known| known == name).map(|at| at as u8);
        Spare(listed.or_else(|| name.strip_prefix('#')?.parse().ok()).unwrap_or(u8::MAX))
    }
}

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
