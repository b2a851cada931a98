//! Keeps a file's syntax trees in step with its text.
//!
//! The change is found by comparing the two texts from both ends, so it does not matter how many
//! edits made it. Only the lines between are split again, and only pieces with new text are parsed.

use super::diff::Diff;
use crate::source::{line_end, line_start};
use crate::statements::{Outline, import_path};
use harrop_grammar::{Parser, Tree, reparse, split};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// With less text than this to parse or check, a second thread costs more than it saves.
pub const PARALLEL_BYTES: usize = 32 << 10;

/// A declaration at least this long is not parsed again as a whole.
const REPARSE_BYTES: usize = 2 << 10;

/// How many pieces a thread takes at once. Neighbours share formulas, which its parser remembers.
const BATCH: usize = 16;

enum Piece {
    /// The item of the previous outline that had this very text.
    Old(usize),
    /// It is parsed when its tree is first wanted, unless another thread gets there before.
    New(OnceLock<Arc<Tree>>),
}

pub struct Chunks<'a> {
    source: &'a str,
    /// Where each piece starts, and then where the text ends.
    pub starts: Vec<u32>,
    /// The pieces from the first that may have changed to the last, and the old items in their place.
    pub changed: Range<usize>,
    pub replaced: Range<usize>,
    /// Those of `changed`.
    pieces: Vec<Piece>,
    /// The first of them that no thread has taken.
    next: AtomicUsize,
    parser: Mutex<Parser<'a>>,
}

pub fn split_pieces<'a>(source: &'a str, previous: Option<&Outline>) -> Chunks<'a> {
    let (old, items) =
        previous.map_or(("", &[][..]), |outline| (&*outline.source, &outline.starts[..outline.items.len()]));
    let Diff { prefix, suffix, .. } = Diff::new(old, source);
    let first = if prefix == 0 { 0 } else { line_start(source, source.floor_char_boundary(prefix) as u32) };
    let first = if source[..first as usize].contains(['\n', '\r']) { first } else { 0 };
    let last = line_end(source, source.ceil_char_boundary(source.len() - suffix) as u32);
    let moved = |offset: u32| (offset as usize + source.len()).wrapping_sub(old.len()) as u32;
    let old_last = (last as usize + old.len()).saturating_sub(source.len()) as u32;

    // The first piece starts at 0 whatever is there, so its start is no boundary.
    let before = items.partition_point(|&start| start < first).max(1).min(items.len());
    let after = items.partition_point(|&start| start <= old_last).max(before);
    let mut starts = Vec::with_capacity(items.len() + 2);
    starts.push(0);
    starts.extend(items[..before].iter().skip(1));
    starts.extend(split(&source[first as usize..last as usize]).map(|at| first + at as u32));
    let (changed, replaced) = (before.saturating_sub(1)..starts.len(), before.saturating_sub(1)..after);
    starts.extend(items[after..].iter().map(|&start| moved(start)));
    starts.push(source.len() as u32);

    let text = |at: usize| &source[starts[at] as usize..starts[at + 1] as usize];
    let known: FxHashMap<&str, usize> = replaced.clone().filter_map(|at| Some((previous?.text(at), at))).collect();
    // An edit within one piece leaves most of that piece's tree as it was.
    let patched = |at: usize| {
        let (outline, text) = (previous.filter(|_| changed.len() == replaced.len())?, text(at));
        let old = Some(outline.text(at)).filter(|old| old.len() >= REPARSE_BYTES)?;
        let Diff { prefix, suffix, .. } = Diff::new(old, text);
        reparse(&outline.items[at].tree, old, text, prefix, suffix)
    };
    let piece = |at: usize| match known.get(text(at)) {
        Some(&previous) => Piece::Old(previous),
        None => Piece::New(patched(at).map_or_else(OnceLock::new, |tree| Arc::new(tree).into())),
    };
    let pieces = changed.clone().map(piece).collect();
    Chunks { source, starts, next: changed.start.into(), changed, replaced, pieces, parser: Mutex::default() }
}

impl<'a> Chunks<'a> {
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    fn text(&self, at: usize) -> &'a str {
        &self.source[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    fn piece(&self, at: usize) -> Option<&Piece> {
        self.pieces.get(at.checked_sub(self.changed.start)?)
    }

    /// The position in the previous outline of a piece that has the same text.
    pub fn old(&self, at: usize) -> Option<usize> {
        match self.piece(at) {
            Some(Piece::Old(old)) => Some(*old),
            Some(Piece::New(_)) => None,
            None if at < self.changed.start => Some(at),
            None => Some(at - self.changed.end + self.replaced.end),
        }
    }

    /// Runs `read`, which asks for the trees in order, while the other cores parse ahead of it.
    pub fn parsing_ahead<T>(&self, read: impl FnOnce() -> T) -> T {
        let bytes = self.starts[self.changed.end] - self.starts[self.changed.start];
        if bytes as usize <= PARALLEL_BYTES || self.pieces.len() == 1 {
            return read();
        }
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads() {
                scope.spawn(|_| {
                    let mut parser = Parser::default();
                    while self.parse_next(&mut parser) {}
                });
            }
            read()
        })
    }

    /// Takes the next pieces, and says whether there were any.
    fn parse_next(&self, parser: &mut Parser<'a>) -> bool {
        let first = self.next.fetch_add(BATCH, Ordering::Relaxed);
        for at in first..first + BATCH {
            if let Some(Piece::New(tree)) = self.piece(at) {
                tree.get_or_init(|| parser.parse(self.text(at)));
            }
        }
        first < self.changed.end
    }

    pub fn tree<'b>(&'b self, at: usize, previous: Option<&'b Outline>) -> &'b Arc<Tree> {
        let Some(Piece::New(tree)) = self.piece(at) else {
            let (outline, old) = previous.zip(self.old(at)).expect("an old piece comes from an outline");
            return &outline.items[old].tree;
        };
        let mut parser = self.parser.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may be at it, and the time is better spent on a later piece than on waiting.
        while tree.get().is_none() && self.next.load(Ordering::Relaxed) >= at && self.parse_next(&mut parser) {}
        tree.get_or_init(|| parser.parse(self.text(at)))
    }

    /// The paths of the imports, in order.
    pub fn imports(&self, previous: Option<&Outline>) -> Vec<&'a str> {
        let candidates = (0..self.count()).filter(|&at| match previous.zip(self.old(at)) {
            Some((outline, old)) => !outline.items[old].gist.is_plain,
            None => self.text(at).starts_with("import"),
        });
        candidates.filter_map(|at| import_path(self.tree(at, previous), self.text(at))).collect()
    }
}
