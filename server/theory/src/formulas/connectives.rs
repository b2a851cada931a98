//! Sets of the symbols that a calculus has only if a rule mentions them: spare connectives, quantifiers and built-in signs.

use super::terms::Builtin;
use super::walk;
use harrop_kernel::{Formula, Rule, Sequent, Shape, Store};
use rustc_hash::FxHashSet;

/// Each is a shape without its parts, so a symbol as a prefix is not that symbol as an infix.
#[derive(Clone, Default, Debug)]
pub struct Connectives {
    /// The spare ones, as they were first met.
    in_order: Vec<Shape>,
    all: FxHashSet<Shape>,
}

impl Connectives {
    pub fn of(store: &Store, formulas: impl IntoIterator<Item = Formula>) -> Connectives {
        let mut connectives = Connectives::default();
        connectives.add(store, formulas);
        connectives
    }

    pub fn of_rule(store: &Store, rule: &Rule) -> Connectives {
        Connectives::of(store, rule.rows().flat_map(Sequent::formulas))
    }

    pub fn add(&mut self, store: &Store, formulas: impl IntoIterator<Item = Formula>) {
        let has_spares = |formula| !store.spares(formula).is_empty();
        for formula in walk::subformulas_where(store, formulas.into_iter().filter(|&it| has_spares(it)), has_spares) {
            let symbol = store.shape(formula).symbol();
            if needs_mention(store, symbol) && self.all.insert(symbol) && symbol.spare().is_some() {
                self.in_order.push(symbol);
            }
        }
    }

    /// Whether it has the outermost symbol of a formula.
    pub fn has(&self, shape: Shape) -> bool {
        self.all.contains(&shape.symbol())
    }

    /// The first such symbol of these formulas that it lacks. `known` holds formulas without one, and gains more.
    pub fn first_missing(&self, store: &Store, formulas: &[Formula], known: &mut FxHashSet<Formula>) -> Option<Shape> {
        let is_new = |formula| !store.spares(formula).is_empty() && !known.contains(&formula);
        let parts = walk::subformulas_where(store, formulas.iter().copied().filter(|&it| is_new(it)), is_new);
        let missing = parts.iter().map(|&part| store.shape(part)).find(|&it| needs_mention(store, it) && !self.has(it));
        known.extend(parts.into_iter().filter(|_| missing.is_none()));
        missing
    }

    /// The spare connectives.
    pub fn iter(&self) -> impl Iterator<Item = Shape> + Clone {
        self.in_order.iter().copied()
    }
}

fn needs_mention(store: &Store, shape: Shape) -> bool {
    shape.spare().is_some() || matches!(shape, Shape::Quantified(..)) || Builtin::of(store, shape).is_some()
}
