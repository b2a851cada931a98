//! The standard rules: those of LJ and CK, with which extraction and search build.

use crate::formulas::Language;
use harrop_kernel::{Side, Structural};

/// A rule of the library, up to renaming.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Standard {
    Id,
    LBot,
    RTop,
    Lw,
    Rw,
    Lc,
    Cut,
    LAnd1,
    LAnd2,
    RAnd,
    LOr,
    ROr1,
    ROr2,
    LImp,
    RImp,
    KBox,
    KDia,
    LDia,
    /// Weakening and contraction among several formulas on the right.
    WideRw,
    WideRc,
    /// Derived rules that make proofs shorter where a calculus has them.
    LAnd,
    Mp,
}

pub(crate) const STANDARDS: usize = Standard::Mp as usize + 1;

impl Standard {
    pub const ALL: [Standard; STANDARDS] = {
        use Standard::*;
        [
            Id, LBot, RTop, Lw, Rw, Lc, Cut, LAnd1, LAnd2, RAnd, LOr, ROr1, ROr2, LImp, RImp, KBox, KDia, LDia, WideRw,
            WideRc, LAnd, Mp,
        ]
    };

    pub fn is_in_lj(self) -> bool {
        self as usize <= Standard::RImp as usize
    }

    /// Whether it is weakening, contraction or cut.
    #[doc(hidden)]
    pub fn is_structural(self) -> bool {
        self == Standard::Cut || self.is_silent()
    }

    /// Whether it is weakening or contraction.
    pub fn is_silent(self) -> bool {
        matches!(self, Standard::Lw | Standard::Lc | Standard::WideRw | Standard::WideRc)
    }

    pub fn of_structural(side: Side, shape: Structural) -> Standard {
        match (side, shape) {
            (Side::Left, Structural::Weakening) => Standard::Lw,
            (Side::Left, Structural::Contraction) => Standard::Lc,
            (Side::Right, Structural::Weakening) => Standard::WideRw,
            (Side::Right, Structural::Contraction) => Standard::WideRc,
        }
    }

    /// The library's name for it.
    pub fn name(self) -> String {
        match self {
            Standard::Id | Standard::Cut | Standard::Mp => format!("{self:?}").to_lowercase(),
            Standard::WideRw => "LK_Rw".into(),
            Standard::WideRc => "LK_Rc".into(),
            _ => format!("{self:?}"),
        }
    }
}

impl Language {
    /// The rules of the base calculus: LJ, CKBox, BLL or CK.
    pub fn base(self) -> impl Iterator<Item = Standard> {
        Standard::ALL.into_iter().filter(move |&standard| match standard {
            Standard::KBox => self.has_box,
            Standard::KDia => self.has_box && self.has_dia,
            Standard::LDia => !self.has_box && self.has_dia,
            _ => standard.is_in_lj(),
        })
    }
}
