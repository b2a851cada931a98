//! What it takes to write a rule as a step.

use harrop_kernel::{Formula, Members, Node, Rule, Sequent, Store, Substitution};
use harrop_theory::walk;

pub(super) struct Shape {
    /// As it has to be written in this place.
    pub name: String,
    /// The letters that the conclusion does not determine.
    pub open_letters: Vec<Formula>,
    /// Whether the goal determines the premises' contexts.
    pub works_backward: bool,
    context: Option<PassedContext>,
}

/// The one context of the conclusion, which passes from the goal to the premises.
#[derive(Clone, Copy)]
struct PassedContext {
    variable: Formula,
    boxes: usize,
}

impl Shape {
    pub fn new(store: &Store, rule: &Rule, name: String) -> Shape {
        let contexts = |row: &Sequent| -> Vec<PassedContext> {
            let found = row.left.iter().filter_map(|&member| store.as_context(member));
            found.map(|(variable, boxes)| PassedContext { variable, boxes }).collect()
        };
        let context = if let [only] = contexts(rule.conclusion())[..] { Some(only) } else { None };
        let is_passed = |above: PassedContext| context.is_some_and(|below| below.variable == above.variable);
        let keeps_slot = |row: &Sequent| {
            row.right.is_none_or(|right| !store.is_opaque(right) || row.right == rule.conclusion().right)
        };
        let works_backward =
            rule.premises().iter().flat_map(contexts).all(is_passed) && rule.premises().iter().all(keeps_slot);
        Shape { name, open_letters: walk::open_letters(store, rule), works_backward, context }
    }

    /// Gives the context all of `rest` that it can take, as a backward step does.
    pub fn pass_context(&self, store: &Store, rest: &Members, substitution: &mut Substitution) {
        let Some(PassedContext { variable, boxes }) = self.context else { return };
        let unbox = |formula, _| if let Node::Box(inner) = store.node(formula) { Some(inner) } else { None };
        substitution
            .set_context(variable, rest.iter().filter_map(|&member| (0..boxes).try_fold(member, unbox)).collect());
    }
}
