//! Cuts a text into declarations, and finds those that the previous version had.
//!
//! Only the lines that differ are split again, and only pieces with new text are parsed.

use super::diff::Diff;
use crate::source::{line_end, line_start};
use crate::statements::{Outline, import_path};
use crate::workspace::parallel::map_in_parallel;
use harrop_grammar::{Parser, Span, Tree, reparse, split};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// A declaration at least this long is not parsed again as a whole.
const REPARSE_BYTES: usize = 2 << 10;

/// Where the pieces of a text start, and which of them an edit may have touched.
struct Bounds {
    /// And then where the text ends.
    starts: Vec<u32>,
    /// The pieces from the first that may have changed to the last, and the old ones in their place.
    changed: Range<usize>,
    replaced: Range<usize>,
}

impl Bounds {
    fn new(source: &str, previous: Option<&Outline>) -> Bounds {
        let diff = Diff::new(previous.map_or("", |outline| &outline.source), source);
        let lines = changed_lines(source, diff);
        let old = previous.map_or(&[][..], |outline| &outline.starts[..outline.statements.len()]);
        // The first piece starts at 0 whatever is there, so its start is no boundary.
        let before = old.partition_point(|&start| start < lines.start).max(1).min(old.len());
        let after = old.partition_point(|&start| start <= diff.backward(lines.end)).max(before);
        let mut starts = vec![0];
        starts.extend(old[..before].iter().skip(1));
        starts.extend(split(lines.of(source)).map(|at| lines.start + at as u32));
        let changed = before.saturating_sub(1)..starts.len();
        starts.extend(old[after..].iter().map(|&start| diff.forward(start)));
        starts.push(source.len() as u32);
        Bounds { starts, replaced: changed.start..after, changed }
    }
}

fn changed_lines(source: &str, diff: Diff) -> Span {
    let start = line_start(source, source.floor_char_boundary(diff.prefix) as u32);
    // The first line starts before any byte-order mark.
    let start = if source[..start as usize].contains(['\n', '\r']) { start } else { 0 };
    Span { start, end: line_end(source, source.ceil_char_boundary(diff.suffix_start()) as u32) }
}

pub struct Pieces<'a> {
    source: &'a str,
    previous: Option<&'a Outline>,
    bounds: Bounds,
    /// The changed pieces whose text an old one had, with the position of that one.
    moved: FxHashMap<usize, usize>,
    /// The trees of the other changed pieces.
    trees: FxHashMap<usize, Arc<Tree>>,
}

impl<'a> Pieces<'a> {
    pub fn new(source: &'a str, previous: Option<&'a Outline>) -> Self {
        let bounds = Bounds::new(source, previous);
        let replaced: FxHashMap<&str, usize> =
            bounds.replaced.clone().filter_map(|at| Some((previous?.item(at).text(), at))).collect();
        let changed = bounds.changed.clone();
        let mut pieces = Pieces { source, previous, bounds, moved: FxHashMap::default(), trees: FxHashMap::default() };
        pieces.moved = changed.clone().filter_map(|at| Some((at, *replaced.get(pieces.text(at))?))).collect();
        let new: Vec<usize> = changed.filter(|at| !pieces.moved.contains_key(at)).collect();
        let bytes = new.iter().map(|&at| pieces.text(at).len()).sum();
        let trees = map_in_parallel(&new, bytes, Parser::default, |parser, at| pieces.parse(parser, at));
        pieces.trees = new.into_iter().zip(trees).collect();
        pieces
    }

    fn parse(&self, parser: &mut Parser<'a>, at: usize) -> Arc<Tree> {
        let text = self.text(at);
        // An edit within one piece leaves most of that piece's tree as it was.
        let patched = || {
            let old =
                Some(self.previous?.item(self.forerunner(at)?)).filter(|old| old.text().len() >= REPARSE_BYTES)?;
            let diff = Diff::new(old.text(), text);
            reparse(old.tree(), old.text(), text, diff.prefix, diff.suffix)
        };
        patched().map_or_else(|| parser.parse(text), Arc::new)
    }

    /// Where each piece starts, and then where the text ends.
    pub fn starts(&self) -> &[u32] {
        &self.bounds.starts
    }

    pub fn count(&self) -> usize {
        self.starts().len() - 1
    }

    fn text(&self, at: usize) -> &'a str {
        &self.source[self.starts()[at] as usize..self.starts()[at + 1] as usize]
    }

    /// The position in the previous version of a piece that has the same text.
    pub(super) fn twin(&self, at: usize) -> Option<usize> {
        let Bounds { changed, replaced, .. } = &self.bounds;
        match at {
            _ if at < changed.start => Some(at),
            _ if at >= changed.end => Some(at - changed.end + replaced.end),
            _ => self.moved.get(&at).copied(),
        }
    }

    /// The same, or else the position of the piece that this one seems to be an edit of.
    pub(super) fn forerunner(&self, at: usize) -> Option<usize> {
        self.twin(at).or((self.bounds.changed.len() == self.bounds.replaced.len()).then_some(at))
    }

    pub(super) fn tree(&self, at: usize) -> &Arc<Tree> {
        match self.previous.zip(self.twin(at)) {
            Some((outline, old)) => &outline.statements[old].tree,
            None => &self.trees[&at],
        }
    }

    /// The paths of the imports, in order.
    pub fn imports(&self) -> impl Iterator<Item = &'a str> {
        let candidates = (0..self.count()).filter(|&at| self.text(at).starts_with("import"));
        candidates.filter_map(|at| import_path(self.tree(at), self.text(at)))
    }
}
