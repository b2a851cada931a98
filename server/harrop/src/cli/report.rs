//! Diagnostics for a terminal or a script.

use crate::positions::{Lines, Unit, Walk};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use harrop_analysis::{Diagnostic, Severity, Span};
use serde::Serialize;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt::Write;

/// How many characters of a line an excerpt shows before and from the place of the error.
const BEFORE: usize = 70;
const AFTER: usize = 130;

/// Spans that lie further apart than this many lines are shown one by one.
const MAX_LINES: usize = 40;

/// Later errors of a file get one line each.
const MAX_EXCERPTS: usize = 100;

/// The text without the control characters that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(false, |may, byte| may | (byte < b' ') | (byte == 0x7F) | (byte == 0xC2))
        && text.contains(char::is_control)
    {
        text.replace(char::is_control, "\u{FFFD}").into()
    } else {
        text.into()
    }
}

#[derive(Serialize)]
pub struct Place {
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

#[derive(Serialize)]
pub struct Related {
    #[serde(flatten)]
    place: Place,
    message: String,
}

#[derive(Serialize)]
pub struct Record {
    file: String,
    #[serde(flatten)]
    place: Place,
    severity: Severity,
    code: &'static str,
    message: String,
    related: Vec<Related>,
}

/// One file's text, for showing its diagnostics.
pub struct Report<'a> {
    file: &'a str,
    text: &'a str,
    lines: OnceCell<Lines>,
}

impl<'a> Report<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Self {
        Report { file, text, lines: OnceCell::new() }
    }

    fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.text, Unit::Character))
    }

    fn place(&self, span: Span) -> Place {
        let range = self.lines().range(span);
        Place {
            line: range.start.line + 1,
            column: range.start.character + 1,
            end_line: range.end.line + 1,
            end_column: range.end.character + 1,
        }
    }

    pub fn record(&self, diagnostic: &Diagnostic) -> Record {
        let related = diagnostic
            .related
            .iter()
            .map(|(span, message)| Related { place: self.place(*span), message: message.clone() });
        let Diagnostic { span, severity, code, ref message, .. } = *diagnostic;
        Record {
            file: self.file.into(),
            place: self.place(span),
            severity,
            code,
            message: message.clone(),
            related: related.collect(),
        }
    }

    /// A line for each diagnostic. `entry` gives its subject, or writes something longer in its place.
    fn list(
        &self,
        diagnostics: &[Diagnostic],
        mut entry: impl FnMut(&Diagnostic, &mut String) -> Option<&'a str>,
    ) -> String {
        let (file, mut walk, mut out) = (printable(self.file), Walk::new(self.text), String::new());
        out.reserve(diagnostics.iter().map(|found| file.len() + found.message.len() + 40).sum());
        for diagnostic in diagnostics {
            let Some(subject) = entry(diagnostic, &mut out) else { continue };
            let (start, colon) = (walk.to(diagnostic.span.start), if subject.is_empty() { "" } else { ": " });
            _ = write!(out, "{file}:{}:{}: ", start.line + 1, start.character + 1);
            out.extend([&*printable(subject), colon, &printable(&diagnostic.message), "\n"]);
        }
        out
    }

    pub fn short(&self, diagnostics: &[Diagnostic]) -> String {
        self.list(diagnostics, |diagnostic, _| Some(diagnostic.severity.name()))
    }

    /// Errors and warnings come with an excerpt; labels and verdicts take a line each.
    pub fn human(&self, diagnostics: &[Diagnostic], has_colour: bool) -> String {
        let (renderer, mut excerpts) = (if has_colour { Renderer::styled() } else { Renderer::plain() }, 0);
        self.list(diagnostics, |diagnostic, out| match (diagnostic.severity, diagnostic.span.of(self.text)) {
            (Severity::Error | Severity::Warning, _) if excerpts < MAX_EXCERPTS => {
                let gap = if out.is_empty() || out.ends_with("\n\n") { "" } else { "\n" };
                _ = write!(out, "{gap}{}\n\n", self.excerpt(diagnostic, &renderer));
                excerpts += 1;
                None
            }
            (Severity::Error | Severity::Warning, _) => Some(diagnostic.severity.name()),
            (_, name) if matches!(diagnostic.code, "verdict" | "not-constructive-step") || name.contains(' ') => {
                Some("")
            }
            (_, name) => Some(&name[..name.floor_char_boundary(120)]),
        })
    }

    /// The first line of a span, cut to a window around it, and the span's bytes in that.
    fn window(&self, span: Span) -> (usize, String, std::ops::Range<usize>) {
        let rope = &self.lines().rope;
        let (start, line) = (rope.byte_to_char(span.start as usize), rope.byte_to_line(span.start as usize));
        let whole = self.lines().line(line);
        let (from, to) = (whole.start.max(start.saturating_sub(BEFORE)), whole.end.min(start + AFTER).max(start));
        let part = |from: usize, to: usize| {
            rope.slice(from..to).to_string().replace(|c: char| c.is_control() && c != '\t', "\u{FFFD}")
        };
        let end = rope.byte_to_char(span.end as usize).clamp(start, to);
        let (before, inside) =
            (format!("{}{}", if from > whole.start { "…" } else { "" }, part(from, start)), part(start, end));
        let shown = format!("{before}{inside}{}{}", part(end, to), if to < whole.end { "…" } else { "" });
        (line + 1, shown, before.len()..before.len() + inside.len())
    }

    /// The whole lines that hold the spans, if they are few and short, with the number and offset of the first.
    fn passage(&self, spans: &[Span]) -> Option<(usize, usize, String)> {
        let rope = &self.lines().rope;
        let lines = || spans.iter().map(|span| rope.byte_to_line(span.start as usize));
        let (first, last) = (lines().min()?, lines().max()?);
        let is_short =
            last - first < MAX_LINES && (first..=last).all(|line| self.lines().line(line).len() <= BEFORE + AFTER);
        let text =
            is_short.then(|| rope.slice(self.lines().line(first).start..self.lines().line(last).end).to_string())?;
        let has_lone_return = text.replace("\r\n", "").contains('\r');
        Some((first + 1, rope.line_to_byte(first), if has_lone_return { text.replace('\r', "\n") } else { text }))
    }

    fn excerpt(&self, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
        let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let (title, file) =
            (level.primary_title(printable(&diagnostic.message)).id(diagnostic.code), printable(self.file));
        let spans: Vec<Span> =
            std::iter::once(diagnostic.span).chain(diagnostic.related.iter().map(|related| related.0)).collect();
        let annotate = |at: usize, range| match at.checked_sub(1) {
            None => AnnotationKind::Primary.span(range),
            Some(related) => AnnotationKind::Context.span(range).label(&diagnostic.related[related].1),
        };
        let group = if let Some((line, offset, text)) = self.passage(&spans) {
            let within = |at: u32| (at as usize - offset).min(text.len());
            let annotations: Vec<_> =
                spans.iter().enumerate().map(|(at, span)| annotate(at, within(span.start)..within(span.end))).collect();
            title.element(Snippet::source(text).line_start(line).path(file).annotations(annotations))
        } else {
            // The origin is given apart, because the column in a cut line is not the file's.
            let Place { line, column, .. } = self.place(diagnostic.span);
            let windows = spans.iter().enumerate().map(|(at, &span)| {
                let (line, text, range) = self.window(span);
                Snippet::source(text).line_start(line).annotation(annotate(at, range))
            });
            title.element(Origin::path(file).line(line as usize).char_column(column as usize)).elements(windows)
        };
        renderer.clone().term_width(2 * (BEFORE + AFTER) + 40).render(&[group])
    }
}

pub fn stdout_has_colour() -> bool {
    anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never
}
