//! The rules and the modal principles that extraction and search build with.

use crate::formulas::{Language, walk};
use harrop_kernel::{Formula, Members, Node, Rule, Sequent, Side, Store, Structural, Substitution};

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

    pub(crate) fn t_axioms(self) -> impl Iterator<Item = Law> {
        [(self.has_box, Law::Ta), (self.has_dia, Law::Tb)].into_iter().filter(|pair| pair.0).map(|pair| pair.1)
    }
}

/// A modal principle, read as a sequent with one formula on each side.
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
    pub(crate) const ALL: [Law; 6] = [Law::Ta, Law::Tb, Law::D, Law::FourB, Law::NoDiaBot, Law::NoBoxBot];

    /// The library's name for it.
    pub fn name(self) -> &'static str {
        ["T_a", "T_b", "D", "4_b", "DiaBot", "D_a"][self as usize]
    }

    /// The two sides of the law's instance at `a`. The laws about `⊥` are used at `⊥`.
    pub fn sides(self, store: &mut Store, a: Formula) -> (Formula, Formula) {
        let mut dia = |inner| store.make(Node::Dia(inner));
        match self {
            Law::Tb => (a, dia(a)),
            Law::NoDiaBot => (dia(a), a),
            Law::FourB => {
                let once = dia(a);
                (dia(once), once)
            }
            Law::D => (store.boxed(a, 1), store.make(Node::Dia(a))),
            Law::Ta | Law::NoBoxBot => (store.boxed(a, 1), a),
        }
    }

    /// The instance of a single-conclusion rule that gives the law at `a` with `id` for every premise, if there is one.
    pub(crate) fn in_one_step(self, store: &mut Store, rule: &Rule, a: Formula) -> Option<Substitution> {
        let (from, to) = self.sides(store, a);
        let mut substitution =
            Substitution::of_letters(walk::letters(store, rule).into_iter().map(|letter| (letter, a)));
        for row in rule.rows() {
            for variable in walk::variables(store, row.left.iter().copied()) {
                substitution
                    .set_context(variable, if rule.premises().is_empty() { Members::new() } else { [from][..].into() });
            }
            walk::variables(store, row.sole())
                .into_iter()
                .for_each(|slot| substitution.set_context(slot, [to][..].into()));
        }
        let closes = |row: Sequent| row.sole().is_some_and(|right| row.left.contains(&right));
        let conclusion = substitution.sequent(store, rule.conclusion());
        let right = conclusion.sole().unwrap_or(Formula::BOT);
        let gives_law = conclusion.left.iter().all(|&member| member == from)
            && (right == to || store.node(right) == Node::Imp(from, to));
        (gives_law && rule.premises().iter().all(|row| closes(substitution.sequent(store, row))))
            .then_some(substitution)
    }
}
