//! Keeps a file's syntax trees in step with its text.
//!
//! The change is found by comparing the two texts from both ends, so it does not matter how many
//! edits made it. Only the lines between are split again, and only pieces with new text are parsed.

use crate::outline::Outline;
use crate::text::{line_end, line_start};
use harrop_grammar::{Span, Tree, parse, split};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// With less text than this to parse or check, a second thread costs more than it saves.
pub const PARALLEL_BYTES: usize = 32 << 10;

pub struct Chunk {
    pub span: Span,
    pub tree: Arc<Tree>,
    /// The item of the previous outline that had this very text.
    pub previous: Option<usize>,
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let whole = a.chunks(4096).zip(b.chunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let whole =
        a.rchunks(4096).zip(b.rchunks(4096)).take_while(|(a, b)| a == b).map(|pair| pair.0.len()).sum::<usize>();
    whole + a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev()).take_while(|(a, b)| a == b).count()
}

pub fn update(source: &str, previous: Option<&Outline>) -> Vec<Chunk> {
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
    let kept = |at: usize, previous: usize| Chunk {
        span: span(at),
        tree: items[previous].tree.clone(),
        previous: Some(previous),
    };
    let fresh = |at: usize| match known.get(span(at).of(source)) {
        Some(&previous) => kept(at, previous),
        None => Chunk { span: span(at), tree: Arc::new(parse(span(at).of(source))), previous: None },
    };
    let mut chunks = Vec::with_capacity(starts.len());
    chunks.extend((0..changed.start).map(|at| kept(at, at)));
    if (last - first) as usize > PARALLEL_BYTES {
        chunks.par_extend(changed.clone().into_par_iter().map(fresh));
    } else {
        chunks.extend(changed.clone().map(fresh));
    }
    chunks.extend((after..items.len()).map(|previous| kept(changed.end + previous - after, previous)));
    chunks
}
