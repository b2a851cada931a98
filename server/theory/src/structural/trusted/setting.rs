//! The calculus that the statements speak of, and its language.

use crate::formulas::walk;
use harrop_kernel::{Formula, Rule, Sequent, Shape, Side, Store};
use std::sync::Arc;

/// `¬A` is `A → ⊥`. Where no other implication is mentioned, it counts as a connective of its own.
pub(crate) const NEGATION: Shape = Shape::Imp(Formula::TOP, Formula::BOT);

#[derive(Clone)]
pub struct Setting {
    pub rules: Vec<Arc<Rule>>,
    pub is_wide: bool,
    /// The connectives of the rules, with `⊤` for each part. A formula of the language has no others.
    connectives: Vec<Shape>,
    /// Whether a provable sequent may have nothing on its right.
    has_empty_right: bool,
}

impl Setting {
    pub fn new(store: &Store, rules: Vec<Arc<Rule>>, is_wide: bool) -> Setting {
        let members = || rules.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
        let mut connectives = connectives_of(store, members());
        // The rules for `→` take `¬A` apart into `A` and `⊥`.
        if connectives.contains(&NEGATION) && connectives.contains(&NEGATION.symbol()) {
            connectives.retain(|&it| it != NEGATION && it != Shape::Bot);
            connectives.push(Shape::Bot);
        }
        let ends_in_formula = |rule: &Arc<Rule>| rule.conclusion().right.iter().any(|&it| !store.has_context(it));
        let has_empty_right = !rules.iter().all(ends_in_formula);
        Setting { rules, is_wide, connectives, has_empty_right }
    }

    pub fn has_rule(&self, rule: &Arc<Rule>) -> bool {
        self.rules.iter().any(|own| Arc::ptr_eq(own, rule))
    }

    pub fn has_empty_right(&self) -> bool {
        self.has_empty_right
    }

    /// Each connective over new letters, with which `letter` supplies it.
    pub(super) fn compounds(&self, store: &mut Store, mut letter: impl FnMut(&mut Store) -> Formula) -> Vec<Formula> {
        let mut compound = |&shape: &Shape| {
            let shape = shape.map(|part| if part == Formula::TOP { letter(store) } else { part });
            store.intern(shape)
        };
        self.connectives.iter().map(&mut compound).collect()
    }

    pub fn is_in_language(&self, store: &Store, formula: Formula) -> bool {
        let has = |shape| self.connectives.contains(&shape);
        let spells = |shape| has(shape) || shape == NEGATION && has(NEGATION.symbol()) && has(Shape::Bot);
        connectives_of(store, [formula].into_iter()).into_iter().all(spells)
    }

    /// A variable for all that a side may hold.
    pub fn variable(&self, store: &mut Store, side: Side, name: &str) -> Formula {
        let name = store.name(name);
        store.intern(if side == Side::Left || self.is_wide { Shape::Context(name) } else { Shape::Slot(name) })
    }

    /// What stands for the right side of any provable sequent. It is a letter if that is always one formula.
    pub fn any_right(&self, store: &mut Store, name: &str) -> Formula {
        if self.is_wide || self.has_empty_right { self.variable(store, Side::Right, name) } else { store.atom("#C") }
    }
}

/// With `⊤` for each part. The `⊥` of a negation does not count.
pub fn connectives_of(store: &Store, members: impl Iterator<Item = Formula>) -> Vec<Shape> {
    let (members, mut found) = (Vec::from_iter(members), Vec::new());
    let mut has_bottom = members.contains(&Formula::BOT);
    for formula in walk::subformulas(store, members) {
        let shape = store.shape(formula);
        let is_negation = matches!(shape, Shape::Imp(_, Formula::BOT));
        has_bottom |= shape.parts().take(if is_negation { 1 } else { 2 }).any(|part| part == Formula::BOT);
        let connective = if is_negation { NEGATION } else { shape.symbol() };
        if walk::name(store, shape).is_none() && shape != Shape::Bot && !found.contains(&connective) {
            found.push(connective);
        }
    }
    found.extend(has_bottom.then_some(Shape::Bot));
    found
}
