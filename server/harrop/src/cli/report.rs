//! Diagnostics for a terminal or a script.

use super::excerpt::excerpt;
use super::terminal::printable;
use harrop_analysis::{Diagnostic, Severity, Span};
use harrop_protocol::positions::{Lines, Unit, Walk};
use serde::Serialize;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt::Write;

/// Later errors of a file get one line each.
const MAX_EXCERPTS: usize = 100;

/// A longer sum is not repeated before its verdict.
const MAX_SUM: usize = 60;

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

    /// The first line of each diagnostic.
    pub fn short(&self, diagnostics: &[Diagnostic]) -> String {
        let mut list = List::new(self);
        diagnostics.iter().for_each(|diagnostic| list.line(diagnostic, diagnostic.severity.name()));
        list.out
    }

    /// Errors and warnings come with an excerpt; labels and verdicts take a line each.
    pub fn human(&self, diagnostics: &[Diagnostic], has_colour: bool) -> String {
        let mut list = List::new(self);
        let mut excerpts = 0;
        for diagnostic in diagnostics {
            if diagnostic.severity > Severity::Warning {
                list.line(diagnostic, self.subject(diagnostic));
                list.notes(diagnostic);
            } else if excerpts < MAX_EXCERPTS {
                list.paragraph(&excerpt(&printable(self.file), self.lines(), diagnostic, has_colour));
                excerpts += 1;
            } else {
                list.line(diagnostic, diagnostic.severity.name());
            }
        }
        list.out
    }

    /// The name that a label is about, unless the message has it.
    fn subject(&self, diagnostic: &Diagnostic) -> &'a str {
        let name = diagnostic.span.of(self.text);
        let name = match diagnostic.code {
            "verdict" if name.len() > MAX_SUM || name.contains(char::is_control) => "this calculus",
            "verdict" => name,
            "not-constructive-step" => "",
            _ if name.contains(' ') => "",
            _ => name,
        };
        &name[..name.floor_char_boundary(120)]
    }
}

/// The text for one file.
struct List<'a> {
    file: Cow<'a, str>,
    walk: Walk<'a>,
    out: String,
}

impl<'a> List<'a> {
    fn new(report: &Report<'a>) -> Self {
        List { file: printable(report.file), walk: Walk::new(report.text), out: String::new() }
    }

    fn line(&mut self, diagnostic: &Diagnostic, subject: &str) {
        let start = self.walk.to(diagnostic.span.start);
        _ = write!(self.out, "{}:{}:{}: ", self.file, start.line + 1, start.character + 1);
        let colon = if subject.is_empty() { "" } else { ": " };
        self.out.extend([
            &*printable(subject),
            colon,
            &printable(diagnostic.message.split('\n').next().unwrap_or_default()),
            "\n",
        ]);
    }

    /// The further lines of a message.
    fn notes(&mut self, diagnostic: &Diagnostic) {
        diagnostic.message.split('\n').skip(1).for_each(|note| self.out.extend(["  ", &printable(note), "\n"]));
    }

    fn paragraph(&mut self, text: &str) {
        let gap = if self.out.is_empty() || self.out.ends_with("\n\n") { "" } else { "\n" };
        self.out.extend([gap, text, "\n\n"]);
    }
}
