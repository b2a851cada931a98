//! What a model leaves to be done, if it is to be a world at which the goal fails.

use super::nodes::Variable;
use super::table::{Flat, Table, is_atom};
use harrop_kernel::{Quantifier, Shape, Side, Store};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub(super) struct Needs {
    /// The true `∀`s and the false `∃`s, which want instances.
    pub sources: Vec<Variable>,
    /// The true `∃`s.
    pub witnessed: Vec<Variable>,
    /// The false `→`s and `∀`s, which want worlds. Those within the goal come first.
    pub demands: Vec<Variable>,
    pub demands_of_goal: usize,
    /// All that has to be false.
    pub wanted: FxHashSet<Variable>,
}

impl Needs {
    pub fn of(store: &Store, table: &Table, goal: Variable) -> Needs {
        let mut needs = Needs::default();
        needs.deny(store, table, goal);
        needs.demands_of_goal = needs.demands.len();
        for variable in table.true_variables().filter(|&it| table[it].sides[Side::Left as usize]) {
            match (store.shape(table.formula(variable)), table[variable].flat) {
                _ if !table.has(&table[variable].lineage) => {}
                (Shape::Quantified(Quantifier::All, _), _) => needs.sources.push(variable),
                (Shape::Quantified(Quantifier::Exists, _), _) => needs.witnessed.push(variable),
                (_, Some(flat)) => {
                    let Flat { body, heads } = &table.flats[flat];
                    if !heads.iter().any(|&head| table.is_true(head)) {
                        culprit(store, table, body).inspect(|&member| needs.deny(store, table, member));
                    }
                }
                _ => {}
            }
        }
        needs
    }

    fn deny(&mut self, store: &Store, table: &Table, root: Variable) {
        let mut stack = vec![root];
        while let Some(variable) = stack.pop() {
            let parts = &table[variable].parts;
            match store.shape(table.formula(variable)) {
                _ if !table.has(&table[variable].lineage) || !self.wanted.insert(variable) => {}
                Shape::And(..) => stack.extend(culprit(store, table, parts)),
                Shape::Or(..) => stack.extend(parts.iter().rev()),
                Shape::Imp(..) if table.is_true(parts[0]) => stack.push(parts[1]),
                Shape::Imp(..) | Shape::Quantified(Quantifier::All, _) => self.demands.push(variable),
                Shape::Quantified(Quantifier::Exists, _) => {
                    self.sources.push(variable);
                    stack.extend(parts.iter().rev());
                }
                _ => {}
            }
        }
    }
}

/// The one of some conjuncts that is to be false. An atom needs nothing more for that.
fn culprit(store: &Store, table: &Table, conjuncts: &[Variable]) -> Option<Variable> {
    let open = conjuncts.iter().copied().filter(|&conjunct| !table.is_true(conjunct));
    open.min_by_key(|&conjunct| !is_atom(store, table.formula(conjunct)))
}
