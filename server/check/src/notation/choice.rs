//! What follows `on`, as it is written.

use super::printer::Piece;
use harrop_kernel::{Formula, Members, Rule, Sequent, Store};
use harrop_theory::matching::assign_sides;

/// A plain list, unless it takes an arrow to put the formulas on their sides.
pub fn written_on(store: &Store, rule: &Rule, goal: &Sequent, on: &Sequent) -> Vec<Piece> {
    let all: Members = on.formulas().collect();
    if assign_sides(store, rule, goal, &all) == *on {
        return listed(&all).collect();
    }
    let gap = |side: &[Formula]| (!side.is_empty()).then(|| Piece::Text(" ".into()));
    listed(&on.left).chain(gap(&on.left)).chain([Piece::Arrow]).chain(gap(&on.right)).chain(listed(&on.right)).collect()
}

fn listed(formulas: &[Formula]) -> impl Iterator<Item = Piece> {
    formulas.iter().flat_map(|&formula| [Piece::Text(", ".into()), Piece::Formula(formula)]).skip(1)
}
