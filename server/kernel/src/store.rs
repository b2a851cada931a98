//! Hash-consed formulas.
//!
//! A [`Store`] is a frozen base, shared between threads, under a private layer. Statements live in
//! the base. The formulas of one proof live in the private layer and are dropped with it.

use crate::{Formula, Name, Node, Spares};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use std::{hash::BuildHasher, ops::Range, sync::Arc};

const ATOM: u8 = 1;
const BOX: u8 = 2;
const DIA: u8 = 4;
const CONTEXT: u8 = 8;

/// Formulas up to this size as trees are walked by recursion, without a memo.
const SMALL: u32 = 96;

#[derive(Clone, Copy)]
struct Entry {
    node: Node,
    size: u32,
    mentions: u8,
    spares: Spares,
    /// What is behind its prefixes.
    core: Formula,
}

#[derive(Clone, Default)]
struct Layer {
    entries: Vec<Entry>,
    formulas: HashTable<(Node, Formula)>,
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
    fn find(&self, hash: u64, node: Node) -> Option<Formula> {
        self.formulas.find(hash, |known| known.0 == node).map(|known| known.1)
    }

    fn push(&mut self, hash: u64, entry: Entry, formula: Formula) {
        self.entries.push(entry);
        self.formulas.insert_unique(hash, (entry.node, formula), |known| FxBuildHasher.hash_one(known.0));
    }
}

/// An arena of formulas. Cloning a frozen store is cheap.
#[derive(Clone)]
pub struct Store {
    base: Arc<Layer>,
    top: Layer,
    work: u64,
}

impl Default for Store {
    fn default() -> Store {
        let mut store = Store { base: Arc::default(), top: Layer::default(), work: 0 };
        store.make(Node::Top);
        store.make(Node::Bot);
        let nameless = store.name("");
        store.make(Node::Slot(nameless));
        store
    }
}

impl Store {
    /// The one formula with this outermost symbol and these parts.
    pub fn make(&mut self, node: Node) -> Formula {
        self.work += 1;
        let hash = FxBuildHasher.hash_one(node);
        let may_be_frozen = || node.parts().all(|part| part.index() < self.base.entries.len());
        let known = self.top.find(hash, node).or_else(|| may_be_frozen().then(|| self.base.find(hash, node))?);
        known.unwrap_or_else(|| self.add(hash, node))
    }

    fn add(&mut self, hash: u64, node: Node) -> Formula {
        let (mentions, spares) = match node {
            Node::Atom(_) => (ATOM, Spares::NONE),
            Node::Context(_) | Node::Slot(_) => (CONTEXT, Spares::NONE),
            // A formula is taken for one of LJ unless some symbol of it leaves a mark.
            Node::Top | Node::Bot | Node::And(..) | Node::Or(..) | Node::Imp(..) => (0, Spares::NONE),
            Node::Box(_) => (BOX, Spares::NONE),
            Node::Dia(_) => (DIA, Spares::NONE),
            Node::Prefix(spare, _) | Node::Infix(spare, ..) => (0, Spares::of(spare)),
        };
        let formula = Formula(u32::try_from(self.count()).expect("fewer than 2^32 formulas"));
        let core = node.operand().map_or(formula, |operand| self.entry(operand).core);
        let mut entry = Entry { node, size: 1, mentions, spares, core };
        for part in node.parts().map(|part| self.entry(part)) {
            entry.size = entry.size.saturating_add(part.size);
            entry.mentions |= part.mentions;
            entry.spares = entry.spares.with(part.spares);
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
        self.make(Node::Atom(name))
    }

    /// `□ⁿ formula`.
    pub fn boxed(&mut self, formula: Formula, n: usize) -> Formula {
        (0..n).fold(formula, |inner, _| self.make(Node::Box(inner)))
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
            base.push(FxBuildHasher.hash_one(entry.node), entry, Formula(base.entries.len() as u32));
        }
        (0..top.texts.len()).for_each(|at| _ = base.push_name(top.text(at)));
    }

    #[inline]
    fn entry(&self, formula: Formula) -> &Entry {
        let index = formula.index();
        self.base.entries.get(index).unwrap_or_else(|| &self.top.entries[index - self.base.entries.len()])
    }

    #[inline]
    pub fn node(&self, formula: Formula) -> Node {
        self.entry(formula).node
    }

    pub fn text(&self, name: Name) -> &str {
        let index = name.0 as usize;
        index.checked_sub(self.base.texts.len()).map_or_else(|| self.base.text(index), |own| self.top.text(own))
    }

    /// How many formulas the store holds.
    pub fn count(&self) -> usize {
        self.base.entries.len() + self.top.entries.len()
    }

    /// How often [`Store::make`] has run. Budgets use it because it ignores what was already stored.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of symbols of the formula as a tree, up to `u32::MAX`.
    #[inline]
    pub fn size(&self, formula: Formula) -> u32 {
        self.entry(formula).size
    }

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
        (mentions & CONTEXT != 0 && matches!(self.node(core), Node::Context(_) | Node::Slot(_))).then_some(core)
    }

    /// The prefixes that a formula starts with, the outermost first.
    pub fn prefixes(&self, formula: Formula) -> impl Iterator<Item = Node> {
        let nodes = std::iter::successors(Some(self.node(formula)), |node| Some(self.node(node.operand()?)));
        nodes.take_while(|node| node.operand().is_some())
    }

    /// `value` behind the prefixes of `pattern`.
    pub fn prefixed(&mut self, pattern: Formula, value: Formula) -> Formula {
        let prefixes: SmallVec<[Node; 4]> = self.prefixes(pattern).collect();
        prefixes.into_iter().rev().fold(value, |inner, prefix| self.make(prefix.map(|_| inner)))
    }

    /// Replaces every atom by its image, visiting each shared part of a large formula once.
    pub fn replace_atoms(&mut self, formula: Formula, image: &impl Fn(Formula) -> Formula) -> Formula {
        let entry = *self.entry(formula);
        if entry.mentions & ATOM == 0 {
            return formula;
        }
        if let Node::Atom(_) = entry.node {
            return image(formula);
        }
        if entry.size > SMALL {
            return self.replace_in_graph(formula, image);
        }
        let node = entry.node.map(|part| self.replace_atoms(part, image));
        self.make(node)
    }

    fn replace_in_graph(&mut self, formula: Formula, image: &impl Fn(Formula) -> Formula) -> Formula {
        let mut done = FxHashMap::default();
        let mut stack = vec![formula];
        while let Some(&next) = stack.last() {
            let node = self.node(next);
            if let Some(part) = node.parts().find(|&part| self.has_atoms(part) && !done.contains_key(&part)) {
                stack.push(part);
                continue;
            }
            let result = if let Node::Atom(_) = node {
                image(next)
            } else {
                self.make(node.map(|part| done.get(&part).copied().unwrap_or(part)))
            };
            done.insert(next, result);
            stack.pop();
        }
        done[&formula]
    }
}
