//! The names of bound variables, which the kernel does not keep.
//!
//! A quantified formula is known by two hashes of its first symbols. One leaves out the variables that are bound further out,
//! and the other every term without a variable of the formula's own. So `∃y R(a, y)` still finds the name in `∀x ∃y R(x, y)`.
//! The first spelling of a formula wins.

use harrop_kernel::{Formula, Shape, Sort, Store};
use harrop_theory::formulas::{terms, walk};
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// While a formula is read, the name of a variable that is bound further out starts with this.
pub const BOUND: char = '·';

/// How many symbols of a formula are hashed.
const SAMPLE: usize = 48;

#[derive(Clone, Default, PartialEq)]
pub struct BoundNames(FxHashMap<u64, Arc<str>>);

impl BoundNames {
    pub fn learn(&mut self, store: &Store, formula: Formula, name: &str) {
        for is_exact in [true, false] {
            self.0.entry(key(store, formula, is_exact)).or_insert_with(|| name.into());
        }
    }

    /// Takes those of the others that it does not have.
    pub fn extend(&mut self, others: &BoundNames) {
        others.0.iter().for_each(|(&key, name)| _ = self.0.entry(key).or_insert_with(|| name.clone()));
    }

    /// That of the variable which a formula binds first.
    pub fn get(&self, store: &Store, formula: Formula) -> Option<&str> {
        [true, false].into_iter().find_map(|is_exact| self.0.get(&key(store, formula, is_exact))).map(|name| &**name)
    }
}

fn key(store: &Store, formula: Formula, is_exact: bool) -> u64 {
    let (mut hasher, mut stack) = (FxHasher::default(), vec![(formula, 0)]);
    is_exact.hash(&mut hasher);
    for _ in 0..SAMPLE {
        let Some((part, depth)) = stack.pop() else { break };
        let shape = store.shape(part);
        let is_outer =
            matches!(shape, Shape::Bound(number) if number >= depth) || terms::name_of(store, part).starts_with(BOUND);
        if is_outer || !is_exact && store.sort(part) == Sort::TERM && !has_own_variable(store, part, depth) {
            0.hash(&mut hasher);
            continue;
        }
        match walk::name(store, shape).or(shape.spare().map(|name| store.text(name))) {
            Some(name) => name.hash(&mut hasher),
            None => shape.symbol().hash(&mut hasher),
        }
        let depth = depth + u32::from(matches!(shape, Shape::Quantified(..)));
        stack.extend(shape.parts().rev().map(|part| (part, depth)));
    }
    hasher.finish()
}

/// Whether one of the `depth` quantifiers above a term binds something in it. In doubt, one does.
fn has_own_variable(store: &Store, term: Formula, depth: u32) -> bool {
    let mut stack = vec![term];
    for _ in 0..SAMPLE {
        let Some(part) = stack.pop() else { return false };
        match store.loose(part) {
            0 => {}
            loose if loose <= depth => return true,
            _ => stack.extend(store.shape(part).parts()),
        }
    }
    true
}
