//! The hover of a declared name: a theorem's statement, a rule's figure and label, a calculus's verdict.

use super::markdown::{BYTES, ROWS, code, escaped, excerpt, fenced, sentence, table};
use crate::features::lenses::rests_on;
use harrop_check::calculi::short_label;
use harrop_check::source::{Diagnostic, clip, doc_comment};
use harrop_check::statements::{Entity, Kind, Label, NamedCalculus, Schema};
use harrop_check::workspace::Item;
use unicode_width::UnicodeWidthStr;

/// Premises stand side by side up to this width, and a figure is centred up to that.
const SIDE_BY_SIDE: usize = 70;
const MAX_WIDTH: usize = 100;

const NAME_BYTES: usize = 100;

/// `said` has the codes of the diagnostics at the place, which are not to be repeated.
pub(super) fn describe(item: &Item, entity: &Entity, said: &[&str]) -> String {
    let is_own = item.entity().is_some_and(|own| own.id == entity.id);
    let home = item.module.home_of(entity.id).or(is_own.then_some(*item));
    let notation = home.as_ref().map(Item::notation).unwrap_or_default();
    let show = |row| notation.sequent(item.store(), row, BYTES);
    let name = clip(&entity.name, NAME_BYTES);
    let written = || home.map(|home| excerpt(home.tree().span.of(home.text()), 2 * BYTES));
    let mut parts = Vec::new();
    match &entity.kind {
        Kind::Schema(schema) if schema.label == Label::Theorem => {
            parts.push(code(format!("theorem {name}: {}", show(schema.rule.conclusion()))));
            let is_restricted = schema.rule.atomic().next().is_some();
            parts.extend(is_restricted.then(|| "It can be cited only at atoms, since a rule is `atomic`.".into()));
            parts.extend(home.as_ref().and_then(rests_on).map(|words| escaped(&sentence(&words))));
        }
        Kind::Schema(schema) => {
            let premises = schema.rule.premises().iter().take(ROWS).map(show).collect();
            let conditions = notation.conditions(item.store(), &schema.rule).map(|it| format!(" ({it})"));
            let beside = entity.printed_name().to_string() + &conditions.unwrap_or_default();
            parts.push(figure(&clip(&beside, NAME_BYTES), premises, show(schema.rule.conclusion())));
            parts.extend(about_rule(home, schema, said));
        }
        Kind::Calculus(calculus) => {
            parts.extend(written());
            parts.extend((!calculus.is_broken).then(|| verdict(item, calculus, said)));
        }
        _ => {
            parts.extend(written());
            parts.extend(home.and_then(|home| home.label()).and_then(|label| unless_said(label, said)));
        }
    }
    let doc = home.map(|home| doc_comment(&home.outline.source, home.span().start).text);
    parts.extend(doc.filter(|doc| !doc.is_empty()).map(|doc| escaped(&doc)));
    parts.join("\n\n")
}

pub(super) fn verdict(item: &Item, calculus: &NamedCalculus, said: &[&str]) -> String {
    let Some(judged) = item.module.judge(calculus) else { return "The verdict is still being worked out.".into() };
    let rows = judged.properties().into_iter().map(|row| [row.name.into(), row.answer().into(), row.why]);
    // In a `use`, a summand has another verdict than the sum.
    let is_own = item.statement().declared_calculus().is_some_and(|own| own.stamp == calculus.stamp);
    let lines = [judged.headline()].into_iter().chain(judged.notes()).filter(|_| !is_own || !said.contains(&"verdict"));
    let lines = lines.map(|line| sentence(&line));
    lines.chain([table(["Property", "Holds", "Why"], rows)]).collect::<Vec<_>>().join("\n\n")
}

/// A rule as it is printed.
fn figure(name: &str, premises: Vec<String>, conclusion: String) -> String {
    let side_by_side = premises.join("    ");
    let rows = if side_by_side.width() <= SIDE_BY_SIDE { vec![side_by_side] } else { premises };
    let width = rows.iter().chain([&conclusion]).map(|row| row.width()).max().unwrap_or(0).min(MAX_WIDTH);
    let centred = |row: &String| format!("{}{row}", " ".repeat(width.saturating_sub(row.width()) / 2));
    let bar = format!("{} {name}", "─".repeat(width));
    fenced("harrop", rows.iter().filter(|row| !row.is_empty()).map(centred).chain([bar, centred(&conclusion)]))
}

/// Its label, its formula Ax_R, and its standing.
fn about_rule(home: Option<Item>, schema: &Schema, said: &[&str]) -> Vec<String> {
    let label = home.and_then(|home| home.label());
    let label = label.map_or_else(|| Some(sentence(short_label(schema))), |label| unless_said(label, said));
    let mut parts = Vec::from_iter(label);
    let Some(home) = home else { return parts };
    parts.extend(home.axiom_formula(BYTES).map(|formula| format!("Ax_R: `{formula}`")));
    parts.extend(home.standing().and_then(|standing| unless_said(standing, said)));
    parts.extend(home.failure().map(|failure| sentence(&failure)));
    parts
}

fn unless_said(finding: Diagnostic, said: &[&str]) -> Option<String> {
    (!said.contains(&finding.code)).then(|| sentence(&finding.message))
}
