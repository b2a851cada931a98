//! Rule schemas.

use crate::{Error, Formula, Node, Sequent, Side, Store, is_at_most_one};
use rustc_hash::FxHashSet;

/// Where a rule's authority comes from.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Origin {
    /// It is postulated.
    Primitive,
    /// It stands for a proof, which [`crate::Proofs::derives`] checks. A theorem has no premises.
    Derived,
}

/// The two shapes of rule that may be applied to many formulas, or to a whole context, at once.
///
/// They are shown for the left side. In place of `Δ` such a rule may have a letter of its own, or nothing.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Structural {
    /// From `Γ ⇒ Δ` to `Γ, p ⇒ Δ`.
    Weakening,
    /// From `Γ, p, p ⇒ Δ` to `Γ, p ⇒ Δ`.
    Contraction,
}

/// A schema, in which every atom and every context variable may be replaced.
#[derive(Debug)]
pub struct Rule {
    name: Box<str>,
    origin: Origin,
    premises: Box<[Sequent]>,
    conclusion: Sequent,
    structural: Option<(Side, Structural)>,
    is_wide: bool,
}

impl Rule {
    pub fn of_rows(
        store: &Store,
        name: &str,
        origin: Origin,
        premises: Vec<Sequent>,
        conclusion: Sequent,
    ) -> Result<Rule, Error> {
        let rows = || premises.iter().chain([&conclusion]);
        if !rows().all(|row| row.has_variables_in_place(store)) {
            return Err(Error::MisplacedContext);
        }
        let structural = Side::BOTH.into_iter().find_map(|side| structural(store, &premises, &conclusion, side));
        let is_wide = first_wide_row(store, rows()).is_some();
        Ok(Rule { name: name.into(), origin, premises: premises.into(), conclusion, structural, is_wide })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn premises(&self) -> &[Sequent] {
        &self.premises
    }

    pub fn conclusion(&self) -> &Sequent {
        &self.conclusion
    }

    /// The premises, then the conclusion.
    pub fn rows(&self) -> impl Iterator<Item = &Sequent> + Clone {
        self.premises.iter().chain([&self.conclusion])
    }

    pub fn structural(&self) -> Option<Structural> {
        self.structural.map(|(_, shape)| shape)
    }

    /// The side that a structural rule changes.
    pub fn structural_side(&self) -> Option<Side> {
        self.structural.map(|(side, _)| side)
    }

    /// Whether it makes no sense unless a right side is a multiset. See [`first_wide_row`].
    pub fn is_wide(&self) -> bool {
        self.is_wide
    }

    /// Whether the side that a structural rule leaves alone can stand for `members`.
    pub(crate) fn can_keep(&self, store: &Store, side: Side, members: &[Formula], has_wide_slots: bool) -> bool {
        match self.conclusion[side].first().map(|&ours| store.node(ours)) {
            None => members.is_empty(),
            Some(Node::Context(_)) => true,
            Some(Node::Slot(_)) => has_wide_slots || is_at_most_one(store, members),
            Some(_) => matches!(*members, [sole] if !store.has_context(sole)),
        }
    }
}

/// The position of the first row that is not [single](Sequent::is_single), or ends in a variable of some left side.
pub fn first_wide_row<'a>(store: &Store, rows: impl Iterator<Item = &'a Sequent> + Clone) -> Option<usize> {
    let on_left: FxHashSet<Formula> =
        rows.clone().flat_map(|row| &row.left).filter_map(|&member| store.variable(member)).collect();
    rows.into_iter().position(|row| !row.is_single(store) || row.sole().is_some_and(|sole| on_left.contains(&sole)))
}

fn structural(store: &Store, premises: &[Sequent], conclusion: &Sequent, side: Side) -> Option<(Side, Structural)> {
    let ([premise], &[a, b]) = (premises, conclusion[side].as_slice()) else { return None };
    let (context, letter) = match (store.node(a), store.node(b)) {
        (Node::Context(_), Node::Atom(_)) => (a, b),
        (Node::Atom(_), Node::Context(_)) => (b, a),
        _ => return None,
    };
    let is_independent = match conclusion[side.other()][..] {
        [kept] if kept == context || kept == letter => false,
        [kept] if side == Side::Right => matches!(store.node(kept), Node::Context(_)),
        [kept] => matches!(store.node(kept), Node::Context(_) | Node::Slot(_) | Node::Atom(_)),
        [] => side == Side::Left,
        _ => false,
    };
    let shapes = [(Structural::Weakening, &[context][..]), (Structural::Contraction, &[context, letter, letter])];
    let is_premise = |members: &[Formula]| {
        premise.same(&Sequent::from_sides(|at| if at == side { members.into() } else { conclusion[at].clone() }))
    };
    shapes.into_iter().find(|(_, members)| is_independent && is_premise(members)).map(|(shape, _)| (side, shape))
}
