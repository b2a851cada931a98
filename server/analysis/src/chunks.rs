//! Keeps a file's syntax trees in step with its text.
//!
//! The change is found by comparing the two texts from both ends, so it does not matter how many
//! edits made it. Only the lines between are split again, and only pieces with new text are parsed.

use crate::outline::{Outline, import_path};
use crate::text::{line_end, line_start};
use harrop_grammar::{Parser, Span, Tree, reparse, split};

use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// With less text than this to parse or check, a second thread costs more than it saves.
pub const PARALLEL_BYTES: usize = 32 << 10;

/// A declaration at least this long is not parsed again as a whole.
const REPARSE_BYTES: usize = 2 << 10;

pub enum Piece {
    /// The item of the previous outline that had this very text.
    Old(usize),
    /// It is parsed when its tree is first wanted, unless another thread gets there before.
    New(OnceLock<Arc<Tree>>),
}

pub struct Chunks<'a> {
    source: &'a str,
    pub pieces: Vec<(Span, Piece)>,
    /// The pieces from the first that may have changed to the last, and the old items in their place.
    pub changed: Range<usize>,
    pub replaced: Range<usize>,
    /// The first piece that no thread has taken.
    next: AtomicUsize,
    parser: Mutex<Parser<'a>>,
}

pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let whole = a.chunks(4096).zip(b.chunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

pub fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let whole =
        a.rchunks(4096).zip(b.rchunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev()).take_while(|(a, b)| a == b).count()
}

pub fn update<'a>(source: &'a str, previous: Option<&Outline>) -> Chunks<'a> {
    let (old, items) = previous.map_or(("", &[][..]), |outline| (&*outline.source, &outline.items[..]));
    let prefix = common_prefix(old.as_bytes(), source.as_bytes());
    let suffix = common_suffix(&old.as_bytes()[prefix..], &source.as_bytes()[prefix..]);
    let first = if prefix == 0 { 0 } else { line_start(source, source.floor_char_boundary(prefix) as u32) };
    let first = if source[..first as usize].contains(['\n', '\r']) { first } else { 0 };
    let last = line_end(source, source.ceil_char_boundary(source.len() - suffix) as u32);
    let moved = |offset: u32| (offset as usize + source.len()).wrapping_sub(old.len()) as u32;
    let old_last = (last as usize + old.len()).saturating_sub(source.len()) as u32;

    // The first piece starts at 0 whatever is there, so its start is no boundary.
    let before = items.partition_point(|item| item.span.start < first).max(1).min(items.len());
    let after = items.partition_point(|item| item.span.start <= old_last).max(before);
    let mut starts: Vec<u32> =
        std::iter::once(0).chain(items[..before].iter().skip(1).map(|item| item.span.start)).collect();
    starts.extend(split(&source[first as usize..last as usize]).map(|at| first + at as u32));
    let changed = before.saturating_sub(1)..starts.len();
    starts.extend(items[after..].iter().map(|item| moved(item.span.start)));
    starts.push(source.len() as u32);

    let span = |at: usize| Span { start: starts[at], end: starts[at + 1] };
    let known: FxHashMap<&str, usize> = (changed.start..after).map(|at| (items[at].span.of(old), at)).collect();
    let replaced = changed.start..after;
    // An edit within one piece leaves most of that piece's tree as it was.
    let patched = |at: usize| {
        let (item, text) = (items.get(at).filter(|_| changed.len() == replaced.len())?, span(at).of(source));
        let old = Some(item.span.of(old)).filter(|old| old.len() >= REPARSE_BYTES)?;
        let prefix = common_prefix(old.as_bytes(), text.as_bytes());
        reparse(&item.tree, old, text, prefix, common_suffix(&old.as_bytes()[prefix..], &text.as_bytes()[prefix..]))
    };
    let fresh = |at: usize| match known.get(span(at).of(source)) {
        Some(&previous) => (span(at), Piece::Old(previous)),
        None => (span(at), Piece::New(patched(at).map_or_else(OnceLock::new, |tree| Arc::new(tree).into()))),
    };
    let mut pieces = Vec::with_capacity(starts.len());
    pieces.extend((0..changed.start).map(|at| (span(at), Piece::Old(at))));
    pieces.extend(changed.clone().map(fresh));
    pieces.extend((after..items.len()).map(|previous| (span(changed.end + previous - after), Piece::Old(previous))));
    Chunks { source, pieces, next: changed.start.into(), changed, replaced, parser: Mutex::default() }
}

impl<'a> Chunks<'a> {
    /// The position in the previous outline of a piece that has the same text.
    pub fn old(&self, at: usize) -> Option<usize> {
        if let Piece::Old(old) = self.pieces[at].1 { Some(old) } else { None }
    }

    /// Runs `read`, which asks for the trees in order, while the other cores parse ahead of it.
    pub fn parsing_ahead<T>(&self, read: impl FnOnce() -> T) -> T {
        let bytes: usize = self.pieces[self.changed.clone()].iter().map(|piece| piece.0.range().len()).sum();
        if bytes <= PARALLEL_BYTES {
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

    /// Takes the next piece, and says whether there was one.
    fn parse_next(&self, parser: &mut Parser<'a>) -> bool {
        let at = self.next.fetch_add(1, Ordering::Relaxed);
        if let Some((span, Piece::New(tree))) = self.pieces[..self.changed.end].get(at) {
            tree.get_or_init(|| parser.parse(span.of(self.source)));
        }
        at < self.changed.end
    }

    pub fn tree<'b>(&'b self, at: usize, previous: Option<&'b Outline>) -> &'b Arc<Tree> {
        match &self.pieces[at] {
            (_, Piece::Old(old)) => &previous.expect("an old piece comes from an outline").items[*old].tree,
            (span, Piece::New(tree)) => {
                let mut parser = self.parser.lock().unwrap_or_else(PoisonError::into_inner);
                // Another thread may be at it, and the time is better spent on a later piece than on waiting.
                while tree.get().is_none() && self.next.load(Ordering::Relaxed) >= at && self.parse_next(&mut parser) {}
                tree.get_or_init(|| parser.parse(span.of(self.source)))
            }
        }
    }

    /// The paths of the imports, in order.
    pub fn imports(&self, previous: Option<&Outline>) -> Vec<&'a str> {
        let text = |at: usize| self.pieces[at].0.of(self.source);
        let may_be_import = |&at: &usize| match previous.zip(self.old(at)) {
            Some((outline, old)) => !outline.items[old].gist.is_plain,
            None => text(at).starts_with("import"),
        };
        let candidates = (0..self.pieces.len()).filter(may_be_import);
        candidates.filter_map(|at| import_path(self.tree(at, previous), text(at))).collect()
    }
}
