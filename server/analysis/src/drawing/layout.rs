//! Places a tree of inferences on a grid of characters, for text and for pictures.

use super::figure::{Figure, Mark};
use harrop_theory::work::deep;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
pub const GAP: isize = 3;

/// A node's place. Level 0 is the root's.
pub struct Placed {
    pub node: usize,
    pub level: usize,
    pub text: Range<isize>,
    /// The inference line. The label follows it after one blank.
    pub bar: Range<isize>,
    /// Whether dots stand in for what is above.
    pub is_cut: bool,
}

pub struct Layout {
    pub placed: Vec<Placed>,
    pub width: usize,
    pub levels: usize,
}

pub fn layout(figure: &Figure) -> Layout {
    let mut placed = Vec::new();
    let width = if figure.is_empty() { 0 } else { place(figure, 0, 0, 0, &mut placed) as usize };
    Layout { width, levels: placed.iter().map(|place| place.level + 1).max().unwrap_or(0), placed }
}

/// Places a subtree from column `left` on, its root last, and gives the column after it.
fn place(figure: &Figure, at: usize, level: usize, left: isize, placed: &mut Vec<Placed>) -> isize {
    let node = &figure[at];
    let first = placed.len();
    let width = node.sequent.width() as isize;
    let is_cut = node.folded || node.mark == Mark::Elsewhere;
    let mut right = left - GAP;
    // The columns of the premises' own sequents, under which this one is centred.
    let mut above: Option<Range<isize>> = None;
    for &premise in node.premises.iter().filter(|_| !is_cut) {
        right = deep(|| place(figure, premise, level + 1, right + GAP, placed));
        let text = &placed[placed.len() - 1].text;
        above = Some(above.map_or(text.start, |above| above.start)..text.end);
    }
    let above = above.unwrap_or(left..left + width);
    let start = (above.start + above.end - width).div_euclid(2);
    let middle = start + width / 2;
    let bar = if is_cut { middle..middle + 1 } else { above.start.min(start)..above.end.max(start + width) };
    let end = right.max(start + width).max(bar.end + 1 + node.rule.width() as isize);
    placed.push(Placed { node: at, level, text: start..start + width, bar, is_cut });
    let overhang = (left - start).max(0);
    placed[first..].iter_mut().for_each(|place| place.shift(overhang));
    end + overhang
}

impl Placed {
    fn shift(&mut self, by: isize) {
        self.text = self.text.start + by..self.text.end + by;
        self.bar = self.bar.start + by..self.bar.end + by;
    }
}
