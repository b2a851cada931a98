//! Proofs as pictures.

use super::sheet::Sheet;
use crate::drawing::figure::Mark;
use crate::drawing::layout::layout;
use crate::drawing::svg::document;
use crate::drawing::svg::{CELL, escape};
use harrop_check::notation::Definition;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// The height of one level of a tree, in pixels.
const LEVEL: f64 = 28.0;
const MARGIN: f64 = 20.0;
pub fn sheet(sheet: &Sheet) -> String {
    let (mut body, mut top, mut columns) =
        (String::from("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"), MARGIN, 0);
    let mut caption = |body: &mut String, top: &mut f64, text: &str, weight: &str| {
        *top += 20.0;
        columns = columns.max(text.width());
        _ = writeln!(body, r#"<text x="{MARGIN}" y="{top:.0}" font-weight="{weight}">{}</text>"#, escape(text));
    };
    sheet.definitions.iter().for_each(|Definition { name, meaning }| {
        caption(&mut body, &mut top, &format!("{name} := {meaning}"), "normal")
    });
    let mut widest = 0;
    for (name, figure) in &sheet.trees {
        caption(&mut body, &mut top, name.as_ref().unwrap_or(&sheet.title), "bold");
        let layout = layout(figure);
        (top, widest) = (top + 14.0 + LEVEL * layout.levels as f64, widest.max(layout.width));
        for place in layout.placed {
            let (node, x) = (&figure[place.node], |column: isize| MARGIN + CELL * column as f64);
            let (base, colour) = (
                top - LEVEL * place.level as f64,
                if node.mark == Mark::NotConstructive { "#b3540a" } else { "black" },
            );
            let (middle, line) = ((x(place.text.start) + x(place.text.end)) / 2.0, base - 19.0);
            _ = writeln!(
                body,
                r#"<text x="{middle:.1}" y="{base:.0}" text-anchor="middle">{}</text>"#,
                escape(&node.sequent)
            );
            let (from, to) = (x(place.bar.start), x(place.bar.end));
            let (path, dashes) = match node.mark {
                _ if place.is_cut => (format!("M{middle:.1} {:.0}v12", line - 7.0), r#" stroke-dasharray="2 3""#),
                Mark::Premise => (format!("M{from:.1} {line:.1}H{to:.1}"), r#" stroke-dasharray="2 3""#),
                _ if node.repeated => (format!("M{from:.1} {:.1}H{to:.1}m0 3H{from:.1}", line - 1.5), ""),
                _ => (format!("M{from:.1} {line:.1}H{to:.1}"), ""),
            };
            _ = writeln!(body, r#"<path d="{path}" stroke="{colour}"{dashes}/>"#);
            _ = writeln!(
                body,
                r#"<text x="{:.1}" y="{:.0}" font-size="11" fill="{colour}">{}</text>"#,
                to + 5.0,
                line + 4.0,
                escape(&node.rule)
            );
        }
        top += MARGIN;
    }
    document(2.0 * MARGIN + CELL * columns.max(widest) as f64, top, &sheet.title, &body)
}
