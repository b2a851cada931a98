//! Whether two rules differ only in the names of their letters and contexts, and in the order of members and premises.
//!
//! It pairs the members off by backtracking. That can take long for many members of one shape, so it has a budget.

use crate::work::deep;
use harrop_kernel::{Formula, Rule, Sequent, Shape, Side, Sign, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many pairs of formulas may be compared before the answer is no.
const BUDGET: usize = 200_000;

/// It does not look at side conditions, and takes a `Δ` for one formula to be like a `Δ` for several.
pub fn have_same_rows(store: &Store, ours: &Rule, theirs: &Rule) -> bool {
    compare(store, ours, theirs, false)
}

/// With the same side conditions too.
pub fn are_variants(store: &Store, ours: &Rule, theirs: &Rule) -> bool {
    ours.conditions().len() == theirs.conditions().len() && compare(store, ours, theirs, true)
}

fn compare(store: &Store, ours: &Rule, theirs: &Rule, has_conditions: bool) -> bool {
    if ours.premises().len() != theirs.premises().len()
        || sizes(store, ours.conclusion()) != sizes(store, theirs.conclusion())
    {
        return false;
    }
    let is_same = ours.rows().zip(theirs.rows()).all(|(ours, theirs)| ours.same(theirs));
    if is_same && (!has_conditions || ours.conditions() == theirs.conditions()) {
        return true;
    }
    let [ours, theirs] = [ours, theirs].map(|rule| Listed::new(store, rule, has_conditions));
    let mut pairing = Pairing {
        store,
        rows: Bijection::default(),
        formulas: Bijection::default(),
        members: Bijection::default(),
        work_left: BUDGET,
    };
    ours.shapes == theirs.shapes && pairing.pair_from(0, &ours.members, &theirs.members)
}

/// What a renaming leaves of a row.
fn sizes(store: &Store, row: &Sequent) -> [Vec<u32>; 2] {
    Side::BOTH.map(|side| {
        let mut sizes: Vec<u32> = row[side].iter().map(|&member| store.size(member)).collect();
        sizes.sort_unstable();
        sizes
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Conclusion(Side),
    Premise(Side),
    Condition,
}

#[derive(Clone, Copy)]
struct Member {
    place: Place,
    /// Counted from the conclusion, to which the conditions belong.
    row: usize,
    formula: Formula,
}

struct Listed {
    members: Vec<Member>,
    shapes: Vec<[Vec<u32>; 2]>,
}

impl Listed {
    fn new(store: &Store, rule: &Rule, has_conditions: bool) -> Listed {
        let mut members = Vec::new();
        for (row, sequent) in [rule.conclusion()].into_iter().chain(rule.premises()).enumerate() {
            for side in [Side::Right, Side::Left] {
                let place = if row == 0 { Place::Conclusion(side) } else { Place::Premise(side) };
                members.extend(sequent[side].iter().map(|&formula| Member { place, row, formula }));
            }
        }
        let conditions = rule.conditions().iter().filter(|_| has_conditions);
        members.extend(conditions.map(|it| Member { place: Place::Condition, row: 0, formula: it.subject() }));
        let mut shapes: Vec<_> = rule.premises().iter().map(|row| sizes(store, row)).collect();
        shapes.sort_unstable();
        Listed { members, shapes }
    }
}

/// Pairs that can be taken back, the latest first.
struct Bijection<T> {
    forward: FxHashMap<T, T>,
    images: FxHashSet<T>,
    trail: Vec<(T, T)>,
}

impl<T> Default for Bijection<T> {
    fn default() -> Self {
        Bijection { forward: FxHashMap::default(), images: FxHashSet::default(), trail: Vec::new() }
    }
}

impl<T: Copy + Eq + std::hash::Hash> Bijection<T> {
    /// Whether the pair is new. `None` if either has another partner.
    fn add(&mut self, ours: T, theirs: T) -> Option<bool> {
        if let Some(&known) = self.forward.get(&ours) {
            return (known == theirs).then_some(false);
        }
        self.images.insert(theirs).then(|| {
            self.forward.insert(ours, theirs);
            self.trail.push((ours, theirs));
            true
        })
    }

    fn truncate(&mut self, count: usize) {
        for (ours, theirs) in self.trail.drain(count..) {
            self.forward.remove(&ours);
            self.images.remove(&theirs);
        }
    }
}

struct Pairing<'a> {
    store: &'a Store,
    rows: Bijection<usize>,
    /// A renaming is one to one on all parts, and not just on the letters.
    formulas: Bijection<Formula>,
    members: Bijection<usize>,
    work_left: usize,
}

impl Pairing<'_> {
    /// Whether our members from this position on find partners.
    fn pair_from(&mut self, at: usize, ours: &[Member], theirs: &[Member]) -> bool {
        let Some(own) = ours.get(at) else { return true };
        let (rows, formulas) = (self.rows.trail.len(), self.formulas.trail.len());
        for (position, other) in theirs.iter().enumerate() {
            if !self.charge() {
                break;
            }
            let fits = own.place == other.place
                && self.members.add(at, position).is_some()
                && self.rows.add(own.row, other.row).is_some()
                && self.pair_formulas(own.formula, other.formula);
            if fits && deep(|| self.pair_from(at + 1, ours, theirs)) {
                return true;
            }
            self.members.truncate(at);
            self.rows.truncate(rows);
            self.formulas.truncate(formulas);
        }
        false
    }

    fn pair_formulas(&mut self, ours: Formula, theirs: Formula) -> bool {
        let mut stack = vec![(ours, theirs)];
        while let Some((ours, theirs)) = stack.pop() {
            let (own, other) = (self.store.shape(ours), self.store.shape(theirs));
            let is_alike = match (own, other) {
                (Shape::Atom(_), Shape::Atom(_)) => true,
                (Shape::Sign(a), Shape::Sign(b)) if !a.is_symbol => Sign { name: b.name, ..a } == b,
                (Shape::Context(_) | Shape::Slot(_), Shape::Context(_) | Shape::Slot(_)) => true,
                _ => own.symbol() == other.symbol(),
            };
            match self.formulas.add(ours, theirs).filter(|_| is_alike && self.charge()) {
                Some(true) => stack.extend(own.parts().zip(other.parts())),
                Some(false) => {}
                None => return false,
            }
        }
        true
    }

    fn charge(&mut self) -> bool {
        self.work_left = self.work_left.saturating_sub(1);
        self.work_left > 0
    }
}
