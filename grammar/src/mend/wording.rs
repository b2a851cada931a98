//! What is said of a draft, and the edit that comes of it.

use super::draft::{Cause, Draft, Finding, lines_around};
use super::sequents;
use super::{Repair, Slip, comments};
use crate::errors::{self, quote};
use crate::{Span, Token};

/// How many foreign symbols one message names.
const MAX_NAMED: usize = 5;

/// An unknown LaTeX command or a sequent of another kind on a line.
pub(super) fn without_repair(draft: &Draft, line: Span) -> Option<Slip> {
    let from = |offset| draft.words.partition_point(|word| word.span.start < offset);
    if let Some((span, message)) = sequents::unsupported(&draft.words[from(line.start)..from(line.end)]) {
        return Some(Slip { span, message, lines: line, repair: None });
    }
    let word = draft.words.iter().find(|word| line.covers(word.span) && word.token == Token::Latex)?;
    Some(Slip { span: word.span, message: errors::unknown_latex(&word.text), lines: line, repair: None })
}

/// `first` is the finding to name.
pub(super) fn slip(draft: &Draft, first: &Finding) -> Slip {
    let (span, text) = edit(draft);
    let title = match first.cause {
        Cause::Comment => "Make it a `//` comment".into(),
        Cause::Label => "Make it the rule's label".into(),
        Cause::SideBySide => "Set the premises apart".into(),
        _ if text.trim().is_empty() => format!("Remove {}", quote(span.of(draft.source))),
        _ if text.contains(['\n', '\r']) => "Write it in Harrop's notation".into(),
        _ => format!("Write {}", quote(&text)),
    };
    let message = message(draft, first, span.of(draft.source), &text);
    // A label takes the place of the conclusion, which then has an error too.
    let has_label = draft.findings.iter().any(|finding| finding.cause == Cause::Label);
    let below = draft.words.iter().find(|word| has_label && word.span.start > span.end && !word.ends_line());
    let lines = lines_around(draft.source, below.map_or(span, |word| span.to(word.span)));
    Slip { span: first.span, message, lines, repair: Some(Repair { title, span, text }) }
}

/// What the draft changes, with the whole of each finding.
fn edit(draft: &Draft) -> (Span, String) {
    let old = draft.region.of(draft.source);
    let new = draft.render().text;
    let spans = || draft.findings.iter().map(|finding| finding.span);
    let common = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let before = spans()
        .map(|span| span.start.saturating_sub(draft.region.start) as usize)
        .fold(common(&mut old.chars().zip(new.chars())), usize::min);
    let same_end = common(&mut old[before..].chars().rev().zip(new[before..].chars().rev()));
    let after = spans().map(|span| (draft.region.end - span.end) as usize).fold(same_end, usize::min);
    (Span::new(before, old.len() - after).shifted(draft.region.start), new[before..new.len() - after].into())
}

fn message(draft: &Draft, first: &Finding, old: &str, new: &str) -> String {
    let written = first.span.of(draft.source);
    match first.cause {
        Cause::Symbol(_) => symbols(draft),
        Cause::LookAlike(meant) => format!("{}; write `{meant}`", errors::foreign_character(written)),
        Cause::Latex if old.contains(['\n', '\r']) => {
            format!("{} is LaTeX; write the symbols themselves", quote(written))
        }
        Cause::Latex if new.trim().is_empty() => format!("{} is LaTeX; remove it", quote(written)),
        Cause::Empty => format!("an empty side is written as nothing; remove {}", quote(written)),
        Cause::Latex => format!("{} is LaTeX; write {}", quote(old), quote(new.trim())),
        Cause::Brackets => "square brackets do not group a formula; write parentheses".into(),
        Cause::Comment => {
            let mark = comments::opening(written).unwrap_or_default();
            format!("`{mark}` does not start a comment here; a comment starts with `//` and ends with its line")
        }
        Cause::Invisible => invisible(written),
        Cause::InnerArrow => {
            let meant = if written.is_ascii() && !written.starts_with('\\') { "->" } else { "→" };
            format!(
                "`{written}` is the sequent arrow, and cannot stand inside a formula; for an implication write `{meant}`"
            )
        }
        Cause::SideBySide => "premises cannot stand side by side; give each a line, or put `;` between them".into(),
        Cause::Label => format!(
            "the label {} beside the line is read as part of a row; write it on the right, in parentheses",
            quote(written)
        ),
        Cause::RuleName => format!("a name has no connectives in it; write `{}`", crate::names::spelt_out(written)),
    }
}

/// "`v` is written `∨` here, and `not` is `¬`".
fn symbols(draft: &Draft) -> String {
    let mut findings: Vec<&Finding> = draft.findings.iter().collect();
    findings.sort_by_key(|finding| finding.span);
    let mut parts: Vec<String> = Vec::new();
    let mut named = Vec::new();
    for finding in findings {
        let written = finding.span.of(draft.source);
        if let Cause::Symbol(token) = finding.cause
            && named.len() < MAX_NAMED
            && !named.contains(&written)
        {
            let meant = draft.spelling.symbol(token).unwrap_or("---");
            let verb = if named.is_empty() { format!("is written `{meant}` here") } else { format!("is `{meant}`") };
            parts.push(format!("{} {verb}", quote(written)));
            named.push(written);
        }
    }
    match parts.split_last() {
        Some((last, others @ [_, ..])) => format!("{}, and {last}", others.join(", ")),
        _ => parts.concat(),
    }
}

fn invisible(written: &str) -> String {
    let c = written.chars().find(|&c| !c.is_alphanumeric() && !c.is_ascii()).unwrap_or_default();
    let what = if c == '\u{AD}' { "a soft hyphen" } else { "an invisible character" };
    format!("{what} (U+{:04X}) splits the name {} in two; remove it", c as u32, quote(&written.replace(c, "")))
}
