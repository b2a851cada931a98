//! Gives the contexts of a rule their members by counting, whenever that can be done at all.
//!
//! The unknowns say how often each context has each formula. On each side of each row, some of them add up to the copies of
//! one formula, which have to be as many as the fact or the goal has there, give or take the silent steps. Only a formula
//! and its copies behind prefixes share a sum, so the unknowns fall into small groups, and each is solved by backtracking.

use super::occurrences::{Occurrence, Sides, occurrences};
use super::request::{BUDGET, Match, Mismatch, Request};
use crate::formulas::members::{difference, distinct};
use crate::formulas::walk;
use crate::rules::Silent;
use crate::work::deep;
use harrop_kernel::{Formula, Members, Origin, Sequent, Shape, Side, Store, is_at_most_one};
use rustc_hash::FxHashMap;

const ANY: usize = usize::MAX;

/// The copies of one formula on one side of a row.
struct Sum {
    /// The unknowns that add to it, each as often as it does.
    terms: Vec<usize>,
    total: usize,
    least: usize,
    most: usize,
}

/// How often a context has a formula.
struct Unknown {
    variable: Formula,
    value: Formula,
    count: usize,
    sums: Vec<usize>,
}

/// One side of a row.
struct Row {
    side: Side,
    places: Vec<Occurrence>,
    /// The instances of its formulas.
    own: Members,
    /// That side of the goal or the fact.
    other: Members,
    /// The position of its fact, if it is a premise.
    fact: Option<usize>,
    /// The contexts of a schematic fact, which take whatever the premise has beyond its formulas.
    spares: Vec<Occurrence>,
}

struct Counts<'a> {
    unknowns: Vec<Unknown>,
    sums: Vec<Sum>,
    work: &'a mut usize,
}

/// Sets the contexts of a match that has its letters. They get the least that fits the facts or, if there are none, the most.
pub(super) fn count_out(
    store: &mut Store,
    request: &Request,
    sides: Sides,
    found: &mut Match,
    work: &mut usize,
) -> Result<(), Mismatch> {
    let rows = rows(store, request, sides, found);
    let mut counts = Counts { unknowns: unknowns(store, &rows), sums: Vec::new(), work };
    rows.iter().for_each(|row| counts.add_sums(store, row, request.silent[row.side]));
    if request.rule.origin() == Origin::Derived {
        counts.add_slots(store);
    }
    counts.solve()?;
    if request.facts.is_empty() {
        counts.fill(request.goal);
    }
    for place in request.rule.rows().flat_map(|row| occurrences(store, row, sides)) {
        let own = counts.unknowns.iter().filter(|unknown| unknown.variable == place.variable);
        let members = own.flat_map(|unknown| std::iter::repeat_n(unknown.value, unknown.count));
        found.substitution.set_context(place.variable, members.collect());
    }
    rows.iter().for_each(|row| give_surplus(store, request, row, found));
    Ok(())
}

fn rows(store: &mut Store, request: &Request, sides: Sides, found: &Match) -> Vec<Row> {
    let premises = request.rule.premises().iter().zip(request.facts).zip(0..);
    let premises = premises.map(|((row, fact), at)| (row, fact.sequent, Some(at)));
    let mut rows = Vec::new();
    for (row, other, fact) in [(request.rule.conclusion(), request.goal, None)].into_iter().chain(premises) {
        let instance = fact.filter(|&at| request.facts[at].is_schematic).map(|at| &found.facts[at]);
        let in_fact = instance.map(|_| occurrences(store, other, sides)).unwrap_or_default();
        let is_spare = |place: &Occurrence| {
            matches!(store.shape(place.variable), Shape::Context(_))
                && in_fact.iter().filter(|it| it.variable == place.variable).count() == 1
        };
        let spares: Vec<Occurrence> = in_fact.iter().copied().filter(is_spare).collect();
        for &side in sides {
            let places = occurrences(store, row, sides).into_iter().filter(|place| place.side == side).collect();
            let own = found.substitution.members(store, &walk::proper(store, &row[side]));
            let other = match instance {
                Some(instance) => instance.members(store, &walk::proper(store, &other[side])),
                None => other[side].clone(),
            };
            let spares = spares.iter().copied().filter(|place| place.side == side).collect();
            rows.push(Row { side, places, own, other, fact, spares });
        }
    }
    rows
}

/// A context can have only what some row has to account for.
fn unknowns(store: &Store, rows: &[Row]) -> Vec<Unknown> {
    let (mut unknowns, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    for (place, row) in rows.iter().flat_map(|row| row.places.iter().map(move |place| (place, row))) {
        let values = row.other.iter().filter_map(|&member| place.value_of(store, member));
        let new = values.filter(|&value| seen.insert((place.variable, value)));
        unknowns.extend(new.map(|value| Unknown { variable: place.variable, value, count: 0, sums: Vec::new() }));
    }
    unknowns
}

/// Hands the contexts of a schematic fact what its premise has more.
fn give_surplus(store: &mut Store, request: &Request, row: &Row, found: &mut Match) {
    let Some(at) = row.fact.filter(|_| !row.spares.is_empty()) else { return };
    let mut surplus =
        difference(&found.substitution.members(store, &request.rule.premises()[at][row.side]), &row.other);
    for spare in &row.spares {
        found.facts[at]
            .set_context(spare.variable, surplus.iter().filter_map(|&it| spare.value_of(store, it)).collect());
        surplus.retain(|member| spare.value_of(store, *member).is_none());
    }
}

impl Row {
    /// The least and the most copies that the row may have of a formula, if the other sequent has so many.
    fn bounds(&self, store: &Store, formula: Formula, copies: usize, silent: Silent) -> (usize, usize) {
        let can_merge = silent.contraction && copies > 0;
        let can_add = silent.weakening || self.spares.iter().any(|spare| spare.value_of(store, formula).is_some());
        match self.fact {
            Some(_) => (if can_merge { 1 } else { copies }, if can_add { ANY } else { copies }),
            None => (if can_add { 0 } else { copies }, if can_merge { ANY } else { copies }),
        }
    }
}

impl Counts<'_> {
    fn add_sums(&mut self, store: &mut Store, row: &Row, silent: Silent) {
        let mut shown = Vec::new();
        for (at, unknown) in self.unknowns.iter().enumerate() {
            let places = row.places.iter().filter(|place| place.variable == unknown.variable);
            shown.extend(places.map(|place| (place.showing(store, unknown.value), at)));
        }
        let formulas: Members = row.other.iter().chain(&row.own).copied().chain(shown.iter().map(|it| it.0)).collect();
        let tally = |members: &[Formula]| {
            let mut copies = FxHashMap::<Formula, usize>::default();
            members.iter().for_each(|&member| *copies.entry(member).or_default() += 1);
            move |formula| copies.get(&formula).copied().unwrap_or(0)
        };
        let (own, other, mut positions) = (tally(&row.own), tally(&row.other), FxHashMap::default());
        for formula in distinct(&formulas) {
            let (least, most) = row.bounds(store, formula, other(formula), silent);
            positions.insert(formula, self.sums.len());
            self.sums.push(Sum { terms: Vec::new(), total: own(formula), least, most });
        }
        shown.into_iter().for_each(|(formula, unknown)| self.link(positions[&formula], unknown));
        *self.work += formulas.len() + self.unknowns.len();
    }

    /// The `Δ` of a derived rule takes at most one formula.
    fn add_slots(&mut self, store: &Store) {
        let mut positions = FxHashMap::default();
        for at in 0..self.unknowns.len() {
            let Unknown { variable, value, .. } = self.unknowns[at];
            if let Shape::Slot(_) = store.shape(variable) {
                let sum = *positions.entry(variable).or_insert_with(|| {
                    self.sums.push(Sum { terms: Vec::new(), total: 0, least: 0, most: 1 });
                    self.sums.len() - 1
                });
                (0..if is_at_most_one(store, &[value]) { 1 } else { 2 }).for_each(|_| self.link(sum, at));
            }
        }
    }

    fn link(&mut self, sum: usize, unknown: usize) {
        self.sums[sum].terms.push(unknown);
        self.unknowns[unknown].sums.push(sum);
    }

    fn solve(&mut self) -> Result<(), Mismatch> {
        let mut is_grouped = vec![false; self.sums.len()];
        for first in 0..self.sums.len() {
            let (mut group, mut next) = (vec![first], 0);
            if std::mem::replace(&mut is_grouped[first], true) {
                continue;
            }
            while let Some(&sum) = group.get(next) {
                let linked = self.sums[sum].terms.iter().flat_map(|&unknown| &self.unknowns[unknown].sums);
                group.extend(linked.filter(|&&other| !std::mem::replace(&mut is_grouped[other], true)));
                next += 1;
            }
            group.sort_by_key(|&sum| self.sums[sum].terms.len());
            if group.iter().any(|&sum| self.sums[sum].total > self.sums[sum].most) || !self.raise(&group, 0) {
                return Err(Mismatch::Structure);
            }
        }
        Ok(())
    }

    /// Brings each of the sums up to its least, the first of them by its terms from position `from` on.
    fn raise(&mut self, sums: &[usize], from: usize) -> bool {
        let Some(short) = sums.iter().position(|&sum| self.sums[sum].total < self.sums[sum].least) else { return true };
        let (sums, from) = (&sums[short..], if short == 0 { from } else { 0 });
        for at in from..self.sums[sums[0]].terms.len() {
            let unknown = self.sums[sums[0]].terms[at];
            if *self.work <= BUDGET && self.add_one(unknown) {
                if deep(|| self.raise(sums, at)) {
                    return true;
                }
                self.take_one(unknown);
            }
        }
        false
    }

    /// One copy more, unless a sum would then pass its most.
    fn add_one(&mut self, unknown: usize) -> bool {
        let Unknown { count, sums, .. } = &mut self.unknowns[unknown];
        *count += 1;
        *self.work += sums.len();
        sums.iter().for_each(|&sum| self.sums[sum].total += 1);
        let has_room = sums.iter().all(|&sum| self.sums[sum].total <= self.sums[sum].most);
        if !has_room {
            self.take_one(unknown);
        }
        has_room
    }

    fn take_one(&mut self, unknown: usize) {
        self.unknowns[unknown].count -= 1;
        self.unknowns[unknown].sums.iter().for_each(|&sum| self.sums[sum].total -= 1);
    }

    /// Going backward, a context takes all that it can. With contraction, one copy of each formula is that.
    fn fill(&mut self, goal: &Sequent) {
        for unknown in 0..self.unknowns.len() {
            let is_bounded = self.unknowns[unknown].sums.iter().any(|&sum| self.sums[sum].most != ANY);
            let most = if is_bounded { goal.left.len() + goal.right.len() } else { 1 };
            while self.unknowns[unknown].count < most && self.add_one(unknown) {}
        }
    }
}
