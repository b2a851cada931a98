//! Draws a tree of inferences in characters.

use super::figure::{Figure, Mark, Node};
use super::layout::{Layout, Placed, layout};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// A part of a drawn line that belongs to a node. Columns count bytes.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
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
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Drawing {
    pub lines: Vec<String>,
    pub regions: Vec<Region>,
}

pub fn draw(figure: &Figure) -> Drawing {
    let Layout { mut placed, levels, .. } = layout(figure);
    placed.sort_by_key(|place| place.text.start);
    let mut lines = vec![String::new(); 2 * levels];
    let mut widths = vec![0; 2 * levels];
    let mut regions = Vec::new();
    let mut put = |line: usize, column: isize, text: &str, node: usize, bar: bool| {
        let column = (column as usize).max(widths[line]);
        lines[line].push_str(&" ".repeat(column - widths[line]));
        let start = lines[line].len();
        regions.push(Region { line, start, end: start + text.len(), node, bar });
        lines[line].push_str(text);
        widths[line] = column + text.width();
    };
    for place in placed {
        let node = &figure[place.node];
        let line = 2 * (levels - 1 - place.level);
        put(line, place.bar.start, labelled_bar(node, &place).trim_end(), place.node, true);
        put(line + 1, place.text.start, &node.sequent, place.node, false);
    }
    Drawing { lines, regions }
}

fn labelled_bar(node: &Node, place: &Placed) -> String {
    let stroke = match node.mark {
        _ if place.is_cut => "⋮",
        Mark::Hole | Mark::Error | Mark::Premise => "┄",
        _ if node.repeated => "═",
        _ => "─",
    };
    format!("{} {}", stroke.repeat(place.bar.len()), if node.folded { "" } else { &node.rule })
}
