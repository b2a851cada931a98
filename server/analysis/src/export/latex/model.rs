//! A countermodel in TikZ. The order runs upward in solid arrows, and accessibility in dashed ones.

use super::document::stacked;
use super::math::{label, math, name, prefix};
use crate::drawing::grid::{Arrow, Kind, elements, values};
use crate::export::model::Model;
use crate::export::page;
use harrop_theory::semantics::{FALSITY, Point};
use std::fmt::Write;

/// In points: the height of a row, the room for a world without its atoms, and the longest line of those.
const ROW: f32 = 48.0;
const WORLD: f32 = 56.0;
const ATOMS: f32 = 70.0;

pub fn model(model: &Model, is_bare: bool) -> String {
    let picture = picture(model);
    if is_bare {
        return picture;
    }
    let sequent = stacked(page::lines(&model.sequent, page::SEQUENT).into_iter().map(math).collect(), "[t]", 'l');
    let caption = format!("${}$: {sequent} fails at ${}$.", label(&model.title), name(&model.kripke.name(0)));
    format!(
        "\n\\noindent\\begin{{minipage}}{{\\linewidth}}{caption}\n\\begin{{center}}\n{picture}\\end{{center}}\n\\end{{minipage}}\\bigskip\n"
    )
}

fn atoms(world: &Point) -> String {
    if world.is_fallible { FALSITY.into() } else { world.atoms.join(", ") }
}

/// No lines for no text.
fn broken(text: &str, width: f32) -> Vec<String> {
    page::lines(text, width).into_iter().filter(|_| !text.is_empty()).map(math).collect()
}

fn picture(Model { kripke, grid, .. }: &Model) -> String {
    let texts = kripke.worlds.iter().map(atoms).chain((0..kripke.worlds.len()).filter_map(|at| elements(kripke, at)));
    let widest = texts.map(|text| page::width(&text).min(ATOMS)).fold(0.0, f32::max);
    let mut out = format!(r"\begin{{tikzpicture}}[x={:.0}pt, y={ROW}pt, >=stealth, ", WORLD + widest);
    out += "world/.style={circle, draw, inner sep=1pt, minimum size=18pt}]\n";
    for (at, world) in kripke.worlds.iter().enumerate() {
        let style = if at == 0 { "world, very thick" } else { "world" };
        _ = writeln!(
            out,
            r"\node[{style}] (w{at}) at ({}, {}) {{${}$}};",
            grid.column(at),
            grid.rows[at],
            name(&kripke.name(at))
        );
        let mut lines = broken(&elements(kripke, at).unwrap_or_default(), ATOMS);
        lines.first_mut().into_iter().for_each(|first| first.insert_str(0, r"\{"));
        lines.last_mut().into_iter().for_each(|last| last.push_str(r"\}"));
        lines.extend(broken(&atoms(world), ATOMS));
        if !lines.is_empty() {
            _ = writeln!(out, r"\node[right] at (w{at}.east) {{{}}};", stacked(lines, "", 'l'));
        }
    }
    for Arrow { source, target, kind } in &grid.arrows {
        let (style, way, prefixes) = match kind {
            Kind::Order { swerves } => ("->", if *swerves { "[bend right]" } else { "" }, &[][..]),
            Kind::Access(prefixes) => {
                ("->, dashed", if source == target { "[loop left]" } else { "[bend left]" }, &prefixes[..])
            }
        };
        let names: Vec<String> = prefixes.iter().map(|name| prefix(name)).collect();
        let caption = if names.is_empty() {
            String::new()
        } else {
            format!(r" node[auto] {{\footnotesize ${}$}}", names.join(r"\,"))
        };
        _ = writeln!(out, r"\path[{style}] (w{source}) edge{way}{caption} (w{target});");
    }
    if !kripke.terms.is_empty() {
        let lines = stacked(broken(&values(kripke), page::SEQUENT), "", 'l');
        _ = writeln!(out, r"\node[below=4pt] at (current bounding box.south) {{{lines}}};");
    }
    out + "\\end{tikzpicture}\n"
}
