//! Keeps a file's syntax trees in step with its text.
//!
//! The change is found by comparing the two texts from both ends, so it does not matter how many
//! edits made it. Only the lines between are split again, and only pieces with new text are parsed.

use crate::outline::Outline;
use crate::text::{line_end, line_start};
use harrop_grammar::{Span, Tree, parse, reparse, split};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// With less text than this to parse or check, a second thread costs more than it saves.
pub const PARALLEL_BYTES: usize = 32 << 10;

/// A declaration at least this long is not parsed again as a whole.
const REPARSE_BYTES: usize = 2 << 10;

pub enum Piece {
    /// The item of the previous outline that had this very text.
    Old(usize),
    New(Arc<Tree>),
}

pub struct Chunks {
    pub pieces: Vec<(Span, Piece)>,
    /// The pieces from the first that may have changed to the last, and the old items in their place.
    pub changed: Range<usize>,
    pub replaced: Range<usize>,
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

pub fn update(source: &str, previous: Option<&Outline>) -> Chunks {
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
        None => (span(at), Piece::New(Arc::new(patched(at).unwrap_or_else(|| parse(span(at).of(source)))))),
    };
    let mut pieces = Vec::with_capacity(starts.len());
    pieces.extend((0..changed.start).map(|at| (span(at), Piece::Old(at))));
    if (last - first) as usize > PARALLEL_BYTES {
        pieces.par_extend(changed.clone().into_par_iter().map(fresh));
    } else {
        pieces.extend(changed.clone().map(fresh));
    }
    pieces.extend((after..items.len()).map(|previous| (span(changed.end + previous - after), Piece::Old(previous))));
    Chunks { pieces, changed, replaced }
}

impl Chunks {
    /// The position in the previous outline of a piece that has the same text.
    pub fn old(&self, at: usize) -> Option<usize> {
        if let Piece::Old(old) = self.pieces[at].1 { Some(old) } else { None }
    }

    pub fn tree<'a>(&'a self, at: usize, previous: Option<&'a Outline>) -> &'a Arc<Tree> {
        match &self.pieces[at].1 {
            Piece::New(tree) => tree,
            Piece::Old(old) => &previous.expect("an old piece comes from an outline").items[*old].tree,
        }
    }
}
