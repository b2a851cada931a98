//! The picture of a Kripke model. The order runs upward in solid arrows, and accessibility in dashed ones, which name their prefixes.

use super::svg::{CELL, document, escape};
use harrop_check::source::clip;
use harrop_theory::semantics::{Kripke, Point as World};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// Larger models are not drawn.
const MAX_WORLDS: usize = 30;

/// By what part of its length a dashed arrow swerves.
const BEND: f64 = 0.25;

/// In pixels.
const ROW_HEIGHT: f64 = 72.0;
const RADIUS: f64 = 15.0;

const ARROW_TIP: &str = r#"<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L8 4L0 8z" fill="currentColor"/></marker>"#;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// Where the worlds stand.
struct Grid {
    /// For each world, counted from the bottom.
    rows: Vec<usize>,
    highest: usize,
    /// The most worlds in one row, and the room for each.
    widest: f64,
    column_width: f64,
    /// On the left, for the names of arrows.
    margin: f64,
}

/// It takes the colour of its page.
pub(super) fn picture(model: &Kripke) -> Option<String> {
    if model.worlds.len() > MAX_WORLDS {
        return None;
    }
    let grid = Grid::new(model);
    let mut body = String::from(ARROW_TIP);
    for (at, world) in model.worlds.iter().enumerate() {
        for &target in &world.above {
            let bend = if grid.rows[target].abs_diff(grid.rows[at]) == 1 { 0.0 } else { -0.3 };
            write_arrow(&grid.path(at, target, bend), "", &mut body);
        }
        for target in (0..model.worlds.len()).filter(|target| world.sees.iter().any(|seen| seen.contains(target))) {
            write_arrow(&grid.path(at, target, BEND), r#" stroke-dasharray="4 3""#, &mut body);
            write_prefixes(&prefixes(model, world, target), grid.beside(at, target), &mut body);
        }
        write_world(at, world, grid.centre(at), &mut body);
    }
    let width = 20.0 + grid.column_width * grid.widest;
    Some(document(width, 60.0 + ROW_HEIGHT * grid.highest as f64, "A countermodel", &body))
}

fn label(world: &World) -> String {
    if world.is_fallible { "⊥".into() } else { clip(&world.atoms.join(", "), 24).into_owned() }
}

/// Those by which one world sees another. Where there is only one relation, it has no name.
fn prefixes(model: &Kripke, world: &World, target: usize) -> String {
    let names = ["□"].into_iter().chain(model.modalities.iter().map(|modality| &*modality.name));
    let own = names.zip(&world.sees).filter(|(_, seen)| seen.contains(&target) && !model.modalities.is_empty());
    clip(&own.map(|(name, _)| name).collect::<Vec<_>>().join(" "), 12).into_owned()
}

fn write_prefixes(prefixes: &str, (Point { x, y }, anchor): (Point, &str), out: &mut String) {
    if !prefixes.is_empty() {
        let style = format!(r#"text-anchor="{anchor}" font-size="12" fill="currentColor""#);
        _ = writeln!(out, r#"<text x="{x:.1}" y="{:.1}" {style}>{}</text>"#, y + 4.0, escape(prefixes));
    }
}

fn write_arrow(path: &str, dashes: &str, out: &mut String) {
    _ = writeln!(out, r#"<path d="{path}" fill="none" stroke="currentColor"{dashes} marker-end="url(#tip)"/>"#);
}

fn write_world(at: usize, world: &World, Point { x, y }: Point, out: &mut String) {
    let stroke = format!(r#"stroke="currentColor" stroke-width="{}""#, if at == 0 { 2 } else { 1 });
    _ = writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{RADIUS}" fill="none" {stroke}/>"#);
    let centred = r#"text-anchor="middle" font-size="12""#;
    _ = writeln!(out, r#"<text x="{x:.1}" y="{:.1}" {centred} fill="currentColor">w{at}</text>"#, y + 4.0);
    let atoms = escape(&label(world));
    _ = writeln!(out, r#"<text x="{:.1}" y="{:.1}" fill="currentColor">{atoms}</text>"#, x + 21.0, y + 5.0);
}

impl Grid {
    fn new(model: &Kripke) -> Grid {
        // Worlds are numbered outward from the root, so arrows to later ones settle the rows.
        let mut rows = vec![0; model.worlds.len()];
        for (at, world) in model.worlds.iter().enumerate() {
            for &next in world.arrows().flatten().filter(|&&next| next > at) {
                rows[next] = rows[next].max(rows[at] + 1);
            }
        }
        let highest = rows.iter().copied().max().unwrap_or(0);
        let widest = (0..=highest).map(|row| count_in_row(&rows, row)).fold(1.0, f64::max);
        let longest_label = model.worlds.iter().map(|world| label(world).width()).max().unwrap_or(0);
        let arrows =
            model.worlds.iter().flat_map(|world| world.sees.iter().flatten().map(move |&target| (world, target)));
        let margin =
            CELL * arrows.map(|(world, target)| prefixes(model, world, target).width()).max().unwrap_or(0) as f64;
        Grid { rows, highest, widest, margin, column_width: 70.0 + margin + CELL * longest_label as f64 }
    }

    /// Each row is centred.
    fn centre(&self, world: usize) -> Point {
        let row = self.rows[world];
        let column = count_in_row(&self.rows[..world], row) + (self.widest - count_in_row(&self.rows, row)) / 2.0;
        Point { x: 50.0 + self.margin + self.column_width * column, y: 30.0 + ROW_HEIGHT * (self.highest - row) as f64 }
    }

    /// The place for the name of a dashed arrow, and which end of the name is there.
    fn beside(&self, source: usize, target: usize) -> (Point, &'static str) {
        let (from, to) = (self.centre(source), self.centre(target));
        if source == target {
            return (Point { x: from.x - 46.0, ..from }, "end");
        }
        let swerve = 0.6 * BEND;
        let (x, y) =
            ((from.x + to.x) / 2.0 + (to.y - from.y) * swerve, (from.y + to.y) / 2.0 - (to.x - from.x) * swerve);
        if to.y < from.y { (Point { x: x - 4.0, y }, "end") } else { (Point { x: x + 4.0, y }, "start") }
    }

    /// A curve from rim to rim, which swerves by the part `bend` of its length; or a loop.
    fn path(&self, source: usize, target: usize, bend: f64) -> String {
        let from = self.centre(source);
        if source == target {
            return format!("M{:.1} {:.1}c-38 -18 -38 34 0 16", from.x - 14.0, from.y - 8.0);
        }
        let to = self.centre(target);
        let via = Point {
            x: (from.x + to.x) / 2.0 + (to.y - from.y) * bend,
            y: (from.y + to.y) / 2.0 - (to.x - from.x) * bend,
        };
        format!("M{}Q{via} {}", from.rim_toward(via), to.rim_toward(via))
    }
}

fn count_in_row(rows: &[usize], row: usize) -> f64 {
    rows.iter().filter(|&&other| other == row).count() as f64
}

impl Point {
    /// Just outside the circle around this point.
    fn rim_toward(self, other: Point) -> Point {
        let across = other.x - self.x;
        let down = other.y - self.y;
        let reach = (RADIUS + 1.0) / (across * across + down * down).sqrt();
        Point { x: self.x + across * reach, y: self.y + down * reach }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:.1} {:.1}", self.x, self.y)
    }
}
