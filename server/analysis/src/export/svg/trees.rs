//! Proofs as pictures.

use crate::drawing::figure::{Figure, Mark, Node};
use crate::drawing::layout::{Placed, layout};
use crate::drawing::svg::{BACKGROUND, CELL, document, escape};
use crate::export::sheet::Sheet;
use harrop_check::notation::Definition;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// The height of one level of a tree, and the room around it, in pixels.
const LEVEL: f64 = 28.0;
const MARGIN: f64 = 20.0;

const DASHED: &str = r#" stroke-dasharray="2 3""#;

/// A page that is filled from the top.
struct Page {
    body: String,
    /// The baseline of the last caption, or of the root of the last tree.
    baseline: f64,
    columns: usize,
}

pub fn sheet(sheet: &Sheet, is_bare: bool) -> String {
    let mut page = Page { body: BACKGROUND.into(), baseline: MARGIN, columns: 0 };
    for Definition { name, meaning } in &sheet.definitions {
        page.caption(&format!("{name} := {meaning}"), "normal");
    }
    for tree in &sheet.trees {
        if let Some(caption) = tree.name.as_ref().or((!is_bare).then_some(&sheet.title)) {
            page.caption(caption, "bold");
        }
        page.tree(&tree.figure);
    }
    document(2.0 * MARGIN + CELL * page.columns as f64, page.baseline, &sheet.title, &page.body)
}

impl Page {
    fn caption(&mut self, text: &str, weight: &str) {
        self.baseline += 20.0;
        self.columns = self.columns.max(text.width());
        let y = self.baseline;
        _ = writeln!(self.body, r#"<text x="{MARGIN}" y="{y:.0}" font-weight="{weight}">{}</text>"#, escape(text));
    }

    fn tree(&mut self, figure: &Figure) {
        let mut figure = figure.clone();
        for node in figure.iter_mut().filter(|node| node.sequent.is_empty()) {
            std::mem::swap(&mut node.sequent, &mut node.rule);
        }
        let layout = layout(&figure);
        self.baseline += 14.0 + LEVEL * layout.levels as f64;
        self.columns = self.columns.max(layout.width);
        layout.placed.iter().for_each(|place| self.inference(&figure[place.node], place));
        self.baseline += MARGIN;
    }

    fn inference(&mut self, node: &Node, place: &Placed) {
        let x = |column: isize| MARGIN + CELL * column as f64;
        let base = self.baseline - LEVEL * place.level as f64;
        let middle = (x(place.text.start) + x(place.text.end)) / 2.0;
        let sequent = escape(&node.sequent);
        _ = writeln!(self.body, r#"<text x="{middle:.1}" y="{base:.0}" text-anchor="middle">{sequent}</text>"#);

        let line = base - 19.0;
        let from = x(place.bar.start);
        let to = x(place.bar.end);
        let path = if place.is_cut {
            format!("M{middle:.1} {:.0}v12", line - 7.0)
        } else if node.repeated {
            format!("M{from:.1} {:.1}H{to:.1}m0 3H{from:.1}", line - 1.5)
        } else {
            format!("M{from:.1} {line:.1}H{to:.1}")
        };
        let dashes = if place.is_cut || matches!(node.mark, Mark::Premise | Mark::Hole) { DASHED } else { "" };
        let colour = if node.mark == Mark::NotConstructive { "#b3540a" } else { "black" };
        _ = writeln!(self.body, r#"<path d="{path}" stroke="{colour}"{dashes}/>"#);
        let position = format!(r#"x="{:.1}" y="{:.0}""#, to + 5.0, line + 4.0);
        _ = writeln!(self.body, r#"<text {position} font-size="11" fill="{colour}">{}</text>"#, escape(&node.rule));
    }
}
