//! The outline of a file.

use super::sort::Sort;
use harrop_check::calculi::short_label;
use harrop_check::source::{SHOWN, clip};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::{Declaration, ExprId, Step, StepKind};

/// A declaration, or a `have` in one.
pub struct Outlined {
    pub name: String,
    pub detail: String,
    pub sort: Sort,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Outlined>,
}

pub fn outline(module: &Module) -> Vec<Outlined> {
    module.items().flat_map(|item| declaration(&item).into_iter().chain(symbols(&item))).collect()
}

fn symbols(item: &Item) -> Vec<Outlined> {
    let listed = |&id: &ExprId| {
        let (written, start) = (&item.tree()[id], item.span().start);
        let (span, name_span) = (written.span.shifted(start), written.name()?.shifted(start));
        let name = written.name()?.of(item.text()).into();
        Some(Outlined { name, detail: "symbol".into(), sort: Sort::Def, span, name_span, children: Vec::new() })
    };
    item.tree().symbols().iter().filter_map(listed).collect()
}

fn declaration(item: &Item) -> Option<Outlined> {
    let entity = item.entity()?;
    let detail = match &item.tree().declaration {
        Declaration::Theorem { sequent, .. } | Declaration::Axiom { sequent, .. } => one_line(item, sequent.span),
        _ => match item.tree().refutation() {
            Some(refutation) => format!("refutes {}", one_line(item, refutation.sequent.span)),
            None => entity.schema().map(short_label).unwrap_or_default().into(),
        },
    };
    let span = item.tree().span.shifted(item.span().start);
    let name_span = item.name_span();
    Some(Outlined {
        name: entity.name.to_string(),
        detail,
        sort: Sort::of(entity),
        span: Span { end: span.end.max(name_span.end), ..span },
        name_span,
        children: item.tree().steps.iter().filter_map(|step| have(item, step)).collect(),
    })
}

fn have(item: &Item, step: &Step) -> Option<Outlined> {
    let StepKind::Have { name, sequent, .. } = step.kind else { return None };
    Some(Outlined {
        name: name.of(item.text()).into(),
        detail: one_line(item, sequent.span),
        sort: Sort::Fact,
        span: step.span.shifted(item.span().start),
        name_span: name.shifted(item.span().start),
        children: Vec::new(),
    })
}

fn one_line(item: &Item, span: Span) -> String {
    clip(span.of(item.text()), SHOWN).split_whitespace().collect::<Vec<_>>().join(" ")
}
