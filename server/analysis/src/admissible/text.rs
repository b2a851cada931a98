//! The answers and their proofs as lines of text.

use super::report::{Admissibility, Argument, Case, Finding};
use crate::drawing::text::draw;
use unicode_width::UnicodeWidthStr;

/// The columns that prose is given.
const WIDTH: usize = 100;

fn rows(report: &Admissibility) -> Vec<String> {
    let width = report.findings().map(|finding| finding.name.width()).max().unwrap_or(0);
    let row = |finding: &Finding| {
        let gap = " ".repeat(width - finding.name.width());
        format!("{}{gap}  {:<5}  {}", finding.name, finding.answer(), finding.summary).trim_end().into()
    };
    report.findings().map(row).collect()
}

pub fn table(report: &Admissibility) -> Vec<String> {
    let mut lines: Vec<String> = rows(report).into_iter().map(|row| format!("  {row}")).collect();
    if !report.inversions.is_empty() {
        lines.insert(lines.len() - report.inversions.len(), "Inversions".into());
    }
    [report.calculus.clone()].into_iter().chain(lines).chain(report.note.clone()).collect()
}

/// Each paragraph has a blank line before it.
pub fn proof(finding: &Finding) -> Vec<String> {
    finding.arguments.iter().flat_map(|it| argument(finding, it)).collect()
}

fn argument(finding: &Finding, Argument { title, claim, method, groups }: &Argument) -> Vec<String> {
    let verdict = match finding.holds {
        Some(true) => "",
        Some(false) => " fails",
        None => " is open",
    };
    let mut lines = paragraph(&format!("{title}{verdict}. {claim}"), "", "");
    lines.extend(paragraph(method, "", ""));
    for (at, group) in groups.iter().enumerate() {
        if !group.text.is_empty() {
            let number = if groups.len() > 1 { format!("{}.", at + 1) } else { String::new() };
            lines.extend(paragraph(&group.text, &format!("{number:<4}"), "    "));
        }
        for drawn in &group.cases[..group.shown] {
            lines.extend(group.lead_in(drawn).into_iter().flat_map(|text| paragraph(&text, "    ", "    ")));
            lines.extend(case(drawn).into_iter().map(|line| format!("      {line}").trim_end().to_string()));
        }
        let left = group.cases.len() - group.shown;
        if group.is_stuck && left > 0 {
            lines.extend(paragraph(&format!("And {left} more."), "    ", "    "));
        }
    }
    lines
}

pub fn add_drawings(report: &mut Admissibility) {
    let Admissibility { identity, weakening, contraction, cut, inversions, .. } = report;
    let arguments =
        [identity, weakening, contraction, cut].into_iter().chain(inversions).flat_map(|it| &mut it.arguments);
    arguments.flat_map(|it| &mut it.groups).flat_map(|it| &mut it.cases).for_each(|it| it.drawing = case(it));
}

/// Its derivations, with a blank line before each.
fn case(case @ Case { before, after, .. }: &Case) -> Vec<String> {
    let word = if case.is_stuck() { "would need" } else { "becomes" };
    let mut lines = vec![String::new()];
    if !before.is_empty() {
        lines.extend(draw(before).lines.into_iter().chain(["", word, ""].map(String::from)));
    }
    lines.extend(draw(after).lines);
    lines
}

/// A line is never broken inside backticks.
fn paragraph(text: &str, first: &str, indent: &str) -> Vec<String> {
    let (mut lines, mut line, mut is_quoted) = (vec![String::new()], first.to_string(), false);
    let is_break = |c| {
        is_quoted ^= c == '`';
        c == ' ' && !is_quoted
    };
    for (at, word) in text.split(is_break).enumerate() {
        if at > 0 && line.width() + 1 + word.width() > WIDTH {
            lines.push(std::mem::replace(&mut line, indent.into()));
        } else if at > 0 {
            line.push(' ');
        }
        line += word;
    }
    lines.push(line);
    lines
}
