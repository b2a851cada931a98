//! One step on a goal: what its premises get from the rule itself, and what is left for its routes to share.

use super::moves::Move;
use super::outcomes::{Goal, Kind, Kinds};
use crate::formulas::members::{as_set, is_empty, minus, placed, plus, those, union};
use crate::search::patterns::Fit;
use harrop_kernel::{Members, Sequent, Shape, Side, Store, Substitution};

pub(super) struct Step {
    /// With all that the greedy contexts can take.
    pub substitution: Substitution,
    /// The principal formulas, and the members that greedy contexts use up.
    pub used: Sequent,
    /// What is left of the goal.
    pub must: Sequent,
    pub may: Sequent,
    pub premises: Vec<Premise>,
    pub costs_depth: bool,
    /// Whether a premise sees all the other members of the goal.
    pub keeps_all: bool,
    /// Whether its last route is to be followed first.
    pub is_reversed: bool,
}

/// A premise without the contexts of its route.
pub(super) struct Premise {
    pub members: Sequent,
    pub own: Goal,
}

impl Step {
    /// `None` if a member that has to be used can go nowhere.
    pub fn new(store: &mut Store, kinds: &mut Kinds, next: &Move, goal: &Goal, fit: Fit) -> Option<Step> {
        let Fit { letters: mut substitution, principals } = fit;
        let counted = kinds.counted(store, &principals);
        let (mut must, may) = (minus(&goal.must, &counted), minus(&goal.may, &minus(&counted, &goal.must)));
        let (mut used, mut unseen, mut firm) = (principals.clone(), goal.set.clone(), substitution.clone());
        for context in &next.greedy {
            let takes = |side, member| context.takes(store, side, member);
            let values = |from: &Sequent| Members::from_iter(placed(from).filter_map(|(side, it)| takes(side, it)));
            firm.set_context(context.variable, values(&must));
            substitution.set_context(context.variable, values(&plus(&must, &goal.set)));
            let taken = those(&must, |side, member| takes(side, member).is_some());
            (used, must) = (plus(&used, &taken), minus(&must, &taken));
            unseen = those(&unseen, |side, member| takes(side, member).is_none());
        }
        if !kinds.absorbs(store, Side::BOTH.map(|side| next.is_open(side)), &must) {
            return None;
        }
        let keeps_all = is_empty(&those(&plus(&plus(&must, &may), &unseen), |side, _| !next.is_open(side)));
        for variable in next.routes.iter().flat_map(|route| route.contexts).flatten() {
            substitution.set_context(variable, Members::new());
            firm.set_context(variable, Members::new());
        }
        let size =
            |store: &Store, members: &Sequent| members.formulas().map(|it| u64::from(store.size(it))).sum::<u64>();
        let mut costs_depth = counted != principals && !next.pattern.rule.premises().is_empty();
        let mut premises = Vec::new();
        for row in next.pattern.rule.premises() {
            let (members, firm) = (substitution.sequent(store, row), firm.sequent(store, row));
            costs_depth |= size(store, &firm) >= size(store, &used);
            let set = those(&members, |side, member| kinds.of(store, side, member) == Kind::Reusable);
            let set = as_set(&set);
            let (must, may) = (kinds.counted(store, &firm), kinds.counted(store, &minus(&members, &firm)));
            premises.push(Premise { own: Goal { set, must, may, focus: None }, members });
        }
        Some(Step { substitution, used, must, may, premises, costs_depth, keeps_all, is_reversed: false })
    }

    /// Makes each premise go on with the part of the principal formula that it has, unless that can wait.
    pub fn focus(&mut self, store: &mut Store, kinds: &mut Kinds, moves: &[Move], next: &Move) {
        if next.greedy.iter().any(|context| context.member != context.variable) {
            return;
        }
        let mut calls_for_choice = |store: &mut Store, side, part| match store.shape(part) {
            _ if kinds.of(store, side, part) == Kind::Reusable => false,
            Shape::Atom(_) => side == Side::Left && next.is_open(side),
            shape => {
                let mut own = moves.iter().filter(|it| it.symbol == Some((side, shape.symbol()))).peekable();
                own.peek().is_some() && !own.any(Move::is_eager)
            }
        };
        for premise in &mut self.premises {
            let parts = minus(&premise.own.must, &self.used);
            let only = placed(&parts).next().filter(|_| parts.formulas().count() == 1);
            premise.own.focus = only.filter(|&(side, part)| calls_for_choice(store, side, part));
        }
        // A focus that ends in an atom fails at once unless that is the goal, so it is the first to try.
        let mut last = self.premises.last().and_then(|premise| premise.own.focus);
        while let Some((Side::Left, formula)) = last {
            let part = store.shape(formula).parts().next_back();
            self.is_reversed = part.is_none();
            last = part.filter(|&part| calls_for_choice(store, Side::Left, part)).map(|part| (Side::Left, part));
        }
    }

    /// The step with only those reusable members in its greedy contexts that some premise needs, and all that it then uses.
    pub fn narrowed(&self, store: &mut Store, next: &Move, goal: &Goal, needs: &[&Sequent]) -> (Substitution, Sequent) {
        let (mut substitution, mut used) = (self.substitution.clone(), self.used.clone());
        for context in &next.greedy {
            let mut values = substitution.context(context.variable).cloned().unwrap_or_default();
            for &member in &goal.set[context.side] {
                let Some(value) = context.takes(store, context.side, member) else { continue };
                let places = next.pattern.rule.premises().iter().zip(needs);
                let mut places = places.flat_map(|(row, &needs)| placed(row).map(move |place| (place, needs)));
                let is_needed = places.any(|((side, place), needs)| {
                    store.variable(place) == Some(context.variable)
                        && needs[side].contains(&store.prefixed(place, value))
                });
                if is_needed {
                    used[context.side].push(member);
                } else {
                    values.retain(|known| *known != value);
                }
            }
            substitution.set_context(context.variable, values);
        }
        (substitution, used)
    }
}

impl Premise {
    /// With what its route brings.
    pub fn goal(&self, set: &Sequent, must: &Sequent, may: &Sequent) -> Goal {
        let own = &self.own;
        Goal { set: union(set, &own.set), must: plus(must, &own.must), may: plus(may, &own.may), focus: own.focus }
    }
}
