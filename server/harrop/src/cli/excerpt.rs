//! A diagnostic with the lines that it is about.

use super::terminal::printable;
use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use harrop_analysis::{Diagnostic, Severity, Span};
use harrop_protocol::positions::Lines;
use std::ops::Range;

/// How many characters of a line an excerpt shows before and from the place of the error.
const BEFORE: usize = 70;
const AFTER: usize = 130;

/// Spans that lie further apart than this many lines are shown one by one.
const MAX_LINES: usize = 40;

/// A span of the diagnostic. The main one has no label.
#[derive(Clone, Copy)]
struct Marker<'a> {
    span: Span,
    label: Option<&'a str>,
}

impl<'a> Marker<'a> {
    fn at(self, bytes: Range<usize>) -> Annotation<'a> {
        match self.label {
            None => AnnotationKind::Primary.span(bytes),
            Some(label) => AnnotationKind::Context.span(bytes).label(label),
        }
    }
}

pub fn excerpt(file: &str, lines: &Lines, diagnostic: &Diagnostic, has_colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code);
    let mut markers = vec![Marker { span: diagnostic.span, label: None }];
    markers.extend(diagnostic.related.iter().map(|(span, label)| Marker { span: *span, label: Some(label) }));
    let group = match passage(lines, &markers) {
        Some(snippet) => title.element(snippet.path(file)),
        None => {
            // The origin is given apart, because the column in a cut line is not the file's.
            let start = lines.position(diagnostic.span.start);
            let origin = Origin::path(file).line(start.line as usize + 1).char_column(start.character as usize + 1);
            title.element(origin).elements(markers.iter().map(|&marker| window(lines, marker)))
        }
    };
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.term_width(2 * (BEFORE + AFTER) + 40).render(&[group])
}

/// The whole lines that hold the markers, if they are few and short.
fn passage<'a>(lines: &Lines, markers: &[Marker<'a>]) -> Option<Snippet<'a, Annotation<'a>>> {
    let numbers = markers.iter().map(|marker| lines.rope.byte_to_line(marker.span.start as usize));
    let first = numbers.clone().min()?;
    let last = numbers.max()?;
    if last - first >= MAX_LINES || (first..=last).any(|line| lines.line(line).len() > BEFORE + AFTER) {
        return None;
    }
    let text = lines.rope.slice(lines.line(first).start..lines.line(last).end).to_string();
    let has_lone_return = text.replace("\r\n", "").contains('\r');
    let text = if has_lone_return { text.replace('\r', "\n") } else { text };
    let within = |offset: u32| (offset as usize - lines.rope.line_to_byte(first)).min(text.len());
    let annotations: Vec<_> =
        markers.iter().map(|marker| marker.at(within(marker.span.start)..within(marker.span.end))).collect();
    Some(Snippet::source(text).line_start(first + 1).annotations(annotations))
}

/// The first line of a marker, cut to a window around it.
fn window<'a>(lines: &Lines, marker: Marker<'a>) -> Snippet<'a, Annotation<'a>> {
    let rope = &lines.rope;
    let line = rope.byte_to_line(marker.span.start as usize);
    let whole = lines.line(line);
    let start = rope.byte_to_char(marker.span.start as usize);
    let shown = whole.start.max(start.saturating_sub(BEFORE))..whole.end.min(start + AFTER).max(start);
    let end = rope.byte_to_char(marker.span.end as usize).clamp(start, shown.end);
    let part = |characters: Range<usize>| {
        rope.slice(characters).to_string().replace(|c: char| c.is_control() && c != '\t', "\u{FFFD}")
    };
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    let before = format!("{}{}", dots(shown.start > whole.start), part(shown.start..start));
    let inside = part(start..end);
    let text = format!("{before}{inside}{}{}", part(end..shown.end), dots(shown.end < whole.end));
    Snippet::source(text).line_start(line + 1).annotation(marker.at(before.len()..before.len() + inside.len()))
}
