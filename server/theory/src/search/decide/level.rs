//! The variables and the flat clauses of one modal depth.

use super::classical::Classical;
use super::recorder::Literal;
use super::system::System;
use crate::rules::Principle;
use crate::work::Meter;
use harrop_kernel::{Formula, Rule, Shape, Store, Substitution, first_order};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A theorem of the calculus that every world is given.
pub(in crate::search) struct Axiom {
    pub formula: Formula,
    pub schema: Schema,
}

/// What an axiom is an instance of.
pub(in crate::search) enum Schema {
    /// The formula Ax_R of this rule.
    Rule(Arc<Rule>, Substitution),
    Principle(Principle, [Formula; 2]),
}

impl Axiom {
    pub fn of(store: &mut Store, principle: Principle, values: [Formula; 2]) -> Axiom {
        Axiom { formula: principle.formula(store, values), schema: Schema::Principle(principle, values) }
    }
}

/// Why a flat clause holds. The formula is the one whose connective it speaks of.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Top,
    Bottom,
    Axiom(usize),
    /// The conjunction gives the conjunct.
    AndLeft(Formula, Formula),
    AndRight(Formula),
    OrLeft(Formula),
    /// The disjunct gives the disjunction.
    OrRight(Formula, Formula),
    ImpLeft(Formula),
    /// The consequent gives the implication.
    ImpRight(Formula),
    /// The excluded middle, in a classical system.
    Classical,
    /// `T_a`.
    BoxLeft(Formula),
    /// `T_b`.
    DiaRight(Formula),
    /// The demand of a false formula was refuted. For a false `◇`, the true one that shared in it.
    Learnt {
        formula: Formula,
        with: Formula,
        refutation: usize,
    },
}

pub(super) const LEFT: u8 = 1;
pub(super) const RIGHT: u8 = 2;

/// The subformulas of one modal depth, with the sides on which a cut-free proof could have them.
#[derive(Default)]
pub(super) struct Variables {
    pub formulas: Vec<Formula>,
    pub shapes: Vec<Shape>,
    sides: Vec<u8>,
    /// A boxed context is no formula, so no axiom has an instance with it.
    pub is_context: Vec<bool>,
    pub numbers: FxHashMap<Formula, u32>,
}

pub(super) struct Level {
    pub variables: Variables,
    pub classical: Classical,
    pub sources: FxHashMap<u32, Source>,
    /// The variables that make a demand when false, each with the variables of an implication's parts.
    pub demanding: Vec<(u32, u32, u32)>,
    /// The variables that every world makes true.
    pub axioms: Vec<u32>,
    pub worlds: Vec<usize>,
}

impl Variables {
    /// The variables whose values give `roots` the values that they have.
    pub(super) fn needed(&self, system: System, values: &[bool], roots: impl Iterator<Item = u32>) -> Vec<bool> {
        let mut needed = vec![false; values.len()];
        let mut stack: Vec<usize> = roots.map(|variable| variable as usize).collect();
        while let Some(whole) = stack.pop() {
            if std::mem::replace(&mut needed[whole], true) {
                continue;
            }
            let (shape, value) = (self.shapes[whole], values[whole]);
            let mut parts = shape.parts().filter_map(|part| self.numbers.get(&part)).map(|&part| part as usize);
            let (Some(a), b) = (parts.next(), parts.next()) else { continue };
            match (shape, value, b) {
                (Shape::And(..), true, Some(b)) | (Shape::Or(..), false, Some(b)) => stack.extend([a, b]),
                (Shape::And(..) | Shape::Or(..), _, Some(b)) => {
                    let prefers_second = values[b] == value && needed[b];
                    stack.push(if values[a] == value && !prefers_second { a } else { b });
                }
                (Shape::Imp(..), true, Some(b)) => stack.push(if values[b] { b } else { a }),
                (Shape::Imp(..), false, Some(b)) if values[a] => stack.extend([a, b]),
                // The world itself may then be the one that it sees.
                (Shape::Dia(_), ..) if (system.is_lax() || system.adds_diamonds) && values[a] == value => stack.push(a),
                (Shape::Box(_), ..) if system.opens_boxes && values[a] == value => stack.push(a),
                _ => {}
            }
        }
        needed
    }

    /// Whether the solver chooses a value for each. It leaves out a conjunction that is only a part of longer ones. Without
    /// that, `portia` in the `search` benchmark takes half as long again.
    fn chosen(&self) -> Vec<bool> {
        let mut is_chosen: Vec<bool> = self.shapes.iter().map(|shape| !matches!(shape, Shape::And(..))).collect();
        let parts = self.shapes.iter().filter(|shape| !matches!(shape, Shape::And(..))).flat_map(|shape| shape.parts());
        parts.filter_map(|part| self.numbers.get(&part)).for_each(|&part| is_chosen[part as usize] = true);
        is_chosen
    }

    /// The cases of the hypotheses come first, as they would for a person. Then come the other atoms, and then the rest.
    fn order_of_splits(&self) -> Vec<u32> {
        let mut is_case = vec![false; self.shapes.len()];
        for (&shape, _) in self.shapes.iter().zip(&self.sides).filter(|(_, sides)| *sides & LEFT != 0) {
            if let Shape::Or(..) = shape {
                shape.parts().for_each(|part| is_case[self.numbers[&part] as usize] = true);
            }
        }
        let rank = |&variable: &u32| {
            let shape = self.shapes[variable as usize];
            let is_case = is_case[variable as usize] && !matches!(shape, Shape::Or(..));
            (!is_case, !is_case && !matches!(shape, Shape::Atom(_)))
        };
        let mut order: Vec<u32> = (0..self.shapes.len() as u32).collect();
        order.sort_by_key(rank);
        order
    }

    /// Numbers the subformulas in the order written, leaving what belongs to the next level in `deeper`.
    pub(super) fn collect(
        store: &Store,
        system: System,
        mut stack: Vec<(Formula, u8)>,
        deeper: &mut Vec<(Formula, u8)>,
    ) -> Variables {
        let mut variables = Variables::default();
        while let Some((formula, side)) = stack.pop() {
            let shape = store.shape(formula);
            let number = *variables.numbers.entry(formula).or_insert_with(|| {
                variables.formulas.push(formula);
                variables.shapes.push(shape);
                variables.sides.push(0);
                variables.is_context.push(store.has_context(formula));
                variables.formulas.len() as u32 - 1
            });
            let sides = &mut variables.sides[number as usize];
            if *sides & side != 0 {
                continue;
            }
            *sides |= side;
            match shape {
                _ if !system.opens(shape) => {}
                Shape::Imp(a, b) => stack.extend([(b, side), (a, side ^ (LEFT | RIGHT))]),
                Shape::Box(a) | Shape::Dia(a) if !system.has_one_level => deeper.push((a, side)),
                Shape::And(..) | Shape::Or(..) | Shape::Box(_) | Shape::Dia(_) => {
                    stack.extend(shape.parts().rev().map(|part| (part, side)))
                }
                Shape::Top
                | Shape::Bot
                | Shape::Atom(_)
                | Shape::Context(_)
                | Shape::Slot(_)
                | Shape::Prefix(..)
                | Shape::Infix(..)
                | Shape::Constant(_)
                | first_order!() => {}
            }
        }
        deeper.reverse();
        variables
    }
}

impl Level {
    pub(super) fn new(system: System, variables: Variables, axioms: &[Axiom], meter: &Meter) -> Level {
        let classical = Classical::new(variables.order_of_splits(), &variables.chosen(), meter);
        let mut level = Level {
            variables,
            classical,
            sources: FxHashMap::default(),
            demanding: Vec::new(),
            axioms: Vec::new(),
            worlds: Vec::new(),
        };
        for (at, axiom) in axioms.iter().enumerate() {
            let variable = level.variables.numbers[&axiom.formula];
            level.add(&[], &[variable], Source::Axiom(at));
            level.axioms.push(variable);
        }
        for x in 0..level.variables.formulas.len() as u32 {
            level.define(system, x);
        }
        level
    }

    /// Adds the flat clauses of one variable.
    fn define(&mut self, system: System, x: u32) {
        let Variables { formulas, shapes, sides, is_context, numbers } = &self.variables;
        let (formula, shape) = (formulas[x as usize], shapes[x as usize]);
        let (on_left, on_right) = (sides[x as usize] & LEFT != 0, sides[x as usize] & RIGHT != 0);
        let mut parts = shape.parts().map(|part| (part, numbers.get(&part).copied().unwrap_or(x)));
        let ((first, a), (second, b)) = (parts.next().unwrap_or((formula, x)), parts.next().unwrap_or((formula, x)));
        let is_formula = !is_context[x as usize];
        let demands =
            matches!(shape, Shape::Box(_) | Shape::Dia(_)) || matches!(shape, Shape::Imp(..)) && !system.is_classical;
        if on_right && system.opens(shape) && demands {
            self.demanding.push((x, a, b));
        }
        let mut add = |applies: bool, body: &[u32], heads: &[u32], source| {
            if applies {
                self.add(body, heads, source);
            }
        };
        match shape {
            Shape::Top => add(true, &[], &[x], Source::Top),
            Shape::Bot => add(true, &[x], &[], Source::Bottom),
            Shape::And(..) => {
                add(on_left, &[x], &[a], Source::AndLeft(formula, first));
                add(on_left, &[x], &[b], Source::AndLeft(formula, second));
                add(on_right, &[a, b], &[x], Source::AndRight(formula));
            }
            Shape::Or(..) => {
                add(on_left, &[x], &[a, b], Source::OrLeft(formula));
                add(on_right, &[a], &[x], Source::OrRight(formula, first));
                add(on_right, &[b], &[x], Source::OrRight(formula, second));
            }
            Shape::Imp(..) => {
                add(on_left && a != b, &[x, a], &[b], Source::ImpLeft(formula));
                add(on_right, &[b], &[x], Source::ImpRight(formula));
                add(on_right && system.is_classical, &[], &[a, x], Source::Classical);
            }
            Shape::Box(_) => add(on_left && system.opens_boxes && is_formula, &[x], &[a], Source::BoxLeft(formula)),
            Shape::Dia(_) => add(on_right && system.adds_diamonds, &[a], &[x], Source::DiaRight(formula)),
            Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Prefix(..)
            | Shape::Infix(..)
            | Shape::Constant(_)
            | first_order!() => {}
        }
    }

    pub(super) fn add(&mut self, body: &[u32], heads: &[u32], source: Source) {
        let heads = heads.iter().filter(|&&head| self.variables.formulas[head as usize] != Formula::BOT);
        let literals = body
            .iter()
            .map(|&variable| Literal::new(variable, false))
            .chain(heads.map(|&head| Literal::new(head, true)));
        self.sources.insert(self.classical.add(literals.collect()), source);
    }
}
