//! The logics that the decision procedure knows.

use crate::formulas::Language;
use crate::rules::{Calculus, Principle, Standard};
use crate::semantics::Condition;
use harrop_kernel::Rule;
use std::sync::Arc;

/// The calculi that search builds on.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Logic {
    Lj,
    CkBox,
    Ck,
    Bll,
    Pll,
}

impl Logic {
    /// The one whose rules are all in the calculus, if any is.
    pub(in crate::search) fn within(calculus: &Calculus) -> Option<Logic> {
        calculus.has_lj().then(|| {
            match (calculus.has(Standard::KBox), calculus.has(Standard::KDia), calculus.has(Standard::LDia)) {
                (true, true, _) => Logic::Ck,
                (true, false, _) => Logic::CkBox,
                (_, _, true) if calculus.has_principle(Principle::Tb) && calculus.has_principle(Principle::FourB) => {
                    Logic::Pll
                }
                (_, _, true) => Logic::Bll,
                _ => Logic::Lj,
            }
        })
    }

    /// The base of a language.
    pub(in crate::search) fn of(language: Language) -> Logic {
        match (language.has_box, language.has_dia) {
            (true, true) => Logic::Ck,
            (true, false) => Logic::CkBox,
            (false, true) => Logic::Bll,
            (false, false) => Logic::Lj,
        }
    }

    /// What its frames are in the textbooks.
    pub(in crate::search) fn conditions(self) -> &'static [Condition] {
        match self {
            Logic::Bll => &[Condition::Lax],
            Logic::Pll => &[Condition::Lax, Condition::Reflexive, Condition::Transitive],
            Logic::Lj | Logic::CkBox | Logic::Ck => &[],
        }
    }

    /// Whether a rule of the calculus is one of the logic's, up to renaming.
    pub(in crate::search) fn has_rule(self, calculus: &Calculus, rule: &Arc<Rule>) -> bool {
        use Standard::*;
        calculus.standard_of(rule).is_some_and(|standard| match standard {
            Id | LBot | RTop | Lw | Rw | Lc | Cut | LAnd1 | LAnd2 | RAnd | LOr | ROr1 | ROr2 | LImp | RImp => true,
            // With one conclusion, these say nothing that LJ does not.
            LAnd | Mp | WideRw | WideRc => true,
            KBox => matches!(self, Logic::CkBox | Logic::Ck),
            KDia => self == Logic::Ck,
            LDia => matches!(self, Logic::Bll | Logic::Pll),
        })
    }
}
