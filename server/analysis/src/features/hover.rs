//! Hover: a rule as a figure with its label, a step's goals, a formula's classes.

use super::structure::rests_on;
use crate::queries::occurrences::{Target, occurrences};
use harrop_check::calculi::{because, describe_model, short_label};
use harrop_check::proofs::{By, StepState, Subgoal};
use harrop_check::source::{Control, clip, count, doc_comment, list};
use harrop_check::statements::{Entity, Kind, Label};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::{Declaration, ExprId, StepId, StepKind};
use harrop_theory::classes::{Class, Classes};
use unicode_width::UnicodeWidthStr;

/// How many bytes of a formula, and how many rows or goals, a hover shows.
const BYTES: usize = 600;
const ROWS: usize = 12;

/// Formulas and names hold no backtick, so nothing in them can end the fence.
fn fenced(language: &str, lines: impl IntoIterator<Item = String>) -> String {
    format!("```{language}\n{}\n```", lines.into_iter().collect::<Vec<_>>().join("\n").replace('`', "'"))
}

/// A doc comment as Markdown that shows just that text.
fn escaped(text: &str) -> String {
    let escape = |c: char| if c.is_ascii_punctuation() { format!("\\{c}") } else { c.to_string() };
    clip(text, 4000).chars().map(escape).collect()
}

/// A message of ours, in which only what stands in backticks is the user's.
fn sentence(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().map(|first| format!("{}{}.", first.to_uppercase(), letters.as_str())).unwrap_or_default()
}

/// Markdown, and the span that it is about.
pub fn hover(module: &Module, offset: u32, control: &Control) -> Option<(Span, String)> {
    let (item, offset) = module.item_at(offset);
    let (tree, is_under) = (item.tree(), |span: Span| span.start <= offset && offset < span.end);
    let name = occurrences(&item).into_iter().find(|found| is_under(found.span));
    let expr = tree.exprs.iter().position(|expr| is_under(expr.span)).map(|at| ExprId(at as u32));
    let is_simple = |kind: &StepKind| !matches!(kind, StepKind::Block(_) | StepKind::Have { .. } | StepKind::Broken(_));
    let step =
        tree.steps.iter().position(|step| is_under(step.span) && is_simple(&step.kind)).map(|at| StepId(at as u32));
    let mut sections = Vec::new();
    match name.map(|name| (name.target, name.span)) {
        Some((Target::Entity(entity), _)) => sections.push(describe(&item, entity)),
        Some((Target::Local(declared), _)) if expr.is_none() => sections.extend(fact(&item, declared)),
        Some((Target::Family, span)) => {
            sections.extend(family_member(&item, span).map(|member| describe(&item, member)))
        }
        _ => {}
    }
    sections.extend(expr.and_then(|expr| classes(&item, expr)));
    sections.extend(step.filter(|_| expr.is_none()).and_then(|step| goals(item, step, control)));
    let is_use = matches!(tree.declaration, Declaration::Use { .. }) && name.is_none() && is_under(tree.span);
    sections.extend(
        item.statement()
            .declared_calculus()
            .filter(|_| is_use)
            .map(|calculus| sentence(&item.module.judge(calculus).describe())),
    );
    let span = name
        .map(|name| name.span)
        .or(expr.map(|expr| tree[expr].span))
        .or(step.map(|step| tree[step].span))
        .unwrap_or(tree.span);
    (!sections.is_empty()).then(|| (span.shifted(item.span().start), sections.join("\n\n---\n\n")))
}

fn family_member<'a>(item: &Item<'a>, name: Span) -> Option<&'a Entity> {
    let written = &item.text()[name.start as usize..];
    let name: String = written[..=written.find(')')?].split_whitespace().collect();
    item.outline.shared.families.get(&name).map(|entity| &**entity)
}

fn describe(item: &Item, entity: &Entity) -> String {
    let home = item
        .module
        .home_of(entity.id)
        .or(Some(*item).filter(|item| item.entity().is_some_and(|own| own.id == entity.id)));
    let (notation, store) = (home.as_ref().map(Item::notation).unwrap_or_default(), item.store());
    let written = |home: Item| fenced("harrop", [clip(home.tree().span.of(home.text()), 2 * BYTES).replace('\r', "")]);
    let mut parts = Vec::new();
    match &entity.kind {
        Kind::Schema(schema) if schema.label == Label::Theorem => {
            parts.push(fenced(
                "harrop",
                [format!(
                    "theorem {}: {}",
                    clip(&entity.name, 100),
                    notation.sequent(store, schema.rule.conclusion(), BYTES)
                )],
            ));
            parts.extend(home.as_ref().and_then(rests_on).map(|words| escaped(&sentence(&words))));
        }
        Kind::Schema(schema) => {
            let row = |row| notation.sequent(store, row, BYTES);
            let (premises, conclusion) =
                (schema.rule.premises().iter().take(ROWS).map(row).collect::<Vec<_>>(), row(schema.rule.conclusion()));
            let side_by_side = premises.join("    ");
            let rows = if side_by_side.width() <= 70 { vec![side_by_side] } else { premises };
            let width = rows.iter().chain([&conclusion]).map(|row| row.width()).max().unwrap_or(0).min(100);
            let centred = |row: &String| format!("{}{row}", " ".repeat(width.saturating_sub(row.width()) / 2));
            let bar = format!("{} {}", "─".repeat(width), clip(&entity.name, 100));
            parts.push(fenced(
                "harrop",
                rows.iter().filter(|row| !row.is_empty()).map(centred).chain([bar, centred(&conclusion)]),
            ));
            parts.push(sentence(
                &home.and_then(|home| home.label()).map_or_else(|| short_label(schema).into(), |label| label.message),
            ));
            parts.extend(home.and_then(|home| home.axiom_formula(BYTES)).map(|formula| format!("Ax\\_R: `{formula}`")));
            parts.extend(
                home.filter(|_| entity.is_primitive())
                    .and_then(|home| home.outcome()?.diagnostics.get(1))
                    .map(|more| sentence(&more.message)),
            );
        }
        Kind::Calculus(calculus) => {
            parts.extend(home.map(written));
            parts.extend((!calculus.is_broken).then(|| sentence(&item.module.judge(calculus).describe())));
        }
        _ => parts.extend(
            home.map(written)
                .into_iter()
                .chain(home.and_then(|home| home.label()).map(|label| sentence(&label.message))),
        ),
    }
    let doc = home.map(|home| doc_comment(&home.outline.source, home.span().start).text).filter(|doc| !doc.is_empty());
    parts.extend(doc.map(|doc| escaped(&doc)));
    parts.join("\n\n")
}

fn fact(item: &Item, name: Span) -> Option<String> {
    let tree = item.tree();
    let have = tree.steps.iter().find_map(|step| match step.kind {
        StepKind::Have { name: own, sequent, .. } if own == name => Some(step.span.to(sequent.span)),
        _ => None,
    });
    let premise = || match &tree.declaration {
        Declaration::Rule { rows, .. } => {
            rows.iter().find(|row| row.name == Some(name)).map(|row| name.to(row.sequent.span))
        }
        _ => None,
    };
    Some(fenced("harrop", [clip(have.or_else(premise)?.of(item.text()), BYTES).replace('\r', "")]))
}

fn classes(item: &Item, expr: ExprId) -> Option<String> {
    let (mut lower, mut store, mut known) = (item.lower(), item.store().clone(), Classes::default());
    lower.work_limit = store.work() + 500_000;
    if let Declaration::Def { parameters, .. } = &item.tree().declaration {
        parameters.iter().for_each(|&span| _ = lower.bind(lower.name(span), store.atom(span.of(item.text()))));
    }
    let (formula, notation) = (lower.member(&mut store, expr).ok()?, item.notation());
    if store.is_opaque(formula) {
        return Some("A context variable: any formulas on the left, or at most one on the right.".into());
    }
    let (is, is_not): (Vec<Class>, Vec<Class>) =
        Class::ALL.into_iter().partition(|&class| known.is(&store, formula, class));
    let mut parts = vec![fenced("harrop", [notation.formula(&store, formula, BYTES)])];
    parts.extend((!is.is_empty()).then(|| sentence(&list(is.iter().map(|class| class.name())))));
    for class in is_not {
        parts.push(format!(
            "Not {}, {}.",
            class.name(),
            because(&notation, &store, &known.faults(&store, formula, class))
        ));
    }
    Some(parts.join("\n\n"))
}

fn goals(item: Item, step: StepId, control: &Control) -> Option<String> {
    let Elaboration { proofs, trace, .. } = super::trace(item, control);
    let notation = item.notation();
    let StepState { before, after } = trace.state(step)?;
    let show = |goal: &Subgoal| notation.sequent(&proofs.store, &goal.sequent, BYTES);
    let goal = trace.goal_of(step).filter(|goal| goal.step == Some(step))?;
    let mut parts = vec!["Goal before:".into(), fenced("harrop", [show(goal)])];
    let made = (trace.open_goals(after).count() + 1).saturating_sub(trace.open_goals(before).count());
    if let Some((_, model)) = trace.countermodels.iter().find(|pair| pair.0 == step) {
        parts.extend(["It fails at w0 of this countermodel:".into(), fenced("text", describe_model(model))]);
    } else if matches!(goal.by, By::Nothing) {
    } else if made == 0 {
        parts.push("After it, the goal is closed.".into());
    } else {
        parts.extend([
            format!("After it, {}:", count(made, "goal")),
            fenced("harrop", trace.open_goals(after).take(made.min(ROWS)).map(show)),
        ]);
    }
    Some(parts.join("\n\n"))
}
