//! The ways in which an instance of a quantified formula can be news to a model.
//!
//! An instance of a true `∀` is news if it may fail, and one of a false `∃` if it may hold. A way lists the atoms that then hold
//! and those that fail. It reads `→` classically, which asks for no more than is needed.

use super::nodes::{NodeId, Nodes};
use crate::formulas::{terms, walk};
use crate::work::deep;
use harrop_kernel::{Formula, Quantifier, Shape, Store};

/// A part with more ways, or with more symbols, is not looked into.
const MAX_WAYS: usize = 64;
const MAX_SIZE: u32 = 5_000;

/// One way has at most so many atoms.
pub(super) const MAX_DEMANDS: usize = 64;

#[derive(Clone)]
pub(super) enum Pattern {
    Unknown(usize),
    Known(NodeId),
    Apply(Formula, Vec<Pattern>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wish {
    Holds,
    Fails,
    /// It holds, or has a term of which the model knows nothing yet.
    MayHold,
    /// It fails, and would lead toward the goal.
    IsWanted,
    /// It may come to hold, once it is wanted in its turn.
    MayFollow,
    /// It is a term, on which a part depends that has not been looked into.
    Exists,
}

#[derive(Clone, Default)]
pub(super) struct Way {
    pub wishes: Vec<(Wish, Pattern)>,
    /// How many parts only another world or a new constant can settle.
    pub doubts: u32,
}

/// The quantifiers of one kind that a formula starts with.
pub(super) struct Block {
    pub body: Formula,
    /// The first unknowns are its variables, the outermost first. The others are those of inner quantifiers.
    pub variables: usize,
    pub unknowns: usize,
    pub ways: Vec<Way>,
}

/// The body under the quantifiers like the first, and their number.
pub(super) fn strip(store: &Store, formula: Formula) -> (Formula, usize) {
    let kind = terms::quantified(store, formula).map(|(kind, _)| kind);
    let inner = |&whole: &Formula| terms::quantified(store, whole).filter(|it| Some(it.0) == kind).map(|it| it.1);
    std::iter::successors(Some(formula), inner).zip(0..).last().unwrap_or((formula, 0))
}

impl Block {
    pub fn of(store: &Store, nodes: &Nodes, formula: Formula) -> Block {
        let (body, variables) = strip(store, formula);
        let mut reader = Reader { store, nodes, bound: (0..variables).collect(), variables, unknowns: variables };
        let holds = matches!(store.shape(formula), Shape::Quantified(Quantifier::Exists, _));
        let mut ways = reader.ways(body, holds);
        ways.iter_mut().for_each(|way| way.wishes.truncate(MAX_DEMANDS));
        let bolder: Vec<Way> = ways.iter().flat_map(|way| [way.hopeful(), way.backward()]).flatten().collect();
        Block { body, variables, unknowns: reader.unknowns, ways: [ways, bolder].concat() }
    }
}

impl Way {
    /// The same, where an atom with a function in it need not be known to hold.
    fn hopeful(&self) -> Option<Way> {
        let has_function = |(wish, pattern): &(Wish, Pattern)| {
            *wish == Wish::Holds && pattern.arguments().iter().any(|it| matches!(it, Pattern::Apply(..)))
        };
        let mut way = self.wishes.iter().any(has_function).then(|| self.clone())?;
        way.wishes.iter_mut().filter(|it| has_function(it)).for_each(|it| it.0 = Wish::MayHold);
        Some(way)
    }

    /// The same from its one failing atom, if that decides all the others, as where it defines a predicate.
    fn backward(&self) -> Option<Way> {
        let failing: Vec<&Pattern> = self.wishes.iter().filter(|it| it.0 == Wish::Fails).map(|it| &it.1).collect();
        let [head] = failing[..] else { return None };
        let is_decided = self
            .wishes
            .iter()
            .all(|(_, pattern)| pattern.all_unknowns(&|unknown| !head.all_unknowns(&|it| it != unknown)));
        let mut way = (is_decided && self.wishes.iter().any(|it| it.0 == Wish::Holds)).then(|| self.clone())?;
        for (wish, _) in way.wishes.iter_mut().filter(|it| it.0 != Wish::Exists) {
            *wish = if *wish == Wish::Fails { Wish::IsWanted } else { Wish::MayFollow };
        }
        Some(way)
    }
}

impl Pattern {
    fn all_unknowns(&self, test: &dyn Fn(usize) -> bool) -> bool {
        match self {
            Pattern::Unknown(unknown) => test(*unknown),
            _ => self.arguments().iter().all(|part| deep(|| part.all_unknowns(test))),
        }
    }

    pub fn arguments(&self) -> &[Pattern] {
        if let Pattern::Apply(_, arguments) = self { arguments } else { &[] }
    }
}

struct Reader<'a> {
    store: &'a Store,
    nodes: &'a Nodes,
    /// The unknown for each quantifier that has been passed.
    bound: Vec<usize>,
    variables: usize,
    unknowns: usize,
}

impl Reader<'_> {
    fn ways(&mut self, formula: Formula, holds: bool) -> Vec<Way> {
        let ways = (self.store.size(formula) <= MAX_SIZE).then(|| deep(|| self.look_into(formula, holds))).flatten();
        ways.filter(|ways| ways.len() <= MAX_WAYS).unwrap_or_else(|| vec![self.doubt(formula)])
    }

    fn look_into(&mut self, formula: Formula, holds: bool) -> Option<Vec<Way>> {
        let shape = self.store.shape(formula);
        Some(match shape {
            Shape::Top | Shape::Bot => Vec::from_iter((holds == (shape == Shape::Top)).then(Way::default)),
            Shape::And(a, b) | Shape::Or(a, b) | Shape::Imp(a, b) => {
                let is_arrow = matches!(shape, Shape::Imp(..));
                let (mut first, second) = (self.ways(a, holds != is_arrow), self.ways(b, holds));
                if holds == matches!(shape, Shape::And(..)) {
                    return (first.len() * second.len() <= MAX_WAYS).then(|| both(&first, &second));
                }
                // That the antecedent fails here does not settle it.
                if is_arrow {
                    first = both(&first, &[self.doubt(formula)]);
                }
                [first, second].concat()
            }
            Shape::Quantified(kind, body) if holds == (kind == Quantifier::Exists) => {
                self.bound.push(self.unknowns);
                self.unknowns += 1;
                let ways = self.ways(body, holds);
                self.bound.pop();
                ways
            }
            Shape::Apply(..) | Shape::Atom(_) | Shape::Sign(_) => {
                let wish = if holds { Wish::Holds } else { Wish::Fails };
                vec![Way { wishes: vec![(wish, self.pattern(formula))], doubts: 0 }]
            }
            _ => return None,
        })
    }

    /// For a part that is not looked into.
    fn doubt(&self, formula: Formula) -> Way {
        let used = walk::loose_numbers(self.store, formula).into_iter();
        let unknowns = used.map(|number| self.unknown(number)).filter(|&unknown| unknown < self.variables);
        Way { wishes: unknowns.map(|unknown| (Wish::Exists, Pattern::Unknown(unknown))).collect(), doubts: 1 }
    }

    fn unknown(&self, number: u32) -> usize {
        self.bound[self.bound.len() - 1 - number as usize]
    }

    fn pattern(&self, formula: Formula) -> Pattern {
        match (self.store.shape(formula), self.nodes.number(formula)) {
            (Shape::Bound(number), _) => Pattern::Unknown(self.unknown(number)),
            (_, Some(node)) => Pattern::Known(node),
            _ => {
                let arguments = self.store.arguments(formula).into_iter().map(|it| deep(|| self.pattern(it)));
                Pattern::Apply(self.store.head(formula), arguments.collect())
            }
        }
    }
}

fn both(first: &[Way], second: &[Way]) -> Vec<Way> {
    let join = |a: &Way, b: &Way| Way { wishes: [&a.wishes[..], &b.wishes].concat(), doubts: a.doubts + b.doubts };
    first.iter().flat_map(|a| second.iter().map(move |b| join(a, b))).collect()
}
