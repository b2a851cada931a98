//! The evaluator. It follows the definition of forcing and knows nothing of the search, so it vouches for every countermodel.
//!
//! A formula is evaluated at all worlds at once. Each value comes with the variables that it has depended on, and a quantifier
//! whose variable is not among them tries no further element. That is what makes twenty in a row feasible.

use super::kripke::{FALSITY, Kripke, modality};
use crate::formulas::terms::{self, Builtin};
use crate::formulas::walk;
use crate::work::{Cancel, Meter, Stuck, deep};
use harrop_kernel::{Formula, Quantifier, Sequent, Shape, Store, first_order};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work on the quantifiers of one sequent, for a caller without a meter.
const BUDGET: u64 = 20_000_000;

/// The work that a formula under a quantifier is charged, besides the size of the model.
const VISIT_COST: usize = 10;

/// For each of some formulas, whether each world forces it.
pub type Truth = FxHashMap<Formula, Vec<bool>>;

/// One bit for each bound variable, the outermost lowest. Those beyond the last bit share it.
type Causes = u64;

/// A sign before the names of some elements, as a model has it among its atoms or its terms.
pub fn written(store: &Store, head: Formula, elements: &[&str]) -> String {
    let name = terms::name_of(store, head);
    match (Builtin::of(store, store.shape(head)), elements) {
        (_, []) => name.into(),
        (Some(_), [first, second]) => format!("{first} {name} {second}"),
        _ => format!("{name}({})", elements.join(", ")),
    }
}

impl Kripke {
    /// The first world at which the sequent fails, if this is a model and there is one.
    pub fn failing_world(&self, store: &Store, sequent: &Sequent) -> Option<usize> {
        self.first_failure(&self.truth(store, sequent).filter(|_| self.defect().is_none())?, sequent)
    }

    pub(super) fn first_failure(&self, truth: &Truth, sequent: &Sequent) -> Option<usize> {
        let fails_at = |&w: &usize| {
            let holds = |member: &Formula| truth[member][w];
            !self.worlds[w].is_fallible && sequent.left.iter().all(holds) && !sequent.right.iter().any(holds)
        };
        (0..self.worlds.len()).find(fails_at)
    }

    /// That of all closed parts of a sequent, unless one has no meaning here or takes too long. A context counts as one atom.
    pub fn truth(&self, store: &Store, sequent: &Sequent) -> Option<Truth> {
        let valued: FxHashSet<&str> = self.terms.iter().map(|term| &term.0[..]).collect();
        let mut constants =
            walk::signs(store, sequent.formulas()).into_iter().filter(|it| it.1.is_term && it.1.arity == 0);
        if constants.any(|(constant, _)| !valued.contains(terms::name_of(store, constant))) {
            return None;
        }
        of(store, self, sequent, &mut Meter::new(BUDGET, &Cancel::default())).ok().flatten()
    }

    /// Whether this is a countermodel to the sequent.
    pub fn refutes(&self, store: &Store, sequent: &Sequent) -> bool {
        self.failing_world(store, sequent) == Some(0)
    }
}

/// `None` if a part has no meaning in the model. Only quantifiers are charged.
pub(super) fn of(store: &Store, model: &Kripke, sequent: &Sequent, meter: &mut Meter) -> Result<Option<Truth>, Stuck> {
    let mut evaluator = Evaluator::new(store, model);
    for formula in walk::propositional(store, sequent.formulas()) {
        let values = match store.shape(formula) {
            first_order!() if model.elements.is_empty() => None,
            first_order!() => evaluator.open(formula, meter)?.map(|(values, _)| values),
            shape @ (Shape::Top
            | Shape::Bot
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::And(..)
            | Shape::Or(..)
            | Shape::Imp(..)
            | Shape::Box(_)
            | Shape::Dia(_)
            | Shape::Constant(_)
            | Shape::Prefix(..)
            | Shape::Infix(..)) => {
                let mut parts = shape.parts().map(|part| &evaluator.truth[&part][..]);
                evaluator.connective(shape, parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
            }
        };
        let Some(values) = values else { return Ok(None) };
        evaluator.truth.insert(formula, values);
    }
    Ok(Some(evaluator.truth))
}

/// Why the first world forces an `∃`, or does not force a `∀`: a world, and the element that decides it there.
pub fn deciding_element(store: &Store, model: &Kripke, quantified: Formula) -> Option<(usize, usize)> {
    let ((kind, body), meter) = (terms::quantified(store, quantified)?, &mut Meter::new(BUDGET, &Cancel::default()));
    let (mut evaluator, is_universal) = (Evaluator::new(store, model), kind == Quantifier::All);
    let worlds = if is_universal { model.later_worlds(0) } else { vec![0] };
    (0..model.elements.len()).find_map(|element| {
        evaluator.bound = vec![element];
        let (values, _) = evaluator.open(body, meter).ok()??;
        worlds.iter().find(|&&it| model.has_element(it, element) && values[it] != is_universal).map(|&it| (it, element))
    })
}

pub(super) struct Evaluator<'a> {
    store: &'a Store,
    model: &'a Kripke,
    below: Vec<Vec<usize>>,
    has_atom: FxHashMap<&'a str, Vec<usize>>,
    terms: FxHashMap<&'a str, usize>,
    /// The element of each bound variable, the outermost first.
    bound: Vec<usize>,
    /// Of closed formulas.
    truth: Truth,
    cost: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(store: &'a Store, model: &'a Kripke) -> Self {
        let mut below = vec![Vec::new(); model.worlds.len()];
        let mut has_atom = FxHashMap::<&str, Vec<usize>>::default();
        for (at, world) in model.worlds.iter().enumerate() {
            world.above.iter().for_each(|&above| below[above].push(at));
            world.atoms.iter().for_each(|atom| has_atom.entry(atom).or_default().push(at));
        }
        let terms = model.terms.iter().map(|(term, value)| (&term[..], *value)).collect();
        let cost = VISIT_COST + model.size();
        Evaluator { store, model, below, has_atom, terms, bound: Vec::new(), truth: Truth::default(), cost }
    }

    fn at_each(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.model.worlds.len()).map(test).collect()
    }

    fn henceforth(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut holds = self.at_each(test);
        let mut failing: Vec<usize> = (0..holds.len()).filter(|&world| !holds[world]).collect();
        while let Some(world) = failing.pop() {
            failing.extend(self.below[world].iter().filter(|&&earlier| std::mem::replace(&mut holds[earlier], false)));
        }
        holds
    }

    fn atom(&self, name: &str) -> Vec<bool> {
        let mut values = self.at_each(|w| self.model.worlds[w].is_fallible);
        self.has_atom.get(name).into_iter().flatten().for_each(|&w| values[w] = true);
        values
    }

    pub fn written(&self, head: Formula, elements: &[usize]) -> String {
        written(self.store, head, &Vec::from_iter(elements.iter().map(|&it| &self.model.elements[it][..])))
    }

    /// An equation holds if either of its two spellings is listed.
    pub fn predicate(&self, head: Formula, elements: &[usize]) -> Vec<bool> {
        let listed = self.atom(&self.written(head, elements));
        match (Builtin::of(self.store, self.store.shape(head)), elements) {
            (Some(Builtin::Equal), &[a, b]) => {
                let turned = self.atom(&self.written(head, &[b, a]));
                self.at_each(|w| a == b || listed[w] || turned[w])
            }
            _ => listed,
        }
    }

    pub fn function(&self, head: Formula, elements: &[usize]) -> Option<usize> {
        self.terms.get(&self.written(head, elements)[..]).copied()
    }

    /// From the values of its parts.
    fn connective(&self, shape: Shape, a: &[bool], b: &[bool]) -> Option<Vec<bool>> {
        let Kripke { worlds, modalities, .. } = self.model;
        Some(match shape {
            Shape::Top => vec![true; worlds.len()],
            Shape::Bot => self.atom(FALSITY),
            Shape::Atom(name) | Shape::Context(name) | Shape::Slot(name) => self.atom(self.store.text(name)),
            Shape::And(..) => self.at_each(|w| a[w] && b[w]),
            Shape::Or(..) => self.at_each(|w| a[w] || b[w]),
            Shape::Imp(..) => self.henceforth(|w| !a[w] || b[w]),
            Shape::Box(_) | Shape::Dia(_) | Shape::Prefix(..) => match modality(self.store, modalities, shape)? {
                (by, false) => self.henceforth(|w| worlds[w].sees[by].iter().all(|&v| a[v])),
                (by, true) => self.henceforth(|w| worlds[w].sees[by].iter().any(|&v| a[v])),
            },
            Shape::Infix(..) | Shape::Constant(_) | first_order!() => return None,
        })
    }

    /// A formula that may have bound variables. Its value means something only at the worlds that have their elements.
    fn open(&mut self, formula: Formula, meter: &mut Meter) -> Result<Option<(Vec<bool>, Causes)>, Stuck> {
        if let Some(known) = self.truth.get(&formula) {
            return Ok(Some((known.clone(), 0)));
        }
        meter.charge(self.cost)?;
        let found = deep(|| match terms::quantified(self.store, formula) {
            Some((quantifier, body)) => self.quantifier(quantifier, body, meter),
            None if self.store.shape(formula).is_first_order() => {
                let (elements, causes) = self.arguments(formula, meter)?;
                Ok(Some((self.predicate(self.store.head(formula), &elements), causes)))
            }
            None => self.compound(self.store.shape(formula), meter),
        })?;
        self.truth.extend(found.iter().filter(|_| self.store.loose(formula) == 0).map(|it| (formula, it.0.clone())));
        Ok(found)
    }

    fn compound(&mut self, shape: Shape, meter: &mut Meter) -> Result<Option<(Vec<bool>, Causes)>, Stuck> {
        let (mut parts, mut all_causes) = ([Vec::new(), Vec::new()], 0);
        for (at, part) in shape.parts().enumerate() {
            let Some((values, causes)) = self.open(part, meter)? else { return Ok(None) };
            // The value of this part that settles the whole.
            let decisive = matches!(shape, Shape::Or(..)) || matches!(shape, Shape::Imp(..)) && at == 1;
            if matches!(shape, Shape::And(..) | Shape::Or(..) | Shape::Imp(..))
                && values.iter().all(|&it| it == decisive)
            {
                return Ok(Some((vec![!matches!(shape, Shape::And(..)); values.len()], causes)));
            }
            (parts[at], all_causes) = (values, all_causes | causes);
        }
        Ok(self.connective(shape, &parts[0], &parts[1]).map(|values| (values, all_causes)))
    }

    fn quantifier(
        &mut self,
        kind: Quantifier,
        body: Formula,
        meter: &mut Meter,
    ) -> Result<Option<(Vec<bool>, Causes)>, Stuck> {
        let (own, is_universal) = (bit(self.bound.len()), kind == Quantifier::All);
        let outer = if self.bound.len() < Causes::BITS as usize { !own } else { Causes::MAX };
        // Where some element has been a counterexample, or a witness.
        let (mut is_settled, mut all_causes) = (vec![false; self.model.worlds.len()], 0);
        for element in 0..self.model.elements.len() {
            self.bound.push(element);
            let found = self.open(body, meter);
            self.bound.pop();
            let Some((values, causes)) = found? else { return Ok(None) };
            let is_for_any = causes & own == 0;
            let settles =
                self.at_each(|w| values[w] != is_universal && (is_for_any || self.model.has_element(w, element)));
            if is_for_any || settles.iter().all(|&it| it) {
                (is_settled, all_causes) = (settles, causes);
                break;
            }
            (is_settled, all_causes) = (self.at_each(|w| is_settled[w] || settles[w]), all_causes | causes);
        }
        let values = if is_universal { self.henceforth(|w| !is_settled[w]) } else { is_settled };
        Ok(Some((values, all_causes & outer)))
    }

    /// A function has no value only at elements that no world has together, where any will do.
    fn arguments(&self, formula: Formula, meter: &mut Meter) -> Result<(Vec<usize>, Causes), Stuck> {
        let (mut elements, mut causes) = (Vec::new(), 0);
        for term in self.store.arguments(formula) {
            meter.charge(VISIT_COST)?;
            if let Shape::Bound(number) = self.store.shape(term) {
                let at = self.bound.len() - 1 - number as usize;
                elements.push(self.bound[at]);
                causes |= bit(at);
            } else {
                let (inner, more) = deep(|| self.arguments(term, meter))?;
                elements.push(self.function(self.store.head(term), &inner).unwrap_or(0));
                causes |= more;
            }
        }
        Ok((elements, causes))
    }
}

fn bit(position: usize) -> Causes {
    1 << position.min(Causes::BITS as usize - 1)
}
