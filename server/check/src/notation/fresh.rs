//! Names for new declarations that clash with nothing.

use crate::source::{Space, Text};
use crate::statements::Outline;
use harrop_grammar::{Token, names, tokens};
use rustc_hash::FxHashSet;
use std::cell::{LazyCell, OnceCell};

fn names_in(text: &str) -> impl Iterator<Item = String> {
    tokens(text).filter(|&(token, _)| token == Token::Name).map(move |(_, span)| names::normal(span.of(text)).into())
}

/// The names in the other files that a change could break: those that import this one, directly or
/// not, and whatever else they import.
pub struct Neighbours(LazyCell<FxHashSet<String>, Box<dyn FnOnce() -> FxHashSet<String>>>);

impl Default for Neighbours {
    fn default() -> Neighbours {
        Neighbours::new(Vec::new)
    }
}

impl Neighbours {
    /// `texts` is called only if an action needs them.
    pub fn new(texts: impl FnOnce() -> Vec<Text> + 'static) -> Neighbours {
        Neighbours(LazyCell::new(Box::new(|| texts().iter().flat_map(|text| names_in(text)).collect())))
    }

    #[doc(hidden)]
    pub fn mention(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// The paths that a text imports.
    pub fn imports_of(text: &str) -> Vec<String> {
        harrop_grammar::import_paths(text).map(|path| path.of(text).into()).collect()
    }
}

pub struct Fresh<'a> {
    outline: &'a Outline,
    neighbours: &'a Neighbours,
    given: FxHashSet<String>,
    in_file: OnceCell<FxHashSet<String>>,
    last_number: usize,
}

impl<'a> Fresh<'a> {
    pub fn new(outline: &'a Outline, neighbours: &'a Neighbours) -> Self {
        Fresh { outline, neighbours, given: FxHashSet::default(), in_file: OnceCell::new(), last_number: 0 }
    }

    fn take(&mut self, space: Space, name: &str) -> bool {
        let source = &self.outline.source;
        // A few names are looked for directly; for many, the file is read once.
        let is_written = (self.given.len() > 8 || source.contains(name))
            && self.in_file.get_or_init(|| names_in(source).collect()).contains(name);
        !is_written
            && self.outline.end().lookup(space, name).is_none()
            && !self.neighbours.mention(name)
            && self.given.insert(name.into())
    }

    pub(super) fn reserve(&mut self, name: &str) {
        self.given.insert(name.into());
    }

    fn numbered(&mut self, space: Space, base: &str) -> String {
        let numbered = (2..).map(|number| format!("{base}{number}"));
        std::iter::once(base.to_string()).chain(numbered).find(|name| self.take(space, name)).unwrap_or_default()
    }

    /// `base`, or `base` with a number, for a theorem, a rule or a fact.
    pub fn rule(&mut self, base: &str) -> String {
        self.numbered(Space::Rules, base)
    }

    /// Another name for an atom.
    pub fn atom(&mut self, atom: &str) -> String {
        self.numbered(Space::Formulas, &format!("{atom}_atom"))
    }

    pub fn def(&mut self) -> String {
        loop {
            self.last_number += 1;
            let name = format!("F{}", self.last_number);
            if self.take(Space::Formulas, &name) {
                return name;
            }
        }
    }
}
