//! The search for a countermodel with a given number of elements, as a propositional problem.

use super::narrowing::Narrower;
use crate::formulas::terms::{self, Builtin};
use crate::formulas::{Language, walk};
use crate::rules::form::Form;
use crate::rules::{Calculus, axiom};
use crate::semantics::domains::closure;
use crate::semantics::domains::grounding::{Grounder, Layout, Meaning, tuples};
use crate::semantics::finder::Finder;
use crate::semantics::kripke::{Kripke, Point};
use crate::semantics::referee::Referee;
use crate::semantics::shrink::confirm_and_shrink;
use crate::semantics::truth::written;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Formula, Sequent, Shape, Sign, Store};
use rustc_hash::FxHashMap;

/// The work that one value of a function is charged.
const VALUE_COST: usize = 30;

/// It goes on where it was stopped.
pub(crate) struct Problem {
    store: Store,
    referee: Referee,
    finder: Finder,
    layout: Layout,
    signs: Vec<(Formula, Sign)>,
    /// By the names of the atoms.
    meanings: FxHashMap<String, Meaning>,
}

impl Problem {
    /// It knows the propositional rules, and those that say something of symbols alone. Any other may reject what it finds.
    pub fn new(
        store: &Store,
        calculus: &Calculus,
        referee: &Referee,
        mut layout: Layout,
        meter: &mut Meter,
    ) -> Result<Problem, Stuck> {
        let (mut store, signs) = (store.clone(), referee.signs(store));
        layout.merges &= signs.iter().any(|&(_, sign)| Builtin::of(&store, Shape::Sign(sign)) == Some(Builtin::Equal));
        let mut rows = referee.facts.clone();
        for rule in referee.rules.iter().filter(|rule| rule.is_first_order()) {
            let law = Form::of(&store, rule).ok().map(|form| axiom::formula(&mut store, &form));
            let is_about_symbols =
                |&law: &Formula| walk::atoms(&store, [law]).into_iter().all(|it| terms::is_variable(&store, it));
            rows.extend(law.filter(is_about_symbols).map(|law| Sequent::new([], [law])));
        }
        let mut rows: Vec<Sequent> =
            rows.iter().map(|row| closure(&mut store, row)).chain([referee.goal.clone()]).collect();
        let mut narrower = Narrower::new(&mut store, meter);
        rows = rows.iter().map(|row| narrower.sequent(row)).collect::<Result<_, _>>()?;
        let mut grounder = Grounder::new(&mut store, layout, meter);
        rows = rows.iter().map(|row| grounder.sequent(row)).collect::<Result<_, _>>()?;
        let goal = rows.pop().unwrap_or_default();
        rows.push(Sequent::new([], grounder.existence(&[0])));
        rows.extend(grounder.laws(&signs)?);
        let meanings = grounder.meanings;

        let language = Language::of_rules(&store, &calculus.primitives);
        for (atom, meaning) in meanings.iter().filter(|_| language.has_box || language.has_dia) {
            if !matches!(meaning, Meaning::Holds(head, _) if Builtin::of(&store, store.shape(*head)).is_none()) {
                rows.push(Sequent::new([*atom], [store.boxed(*atom, 1)]));
            }
        }
        let mut ground = Referee::new(&store, &calculus.propositional_part(), &goal, rows);
        (ground.modalities, ground.has_falsity_as_atom) = (referee.modalities.clone(), referee.has_falsity_as_atom);
        let meanings =
            meanings.into_iter().map(|(atom, meaning)| (terms::name_of(&store, atom).into(), meaning)).collect();
        Ok(Problem { store, referee: ground, finder: Finder::new(Vec::new()), layout, signs, meanings })
    }

    /// A propositional model with at most so many worlds.
    pub fn find(&mut self, most: usize, meter: &mut Meter) -> Result<Option<Kripke>, Stuck> {
        self.finder.find(&self.store, &self.referee, most, meter)
    }

    /// What [`Problem::find`] has found, shrunk and with domains.
    pub fn finish(&self, found: &Kripke, meter: &mut Meter) -> Result<Option<Kripke>, Stuck> {
        let Some(model) = confirm_and_shrink(&self.store, &self.referee, found, &[], meter)? else { return Ok(None) };
        let mut model = model.into_model();
        let has = |world: &Point, wanted: Meaning| world.atoms.iter().any(|it| self.meanings.get(it) == Some(&wanted));
        let domain = |world: &Point| {
            let is_there = |&element: &usize| !self.layout.grows || has(world, Meaning::Exists(element));
            Vec::from_iter((0..self.layout.elements).filter(|element| !world.is_fallible && is_there(element)))
        };
        let domains: Vec<Vec<usize>> = model.worlds.iter().map(domain).collect();
        // The elements are numbered as they appear.
        let mut order: Vec<usize> = Vec::new();
        domains.iter().flatten().for_each(|element| order.extend((!order.contains(element)).then_some(*element)));
        let number = |element: &usize| order.iter().position(|known| known == element).unwrap_or(0);
        model.elements = (0..order.len()).map(Kripke::element_name).collect();
        let spell = |head, tuple: &[usize]| {
            written(&self.store, head, &Vec::from_iter(tuple.iter().map(|it| &model.elements[number(it)][..])))
        };

        let mut values = FxHashMap::default();
        for meaning in model.worlds[0].atoms.iter().filter_map(|atom| self.meanings.get(atom)) {
            if let Meaning::Value(head, tuple, value) = meaning {
                values.insert((*head, tuple.clone()), *value);
            }
        }
        for &(head, sign) in self.signs.iter().filter(|sign| sign.1.is_term) {
            for tuple in tuples(&order, sign.arity) {
                meter.charge(VALUE_COST * (1 + tuple.len()))?;
                if domains.iter().any(|domain| tuple.iter().all(|element| domain.contains(element))) {
                    model.terms.push((spell(head, &tuple), values.get(&(head, tuple)).map_or(0, number)));
                }
            }
        }
        for (world, domain) in model.worlds.iter_mut().zip(&domains) {
            let atom = |name: String| match self.meanings.get(&name) {
                None => Some(name),
                Some(Meaning::Holds(head, tuple)) if tuple.iter().all(|it| domain.contains(it)) => {
                    Some(spell(*head, tuple))
                }
                Some(Meaning::Exists(_) | Meaning::Holds(..) | Meaning::Value(..)) => None,
            };
            world.atoms = std::mem::take(&mut world.atoms).into_iter().filter_map(atom).collect();
            world.atoms.sort();
            world.domain = domain.iter().map(number).collect();
            world.domain.sort_unstable();
        }
        Ok(Some(model))
    }
}
