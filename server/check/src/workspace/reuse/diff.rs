//! Where two texts differ. They are compared from both ends, so it does not matter how many edits lie between them.

use harrop_grammar::Span;

/// Blocks of this many bytes are compared at once.
const BLOCK: usize = 4096;

#[derive(Clone, Copy)]
pub struct Diff {
    /// How many bytes are the same at the start, and at the end. The two do not overlap.
    pub prefix: usize,
    pub suffix: usize,
    old_length: usize,
    new_length: usize,
}

impl Diff {
    pub fn new(old: &str, new: &str) -> Diff {
        let prefix = common_prefix(old.as_bytes(), new.as_bytes());
        let suffix = common_suffix(&old.as_bytes()[prefix..], &new.as_bytes()[prefix..]);
        Diff { prefix, suffix, old_length: old.len(), new_length: new.len() }
    }

    /// Where the unchanged end of the new text starts.
    pub fn suffix_start(self) -> usize {
        self.new_length - self.suffix
    }

    /// The new place of an old offset in the unchanged end.
    pub fn forward(self, offset: u32) -> u32 {
        (offset as usize + self.new_length - self.old_length) as u32
    }

    /// The old place of a new offset in the unchanged end.
    pub fn backward(self, offset: u32) -> u32 {
        (offset as usize + self.old_length - self.new_length) as u32
    }

    /// The old place of a span of the new text, if it is unchanged and so is the byte after it.
    pub fn old_span(self, span: Span) -> Option<Span> {
        if (span.end as usize) < self.prefix {
            return Some(span);
        }
        let is_after = span.start as usize >= self.suffix_start();
        is_after.then(|| Span { start: self.backward(span.start), end: self.backward(span.end) })
    }
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.chunks(BLOCK).zip(b.chunks(BLOCK)).take_while(|(a, b)| a == b);
    let whole: usize = blocks.map(|(block, _)| block.len()).sum();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let blocks = a.rchunks(BLOCK).zip(b.rchunks(BLOCK)).take_while(|(a, b)| a == b);
    let whole: usize = blocks.map(|(block, _)| block.len()).sum();
    let bytes = a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev());
    whole + bytes.take_while(|(a, b)| a == b).count()
}
