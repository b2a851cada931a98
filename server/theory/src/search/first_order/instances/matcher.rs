//! Finds the cheapest instances that are news to a model.
//!
//! An instance costs nothing if the model denies it outright. It pays for each atom that it leaves open, for each new term, and
//! for the age of its oldest term. Finitely many are within any price, so cheapest first is fair.

use super::nodes::{NodeId, Tuple, Variable};
use super::table::Table;
use super::ways::{Block, Pattern, Way, Wish};
use crate::work::{Meter, Stuck, deep};
use rustc_hash::FxHashSet;

/// The prices: of an atom that is left open, of one that is new too, of a new term, and of a part that is in doubt.
const OPEN_ATOM: u32 = 1;
const NEW_ATOM: u32 = 2;
const NEW_TERM: u32 = 3;
const DOUBT: u32 = 3;

/// How many instances of one price are enough for one model.
const BATCH: usize = 200;

/// The quantified formula, and a term for each of its variables.
pub(super) type Instance = (Variable, Tuple);

pub(super) struct Matcher<'a> {
    table: &'a Table,
    /// Those that have been made.
    known: &'a FxHashSet<Instance>,
    /// The atoms that would lead toward the goal.
    wanted: &'a FxHashSet<Variable>,
    meter: &'a mut Meter,
    /// The terms of the model, the youngest first.
    domain: Vec<NodeId>,
    /// What is dearer than this is of no interest.
    bound: i32,
    values: Vec<Option<NodeId>>,
    /// The unknowns that have values, as they got them.
    trail: Vec<usize>,
    pub price: u32,
    pub found: Vec<Instance>,
}

/// A way of a quantified formula, part of which has been followed.
#[derive(Clone, Copy)]
struct Attempt<'a> {
    source: Variable,
    variables: usize,
    way: &'a Way,
    /// One bit for each wish that is still open.
    open: u64,
    cost: u32,
    age: u32,
}

impl Attempt<'_> {
    fn price(self) -> u32 {
        self.cost + self.age
    }
}

impl<'a> Matcher<'a> {
    pub fn new(
        table: &'a Table,
        known: &'a FxHashSet<Instance>,
        wanted: &'a FxHashSet<Variable>,
        bound: u32,
        meter: &'a mut Meter,
    ) -> Self {
        let mut domain = table.nodes.terms.clone();
        domain.retain(|&term| table.has(&table.nodes[term].lineage));
        domain.sort_by_key(|&term| table.nodes[term].lineage.age);
        let (values, trail, found) = Default::default();
        Matcher { table, known, wanted, meter, domain, bound: bound as i32, values, trail, price: bound, found }
    }

    pub fn has_no_terms(&self) -> bool {
        self.domain.is_empty()
    }

    pub fn search(&mut self, source: Variable, block: &Block) -> Result<(), Stuck> {
        self.values = vec![None; block.unknowns];
        let age = self.table[source].lineage.age;
        block.ways.iter().try_for_each(|way| {
            let open = u64::MAX.checked_shr(64 - way.wishes.len() as u32).unwrap_or(0);
            self.follow(Attempt { source, variables: block.variables, way, open, cost: DOUBT * way.doubts, age })
        })
    }

    fn affords(&self, attempt: Attempt, more: u32) -> bool {
        (attempt.price() + more) as i32 <= self.bound
    }

    /// Settles the wishes whose unknowns have values, and then finds values for one more.
    fn follow(&mut self, mut attempt: Attempt) -> Result<(), Stuck> {
        self.meter.charge(4 + 3 * attempt.open.count_ones() as usize)?;
        let mut next: Option<(Wish, &Pattern, &[NodeId])> = None;
        let open = attempt.open;
        for (at, (wish, pattern)) in attempt.way.wishes.iter().enumerate().filter(|(at, _)| open >> at & 1 == 1) {
            if self.first_unknown(pattern).is_none() {
                let Some(cost) = self.cost(*wish, pattern) else { return Ok(()) };
                (attempt.open, attempt.cost) = (attempt.open & !(1 << at), attempt.cost + cost);
            } else if next.is_none_or(|(chosen, ..)| *wish as u8 <= chosen as u8) {
                let candidates = self.candidates(pattern);
                if next.is_none_or(|(chosen, _, others)| chosen != *wish || candidates.len() < others.len()) {
                    next = Some((*wish, pattern, candidates));
                }
            }
        }
        match next {
            _ if !self.affords(attempt, 0) => Ok(()),
            Some((wish, pattern, candidates)) => deep(|| self.branch(attempt, wish, pattern, candidates)),
            None => {
                self.record(attempt);
                Ok(())
            }
        }
    }

    /// It goes through the atoms that there are, or the terms, unless it can afford new ones.
    fn branch(&mut self, attempt: Attempt, wish: Wish, pattern: &Pattern, atoms: &[NodeId]) -> Result<(), Stuck> {
        let table = self.table;
        let is_true = |node: NodeId| table.nodes[node].variable.is_some_and(|atom| table.is_true(atom));
        let least = match wish {
            Wish::Holds => return self.try_each(attempt, pattern, atoms, is_true),
            Wish::IsWanted | Wish::MayFollow => {
                let wanted = self.wanted;
                let is_wanted = |node| table.nodes[node].variable.is_some_and(|atom| wanted.contains(&atom));
                return self.try_each(attempt, pattern, atoms, is_wanted);
            }
            Wish::Fails if !self.affords(attempt, NEW_ATOM) => {
                return self.try_each(attempt, pattern, atoms, |atom| !is_true(atom));
            }
            Wish::MayHold if !self.affords(attempt, NEW_ATOM + NEW_TERM) => return Ok(()),
            Wish::Fails | Wish::MayHold => NEW_ATOM,
            Wish::Exists => 0,
        };
        let is_open = |part: &&Pattern| matches!(part, Pattern::Apply(..)) && self.first_unknown(part).is_some();
        if let Some(term) =
            pattern.arguments().iter().find(is_open).filter(|_| !self.affords(attempt, least + NEW_TERM))
        {
            return self.try_each(attempt, term, self.candidates(term), |_| true);
        }
        let unknown = self.first_unknown(pattern).unwrap_or(0);
        for at in 0..self.domain.len() {
            let term = self.domain[at];
            let attempt = Attempt { age: attempt.age.max(table.nodes[term].lineage.age), ..attempt };
            if !self.affords(attempt, 0) {
                break;
            }
            self.values[unknown] = Some(term);
            self.follow(attempt)?;
        }
        self.values[unknown] = None;
        Ok(())
    }

    fn try_each(
        &mut self,
        attempt: Attempt,
        pattern: &Pattern,
        nodes: &[NodeId],
        suits: impl Fn(NodeId) -> bool,
    ) -> Result<(), Stuck> {
        let (table, mark) = (self.table, self.trail.len());
        self.meter.charge(nodes.len())?;
        for &node in nodes.iter().filter(|&&node| suits(node) && table.has(&table.nodes[node].lineage)) {
            if self.fits(pattern, node) {
                let values = self.trail[mark..].iter().filter_map(|&unknown| self.values[unknown]);
                let age = values.map(|term| table.nodes[term].lineage.age).fold(attempt.age, u32::max);
                self.follow(Attempt { age, ..attempt })?;
            }
            self.trail.drain(mark..).for_each(|unknown| self.values[unknown] = None);
        }
        Ok(())
    }

    fn fits(&mut self, pattern: &Pattern, node: NodeId) -> bool {
        match *pattern {
            Pattern::Known(known) => known == node,
            Pattern::Unknown(unknown) => {
                self.trail.extend(self.values[unknown].is_none().then_some(unknown));
                *self.values[unknown].get_or_insert(node) == node
            }
            Pattern::Apply(head, ref parts) => {
                let node = &self.table.nodes[node];
                node.head == head && parts.iter().zip(&node.arguments).all(|(part, &it)| self.fits(part, it))
            }
        }
    }

    fn first_unknown(&self, pattern: &Pattern) -> Option<usize> {
        match *pattern {
            Pattern::Unknown(unknown) => self.values[unknown].is_none().then_some(unknown),
            _ => pattern.arguments().iter().find_map(|part| self.first_unknown(part)),
        }
    }

    /// The shortest list in the index that has all the nodes which may fit.
    fn candidates(&self, pattern: &Pattern) -> &'a [NodeId] {
        let (Pattern::Apply(head, parts), nodes) = (pattern, &self.table.nodes) else { return &[] };
        let given = parts.iter().enumerate().filter_map(|(place, part)| match *part {
            Pattern::Known(node) => Some((place, node)),
            Pattern::Unknown(unknown) => Some((place, self.values[unknown]?)),
            Pattern::Apply(..) => None,
        });
        let lists = given.map(|(place, node)| nodes.with_argument(*head, place, node));
        lists.min_by_key(|list| list.len()).unwrap_or_else(|| nodes.with_head(*head))
    }

    /// The node of a pattern whose unknowns have values, or else how many of its parts are new.
    fn node(&self, pattern: &Pattern) -> Result<NodeId, u32> {
        match pattern {
            Pattern::Known(node) => Ok(*node),
            Pattern::Unknown(unknown) => self.values[*unknown].ok_or(1),
            Pattern::Apply(head, parts) => {
                let (mut arguments, mut new) = (Tuple::new(), 0);
                parts.iter().for_each(|part| self.node(part).map_or_else(|more| new += more, |it| arguments.push(it)));
                (new == 0).then(|| self.table.nodes.find(*head, arguments)).flatten().ok_or(new + 1)
            }
        }
    }

    /// `None` if the model does not grant the wish.
    fn cost(&self, wish: Wish, pattern: &Pattern) -> Option<u32> {
        let atom = self.node(pattern).map(|node| self.table.nodes[node].variable);
        match (wish, atom) {
            (_, Ok(None)) => Some(0),
            (Wish::IsWanted, Ok(Some(atom))) if self.wanted.contains(&atom) => {
                Some(if self.table.is_denied(atom) { 0 } else { OPEN_ATOM })
            }
            (Wish::IsWanted, _) => None,
            (_, Ok(Some(atom))) if self.table.is_true(atom) => (wish != Wish::Fails).then_some(0),
            (Wish::MayFollow, Ok(Some(atom))) => (!self.table.is_denied(atom)).then_some(OPEN_ATOM),
            (Wish::MayFollow, Err(new)) => Some(OPEN_ATOM + NEW_TERM * (new - 1)),
            (Wish::Fails, Ok(Some(atom))) if self.table.is_denied(atom) => Some(0),
            (Wish::Fails, Ok(Some(_))) => Some(OPEN_ATOM),
            (Wish::Fails, Err(new)) | (Wish::MayHold, Err(new @ 2..)) => Some(NEW_ATOM + NEW_TERM * (new - 1)),
            _ => None,
        }
    }

    fn has_earlier_name(&self, term: NodeId) -> bool {
        let nodes = &self.table.nodes;
        let mut equations =
            nodes.equal.iter().flat_map(|&equal| nodes.with_argument(equal, 0, term)).map(|&it| &nodes[it]);
        equations.any(|it| it.arguments[1] < term && it.variable.is_some_and(|atom| self.table.is_true(atom)))
    }

    /// A variable that the way leaves open takes the youngest term.
    fn record(&mut self, attempt: Attempt) {
        let terms = self.values[..attempt.variables].iter().map(|value| value.or(self.domain.first().copied()));
        let Some(instance) = terms.collect::<Option<Tuple>>().map(|terms| (attempt.source, terms)) else { return };
        // An instance that may call for new constants would get them for each name of one thing, without end.
        let is_idle = attempt.way.doubts > 0 && instance.1.iter().any(|&term| self.has_earlier_name(term));
        if is_idle
            || self.known.contains(&instance)
            || self.found.last() == Some(&instance) && attempt.price() == self.price
        {
            return;
        }
        if attempt.price() < self.price {
            self.price = attempt.price();
            self.found.clear();
        }
        self.found.push(instance);
        self.bound = self.price as i32 - i32::from(self.found.len() >= BATCH);
    }
}
