//! Names the large formulas that new text would repeat, so that it stays linear in the proof.

use super::formulas::Notation;
use super::fresh::Fresh;
use harrop_kernel::{Formula, Members, Sort, Store};
use harrop_theory::formulas::terms;
use rustc_hash::FxHashMap;

/// A text that shows at most this many formulas is short.
const SHORT_TEXT: usize = 400;

/// A repeated formula gets a name above this many symbols: many in a short text, few in a long one.
const LARGE_IN_SHORT_TEXT: u32 = 40;
const LARGE_IN_LONG_TEXT: u32 = 8;

/// Any formula gets a name above this many symbols, which keeps it within the limit on nesting.
const HUGE: u32 = 4000;

/// A `def` that new text needs.
pub struct Definition {
    pub name: String,
    pub meaning: String,
}

/// The distinct formulas of a text and their parts, as they are written.
#[derive(Default)]
struct Census {
    uses: FxHashMap<Formula, u32>,
    /// Each with its immediate parts, which come before it.
    formulas: Vec<(Formula, Members)>,
}

/// Gives `notation` names for some parts of `formulas`.
pub fn abbreviate(notation: &mut Notation, store: &Store, formulas: &[Formula], fresh: &mut Fresh) -> Vec<Definition> {
    abbreviate_above(HUGE, notation, store, formulas, fresh)
}

/// The same, but any formula with more than `huge` symbols gets a name.
pub fn abbreviate_above(
    huge: u32,
    notation: &mut Notation,
    store: &Store,
    formulas: &[Formula],
    fresh: &mut Fresh,
) -> Vec<Definition> {
    let large = if formulas.len() <= SHORT_TEXT { LARGE_IN_SHORT_TEXT } else { LARGE_IN_LONG_TEXT };
    let census = Census::of(notation, store, formulas);
    census.reserve_atoms(store, fresh);
    let mut written_sizes = FxHashMap::<Formula, u32>::default();
    let mut definitions = Vec::new();
    for (formula, parts) in census.formulas {
        let own = u32::from(!notation.continues_power(store, formula));
        let size = parts.iter().fold(own, |size, part| size.saturating_add(written_sizes[part]));
        // Terms are set tighter than formulas, and an equation says more than its name would.
        let large = if store.is_first_order(formula) { 3 * large } else { large };
        let is_named = (size > huge || size > large && census.uses[&formula] > 1)
            && !store.has_context(formula)
            && store.sort(formula) == Sort::Formula
            && store.loose(formula) == 0;
        if is_named {
            let definition = Definition { name: fresh.def(), meaning: notation.formula(store, formula, usize::MAX) };
            notation.name(formula, definition.name.clone());
            definitions.push(definition);
        }
        written_sizes.insert(formula, if is_named { 1 } else { size });
    }
    definitions
}

/// Gives `notation` a name for each atom that `formulas` would show and a `def` hides. The new `def` has to stand
/// above that one.
pub fn name_hidden_atoms(
    notation: &mut Notation,
    store: &Store,
    formulas: &[Formula],
    fresh: &mut Fresh,
) -> Vec<Definition> {
    let mut definitions = Vec::new();
    let census = Census::of(notation, store, formulas);
    census.reserve_atoms(store, fresh);
    for (formula, _) in census.formulas {
        if let Some(atom) = notation.hidden_atom(store, formula) {
            let definition = Definition { name: fresh.atom(atom), meaning: atom.into() };
            notation.name(formula, definition.name.clone());
            definitions.push(definition);
        }
    }
    definitions
}

impl Census {
    /// An atom that comes from another file need not be written anywhere in this one.
    fn reserve_atoms(&self, store: &Store, fresh: &mut Fresh) {
        for &(formula, _) in &self.formulas {
            if store.is_letter(store.head(formula)) {
                fresh.reserve(terms::name_of(store, store.head(formula)));
            }
        }
    }

    fn of(notation: &Notation, store: &Store, formulas: &[Formula]) -> Census {
        enum Visit {
            Enter(Formula),
            Leave(Formula, Members),
        }
        let mut census = Census::default();
        let mut stack: Vec<Visit> = formulas.iter().rev().copied().map(Visit::Enter).collect();
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Leave(formula, parts) => census.formulas.push((formula, parts)),
                Visit::Enter(formula) => {
                    let uses = census.uses.entry(formula).or_default();
                    *uses += 1;
                    if *uses == 1 {
                        let parts = notation.view(store, formula).parts();
                        stack.push(Visit::Leave(formula, parts.clone()));
                        stack.extend(parts.into_iter().rev().map(Visit::Enter));
                    }
                }
            }
        }
        census
    }
}
