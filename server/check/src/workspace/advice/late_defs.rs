//! Letters that have the name of a `def` or a symbol which comes too late for them.

use crate::source::{Diagnostic, Severity, Space, doc_comment, line_end, quote};
use crate::statements::{Entry, Key, Kind, Outline, OutlineItem};
use harrop_grammar::{Span, line_break, names};
use std::ops::Range;

const MAX_WARNINGS: usize = 100;

/// A fix moves the `def` up over this many bytes at most.
const MAX_MOVE: usize = 20_000;

/// The warnings for the declarations at these positions, with spans in the file.
pub fn late_defs(outline: &Outline, positions: Range<usize>) -> Vec<Diagnostic> {
    let last = outline.names.entries().iter().rfind(|entry| is_constant(entry));
    let items =
        (positions.start..positions.end.min(last.map_or(0, |last| last.since as usize + 1))).map(|at| outline.item(at));
    let warnings = items.flat_map(|item| {
        let is_late = move |entry: &Entry| is_constant(entry) && !entry.is_visible_at(item.at);
        let names = item.statement().names_in_formulas(item.text()).iter();
        names.filter_map(move |&(key, span): &(Key, Span)| warning(item, span, outline.names.find(key, is_late)?))
    });
    warnings.take(MAX_WARNINGS).collect()
}

/// A name without arguments cannot be meant as a `def` that takes some.
fn is_constant(entry: &Entry) -> bool {
    matches!(&entry.entity.kind, Kind::Def(def) if def.parameters.is_empty())
        || matches!(entry.entity.kind, Kind::Symbol(0))
}

fn warning(item: OutlineItem, span: Span, entry: &Entry) -> Option<Diagnostic> {
    let (name, there) = (names::normal(span.of(item.text())), item.outline.item(entry.since as usize));
    item.outline.names.get(Space::Formulas, &name).filter(|own| own.id == entry.id)?;
    let cause = match entry.import {
        Some(_) => "the `import` that defines it comes further down; move that up, or rename the atom",
        None if there.at == item.at && matches!(entry.entity.kind, Kind::Symbol(_)) => return None,
        None if matches!(entry.entity.kind, Kind::Symbol(_)) => {
            "its `symbol` comes further down; move that up, or rename the letter"
        }
        None if there.at == item.at => "a `def` cannot use itself; rename the atom",
        None => "its `def` comes further down; move that up, or rename the atom",
    };
    let what = if matches!(entry.entity.kind, Kind::Symbol(_)) { "a letter" } else { "an atom" };
    let message = format!("{} is {what} here, since {cause}", quote(&name));
    let warning = Diagnostic::new(Severity::Warning, "misleading", span.shifted(item.span().start), message);
    if there.at == item.at {
        return Some(warning);
    }
    let warning = warning.with_related(there.place_of(&entry.entity), "defined here");
    Some(match moved_up(item, there) {
        Some((span, text)) => warning.with_edit(format!("Move the definition of {} up", quote(&name)), span, text),
        None => warning,
    })
}

/// The text from one declaration to the end of a later one, with the later one first. Each keeps its comments.
fn moved_up(first: OutlineItem, later: OutlineItem) -> Option<(Span, String)> {
    let source = &*first.outline.source;
    let [start, middle] = [first, later].map(|item| doc_comment(source, item.span().start).start);
    let end = line_end(source, later.span().start + later.tree().span.end).min(later.span().end);
    let whole = Some(Span { start, end }).filter(|whole| whole.range().len() <= MAX_MOVE)?;
    let [passed, moved] = [Span { end: middle, ..whole }, Span { start: middle, ..whole }].map(|it| it.of(source));
    Some((whole, [moved.trim_end(), line_break(source), passed.trim_end()].concat()))
}
