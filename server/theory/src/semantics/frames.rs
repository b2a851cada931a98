//! Validity of rules on classical frames, decided by a SAT solver.

use super::circuit::Circuit;
use super::sat::{Lit, MAX_CONFLICTS};
use crate::formulas::{Language, walk};
use crate::rules::axiom;
use crate::rules::form::Form;
use crate::work::{Cancel, Meter, Stuck};
use harrop_kernel::{Formula, Rule, Sequent, Shape, Side, Sort, Store, first_order};
use rustc_hash::FxHashMap;

/// A frame whose intuitionistic order is equality.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Frame {
    /// One world that sees none: `□A` is true and `◇A` is false.
    Irreflexive,
    /// One world that sees itself: both mean `A`.
    Reflexive,
    /// Worlds 0, 1, 2, …, each seeing the next.
    Chain,
    /// The chain, with every formula true from some world on.
    FallibleChain,
    /// Two worlds that both see the second.
    Lasso,
    /// Two worlds that see each other.
    Cycle,
}

impl Frame {
    pub const ALL: [Frame; 6] =
        [Frame::Irreflexive, Frame::Reflexive, Frame::Chain, Frame::FallibleChain, Frame::Lasso, Frame::Cycle];

    fn next(self, world: u32) -> Option<u32> {
        match self {
            Frame::Irreflexive => None,
            Frame::Reflexive => Some(0),
            Frame::Chain | Frame::FallibleChain => Some(world + 1),
            Frame::Lasso => Some(1),
            Frame::Cycle => Some(1 - world),
        }
    }
}

/// A valuation that falsifies a rule at world 0.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Witness {
    /// A letter, a world and the value there, for the pairs that matter.
    pub values: Vec<(Formula, u32, bool)>,
    pub fallible_from: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Validity {
    Valid,
    Invalid(Witness),
    Unknown,
}

const MAX_VARIABLES: usize = 200_000;

/// Whether the rule is valid on the frame.
///
/// A rule in the general form is as valid as Ax_R. Any other rule may be admissible though its
/// premises do not entail its conclusion, so a counterexample to it settles nothing. Without
/// modalities it does, since it is an instance with `⊤` and `⊥` for the letters.
/// It settles nothing either where a spare connective has had to be read as a letter, or where a letter takes only atoms.
/// A frame has no domains, so a first-order rule is tested where there is one element, and only "valid" counts.
#[doc(hidden)]
pub fn test_rule(store: &mut Store, rule: &Rule, frame: Frame, meter: &mut Meter) -> Result<Validity, Stuck> {
    if rule.is_first_order() {
        let Some(erased) = without_terms(store, rule) else { return Ok(Validity::Unknown) };
        let validity = test_rule(store, &erased, frame, meter)?;
        return Ok(if validity == Validity::Valid { validity } else { Validity::Unknown });
    }
    let language = Language::of_rule(store, rule);
    let (validity, is_exact) = match Form::of(store, rule) {
        Ok(form) => {
            let formula = axiom::formula(store, &form);
            (test_formula(store, formula, frame, meter)?, language.spares.is_empty())
        }
        Err(_) if has_contexts_like_letters(store, rule, frame) => {
            (entailment(store, rule, frame, meter)?, language.is_propositional())
        }
        Err(_) => return Ok(Validity::Unknown),
    };
    let is_exact = is_exact && rule.conditions().is_empty();
    Ok(if matches!(validity, Validity::Invalid(_)) && !is_exact { Validity::Unknown } else { validity })
}

/// What a rule says of a domain with one element, of which every symbol holds.
fn without_terms(store: &mut Store, rule: &Rule) -> Option<Rule> {
    let mut images = FxHashMap::<Formula, Formula>::default();
    let is_formula = |part| store.sort(part) == Sort::Formula;
    for formula in walk::subformulas_where(store, rule.rows().flat_map(Sequent::formulas), is_formula) {
        let shape = store.shape(formula);
        let image = if let Shape::Quantified(_, body) = shape {
            images[&body]
        } else if let Some(sign) = store.sign(store.head(formula)) {
            if sign.is_symbol { Formula::TOP } else { store.intern(Shape::Atom(sign.name)) }
        } else {
            store.intern(shape.map(|part| images[&part]))
        };
        images.insert(formula, image);
    }
    let image = |row: &Sequent| Sequent::from_sides(|side| row[side].iter().map(|member| images[member]).collect());
    let premises = rule.premises().iter().map(image).collect();
    Rule::of_rows(store, rule.name(), rule.origin(), premises, image(rule.conclusion())).ok()
}

/// Whether the rule is valid on the frame. It cannot be cancelled.
pub fn validity(store: &mut Store, rule: &Rule, frame: Frame) -> Validity {
    test_rule(store, rule, frame, &mut Meter::new(u64::MAX, &Cancel::default())).unwrap_or(Validity::Unknown)
}

/// The same for a formula, in which a spare connective is read as a letter.
pub fn formula_validity(store: &Store, root: Formula, frame: Frame) -> Validity {
    test_formula(store, root, frame, &mut Meter::new(u64::MAX, &Cancel::default())).unwrap_or(Validity::Unknown)
}

/// Whether the frame has one world, and each context does there what one formula would. One on both sides does not,
/// nor does one behind `¬`. Where no world is seen, an empty `□Δ` on the right is not `□⊥`, nor `◇Γ` on the left `◇⊤`.
fn has_contexts_like_letters(store: &Store, rule: &Rule, frame: Frame) -> bool {
    let has_context_behind = |side: Side, has_prefix: fn(&Store, Formula) -> bool| {
        rule.rows().flat_map(|row| &row[side]).any(|&member| store.has_context(member) && has_prefix(store, member))
    };
    let suits = match frame {
        _ if Side::BOTH.into_iter().any(|side| has_context_behind(side, walk::is_negated_context)) => false,
        Frame::Reflexive => true,
        Frame::Irreflexive => {
            !has_context_behind(Side::Right, Store::has_box) && !has_context_behind(Side::Left, Store::has_dia)
        }
        Frame::Chain | Frame::FallibleChain | Frame::Lasso | Frame::Cycle => false,
    };
    suits && walk::two_sided(store, rule).is_empty()
}

/// Whether the rule is propositional and not classically valid.
pub(crate) fn is_inconsistent(store: &mut Store, rule: &Rule, meter: &mut Meter) -> Result<bool, Stuck> {
    Ok(Language::of_rule(store, rule).is_propositional()
        && rule.conditions().is_empty()
        && has_contexts_like_letters(store, rule, Frame::Reflexive)
        && matches!(entailment(store, rule, Frame::Reflexive, meter)?, Validity::Invalid(_)))
}

/// Whether the premises entail the conclusion on a frame of one world, contexts read as letters.
pub(crate) fn entailment(store: &mut Store, rule: &Rule, frame: Frame, meter: &mut Meter) -> Result<Validity, Stuck> {
    let mut rows = Vec::new();
    for row in rule.rows() {
        let left = axiom::conjunction(store, &row.left);
        let right = axiom::disjunction(store, &row.right);
        rows.push(store.intern(Shape::Imp(left, right)));
    }
    let conclusion = rows.pop().unwrap_or(Formula::TOP);
    let premises = axiom::conjunction(store, &rows);
    let formula = store.intern(Shape::Imp(premises, conclusion));
    test_formula(store, formula, frame, meter)
}

/// It has limits of its own and charges nothing, so that its answer can be kept with the rule. The meter can cancel it.
pub(crate) fn test_formula(store: &Store, root: Formula, frame: Frame, meter: &mut Meter) -> Result<Validity, Stuck> {
    let mut encoding = Encoding::new(frame, meter);
    let Some(holds) = encoding.encode(store, root) else { return Ok(Validity::Unknown) };
    match encoding.circuit.solve_within(&[!holds], MAX_CONFLICTS) {
        Some(true) => Ok(Validity::Invalid(encoding.witness())),
        Some(false) => Ok(Validity::Valid),
        None if meter.cancel().is_set() => Err(Stuck::Interrupted),
        None => Ok(Validity::Unknown),
    }
}

/// Formulas at the worlds of a frame, as a circuit.
struct Encoding {
    circuit: Circuit,
    frame: Frame,
    /// Each formula's value at a world, supposing that the world is not fallible.
    values: FxHashMap<(Formula, u32), Lit>,
    letters: Vec<(Formula, u32)>,
    fallible: Vec<Lit>,
}

impl Encoding {
    fn new(frame: Frame, meter: &Meter) -> Encoding {
        let circuit = Circuit::new(meter);
        let fallible = vec![circuit.constant(false)];
        Encoding { circuit, frame, values: FxHashMap::default(), letters: Vec::new(), fallible }
    }

    /// The formula's value at world 0, unless it is too large.
    fn encode(&mut self, store: &Store, root: Formula) -> Option<Lit> {
        let mut stack = vec![(root, 0)];
        while let Some(&(formula, world)) = stack.last() {
            if self.values.len() > MAX_VARIABLES {
                return None;
            }
            match self.value(store.shape(formula), formula, world) {
                Ok(value) => {
                    self.values.insert((formula, world), value);
                    stack.pop();
                }
                Err(missing) => stack.push(missing),
            }
        }
        Some(self.values[&(root, 0)])
    }

    /// The error is a part that has to be encoded first.
    fn value(&mut self, shape: Shape, formula: Formula, world: u32) -> Result<Lit, (Formula, u32)> {
        let at = |part, world| self.values.get(&(part, world)).copied().ok_or((part, world));
        Ok(match shape {
            Shape::Top => self.circuit.constant(true),
            Shape::Bot => self.circuit.constant(false),
            Shape::And(a, b) => !self.circuit.either(!at(a, world)?, !at(b, world)?),
            Shape::Or(a, b) => self.circuit.either(at(a, world)?, at(b, world)?),
            Shape::Imp(a, b) => self.circuit.either(!at(a, world)?, at(b, world)?),
            Shape::Box(a) | Shape::Dia(a) => match self.frame.next(world) {
                None => self.circuit.constant(matches!(shape, Shape::Box(_))),
                Some(next) if self.frame == Frame::FallibleChain => self.or_fallible(at(a, next)?, next),
                Some(next) => at(a, next)?,
            },
            Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Prefix(..)
            | Shape::Infix(..)
            | Shape::Constant(_)
            | first_order!() => {
                self.letters.push((formula, world));
                self.circuit.input()
            }
        })
    }

    fn or_fallible(&mut self, value: Lit, world: u32) -> Lit {
        while self.fallible.len() <= world as usize {
            let (earlier, now) = (self.fallible[self.fallible.len() - 1], self.circuit.input());
            self.fallible.push(self.circuit.either(earlier, now));
        }
        self.circuit.either(self.fallible[world as usize], value)
    }

    fn witness(&self) -> Witness {
        let holds = |literal: Lit| self.circuit.is_true(literal);
        let fallible_from = self.fallible.iter().position(|&literal| holds(literal)).map(|world| world as u32);
        let letters = self.letters.iter().filter(|letter| fallible_from.is_none_or(|from| letter.1 < from));
        let values = letters.map(|&(letter, world)| (letter, world, holds(self.values[&(letter, world)]))).collect();
        Witness { values, fallible_from }
    }
}
