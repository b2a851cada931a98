//! Puts one message in place of the errors that a foreign notation has caused.

use crate::source::{Diagnostic, Severity, Space};
use crate::statements::Outline;
use harrop_grammar::Span;
use harrop_grammar::mend::{Slip, Trouble, mend};
use harrop_kernel::Shape;

/// Each try parses its declaration again, so there is a limit on their number and on the bytes of all.
const MAX_TRIES: usize = 200;
const MAX_BYTES: usize = 2_000_000;

/// `all` is in the order of the text, and stays so.
pub fn explain_slips(outline: &Outline, all: &mut Vec<Diagnostic>) {
    let slips = find_slips(outline, all);
    if slips.is_empty() {
        return;
    }
    let declaration = |span: Span| outline.position_of(span.start);
    let is_explained = |found: &Diagnostic| {
        // A misread line upsets the count of the goals.
        let is_of_count = matches!(found.code, "no-goal" | "unsolved");
        let upsets = |slip: &Slip| is_of_count && declaration(slip.span) == declaration(found.span);
        slips.iter().any(|slip| slip.lines.touches(found.span.start) || upsets(slip))
    };
    all.retain(|found| found.severity > Severity::Warning || found.code == "hole" || !is_explained(found));
    all.extend(slips.into_iter().map(|slip| Diagnostic::of_slip(Severity::Error, "syntax", slip)));
    all.sort_by_key(|found| found.span.start);
}

fn find_slips(outline: &Outline, all: &[Diagnostic]) -> Vec<Slip> {
    let mut slips: Vec<Slip> = Vec::new();
    let mut bytes = 0;
    let suspects = all.iter().filter(|found| match found.code {
        // A spare connective that the calculus lacks may be another book's way to write a built-in one.
        "language" => found.fixes.is_empty(),
        code => matches!(code, "syntax" | "unknown-name" | "context"),
    });
    for error in suspects.take(MAX_TRIES) {
        if bytes > MAX_BYTES || slips.last().is_some_and(|slip| slip.lines.touches(error.span.start)) {
            continue;
        }
        let item = outline.item(outline.position_of(error.span.start));
        bytes += item.text().len();
        slips.extend(mend(Trouble {
            source: &outline.source,
            error: error.span,
            piece: item.span(),
            tree: item.tree(),
            is_def: &|name| item.lookup(Space::Formulas, name).is_some(),
            is_mentioned: &|name| {
                item.calculus().connectives.iter().filter_map(Shape::spare).any(|it| item.store().text(it) == name)
            },
        }));
    }
    slips
}
