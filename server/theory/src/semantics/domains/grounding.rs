//! First-order formulas as propositional ones, over a given number of elements.
//!
//! `∀` is a conjunction and `∃` a disjunction. An atom says that a world has an element, that a predicate holds of some, or that a
//! function takes some to another. The [`Grounder::laws`] make those behave.

use crate::formulas::terms::{self, Builtin};
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Quantifier, Sequent, Shape, Sign, Store};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::rc::Rc;

/// The work that a new formula is charged, and one element of a tuple.
const FORMULA_COST: usize = 25;
const TUPLE_COST: usize = 4;

pub(crate) type Tuple = SmallVec<[usize; 4]>;

/// What the domains may be like.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Layout {
    pub elements: usize,
    /// Otherwise every world has them all.
    pub grows: bool,
    /// Whether two of them may be equal.
    pub merges: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::semantics) enum Meaning {
    Exists(usize),
    Holds(Formula, Tuple),
    Value(Formula, Tuple, usize),
}

pub(in crate::semantics) struct Grounder<'a> {
    pub store: &'a mut Store,
    meter: &'a mut Meter,
    layout: Layout,
    /// A constant for each.
    pub elements: Vec<Formula>,
    equal: Formula,
    /// The atoms, as they were made.
    pub meanings: Vec<(Formula, Meaning)>,
    atoms: FxHashMap<Meaning, Formula>,
    formulas: FxHashMap<Formula, Formula>,
    /// For a term and each element, the formula that says that it is that one.
    values: FxHashMap<Formula, Rc<[Formula]>>,
}

/// All the lists of a length.
pub(in crate::semantics) fn tuples(elements: &[usize], length: u16) -> impl Iterator<Item = Tuple> {
    let first = (length == 0 || !elements.is_empty()).then(|| Tuple::from_elem(0, length.into()));
    let next = |positions: &Tuple| {
        let last = positions.iter().rposition(|&position| position + 1 < elements.len())?;
        let mut next = positions.clone();
        next[last] += 1;
        next[last + 1..].fill(0);
        Some(next)
    };
    std::iter::successors(first, next).map(|positions| positions.iter().map(|&at| elements[at]).collect())
}

/// The sign `=`.
pub(super) fn equal(store: &mut Store) -> Formula {
    Builtin::Equal.apply(store, &[])
}

impl<'a> Grounder<'a> {
    pub fn new(store: &'a mut Store, layout: Layout, meter: &'a mut Meter) -> Self {
        let elements: Vec<Formula> = (0..layout.elements).map(|at| terms::unnamed(store, &format!("d{at}"))).collect();
        let exactly = |own| elements.iter().map(|&it| if it == own { Formula::TOP } else { Formula::BOT }).collect();
        let values = elements.iter().map(|&element| (element, exactly(element))).collect();
        let (equal, (meanings, atoms, formulas)) = (equal(store), Default::default());
        Grounder { store, meter, layout, elements, equal, meanings, atoms, formulas, values }
    }

    pub fn atom(&mut self, meaning: Meaning) -> Formula {
        match meaning {
            Meaning::Exists(_) if !self.layout.grows => Formula::TOP,
            Meaning::Value(..) if self.layout.elements == 1 => Formula::TOP,
            Meaning::Holds(head, ref pair) if head == self.equal && (pair[0] >= pair[1] || !self.layout.merges) => {
                match pair[..] {
                    [a, b] if a == b => Formula::TOP,
                    [a, b] if self.layout.merges => self.atom(Meaning::Holds(head, [b, a][..].into())),
                    _ => Formula::BOT,
                }
            }
            Meaning::Exists(_) | Meaning::Holds(..) | Meaning::Value(..) => {
                *self.atoms.entry(meaning).or_insert_with_key(|meaning| {
                    let atom = self.store.atom(&format!("#{}", self.meanings.len()));
                    self.meanings.push((atom, meaning.clone()));
                    atom
                })
            }
        }
    }

    /// Constants are folded away, where that is right in minimal logic too.
    fn join(&mut self, shape: Shape) -> Formula {
        if let Shape::And(Formula::TOP, other) | Shape::And(other, Formula::TOP) | Shape::Imp(Formula::TOP, other) =
            shape
        {
            return other;
        }
        let is_true =
            matches!(shape, Shape::Or(Formula::TOP, _) | Shape::Or(_, Formula::TOP) | Shape::Imp(_, Formula::TOP));
        if is_true { Formula::TOP } else { self.store.intern(shape) }
    }

    fn all(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        parts.into_iter().fold(Formula::TOP, |rest, part| self.join(Shape::And(rest, part)))
    }

    fn any(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        parts.into_iter().reduce(|rest, part| self.join(Shape::Or(rest, part))).unwrap_or(Formula::BOT)
    }

    pub fn sequent(&mut self, sequent: &Sequent) -> Result<Sequent, Stuck> {
        let mut side = |members: &[Formula]| members.iter().map(|&it| self.formula(it)).collect::<Result<Vec<_>, _>>();
        Ok(Sequent::new(side(&sequent.left)?, side(&sequent.right)?))
    }

    fn formula(&mut self, formula: Formula) -> Result<Formula, Stuck> {
        if let Some(known) =
            self.formulas.get(&formula).copied().or((!self.store.is_first_order(formula)).then_some(formula))
        {
            return Ok(known);
        }
        self.meter.charge(FORMULA_COST)?;
        let shape = self.store.shape(formula);
        let ground = deep(|| match terms::quantified(self.store, formula) {
            Some((kind, _)) => self.quantifier(kind, formula),
            None if shape.is_first_order() => {
                let head = self.store.head(formula);
                let cases = self.cases(formula)?.into_iter().map(|(tuple, given)| (Meaning::Holds(head, tuple), given));
                Ok(self.in_some(cases))
            }
            None => {
                let parts = shape.parts().map(|part| self.formula(part)).collect::<Result<SmallVec<[_; 2]>, _>>()?;
                let mut parts = parts.into_iter();
                Ok(self.join(shape.map(|part| parts.next().unwrap_or(part))))
            }
        })?;
        Ok(*self.formulas.entry(formula).or_insert(ground))
    }

    fn quantifier(&mut self, kind: Quantifier, formula: Formula) -> Result<Formula, Stuck> {
        let mut parts = Vec::new();
        for element in 0..self.layout.elements {
            let before = self.store.work();
            let instance = terms::instance(self.store, formula, self.elements[element]);
            self.meter.charge(FORMULA_COST * (self.store.work() - before) as usize)?;
            let (exists, instance) = (self.atom(Meaning::Exists(element)), self.formula(instance)?);
            parts.push(self.join(if kind == Quantifier::All {
                Shape::Imp(exists, instance)
            } else {
                Shape::And(exists, instance)
            }));
        }
        Ok(if kind == Quantifier::All { self.all(parts) } else { self.any(parts) })
    }

    /// That some of these atoms holds, with its condition.
    fn in_some(&mut self, cases: impl Iterator<Item = (Meaning, Formula)>) -> Formula {
        let mut case = |(meaning, given)| {
            let atom = self.atom(meaning);
            (atom != Formula::BOT).then(|| self.join(Shape::And(given, atom)))
        };
        let cases: Vec<Formula> = cases.filter_map(&mut case).collect();
        self.any(cases)
    }

    /// The elements that the arguments of a sign may be, each with the formula that says that they are.
    fn cases(&mut self, applied: Formula) -> Result<Vec<(Tuple, Formula)>, Stuck> {
        let mut cases = vec![(Tuple::new(), Formula::TOP)];
        for term in self.store.arguments(applied) {
            let (values, mut longer) = (deep(|| self.term(term))?, Vec::new());
            for (element, &is) in values.iter().enumerate().filter(|(_, is)| **is != Formula::BOT) {
                self.meter.charge(cases.len() * (FORMULA_COST + TUPLE_COST * cases[0].0.len()))?;
                longer.extend(cases.iter().map(|(tuple, given)| {
                    ([tuple, &[element][..]].concat().into(), self.join(Shape::And(*given, is)))
                }));
            }
            cases = longer;
        }
        Ok(cases)
    }

    fn term(&mut self, term: Formula) -> Result<Rc<[Formula]>, Stuck> {
        if let Some(known) = self.values.get(&term) {
            return Ok(known.clone());
        }
        let (head, cases) = (self.store.head(term), self.cases(term)?);
        self.meter.charge((FORMULA_COST + TUPLE_COST * cases[0].0.len()) * cases.len() * self.layout.elements)?;
        let is =
            |element| cases.iter().map(move |(tuple, given)| (Meaning::Value(head, tuple.clone(), element), *given));
        let values = (0..self.layout.elements).map(|element| self.in_some(is(element))).collect();
        Ok(self.values.entry(term).or_insert(values).clone())
    }

    /// What holds everywhere of the atoms for these signs: a function has one value, which exists where its arguments do, and
    /// equals can be put for equals.
    pub fn laws(&mut self, signs: &[(Formula, Sign)]) -> Result<Vec<Sequent>, Stuck> {
        let (mut laws, all) = (Vec::new(), Vec::from_iter(0..self.layout.elements));
        for &(head, sign) in if self.layout.merges { signs } else { &[] } {
            tuples(&all, sign.arity).try_for_each(|tuple| self.congruence(head, sign, &tuple, &mut laws))?;
        }
        let heads: FxHashSet<Formula> = signs.iter().map(|sign| sign.0).collect();
        let is_first_value = |(_, meaning): &(Formula, Meaning)| match meaning {
            Meaning::Value(head, tuple, 0) if heads.contains(head) => Some((*head, tuple.clone())),
            Meaning::Exists(_) | Meaning::Holds(..) | Meaning::Value(..) => None,
        };
        for (head, tuple) in Vec::from_iter(self.meanings.iter().filter_map(is_first_value)) {
            self.meter.charge(FORMULA_COST * all.len() * all.len())?;
            let values: Vec<Formula> =
                all.iter().map(|&it| self.atom(Meaning::Value(head, tuple.clone(), it))).collect();
            laws.push(Sequent::new([], values.iter().copied()));
            for (element, &value) in values.iter().enumerate() {
                laws.extend(values[..element].iter().map(|&other| Sequent::new([value, other], [])));
                if self.layout.grows {
                    let given = self.existence(&tuple).into_iter().chain([value]);
                    laws.push(Sequent::new(given, self.existence(&[element])));
                }
            }
        }
        Ok(laws)
    }

    pub fn existence(&mut self, elements: &[usize]) -> Vec<Formula> {
        elements.iter().map(|&element| self.atom(Meaning::Exists(element))).collect()
    }

    fn congruence(&mut self, head: Formula, sign: Sign, tuple: &Tuple, laws: &mut Vec<Sequent>) -> Result<(), Stuck> {
        let applied = |this: &mut Self, tuple: &Tuple| {
            let arguments: Vec<Formula> = tuple.iter().map(|&element| this.elements[element]).collect();
            this.store.apply(head, &arguments)
        };
        for (place, new) in (0..tuple.len())
            .flat_map(|place| (0..self.layout.elements).map(move |new| (place, new)))
            .collect::<Vec<_>>()
        {
            let mut other = tuple.clone();
            other[place] = new;
            if other != *tuple {
                self.meter.charge(FORMULA_COST * (1 + tuple.len()))?;
                let (before, after) = (applied(self, tuple), applied(self, &other));
                let mut law = match sign.is_term {
                    true => Sequent::new([], [self.store.apply(self.equal, &[before, after])]),
                    false => Sequent::new([before], [after]),
                };
                law.left.push(self.store.apply(self.equal, &[self.elements[tuple[place]], self.elements[new]]));
                law.left.extend(self.existence(&[&tuple[..], &[new]].concat()));
                laws.push(self.sequent(&law)?);
            }
        }
        Ok(())
    }
}
