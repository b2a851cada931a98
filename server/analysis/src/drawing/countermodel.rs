//! A countermodel as data, in words and as a picture.

use super::svg::{CELL, document, escape};
use harrop_check::calculi::describe_model;
use harrop_check::source::clip;
use harrop_theory::search::{self, Model};
use serde::Serialize;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// Larger models are not drawn.
const MAX_WORLDS: usize = 30;

#[derive(Clone, Debug, Serialize)]
pub struct World {
    pub atoms: Vec<String>,
    pub fallible: bool,
    /// The order is the least preorder with these steps.
    pub above: Vec<usize>,
    pub sees: Vec<usize>,
}

/// A Kripke model in which the sequent fails at world 0.
#[derive(Clone, Debug, Serialize)]
pub struct Countermodel {
    pub worlds: Vec<World>,
    /// One line for each world.
    pub text: Vec<String>,
    #[serde(skip)]
    pub svg: Option<String>,
}

impl From<&Model> for Countermodel {
    fn from(model: &Model) -> Countermodel {
        let world = |world: &search::World| World {
            atoms: world.atoms.clone(),
            fallible: world.is_fallible,
            above: world.above.clone(),
            sees: world.sees.clone(),
        };
        Countermodel {
            worlds: model.worlds.iter().map(world).collect(),
            text: describe_model(model),
            svg: model_svg(model),
        }
    }
}

/// The order runs upward in solid arrows, and `R` in dashed ones. It takes the colour of its page.
fn model_svg(model: &Model) -> Option<String> {
    if model.worlds.len() > MAX_WORLDS {
        return None;
    }
    // Worlds are numbered outward from the root, so arrows to later ones settle the rows.
    let mut rows = vec![0; model.worlds.len()];
    for (at, world) in model.worlds.iter().enumerate() {
        world
            .above
            .iter()
            .chain(&world.sees)
            .filter(|&&next| next > at)
            .for_each(|&next| rows[next] = rows[next].max(rows[at] + 1));
    }
    let label = |at: usize| {
        if model.worlds[at].is_fallible {
            "⊥".into()
        } else {
            clip(&model.worlds[at].atoms.join(", "), 24).into_owned()
        }
    };
    let step = 70.0 + CELL * (0..rows.len()).map(|at| label(at).width()).max().unwrap_or(0) as f64;
    let in_row = |row: usize, before: usize| rows[..before].iter().filter(|&&other| other == row).count() as f64;
    let highest = rows.iter().copied().max().unwrap_or(0);
    let widest = (0..=highest).map(|row| in_row(row, rows.len())).fold(1.0, f64::max);
    let centre = |at: usize| {
        (
            50.0 + step * (in_row(rows[at], at) + (widest - in_row(rows[at], rows.len())) / 2.0),
            30.0 + 72.0 * (highest - rows[at]) as f64,
        )
    };
    let mut body = String::from(
        r#"<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L8 4L0 8z" fill="currentColor"/></marker>"#,
    );
    for (at, world) in model.worlds.iter().enumerate() {
        let (x, y) = centre(at);
        for (&target, is_order) in
            world.above.iter().map(|target| (target, true)).chain(world.sees.iter().map(|target| (target, false)))
        {
            let (to_x, to_y) = centre(target);
            let length = distance(to_x - x, to_y - y).max(1.0);
            let (dx, dy) = ((to_x - x) / length, (to_y - y) / length);
            let bend = if is_order && rows[target] == rows[at] + 1 {
                0.0
            } else if is_order {
                -0.3 * length
            } else {
                0.25 * length
            };
            let (via_x, via_y) = ((x + to_x) / 2.0 + dy * bend, (y + to_y) / 2.0 - dx * bend);
            let rim = |x: f64, y: f64| {
                let reach = 16.0 / distance(via_x - x, via_y - y);
                format!("{:.1} {:.1}", x + (via_x - x) * reach, y + (via_y - y) * reach)
            };
            let path = match target == at {
                true => format!("M{:.1} {:.1}c-38 -18 -38 34 0 16", x - 14.0, y - 8.0),
                false => format!("M{}Q{via_x:.1} {via_y:.1} {}", rim(x, y), rim(to_x, to_y)),
            };
            let dashes = if is_order { "" } else { r#" stroke-dasharray="4 3""# };
            _ = writeln!(
                body,
                r#"<path d="{path}" fill="none" stroke="currentColor"{dashes} marker-end="url(#tip)"/>"#
            );
        }
        _ = writeln!(
            body,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="15" fill="none" stroke="currentColor" stroke-width="{}"/>"#,
            if at == 0 { 2 } else { 1 }
        );
        _ = writeln!(
            body,
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="middle" font-size="12" fill="currentColor">w{at}</text>"#,
            y + 4.0
        );
        _ = writeln!(
            body,
            r#"<text x="{:.1}" y="{:.1}" fill="currentColor">{}</text>"#,
            x + 21.0,
            y + 5.0,
            escape(&label(at))
        );
    }
    Some(document(20.0 + step * widest, 60.0 + 72.0 * highest as f64, "A countermodel", &body))
}

/// `hypot` would have every run of the program load the C maths library.
fn distance(across: f64, down: f64) -> f64 {
    (across * across + down * down).sqrt()
}
