//! A countermodel as a picture.

use crate::drawing::svg::{BACKGROUND, CELL, document, escape};
use crate::drawing::worlds::{Picture, draw};
use crate::export::model::Model;
use unicode_width::UnicodeWidthStr;

/// The room for the caption, and that on either side of it, in pixels.
const CAPTION: f64 = 36.0;
const MARGIN: f64 = 20.0;

pub fn model(Model { title, sequent, kripke, grid }: Model, is_bare: bool) -> String {
    let Picture { width, height, body } = draw(&kripke, grid);
    if is_bare {
        return document(width, height, &title, &format!("{BACKGROUND}{body}"));
    }
    let caption = format!("{title}: {sequent} fails at {}", kripke.name(0));
    let text = format!(r#"<text x="{MARGIN}" y="{}">{}</text>"#, CAPTION - 8.0, escape(&caption));
    let body = format!("{BACKGROUND}{text}\n<g transform=\"translate(0 {CAPTION})\">\n{body}</g>\n");
    document(width.max(2.0 * MARGIN + CELL * caption.width() as f64), height + CAPTION, &title, &body)
}
