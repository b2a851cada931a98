//! A table of rules. Each row is a box of its own, so a long table runs over pages.

use super::document::{INFERENCES, stacked};
use super::math::{label, math};
use crate::export::page;
use crate::export::table::{Entry, Table};
use std::fmt::Write;

/// The widest figure that shares its row, in points.
const HALF: f32 = 165.0;

/// What the line and the gap before the name add to a figure.
const OVERHANG: f32 = 12.0;

pub fn table(table: &Table) -> String {
    let mut body = String::from("\n\\par\\medskip\\hrule\\nopagebreak\\smallskip\n");
    if let Some(heading) = table.heading() {
        let summand =
            |name: &str| stacked(page::lines(name, page::SEQUENT).into_iter().map(label).collect(), "[b]", 'l');
        let difference =
            |text: &str| text.split(" - ").map(|name| summand(name.trim())).collect::<Vec<_>>().join(" $-$ ");
        let title: Vec<String> = heading.split('+').map(difference).collect();
        _ = writeln!(body, "{{\\centering {}\\par}}\\nopagebreak\\smallskip\\hrule\\nopagebreak", title.join(" $+$ "));
    }
    for row in table.rows(|entry| width(entry) <= HALF) {
        let share = if row.len() == 1 { "" } else { ".5" };
        body += "\\bigskip\\noindent\n";
        for entry in row {
            _ = writeln!(body, "\\begin{{minipage}}[b]{{{share}\\linewidth}}\\centering\n{}", figure(entry));
            _ = writeln!(body, "{{\\footnotesize\\itshape {}\\strut}}\\end{{minipage}}%", entry.label);
        }
        body += "\\par\n";
    }
    body + "\\nopagebreak\\medskip\\hrule\\medskip\n"
}

fn premises_width(entry: &Entry) -> f32 {
    entry.premises.iter().map(|premise| page::width(premise) + page::GAP).sum::<f32>() - page::GAP
}

/// With the premises side by side. The name is set at 8 pt.
fn width(entry: &Entry) -> f32 {
    premises_width(entry).max(page::width(&entry.conclusion)) + OVERHANG + 0.85 * page::width(&entry.name)
}

/// Premises that do not fit side by side stand one above the other.
fn figure(entry: &Entry) -> String {
    let sequents = |rows: &[String]| {
        stacked(rows.iter().flat_map(|row| page::lines(row, page::SEQUENT)).map(math).collect(), "[b]", 'c')
    };
    let fit_in_a_row = (1..=INFERENCES.len()).contains(&entry.premises.len()) && premises_width(entry) <= page::SEQUENT;
    let above: Vec<&[String]> = if fit_in_a_row { entry.premises.chunks(1).collect() } else { vec![&entry.premises] };
    let mut tree: String = above.iter().map(|rows| format!("\\AxiomC{{{}}}\n", sequents(rows))).collect();
    let name = stacked(page::lines(&entry.name, page::LABEL).into_iter().map(label).collect(), "", 'l');
    _ = writeln!(tree, r"\RightLabel{{\footnotesize {name}}}");
    _ = writeln!(tree, r"\{}{{{}}}", INFERENCES[above.len() - 1], sequents(std::slice::from_ref(&entry.conclusion)));
    match width(entry) > page::SEQUENT {
        true => format!("\\harropfit{{%\n{tree}\\DisplayProof}}"),
        false => format!("{tree}\\DisplayProof\\\\[3pt]"),
    }
}
