//! Hash-consed formulas.
//!
//! A [`Store`] is a frozen base, shared between threads, under a private layer. Statements live in
//! the base. The formulas of one proof live in the private layer and are dropped with it.

use crate::{Formula, Name, Shape, Sort, Spare, Spares, first_order};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::{hash::BuildHasher, ops::Range, sync::Arc};

const ATOM: u8 = 1;
const BOX: u8 = 2;
const DIA: u8 = 4;
const CONTEXT: u8 = 8;
const FIRST_ORDER: u8 = 16;

/// Formulas up to this size as trees are walked by recursion, without a memo.
const SMALL: u32 = 96;

#[derive(Clone, Copy)]
struct Entry {
    shape: Shape,
    size: u32,
    mentions: u8,
    spares: Spares,
    /// What is behind its prefixes.
    core: Formula,
    sort: Sort,
    /// One more than its highest loose number, or 0.
    loose: u32,
}

#[derive(Clone, Default)]
struct Layer {
    entries: Vec<Entry>,
    formulas: HashTable<(Shape, Formula)>,
    /// The names end to end, so that a copy of the layer takes a few blocks of memory and no more.
    letters: String,
    texts: Vec<Range<usize>>,
    /// Each name's hash and position.
    names: HashTable<(u64, usize)>,
}

impl Layer {
    fn text(&self, at: usize) -> &str {
        &self.letters[self.texts[at].clone()]
    }

    fn find_name(&self, hash: u64, text: &str) -> Option<usize> {
        self.names.find(hash, |known| self.text(known.1) == text).map(|known| known.1)
    }

    fn push_name(&mut self, text: &str) -> usize {
        let (hash, start) = (FxBuildHasher.hash_one(text), self.letters.len());
        self.letters.push_str(text);
        self.names.insert_unique(hash, (hash, self.texts.len()), |known| known.0);
        self.texts.push(start..self.letters.len());
        self.texts.len() - 1
    }

    #[inline]
    fn find(&self, hash: u64, shape: Shape) -> Option<Formula> {
        self.formulas.find(hash, |known| known.0 == shape).map(|known| known.1)
    }

    fn push(&mut self, hash: u64, entry: Entry, formula: Formula) {
        self.entries.push(entry);
        self.formulas.insert_unique(hash, (entry.shape, formula), |known| FxBuildHasher.hash_one(known.0));
    }
}

/// An arena of formulas. Cloning a frozen store is cheap.
#[derive(Clone)]
pub struct Store {
    base: Arc<Layer>,
    top: Layer,
    work: u64,
    letters: Vec<Formula>,
}

impl Default for Store {
    fn default() -> Store {
        let mut store = Store { base: Arc::default(), top: Layer::default(), work: 0, letters: Vec::new() };
        store.intern(Shape::Top);
        store.intern(Shape::Bot);
        let nameless = store.name("");
        store.intern(Shape::Slot(nameless));
        store
    }
}

impl Store {
    /// The one formula with this outermost symbol and these parts.
    #[doc(hidden)]
    pub fn intern(&mut self, shape: Shape) -> Formula {
        self.work += 1;
        let hash = FxBuildHasher.hash_one(shape);
        let may_be_frozen = || shape.parts().all(|part| part.index() < self.base.entries.len());
        let known = self.top.find(hash, shape).or_else(|| may_be_frozen().then(|| self.base.find(hash, shape))?);
        known.unwrap_or_else(|| self.add(hash, shape))
    }

    fn add(&mut self, hash: u64, shape: Shape) -> Formula {
        let (mentions, spares) = match shape {
            Shape::Atom(_) => (ATOM, Spares::NONE),
            Shape::Context(_) | Shape::Slot(_) => (CONTEXT, Spares::NONE),
            // A formula is taken for one of LJ unless some symbol of it leaves a mark.
            Shape::Top | Shape::Bot | Shape::And(..) | Shape::Or(..) | Shape::Imp(..) => (0, Spares::NONE),
            Shape::Box(_) => (BOX, Spares::NONE),
            Shape::Dia(_) => (DIA, Spares::NONE),
            Shape::Constant(name) | Shape::Prefix(name, _) | Shape::Infix(name, ..) => {
                (0, Spares::of(Spare::named(self.text(name))))
            }
            first_order!() => (FIRST_ORDER | if shape.is_letter() { ATOM } else { 0 }, Spares::of(Spare::FIRST_ORDER)),
        };
        let formula = Formula(u32::try_from(self.count()).expect("fewer than 2^32 formulas"));
        let core = self.operand(shape).map_or(formula, |operand| self.entry(operand).core);
        let mut entry = Entry { shape, size: 1, mentions, spares, core, sort: Sort::Formula, loose: 0 };
        for part in shape.parts().map(|part| self.entry(part)) {
            entry.size = entry.size.saturating_add(part.size);
            entry.mentions |= part.mentions;
            entry.spares = entry.spares.with(part.spares);
        }
        if entry.mentions & FIRST_ORDER != 0 {
            let own = if let Shape::Bound(number) = shape { number.saturating_add(1) } else { 0 };
            let loose = shape.parts().map(|part| self.loose(part)).fold(own, u32::max);
            entry.loose = loose.saturating_sub(u32::from(matches!(shape, Shape::Quantified(..))));
            entry.sort = Sort::of(shape, |part| self.shape(part), |part| self.sort(part));
        }
        self.top.push(hash, entry, formula);
        formula
    }

    /// Interns a name.
    pub fn name(&mut self, text: &str) -> Name {
        let (hash, frozen) = (FxBuildHasher.hash_one(text), self.base.texts.len());
        let own = |top: &mut Layer| frozen + top.find_name(hash, text).unwrap_or_else(|| top.push_name(text));
        let index = self.base.find_name(hash, text).unwrap_or_else(|| own(&mut self.top));
        Name(u32::try_from(index).expect("fewer than 2^32 names"))
    }

    /// The atom of that name.
    pub fn atom(&mut self, text: &str) -> Formula {
        let name = self.name(text);
        self.intern(Shape::Atom(name))
    }

    /// `□ⁿ formula`.
    pub fn boxed(&mut self, formula: Formula, n: usize) -> Formula {
        (0..n).fold(formula, |inner, _| self.intern(Shape::Box(inner)))
    }

    pub(crate) fn reserve(&mut self, formulas: usize) {
        self.top.entries.reserve(formulas);
        self.top.formulas.reserve(formulas, |known| FxBuildHasher.hash_one(known.0));
    }

    /// Moves the private layer into the shared base. Every formula keeps its number.
    pub fn freeze(&mut self) {
        let top = std::mem::take(&mut self.top);
        if top.entries.is_empty() && top.texts.is_empty() {
            return;
        }
        let base = Arc::make_mut(&mut self.base);
        base.entries.reserve(top.entries.len());
        base.formulas.reserve(top.entries.len(), |known| FxBuildHasher.hash_one(known.0));
        for &entry in &top.entries {
            base.push(FxBuildHasher.hash_one(entry.shape), entry, Formula(base.entries.len() as u32));
        }
        (0..top.texts.len()).for_each(|at| _ = base.push_name(top.text(at)));
    }

    #[inline]
    fn entry(&self, formula: Formula) -> &Entry {
        let index = formula.index();
        self.base.entries.get(index).unwrap_or_else(|| &self.top.entries[index - self.base.entries.len()])
    }

    #[doc(hidden)]
    #[inline]
    pub fn shape(&self, formula: Formula) -> Shape {
        self.entry(formula).shape
    }

    pub fn text(&self, name: Name) -> &str {
        let index = name.0 as usize;
        index.checked_sub(self.base.texts.len()).map_or_else(|| self.base.text(index), |own| self.top.text(own))
    }

    /// How many formulas the store holds.
    pub fn count(&self) -> usize {
        self.base.entries.len() + self.top.entries.len()
    }

    /// How often [`Store::intern`] has run. Budgets use it because it ignores what was already stored.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of symbols of the formula as a tree, up to `u32::MAX`.
    #[inline]
    pub fn size(&self, formula: Formula) -> u32 {
        self.entry(formula).size
    }

    #[doc(hidden)]
    #[inline]
    pub fn sort(&self, formula: Formula) -> Sort {
        self.entry(formula).sort
    }

    /// How many quantifiers it needs above it, for all its numbers to be bound.
    #[doc(hidden)]
    #[inline]
    pub fn loose(&self, formula: Formula) -> u32 {
        self.entry(formula).loose
    }

    /// Whether it can be a member of a sequent: it is a formula or a context, and has no loose number.
    #[inline]
    pub(crate) fn is_member(&self, formula: Formula) -> bool {
        let entry = self.entry(formula);
        entry.mentions & FIRST_ORDER == 0 || entry.sort == Sort::Formula && entry.loose == 0
    }

    /// Whether a term or a quantifier occurs in it, or a symbol.
    #[doc(hidden)]
    #[inline]
    pub fn is_first_order(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & FIRST_ORDER != 0
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_letter(&self, formula: Formula) -> bool {
        self.shape(formula).is_letter()
    }

    /// Whether it is no context, and has no term and no quantifier.
    #[inline]
    pub(crate) fn is_plain(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & (CONTEXT | FIRST_ORDER) == 0
    }

    /// Whether a letter occurs in it.
    #[inline]
    pub fn has_atoms(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & ATOM != 0
    }

    #[inline]
    pub fn has_box(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & BOX != 0
    }

    #[inline]
    pub fn has_dia(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & DIA != 0
    }

    #[inline]
    pub fn spares(&self, formula: Formula) -> Spares {
        self.entry(formula).spares
    }

    /// Whether a context variable occurs in it, so that it is no formula proper.
    #[inline]
    pub fn has_context(&self, formula: Formula) -> bool {
        self.entry(formula).mentions & CONTEXT != 0
    }

    /// The `Γ` or `Δ` that is all there is behind the formula's prefixes.
    #[inline]
    pub fn variable(&self, formula: Formula) -> Option<Formula> {
        let Entry { core, mentions, .. } = *self.entry(formula);
        (mentions & CONTEXT != 0 && matches!(self.shape(core), Shape::Context(_) | Shape::Slot(_))).then_some(core)
    }

    /// What follows a prefix. `¬` is one only before a context.
    #[doc(hidden)]
    #[inline]
    pub fn operand(&self, shape: Shape) -> Option<Formula> {
        if let Shape::Imp(inner, Formula::BOT) = shape {
            self.has_context(inner).then_some(inner)
        } else {
            shape.operand()
        }
    }

    /// The prefixes that a formula starts with, the outermost first.
    #[doc(hidden)]
    pub fn leading(&self, formula: Formula) -> impl Iterator<Item = Shape> {
        let shapes = std::iter::successors(Some(self.shape(formula)), |&shape| Some(self.shape(self.operand(shape)?)));
        shapes.take_while(|&shape| self.operand(shape).is_some())
    }

    /// `value` behind the prefixes of `pattern`.
    pub fn prefixed(&mut self, pattern: Formula, value: Formula) -> Formula {
        let prefixes: SmallVec<[Shape; 4]> = self.leading(pattern).collect();
        prefixes.into_iter().rev().fold(value, |inner, prefix| self.intern(prefix.over(inner)))
    }

    /// Whether it is an atom, and stays one in every instance of the proof at hand.
    #[doc(hidden)]
    pub fn is_atomic(&self, formula: Formula) -> bool {
        let head = self.head(formula);
        matches!(self.shape(head), Shape::Atom(_) | Shape::Sign(_)) && !self.letters.contains(&head)
    }

    /// The atoms that stand for any formula in the proof at hand.
    #[doc(hidden)]
    pub fn letters(&self) -> &[Formula] {
        &self.letters
    }

    /// From now on just these atoms stand for any formula. It gives those that did so far.
    #[doc(hidden)]
    pub fn regard_as_letters(&mut self, letters: Vec<Formula>) -> Vec<Formula> {
        std::mem::replace(&mut self.letters, letters)
    }

    /// Replaces every letter by its image, visiting each shared part of a large formula once.
    pub fn replace_atoms(&mut self, formula: Formula, image: &impl Fn(Formula) -> Formula) -> Formula {
        let entry = *self.entry(formula);
        if entry.mentions & ATOM == 0 {
            return formula;
        }
        if entry.shape.is_letter() {
            return image(formula);
        }
        if entry.size > SMALL {
            return self.replace_in_graph(formula, image);
        }
        let shape = entry.shape.map(|part| self.replace_atoms(part, image));
        self.remake(shape)
    }

    fn replace_in_graph(&mut self, formula: Formula, image: &impl Fn(Formula) -> Formula) -> Formula {
        let mut done = FxHashMap::default();
        let mut stack = vec![formula];
        while let Some(&next) = stack.last() {
            let shape = self.shape(next);
            if let Some(part) = shape.parts().find(|&part| self.has_atoms(part) && !done.contains_key(&part)) {
                stack.push(part);
                continue;
            }
            let result = if shape.is_letter() {
                image(next)
            } else {
                self.remake(shape.map(|part| done.get(&part).copied().unwrap_or(part)))
            };
            done.insert(next, result);
            stack.pop();
        }
        done[&formula]
    }
}
