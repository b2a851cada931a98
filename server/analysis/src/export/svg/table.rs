//! A table of rules as a picture.

use crate::drawing::svg::{BACKGROUND, CELL, document, escape};
use crate::export::table::{Entry, Table};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// The height of a line of text, and the room around the table and between its rows, in pixels.
const LINE: f64 = 22.0;
const MARGIN: f64 = 20.0;

/// In characters: the widest figure that shares its row, the widest row of premises, and the gap between two.
const HALF: usize = 44;
const WHOLE: usize = 80;
const GAP: usize = 4;

/// A figure, as lines of text.
struct Cell<'a> {
    entry: &'a Entry,
    /// The lines above the bar, each with its premises.
    above: Vec<&'a [String]>,
    bar: usize,
}

fn row_width(premises: &[String]) -> usize {
    premises.iter().map(|premise| premise.width() + GAP).sum::<usize>().saturating_sub(GAP)
}

impl Cell<'_> {
    fn of(entry: &Entry) -> Cell<'_> {
        let in_a_line = if row_width(&entry.premises) <= WHOLE { entry.premises.len().max(1) } else { 1 };
        let above: Vec<&[String]> = entry.premises.chunks(in_a_line).collect();
        let bar = above.iter().map(|line| row_width(line)).fold(entry.conclusion.width(), usize::max);
        Cell { entry, above, bar }
    }

    /// The bar is centred, so the name counts on both sides.
    fn width(&self) -> usize {
        (self.bar + 2 * (self.entry.name.width() + 1)).max(self.entry.label.len())
    }

    /// `base` is the baseline of the conclusion.
    fn draw(&self, middle: f64, base: f64, body: &mut String) {
        let mut centred = |text: &str, x: f64, y: f64, style: &str| {
            _ = writeln!(body, r#"<text x="{x:.1}" y="{y:.0}" text-anchor="middle"{style}>{}</text>"#, escape(text));
        };
        for (height, line) in (1..).zip(self.above.iter().rev()) {
            let mut left = middle - CELL * row_width(line) as f64 / 2.0;
            for premise in *line {
                centred(premise, left + CELL * premise.width() as f64 / 2.0, base - 4.0 - LINE * f64::from(height), "");
                left += CELL * (premise.width() + GAP) as f64;
            }
        }
        centred(&self.entry.conclusion, middle, base, "");
        centred(&self.entry.label, middle, base + LINE - 2.0, r##" font-size="11" font-style="italic" fill="#555""##);
        let (half, y) = (CELL * self.bar as f64 / 2.0, base - 18.0);
        _ = writeln!(body, r#"<path d="M{:.1} {y:.1}H{:.1}" stroke="black"/>"#, middle - half, middle + half);
        let position = format!(r#"x="{:.1}" y="{:.0}""#, middle + half + 5.0, y + 4.0);
        _ = writeln!(body, r#"<text {position} font-size="11">{}</text>"#, escape(&self.entry.name));
    }
}

pub fn table(table: &Table) -> String {
    let rows: Vec<Vec<Cell>> = table
        .rows(|entry| Cell::of(entry).width() <= HALF)
        .into_iter()
        .map(|row| row.iter().map(Cell::of).collect())
        .collect();
    let widest = rows.iter().flat_map(|row| row.iter().map(|cell| row.len() * (cell.width() + GAP))).max().unwrap_or(0);
    let title = title_lines(table, widest.max(HALF));
    let width = CELL * title.iter().map(|line| line.width()).fold(widest, usize::max) as f64;
    let mut body = String::from(BACKGROUND);
    let rule = |y: f64| format!("<path d=\"M{MARGIN} {y:.1}h{width:.1}\" stroke=\"black\"/>\n");
    let mut y = MARGIN;
    body += &rule(y);
    for line in &title {
        y += LINE;
        let position = format!(r#"x="{:.1}" y="{:.0}""#, MARGIN + width / 2.0, y - 2.0);
        _ = writeln!(body, r#"<text {position} text-anchor="middle" font-weight="bold">{}</text>"#, escape(line));
    }
    if !title.is_empty() {
        y += 8.0;
        body += &rule(y);
    }
    for row in &rows {
        y += MARGIN + LINE * (1 + row.iter().map(|cell| cell.above.len()).max().unwrap_or(0)) as f64;
        for (at, cell) in row.iter().enumerate() {
            cell.draw(MARGIN + width * (at as f64 + 0.5) / row.len() as f64, y, &mut body);
        }
        y += LINE;
    }
    body += &rule(y + MARGIN / 2.0);
    document(width + 2.0 * MARGIN, y + 1.5 * MARGIN, &table.title, &body)
}

/// A long sum is broken after a sign.
fn title_lines(table: &Table, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for summand in table.heading().into_iter().flat_map(|title| title.split_inclusive(['+', '-'])) {
        match lines.last_mut().filter(|line| line.width() + summand.width() <= width) {
            Some(line) => line.push_str(summand),
            None => lines.push(summand.trim_start().into()),
        }
    }
    lines
}
