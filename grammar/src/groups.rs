//! Remembers the parenthesised formulas that have been parsed.
//!
//! Proofs write the same formulas again and again. A formula in parentheses parses alike wherever it
//! stands, so its second occurrence is one token, and its tree is a copy of the first.

use crate::ast::{Expr, ExprId};
use crate::{Span, Tree};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The longest text that is remembered. It bounds the search for a closing parenthesis.
pub(crate) const MAX_BYTES: usize = 256;

/// With more formulas than this the table would outgrow the processor's cache, so it starts afresh.
const MAX_KNOWN: usize = 3500;

#[derive(Default)]
pub(crate) struct Groups<'text> {
    known: FxHashMap<&'text [u8], Place>,
    trees: Vec<Arc<Tree>>,
    /// What the last two searches found. The lexer is one token ahead of the parser.
    found: [(u32, Place); 2],
}

/// Where a formula first stood.
#[derive(Clone, Copy, Default)]
struct Place {
    /// One past the last of [`Groups::trees`] is the tree being built.
    tree: u32,
    parenthesis: u32,
    first: u32,
    end: u32,
}

const DEPTH: [i8; 256] = {
    let mut change = [0; 256];
    (change[b'(' as usize], change[b')' as usize]) = (1, -1);
    change
};

impl<'text> Groups<'text> {
    /// The remembered formula whose parenthesis is at `start`.
    #[inline]
    pub fn find(&mut self, text: &str, start: u32) -> Option<Span> {
        let (rest, mut depth) = (&text.as_bytes()[start as usize..], 0);
        let closes = |&byte: &u8| {
            depth += i32::from(DEPTH[byte as usize]);
            depth == 0
        };
        let length = 1 + rest[..rest.len().min(MAX_BYTES)].iter().position(closes)?;
        self.found = [(start, *self.known.get(&rest[..length])?), self.found[0]];
        Some(Span { start, end: start + length as u32 })
    }

    /// Remembers the formula at `span`, which is the last of the tree being built.
    pub fn add(&mut self, text: &'text str, span: Span, tree: &Tree) {
        if span.range().len() > MAX_BYTES || self.known.len() >= MAX_KNOWN {
            return;
        }
        let end = tree.exprs.len() as u32;
        let first = tree.first_part(ExprId(end - 1)).0;
        // Arguments stand in another arena.
        if tree.lists.last().is_none_or(|member| member.0 < first) {
            let place = Place { tree: self.trees.len() as u32, parenthesis: span.start, first, end };
            self.known.insert(&text.as_bytes()[span.range()], place);
        }
    }

    /// Appends the formula that was found at `start` to the tree being built.
    pub fn copy(&self, start: u32, exprs: &mut Vec<Expr>) {
        let place = self.found[usize::from(self.found[0].0 != start)].1;
        let (first, old) = (exprs.len(), place.first as usize..place.end as usize);
        match self.trees.get(place.tree as usize) {
            Some(tree) => exprs.extend_from_slice(&tree.exprs[old]),
            None => exprs.extend_from_within(old),
        }
        let (bytes, places) = (start.wrapping_sub(place.parenthesis), (first as u32).wrapping_sub(place.first));
        exprs[first..].iter_mut().for_each(|expr| expr.shift(bytes, places));
    }

    /// Takes the tree that was being built.
    pub fn finish(&mut self, tree: Arc<Tree>) {
        self.trees.push(tree);
        if self.known.len() >= MAX_KNOWN {
            self.known.clear();
            self.trees.clear();
        } else if self.known.len() > 100 {
            self.known.reserve(MAX_KNOWN - self.known.len());
        }
    }
}
