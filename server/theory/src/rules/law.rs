//! The released view of [`Principle`]. It is here, and not in `released.rs`, because released errors and verdicts hold it.

use super::principles::Principle;

/// Six of the modal principles.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Law {
    Ta,
    Tb,
    D,
    FourB,
    NoDiaBot,
    NoBoxBot,
}

impl Law {
    pub(crate) fn of(principle: Principle) -> Option<Law> {
        use Law::*;
        [Ta, Tb, D, FourB, NoDiaBot, NoBoxBot].into_iter().find(|&law| Principle::from(law) == principle)
    }
}

impl From<Law> for Principle {
    fn from(law: Law) -> Principle {
        match law {
            Law::Ta => Principle::Ta,
            Law::Tb => Principle::Tb,
            Law::D => Principle::D,
            Law::FourB => Principle::FourB,
            Law::NoDiaBot => Principle::DiaBot,
            Law::NoBoxBot => Principle::Da,
        }
    }
}
