//! Validity of rules on classical frames, decided by a SAT solver.

use super::sat::{Limits, MAX_CONFLICTS};
use crate::formulas::{Language, walk};
use crate::rules::axiom;
use crate::rules::form::Form;
use crate::work::Cancel;
use batsat::{Lit, Solver, SolverInterface, lbool};
use harrop_kernel::{Formula, Node, Rule, Store};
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
/// It settles nothing either where a spare connective has had to be read as a letter.
pub fn validity(store: &mut Store, rule: &Rule, frame: Frame) -> Validity {
    let language = Language::of_rule(store, rule);
    let (validity, is_exact) = match Form::of(store, rule) {
        Ok(form) => {
            let formula = axiom::formula(store, &form);
            (formula_validity(store, formula, frame), language.spares.is_empty())
        }
        Err(_) if has_contexts_like_letters(store, rule, frame) => {
            (entailment(store, rule, frame), language.is_propositional())
        }
        Err(_) => return Validity::Unknown,
    };
    if matches!(validity, Validity::Invalid(_)) && !is_exact { Validity::Unknown } else { validity }
}

/// Whether the frame has one world, and each context does there what one formula would. One on both sides does not,
/// and where no world is seen, an empty `□Δ` on the right is not `□⊥`.
fn has_contexts_like_letters(store: &Store, rule: &Rule, frame: Frame) -> bool {
    let is_boxed_right = |&member: &Formula| store.has_context(member) && store.has_box(member);
    let suits = match frame {
        Frame::Reflexive => true,
        Frame::Irreflexive => !rule.rows().flat_map(|row| &row.right).any(is_boxed_right),
        _ => false,
    };
    suits && walk::two_sided(store, rule).is_empty()
}

/// Whether the rule is propositional and not classically valid.
pub(crate) fn is_inconsistent(store: &mut Store, rule: &Rule) -> bool {
    Language::of_rule(store, rule).is_propositional()
        && has_contexts_like_letters(store, rule, Frame::Reflexive)
        && matches!(entailment(store, rule, Frame::Reflexive), Validity::Invalid(_))
}

/// Whether the premises entail the conclusion on a frame of one world, contexts read as letters.
pub(crate) fn entailment(store: &mut Store, rule: &Rule, frame: Frame) -> Validity {
    let mut rows = Vec::new();
    for row in rule.rows() {
        let left = axiom::conjunction(store, &row.left);
        let right = axiom::disjunction(store, &row.right);
        rows.push(store.make(Node::Imp(left, right)));
    }
    let conclusion = rows.pop().unwrap_or(Formula::TOP);
    let premises = axiom::conjunction(store, &rows);
    let formula = store.make(Node::Imp(premises, conclusion));
    formula_validity(store, formula, frame)
}

pub fn formula_validity(store: &Store, root: Formula, frame: Frame) -> Validity {
    let mut solver = Solver::new(Default::default(), Limits::new(&Cancel::default(), MAX_CONFLICTS));
    let fresh = |solver: &mut Solver<Limits>| Lit::new(solver.new_var(lbool::FALSE, true), true);
    let truth = fresh(&mut solver);
    solver.add_clause_reuse(&mut vec![truth]);
    // `values` holds each formula's value at a world, supposing that the world is not fallible.
    let mut values = FxHashMap::<(Formula, u32), Lit>::default();
    let (mut letters, mut fallible, mut stack) = (Vec::new(), vec![!truth], vec![(root, 0)]);
    while let Some(&(formula, world)) = stack.last() {
        if values.len() > MAX_VARIABLES {
            return Validity::Unknown;
        }
        let node = store.node(formula);
        let inner = match node {
            Node::Box(_) | Node::Dia(_) => frame.next(world),
            Node::Prefix(..) | Node::Infix(..) => None,
            _ => Some(world),
        };
        let parts = || node.parts().filter_map(|part| Some((part, inner?)));
        if let Some(missing) = parts().find(|part| !values.contains_key(part)) {
            stack.push(missing);
            continue;
        }
        let parts: Vec<Lit> = parts().map(|part| values[&part]).collect();
        let either = |solver: &mut Solver<Limits>, a: Lit, b: Lit| {
            let result = fresh(solver);
            for mut clause in [vec![!result, a, b], vec![!a, result], vec![!b, result]] {
                solver.add_clause_reuse(&mut clause);
            }
            result
        };
        let value = match (node, &parts[..]) {
            (Node::Top, _) | (Node::Box(_), []) => truth,
            (Node::Bot, _) | (Node::Dia(_), []) => !truth,
            (Node::And(..), &[a, b]) => !either(&mut solver, !a, !b),
            (Node::Or(..), &[a, b]) => either(&mut solver, a, b),
            (Node::Imp(..), &[a, b]) => either(&mut solver, !a, b),
            (_, &[next]) if frame == Frame::FallibleChain => {
                while fallible.len() <= world as usize + 1 {
                    let (earlier, now) = (fallible[fallible.len() - 1], fresh(&mut solver));
                    fallible.push(either(&mut solver, earlier, now));
                }
                either(&mut solver, fallible[world as usize + 1], next)
            }
            (_, &[next]) => next,
            _ => {
                letters.push((formula, world));
                fresh(&mut solver)
            }
        };
        values.insert((formula, world), value);
        stack.pop();
    }
    let answer = solver.solve_limited(&[!values[&(root, 0)]]);
    if answer != lbool::TRUE {
        return if answer == lbool::FALSE { Validity::Valid } else { Validity::Unknown };
    }
    let holds = |literal: Lit| solver.value_lit(literal) == lbool::TRUE;
    let fallible_from = fallible.iter().position(|&literal| holds(literal)).map(|world| world as u32);
    letters.retain(|letter| fallible_from.is_none_or(|from| letter.1 < from));
    let values = letters.iter().map(|&(letter, world)| (letter, world, holds(values[&(letter, world)]))).collect();
    Validity::Invalid(Witness { values, fallible_from })
}
