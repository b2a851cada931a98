//! Walks over formulas as graphs: each shared part once, and no recursion.

use super::members::Lookup;
use harrop_kernel::{Formula, Members, Rule, Shape, Side, Sign, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// Up to this many symbols, walking a tree costs less than remembering what was seen.
const SMALL: u64 = 200;

/// The subformulas that `enter` admits, parts before wholes and left before right.
pub fn subformulas_where(
    store: &Store,
    roots: impl IntoIterator<Item = Formula>,
    enter: impl FnMut(Formula) -> bool,
) -> Vec<Formula> {
    in_order(roots, enter, |formula| Some(store.shape(formula)))
}

/// The same, where only what `open` gives a shape has parts.
fn in_order(
    roots: impl IntoIterator<Item = Formula>,
    mut enter: impl FnMut(Formula) -> bool,
    open: impl Fn(Formula) -> Option<Shape>,
) -> Vec<Formula> {
    let (mut order, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), Vec::new());
    for root in roots {
        stack.push((root, false));
        while let Some((formula, parts_done)) = stack.pop() {
            if parts_done {
                order.push(formula);
            } else if enter(formula) && seen.insert(formula) {
                stack.push((formula, true));
                stack.extend(open(formula).unwrap_or(Shape::Top).parts().rev().map(|part| (part, false)));
            }
        }
    }
    order
}

/// All subformulas, parts before wholes and left before right.
pub fn subformulas(store: &Store, roots: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
    subformulas_where(store, roots, |_| true)
}

/// Whether a substitution would have to remake at most so many of its subformulas. It looks at no more than that.
#[doc(hidden)]
pub fn has_few_parts(store: &Store, formula: Formula, most: u64) -> bool {
    let (mut seen, mut stack) = (FxHashSet::default(), vec![formula]);
    while let Some(next) = stack.pop().filter(|_| seen.len() as u64 <= most) {
        if store.has_atoms(next) && store.size(next) > 1 && seen.insert(next) {
            stack.extend(store.shape(next).parts());
        }
    }
    seen.len() as u64 <= most
}

/// The letters, in the order in which they are written: atoms, variables, and signs with arguments that are no symbols.
pub fn atoms(store: &Store, roots: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
    let roots: smallvec::SmallVec<[Formula; 8]> = roots.into_iter().collect();
    let mut found = Vec::new();
    if roots.iter().map(|&root| u64::from(store.size(root))).sum::<u64>() <= SMALL {
        roots.iter().for_each(|&root| atoms_of_tree(store, root, &mut found));
    } else {
        found = subformulas_where(store, roots, |formula| store.has_atoms(formula));
        found.retain(|&formula| store.is_letter(formula));
    }
    found
}

fn atoms_of_tree(store: &Store, formula: Formula, found: &mut Vec<Formula>) {
    let shape = store.shape(formula);
    if shape.is_letter() && !found.contains(&formula) {
        found.push(formula);
    }
    shape.parts().for_each(|part| atoms_of_tree(store, part, found));
}

/// A rule's letters, those of the conclusion first.
pub fn letters(store: &Store, rule: &Rule) -> Vec<Formula> {
    atoms(store, rule.conclusion().formulas().chain(rule.premises().iter().flat_map(|row| row.formulas())))
}

/// The letters that only the premises mention, which a goal cannot determine.
pub fn open_letters(store: &Store, rule: &Rule) -> Vec<Formula> {
    if rule.premises().is_empty() {
        return Vec::new();
    }
    letters(store, rule).split_off(atoms(store, rule.conclusion().formulas()).len())
}

/// The letters that a backward step has to be told: the open ones but for eigenvariables, and a variable that the conclusion has
/// only as the argument of a letter, as `Ind` has its `t`.
#[doc(hidden)]
pub fn asked_letters(store: &Store, rule: &Rule) -> Vec<Formula> {
    let mut asked = open_letters(store, rule);
    if rule.is_first_order() && !rule.premises().is_empty() {
        asked.retain(|&letter| rule.fresh().all(|variable| variable != letter));
        let is_rigid = |part| !matches!(store.shape(part), Shape::Apply(head, _) if store.is_letter(head));
        let is_pattern = |atom| store.arguments(atom).iter().all(|&term| matches!(store.shape(term), Shape::Bound(_)));
        let parts = subformulas(store, rule.conclusion().formulas());
        let solved: Vec<Formula> =
            parts.iter().filter(|&&it| !is_rigid(it) && is_pattern(it)).map(|&it| store.head(it)).collect();
        let shown = subformulas_where(store, rule.conclusion().formulas(), |it| {
            is_rigid(it) || solved.contains(&store.head(it))
        });
        asked.extend(
            parts
                .into_iter()
                .filter(|it| store.sign(*it).is_some_and(|sign| sign.is_variable()) && !shown.contains(it)),
        );
    }
    asked
}

/// What is left of `formula` behind the prefixes that `pattern` starts with, if it has them too.
pub fn behind(store: &Store, pattern: Formula, formula: Formula) -> Option<Formula> {
    store.leading(pattern).try_fold(formula, |formula, prefix| {
        let shape = store.shape(formula);
        shape.parts().next().filter(|&operand| prefix.over(operand) == shape)
    })
}

/// Whether a member is a context behind a prefix other than `□`. Then it does not behave as its conjunction would.
pub(crate) fn is_behind_other_prefix(store: &Store, member: Formula) -> bool {
    store.has_context(member) && store.leading(member).any(|prefix| !matches!(prefix, Shape::Box(_)))
}

/// Whether a member is a context behind a `¬`, perhaps among other prefixes.
pub(crate) fn is_negated_context(store: &Store, member: Formula) -> bool {
    store.has_context(member) && store.leading(member).any(|prefix| matches!(prefix, Shape::Imp(..)))
}

/// The context variables of some members, in the order written, and as often.
pub fn variables(store: &Store, members: impl IntoIterator<Item = Formula>) -> Members {
    members.into_iter().filter_map(|member| store.variable(member)).collect()
}

/// The members that are no contexts.
pub(crate) fn proper(store: &Store, members: &[Formula]) -> Members {
    let mut proper = Members::from_slice(members);
    proper.retain(|member| !store.has_context(*member));
    proper
}

/// The variables that stand on the left of one row and on the right of one.
pub fn two_sided(store: &Store, rule: &Rule) -> Members {
    let [mut left, right] = Side::BOTH.map(|side| variables(store, rule.rows().flat_map(|row| &row[side]).copied()));
    let right = Lookup::new(&right);
    left.retain(|variable| right.has(*variable));
    left
}

/// The deepest nesting of `□` and `◇`.
pub fn modal_depth(store: &Store, roots: impl IntoIterator<Item = Formula>) -> usize {
    let mut depths = FxHashMap::<Formula, usize>::default();
    for formula in subformulas_where(store, roots, |formula| store.has_box(formula) || store.has_dia(formula)) {
        let shape = store.shape(formula);
        let inner = shape.parts().filter_map(|part| depths.get(&part)).max().copied().unwrap_or(0);
        depths.insert(formula, inner + usize::from(matches!(shape, Shape::Box(_) | Shape::Dia(_))));
    }
    depths.into_values().max().unwrap_or(0)
}

/// What is reached from `roots` through the connective that `open` takes apart, wholes included,
/// each once and in the order written.
fn spine(store: &Store, roots: &[Formula], open: fn(Shape) -> bool) -> Vec<Formula> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut stack: Vec<Formula> = roots.iter().rev().copied().collect();
    while let Some(formula) = stack.pop() {
        if seen.insert(formula) {
            found.push(formula);
            stack.extend(store.shape(formula).parts().rev().filter(|_| open(store.shape(formula))));
        }
    }
    found
}

/// Some disjunctions, the disjunctions within them and their leaves.
pub fn disjuncts(store: &Store, formulas: &[Formula]) -> Vec<Formula> {
    spine(store, formulas, |shape| matches!(shape, Shape::Or(..)))
}

/// The leaves of some disjunctions.
pub fn leaves(store: &Store, formulas: &[Formula]) -> Vec<Formula> {
    disjuncts(store, formulas).into_iter().filter(|&part| !matches!(store.shape(part), Shape::Or(..))).collect()
}

/// The formulas with their conjunctions taken apart.
pub fn conjuncts(store: &Store, formulas: &[Formula]) -> Vec<Formula> {
    let is_and = |shape| matches!(shape, Shape::And(..));
    spine(store, formulas, is_and).into_iter().filter(|&part| !is_and(store.shape(part))).collect()
}

/// The parts that are reached through connectives alone, parts before wholes. They have no loose numbers.
pub(crate) fn propositional(store: &Store, roots: impl IntoIterator<Item = Formula>) -> Vec<Formula> {
    in_order(roots, |_| true, |formula| Some(store.shape(formula)).filter(|shape| !shape.is_first_order()))
}

/// The numbers in a formula that reach past it, as seen from its top. Each comes once, the least first.
pub(crate) fn loose_numbers(store: &Store, formula: Formula) -> Vec<u32> {
    let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![(formula, 0)]);
    while let Some((part, depth)) = stack.pop() {
        if store.loose(part) > depth && seen.insert((part, depth)) {
            let shape = store.shape(part);
            found.extend(if let Shape::Bound(number) = shape { Some(number - depth) } else { None });
            let depth = depth + u32::from(matches!(shape, Shape::Quantified(..)));
            stack.extend(shape.parts().map(|part| (part, depth)));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// The variables, the constants, and the signs of functions and predicates, in the order in which they are written.
pub(crate) fn signs(store: &Store, roots: impl IntoIterator<Item = Formula>) -> Vec<(Formula, Sign)> {
    let parts = subformulas_where(store, roots, |part| store.is_first_order(part));
    parts.into_iter().filter_map(|part| Some((part, store.sign(part)?))).collect()
}

/// The name of an atom, a sign or a context.
#[doc(hidden)]
pub fn name(store: &Store, shape: Shape) -> Option<&str> {
    if let Shape::Sign(sign) = shape {
        return Some(store.text(sign.name));
    }
    if let Shape::Atom(name) | Shape::Context(name) | Shape::Slot(name) = shape { Some(store.text(name)) } else { None }
}
