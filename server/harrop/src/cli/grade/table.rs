//! Marks, and what is known of a sheet's exercises, for a terminal and for a spreadsheet.

use super::Row;
use crate::cli::terminal::printable;
use harrop_analysis::grade::{Mark, Prospect, Status};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

pub fn total(marks: &[Mark]) -> usize {
    marks.iter().filter(|mark| mark.status == Status::Proved).count()
}

/// With its header.
fn cells(names: &[&str], rows: &[Row]) -> Vec<Vec<String>> {
    let line = |file: &str, middle: Vec<&str>, total: &str| {
        [&[file], &middle[..], &[total]].concat().into_iter().map(String::from).collect()
    };
    let row = |row: &Row| {
        line(&row.file, row.results.iter().map(|mark| mark.status.name()).collect(), &row.total.to_string())
    };
    [line("file", names.to_vec(), "total")].into_iter().chain(rows.iter().map(row)).collect()
}

/// The table, and below it the cause of each mark that the table does not explain.
pub fn marks(names: &[&str], rows: &[Row]) -> String {
    let cells = cells(names, rows);
    let width = |column: usize| cells.iter().map(|line| printable(&line[column]).width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..names.len() + 2).map(width).collect();
    let mut out = String::new();
    for line in &cells {
        let pad = |(cell, width): (&String, &usize)| {
            format!("{}{}", printable(cell), " ".repeat(2 + width - printable(cell).width()))
        };
        out.extend([line.iter().zip(&widths).map(pad).collect::<String>().trim_end(), "\n"]);
    }
    let causes: String = rows.iter().flat_map(causes).map(|cause| format!("{}\n", printable(&cause))).collect();
    if causes.is_empty() { out } else { format!("{out}\n{causes}") }
}

fn causes(row: &Row) -> Vec<String> {
    if let Some(error) = &row.error {
        return vec![format!("{}: {error}", row.file)];
    }
    let cause = |mark: &Mark| {
        let (line, message) = (mark.line?, mark.message.split('\n').next().unwrap_or_default());
        (mark.status != Status::Proved).then(|| format!("{}:{line}: {}: {message}", row.file, mark.exercise))
    };
    row.results.iter().filter_map(cause).collect()
}

pub fn marks_as_csv(names: &[&str], rows: &[Row]) -> String {
    csv(cells(names, rows))
}

pub fn prospects(file: &str, prospects: &[Prospect]) -> String {
    let mut out = String::new();
    for Prospect { exercise, status, message, line, countermodel } in prospects {
        _ = writeln!(out, "{}", printable(&format!("{file}:{line}: {exercise}: {}: {message}", status.name())));
        countermodel.iter().flatten().for_each(|line| _ = writeln!(out, "  {}", printable(line)));
    }
    out
}

pub fn prospects_as_csv(prospects: &[Prospect]) -> String {
    let row = |it: &Prospect| {
        let model = it.countermodel.as_ref().map(|lines| lines.join("; ")).unwrap_or_default();
        vec![it.exercise.clone(), it.status.name().into(), it.message.clone(), model]
    };
    let header = ["exercise", "status", "message", "countermodel"].map(String::from).to_vec();
    csv([header].into_iter().chain(prospects.iter().map(row)).collect())
}

/// Excel reads anything but ASCII as UTF-8 only after a byte-order mark.
fn csv(lines: Vec<Vec<String>>) -> String {
    let line = |cells: &Vec<String>| cells.iter().map(|cell| field(cell)).collect::<Vec<_>>().join(",") + "\r\n";
    let text: String = lines.iter().map(line).collect();
    if text.is_ascii() { text } else { format!("\u{FEFF}{text}") }
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula. In some countries it splits cells at `;`, so that is quoted too.
fn field(cell: &str) -> String {
    let cell = printable(cell);
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { "'" } else { "" };
    if cell.contains([',', ';', '"']) {
        format!("\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        format!("{guard}{cell}")
    }
}
