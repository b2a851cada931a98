//! The small formulas with which a counterexample is put together.

use super::trusted::{NEGATION, Setting, connectives_of};
use crate::formulas::members::distinct;
use crate::formulas::walk;
use harrop_kernel::{Formula, Sequent, Shape, Store};

/// The most connectives of a filler, and for each number the most formulas over which they are put.
pub(super) const MAX_SIZE: usize = 3;
const MAX_PARTS: [usize; MAX_SIZE + 1] = [64, 16, 4, 2];

/// The connectives that the rules spell out, with `⊤` for each part.
pub struct Fillers(Vec<Shape>);

impl Fillers {
    pub fn new(store: &Store, setting: &Setting) -> Fillers {
        let members = setting.rules.iter().flat_map(|rule| rule.rows()).flat_map(Sequent::formulas);
        let mut connectives = connectives_of(store, members);
        if connectives.contains(&Shape::Bot)
            && connectives.contains(&NEGATION.symbol())
            && !connectives.contains(&NEGATION)
        {
            connectives.insert(0, NEGATION);
        }
        Fillers(connectives)
    }

    /// Whether the rules for `→` can take a `¬A` apart, and none mentions the `⊥` that comes of that.
    pub fn lacks_bottom(store: &Store, setting: &Setting) -> bool {
        setting.is_in_language(store, Formula::BOT) && !Fillers::new(store, setting).0.contains(&Shape::Bot)
    }

    /// Where the rules lack `⊥`, a sequent with it is none of their author's.
    pub fn can_spell(&self, store: &Store, sequent: &Sequent) -> bool {
        connectives_of(store, sequent.formulas()).iter().all(|it| self.0.contains(it))
    }

    /// Those with so many connectives over the parts of what is known. With more than one, the parts are the premise's letters.
    pub fn of_size(&self, store: &mut Store, known: &[Formula], premise: &Sequent, size: usize) -> Vec<Formula> {
        let constants = self.0.iter().filter(|shape| shape.parts().next().is_none());
        let constants: Vec<Formula> = constants.map(|&shape| store.intern(shape)).collect();
        let mut parts = match size {
            0 | 1 => walk::subformulas(store, known.iter().copied()),
            _ => walk::atoms(store, premise.formulas()),
        };
        parts.extend(constants);
        parts.extend(known.is_empty().then(|| store.atom("#0")));
        let mut by_size = vec![distinct(&parts).into_iter().take(MAX_PARTS[size]).collect()];
        for _ in 0..size {
            by_size.push(self.joined(store, &by_size));
        }
        by_size.swap_remove(size)
    }

    /// Those with one connective more than the last of these have.
    fn joined(&self, store: &mut Store, by_size: &[Vec<Formula>]) -> Vec<Formula> {
        let mut all = Vec::new();
        for shape in &self.0 {
            let mut over = |first, second| {
                let mut parts = [first, second].into_iter();
                store.intern(shape.map(|part| parts.next().filter(|_| part == Formula::TOP).unwrap_or(part)))
            };
            match shape.parts().filter(|&part| part == Formula::TOP).count() {
                0 => {}
                1 => all.extend(by_size[by_size.len() - 1].iter().map(|&part| over(part, part))),
                _ => {
                    for (firsts, seconds) in by_size.iter().zip(by_size.iter().rev()) {
                        firsts.iter().for_each(|&first| all.extend(seconds.iter().map(|&second| over(first, second))));
                    }
                }
            }
        }
        all
    }
}
