//! Rule schemas.

use crate::{Error, Formula, Sequent, Shape, Side, SideCondition, Store, Substitution, is_at_most_one};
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

/// A schema, in which every letter and every context variable may be replaced.
#[derive(Debug)]
pub struct Rule {
    name: Box<str>,
    origin: Origin,
    premises: Box<[Sequent]>,
    conclusion: Sequent,
    structural: Option<(Side, Structural)>,
    is_wide: bool,
    is_first_order: bool,
    conditions: Box<[SideCondition]>,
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
        let is_first_order = rows().flat_map(Sequent::formulas).any(|formula| store.is_first_order(formula));
        Ok(Rule {
            is_first_order,
            name: name.into(),
            origin,
            premises: premises.into(),
            conclusion,
            structural,
            is_wide,
            conditions: Box::default(),
        })
    }

    /// With these conditions and no others. A weakening or a contraction that has one is no longer known by its shape.
    #[doc(hidden)]
    pub fn provided(self, conditions: Vec<SideCondition>) -> Rule {
        Rule { structural: self.structural.filter(|_| conditions.is_empty()), conditions: conditions.into(), ..self }
    }

    #[doc(hidden)]
    pub fn conditions(&self) -> &[SideCondition] {
        &self.conditions
    }

    /// The letters that take only atoms.
    #[doc(hidden)]
    pub fn atomic(&self) -> impl Iterator<Item = Formula> + Clone {
        self.conditions.iter().filter(|it| matches!(it, SideCondition::Atomic(_))).map(|it| it.subject())
    }

    /// Its eigenvariables.
    #[doc(hidden)]
    pub fn fresh(&self) -> impl Iterator<Item = Formula> + Clone {
        self.conditions.iter().filter(|it| matches!(it, SideCondition::Fresh(_))).map(|it| it.subject())
    }

    /// Whether it has a term, a quantifier or a symbol.
    #[doc(hidden)]
    pub fn is_first_order(&self) -> bool {
        self.is_first_order
    }

    /// The first of its conditions that an instance does not meet.
    #[doc(hidden)]
    #[inline]
    pub fn unmet(&self, store: &Store, substitution: &Substitution) -> Option<SideCondition> {
        self.conditions.iter().copied().find(|condition| !condition.holds(store, || self.parts(store), substitution))
    }

    /// The subformulas of its rows.
    pub(crate) fn parts(&self, store: &Store) -> FxHashSet<Formula> {
        let (mut seen, mut stack) = (FxHashSet::default(), Vec::from_iter(self.rows().flat_map(Sequent::formulas)));
        while let Some(formula) = stack.pop() {
            stack.extend(seen.insert(formula).then(|| store.shape(formula).parts()).into_iter().flatten());
        }
        seen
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
        match self.conclusion[side].first().map(|&ours| store.shape(ours)) {
            None => members.is_empty(),
            Some(Shape::Context(_)) => true,
            Some(Shape::Slot(_)) => has_wide_slots || is_at_most_one(store, members),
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
    let (context, letter) = match (store.shape(a), store.shape(b)) {
        (Shape::Context(_), Shape::Atom(_)) => (a, b),
        (Shape::Atom(_), Shape::Context(_)) => (b, a),
        _ => return None,
    };
    let is_independent = match conclusion[side.other()][..] {
        [kept] if kept == context || kept == letter => false,
        [kept] if side == Side::Right => matches!(store.shape(kept), Shape::Context(_)),
        [kept] => matches!(store.shape(kept), Shape::Context(_) | Shape::Slot(_) | Shape::Atom(_)),
        [] => side == Side::Left,
        _ => false,
    };
    let shapes = [(Structural::Weakening, &[context][..]), (Structural::Contraction, &[context, letter, letter])];
    let is_premise = |members: &[Formula]| {
        premise.same(&Sequent::from_sides(|at| if at == side { members.into() } else { conclusion[at].clone() }))
    };
    shapes.into_iter().find(|(_, members)| is_independent && is_premise(members)).map(|(shape, _)| (side, shape))
}
