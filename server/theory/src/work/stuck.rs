//! Why work ends without a result.

use crate::rules::{Law, Principle, Standard};

/// Why a construction stopped.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stuck {
    /// The budget ran out. The same input always ends this way.
    Budget,
    /// The same, while an extraction went through the levels of a serial calculus.
    Levels,
    /// It was cancelled or paused, which says nothing about the input.
    Interrupted,
    MissingRule(Standard),
    /// The calculus has the rule for a formula on the right and for nothing there, and it is needed for a `Δ`.
    OpenRight(Standard),
    /// The calculus has the rule for at most one formula on the right, and it is needed for more.
    WideRight(Standard),
    MissingLaw(Law),
    Kernel(harrop_kernel::Error),
}

impl Stuck {
    /// Only a principle that is known by its shape is ever asked for.
    pub(crate) fn for_want_of(principle: Principle) -> Stuck {
        Law::of(principle).map_or(Stuck::Kernel(harrop_kernel::Error::Conclusion), Stuck::MissingLaw)
    }

    /// Whether a calculus with more rules would have gone on.
    #[doc(hidden)]
    pub fn is_want_of_rule(self) -> bool {
        matches!(self, Stuck::MissingRule(_) | Stuck::OpenRight(_) | Stuck::WideRight(_) | Stuck::MissingLaw(_))
    }
}

impl From<harrop_kernel::Error> for Stuck {
    fn from(error: harrop_kernel::Error) -> Stuck {
        Stuck::Kernel(error)
    }
}
