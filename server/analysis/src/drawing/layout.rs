//! Places a tree of inferences on a grid of characters, for text and for pictures.

use super::figure::{Figure, Mark};
use harrop_theory::deep;
use serde::Serialize;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const GAP: isize = 3;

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
    let (node, first) = (&figure[at], placed.len());
    let (width, is_cut) = (node.sequent.width() as isize, node.folded || node.mark == Mark::Elsewhere);
    let (mut right, mut above) = (left - GAP, None::<Range<isize>>);
    for &premise in node.premises.iter().filter(|_| !is_cut) {
        right = deep(|| place(figure, premise, level + 1, right + GAP, placed));
        let text = &placed[placed.len() - 1].text;
        above = Some(above.map_or(text.start, |above| above.start)..text.end);
    }
    let above = above.unwrap_or(left..left + width);
    let start = (above.start + above.end - width).div_euclid(2);
    let bar = if is_cut {
        start + width / 2..start + width / 2 + 1
    } else {
        above.start.min(start)..above.end.max(start + width)
    };
    let end = right.max(start + width).max(bar.end + 1 + node.rule.width() as isize);
    placed.push(Placed { node: at, level, text: start..start + width, bar, is_cut });
    let shift = (left - start).max(0);
    for place in &mut placed[first..] {
        (place.text, place.bar) =
            (place.text.start + shift..place.text.end + shift, place.bar.start + shift..place.bar.end + shift);
    }
    end + shift
}

/// A part of a drawn line that belongs to a node. Columns count bytes.
#[derive(Clone, Debug, Serialize)]
pub struct Region {
    pub line: usize,
    pub start: usize,
    pub end: usize,
    pub node: usize,
    /// The inference line and its label, rather than the sequent.
    pub bar: bool,
}

/// A tree as lines of text.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Drawing {
    pub lines: Vec<String>,
    pub regions: Vec<Region>,
}

pub fn draw(figure: &Figure) -> Drawing {
    let Layout { mut placed, levels, .. } = layout(figure);
    placed.sort_by_key(|place| place.text.start);
    let (mut drawing, mut widths) =
        (Drawing { lines: vec![String::new(); 2 * levels], regions: Vec::new() }, vec![0; 2 * levels]);
    for place in placed {
        let node = &figure[place.node];
        let stroke = match node.mark {
            _ if place.is_cut => "⋮",
            Mark::Hole | Mark::Error | Mark::Premise => "┄",
            _ if node.repeated => "═",
            _ => "─",
        };
        let label = if node.folded { "" } else { &node.rule };
        let (bar, row) = (format!("{} {label}", stroke.repeat(place.bar.len())), 2 * (levels - 1 - place.level));
        for (line, column, text) in [(row, place.bar.start, bar.trim_end()), (row + 1, place.text.start, &node.sequent)]
        {
            let (out, column) = (&mut drawing.lines[line], (column as usize).max(widths[line]));
            out.push_str(&" ".repeat(column - widths[line]));
            drawing.regions.push(Region {
                line,
                start: out.len(),
                end: out.len() + text.len(),
                node: place.node,
                bar: line == row,
            });
            out.push_str(text);
            widths[line] = column + text.width();
        }
    }
    drawing
}
