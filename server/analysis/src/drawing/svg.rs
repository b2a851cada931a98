//! What all pictures share.

/// The width of a character, in pixels.
pub const CELL: f64 = 8.5;

pub const BACKGROUND: &str = "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";

const FONT: &str = r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14""#;

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn document(width: f64, height: f64, title: &str, body: &str) -> String {
    let size = format!(r#"width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}""#);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {FONT} role=\"img\">\n<title>{}</title>\n{body}</svg>\n",
        escape(title)
    )
}
