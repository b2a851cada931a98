//! Names the large formulas that new text would repeat, so that it stays linear in the proof.

use super::formulas::Notation;
use harrop_kernel::{Formula, Members, Store};
use rustc_hash::FxHashMap;

/// A repeated formula gets a name above this many symbols: many in a short text, few in a long one.
const SHORT_TEXT: (usize, u32) = (400, 40);
const LONG_TEXT: u32 = 8;

/// Any formula gets a name above this many symbols, which keeps it within the limit on nesting.
const HUGE: u32 = 4000;

/// Gives `notation` names for some parts of `formulas`, and gives each name with its meaning.
pub fn abbreviate(
    notation: &mut Notation,
    store: &Store,
    formulas: &[Formula],
    mut fresh: impl FnMut() -> String,
) -> Vec<(String, String)> {
    let threshold = if formulas.len() <= SHORT_TEXT.0 { SHORT_TEXT.1 } else { LONG_TEXT };
    // Each formula's uses, and its size as it will be written.
    let mut known = FxHashMap::<Formula, (u32, u32)>::default();
    let mut stack: Vec<(Formula, Option<Members>)> = formulas.iter().rev().map(|&formula| (formula, None)).collect();
    let mut order = Vec::new();
    while let Some((formula, parts)) = stack.pop() {
        if let Some(parts) = parts {
            order.push((formula, parts));
            continue;
        }
        let uses = &mut known.entry(formula).or_default().0;
        *uses += 1;
        if *uses == 1 {
            let parts = notation.view(store, formula).parts();
            stack.push((formula, Some(parts.clone())));
            stack.extend(parts.into_iter().rev().map(|part| (part, None)));
        }
    }
    let mut definitions = Vec::new();
    for (formula, parts) in order {
        let (uses, mut size) =
            (known[&formula].0, parts.iter().fold(1u32, |size, part| size.saturating_add(known[part].1)));
        if (size > HUGE || uses > 1 && size > threshold) && !store.is_opaque(formula) {
            let (name, meaning) = (fresh(), notation.formula(store, formula, usize::MAX));
            notation.names.insert(formula, (name.clone(), Members::new()));
            definitions.push((name, meaning));
            size = 1;
        }
        known.insert(formula, (uses, size));
    }
    definitions
}
