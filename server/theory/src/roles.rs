//! The rules and the modal principles that extraction and search build with.

use crate::walk;
use harrop_kernel::{Formula, Members, Node, Rule, Sequent, Store, Substitution};

/// A rule of the library, up to renaming.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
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
    /// Derived rules that make proofs shorter where a calculus has them.
    LAnd,
    Mp,
}

pub(crate) const ROLES: usize = Role::Mp as usize + 1;

impl Role {
    pub const ALL: [Role; ROLES] = {
        use Role::*;
        [Id, LBot, RTop, Lw, Rw, Lc, Cut, LAnd1, LAnd2, RAnd, LOr, ROr1, ROr2, LImp, RImp, KBox, KDia, LDia, LAnd, Mp]
    };

    pub fn is_in_lj(self) -> bool {
        self as usize <= Role::RImp as usize
    }

    /// Whether it is weakening, contraction or cut.
    #[doc(hidden)]
    pub fn is_structural(self) -> bool {
        matches!(self, Role::Lw | Role::Lc | Role::Cut)
    }

    /// The library's name for it.
    pub fn name(self) -> String {
        match self {
            Role::Id | Role::Cut | Role::Mp => format!("{self:?}").to_lowercase(),
            _ => format!("{self:?}"),
        }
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

    /// The instance of `rule` that gives the law at `a` with `id` for every premise, if there is one.
    pub(crate) fn in_one_step(self, store: &mut Store, rule: &Rule, a: Formula) -> Option<Substitution> {
        let (from, to) = self.sides(store, a);
        let mut substitution =
            Substitution::of_letters(walk::letters(store, rule).into_iter().map(|letter| (letter, a)));
        for formula in rule.rows().flat_map(Sequent::formulas).filter(|&formula| store.is_opaque(formula)) {
            match store.as_context(formula) {
                None => substitution.set_context(formula, Members::from_slice(&[to])),
                Some((context, _)) if rule.premises().is_empty() => substitution.set_context(context, Members::new()),
                Some((context, _)) => substitution.set_context(context, Members::from_slice(&[from])),
            }
        }
        let closes = |row: Sequent| row.right.is_some_and(|right| row.left.contains(&right));
        let conclusion = substitution.sequent(store, rule.conclusion());
        let right = conclusion.right.unwrap_or(Formula::BOT);
        let gives_law = conclusion.left.iter().all(|&member| member == from)
            && (right == to || store.node(right) == Node::Imp(from, to));
        (gives_law && rule.premises().iter().all(|row| closes(substitution.sequent(store, row))))
            .then_some(substitution)
    }
}
