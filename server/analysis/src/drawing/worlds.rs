//! The picture of a Kripke model. The order runs upward in solid arrows, and accessibility in dashed ones, which name their prefixes.

use super::grid::{Arrow, Grid, Kind, elements, values};
use super::svg::{CELL, document, escape};
use harrop_check::source::clip;
use harrop_theory::semantics::Kripke;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// How many characters of a world's name fit in its circle, and how many stand beside it.
const INSIDE: usize = 3;
const BESIDE: usize = 60;

/// By what part of its length a dashed arrow swerves.
const BEND: f64 = 0.25;

/// In pixels.
const ROW_HEIGHT: f64 = 72.0;
const LINE_HEIGHT: f64 = 18.0;
const RADIUS: f64 = 15.0;

const ARROW_TIP: &str = r#"<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L8 4L0 8z" fill="currentColor"/></marker>"#;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// A grid, in pixels.
struct Canvas {
    grid: Grid,
    column_width: f64,
    /// On the left, for the names of arrows.
    margin: f64,
}

/// A picture without the element around it.
pub struct Picture {
    pub width: f64,
    pub height: f64,
    pub body: String,
}

/// It takes the colour of its page.
pub(super) fn picture(model: &Kripke) -> Option<String> {
    let Picture { width, height, body } = draw(model, Grid::new(model)?);
    Some(document(width, height, "A countermodel", &body))
}

pub fn draw(model: &Kripke, grid: Grid) -> Picture {
    let canvas = Canvas::new(model, grid);
    let mut body = String::from(ARROW_TIP);
    for &Arrow { source, target, ref kind } in &canvas.grid.arrows {
        match kind {
            Kind::Order { swerves } => {
                write_arrow(&canvas.path(source, target, if *swerves { -0.3 } else { 0.0 }), "", &mut body)
            }
            Kind::Access(prefixes) => {
                write_arrow(&canvas.path(source, target, BEND), r#" stroke-dasharray="4 3""#, &mut body);
                write_prefixes(&caption(prefixes), canvas.beside(source, target), &mut body);
            }
        }
    }
    (0..model.worlds.len()).for_each(|at| write_world(model, at, canvas.centre(at), &mut body));
    let (width, height) =
        (20.0 + canvas.column_width * canvas.grid.widest(), 60.0 + ROW_HEIGHT * canvas.grid.highest() as f64);
    let values = values(model);
    if values.is_empty() {
        return Picture { width, height, body };
    }
    let values = clip(&values, 2 * BESIDE);
    write_text(&values, Point { x: 20.0, y: height + LINE_HEIGHT / 2.0 }, &mut body);
    Picture { width: width.max(40.0 + CELL * values.width() as f64), height: height + LINE_HEIGHT, body }
}

/// What stands in a world's circle, and the lines beside it.
fn labels(model: &Kripke, at: usize) -> (String, Vec<String>) {
    let (world, name) = (&model.worlds[at], model.name(at));
    let atoms = if world.is_fallible { "⊥".into() } else { world.atoms.join(", ") };
    let (inside, beside) = match name.width() {
        ..=INSIDE => (name, atoms),
        _ if atoms.is_empty() => (String::new(), name),
        _ => (String::new(), format!("{name}: {atoms}")),
    };
    let mut lines = Vec::from_iter(elements(model, at).map(|elements| format!("{{{}}}", clip(&elements, BESIDE))));
    lines.extend((lines.is_empty() || !beside.is_empty()).then(|| clip(&beside, BESIDE).into()));
    (inside, lines)
}

fn caption(prefixes: &[String]) -> String {
    clip(&prefixes.join(" "), 12).into()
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

/// The goal panel finds the circle by its `data-world`.
fn write_world(model: &Kripke, at: usize, Point { x, y }: Point, out: &mut String) {
    let (inside, beside) = labels(model, at);
    let stroke = format!(r#"stroke="currentColor" stroke-width="{}""#, if at == 0 { 2 } else { 1 });
    _ = writeln!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{RADIUS}" fill="none" {stroke} data-world="{at}"/>"#);
    let centred = r#"text-anchor="middle" font-size="12""#;
    _ = writeln!(
        out,
        r#"<text x="{x:.1}" y="{:.1}" {centred} fill="currentColor">{}</text>"#,
        y + 4.0,
        escape(&inside)
    );
    let top = y + 5.0 - LINE_HEIGHT * (beside.len() - 1) as f64 / 2.0;
    for (line, number) in beside.iter().zip(0..) {
        write_text(line, Point { x: x + 21.0, y: top + LINE_HEIGHT * f64::from(number) }, out);
    }
}

fn write_text(text: &str, Point { x, y }: Point, out: &mut String) {
    _ = writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" fill="currentColor">{}</text>"#, escape(text));
}

impl Canvas {
    fn new(model: &Kripke, grid: Grid) -> Canvas {
        let longest_label =
            (0..model.worlds.len()).flat_map(|at| labels(model, at).1).map(|line| line.width()).max().unwrap_or(0);
        let name = |arrow: &Arrow| if let Kind::Access(prefixes) = &arrow.kind { caption(prefixes).width() } else { 0 };
        let margin = CELL * grid.arrows.iter().map(name).max().unwrap_or(0) as f64;
        Canvas { grid, margin, column_width: 70.0 + margin + CELL * longest_label as f64 }
    }

    fn centre(&self, world: usize) -> Point {
        let from_top = self.grid.highest() - self.grid.rows[world];
        Point {
            x: 50.0 + self.margin + self.column_width * self.grid.column(world),
            y: 30.0 + ROW_HEIGHT * from_top as f64,
        }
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
