//! Hover: what a name stands for, a formula's classes, a step's goals.

mod entity;
mod markdown;

pub use markdown::as_plain_text;

use super::refutation::forced_at;
use crate::queries::cursor::elaborate_at_once;
use crate::queries::occurrences::{Target, occurrences};
use harrop_check::calculi::{because, describe_model_in};
use harrop_check::proofs::{By, StepState, Subgoal};
use harrop_check::source::{Control, Space, count, list};
use harrop_check::statements::Entity;
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{Declaration, ExprId, Step, StepId, StepKind};
use harrop_grammar::{Span, names};
use harrop_theory::formulas::classes::{Class, Classes};
use markdown::{BYTES, ROWS, code, excerpt, fenced, sentence};

/// The work that may go into reading the formula under the pointer.
const MAX_WORK: u64 = 500_000;

/// Markdown, and the span that it is about.
pub fn hover(module: &Module, offset: u32, control: &Control) -> Option<(Span, String)> {
    describe(module, offset, &[], control)
}

/// The same without what the diagnostics at that place say, for an editor that shows those in its hover too.
pub fn hover_beside_diagnostics(module: &Module, offset: u32, control: &Control) -> Option<(Span, String)> {
    let here = module.item_at(offset).0.diagnostics().into_iter().filter(|found| found.span.touches(offset));
    describe(module, offset, &here.map(|found| found.code).collect::<Vec<_>>(), control)
}

/// `said` has the codes of the diagnostics that are not to be repeated.
fn describe(module: &Module, offset: u32, said: &[&str], control: &Control) -> Option<(Span, String)> {
    let (item, offset) = module.item_at(offset);
    let tree = item.tree();
    let is_under = |span: Span| span.start <= offset && offset < span.end;
    let name = occurrences(&item).into_iter().find(|found| is_under(found.span));
    let expr = tree.exprs.iter().position(|expr| is_under(expr.span)).map(|at| ExprId(at as u32));
    let step = tree.steps.iter().position(|step| is_under(step.span) && is_simple(step)).map(|at| StepId(at as u32));
    let is_use = matches!(tree.declaration, Declaration::Use { .. });
    let about_name = name.and_then(|name| match name.target {
        Target::Entity(entity) => Some(entity::describe(&item, entity, said)),
        Target::Family => family_member(&item, name.span).map(|member| entity::describe(&item, member, &[])),
        Target::Local(declared) if expr.is_none() => fact(&item, declared),
        _ => None,
    });
    let about_place = match (expr, step) {
        (Some(expr), _) => classes(&item, expr, control),
        (None, Some(step)) => goals(&item, step, control),
        (None, None) if name.is_none() && is_under(tree.span) => item
            .statement()
            .declared_calculus()
            .filter(|_| is_use)
            .map(|calculus| entity::verdict(&item, calculus, said)),
        (None, None) => None,
    };
    let sections: Vec<String> = about_name.into_iter().chain(about_place).collect();
    let spans = [name.map(|name| name.span), expr.map(|expr| tree[expr].span), step.map(|step| tree[step].span)];
    let span = spans.into_iter().flatten().next().unwrap_or(tree.span);
    (!sections.is_empty()).then(|| (span.shifted(item.span().start), sections.join("\n\n---\n\n")))
}

fn is_simple(step: &Step) -> bool {
    !matches!(step.kind, StepKind::Block(_) | StepKind::Have { .. } | StepKind::Broken(_))
}

fn family_member<'a>(item: &Item<'a>, name: Span) -> Option<&'a Entity> {
    let written = &item.text()[name.start as usize..];
    let name: String = written[..=written.find(')')?].split_whitespace().collect();
    item.outline.shared.families.get(&name).map(|entity| &**entity)
}

/// The statement of the `have` or the premise whose name is declared at `name`.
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
    Some(excerpt(have.or_else(premise)?.of(item.text()), BYTES))
}

/// A bound variable is shown with its quantifier.
fn term(item: &Item, expr: ExprId) -> String {
    let (tree, text) = (item.tree(), item.text());
    let root = tree.roots().into_iter().find(|&root| expr <= root).unwrap_or(expr);
    let variable = tree.subtree(root).zip(tree.binders(root, text)).find(|pair| pair.0 == expr).and_then(|pair| pair.1);
    let binder = tree.subtree(root).find(|&id| variable.is_some() && tree.binding(id).map(|it| it.0) == variable);
    let is_letter = |name: Span| {
        name.of(text).starts_with(char::is_alphabetic)
            && item.lookup(Space::Formulas, &names::normal(name.of(text))).is_none()
    };
    match binder {
        Some(binder) => format!("A variable that is bound in:\n\n{}", excerpt(tree[binder].span.of(text), BYTES)),
        None if tree[expr].name().is_some_and(|name| name == tree[expr].span && is_letter(name)) => {
            "A free variable.".into()
        }
        None => format!("{}\n\nA term.", excerpt(tree[expr].span.of(text), BYTES)),
    }
}

fn classes(item: &Item, expr: ExprId, control: &Control) -> Option<String> {
    let mut store = item.store().clone();
    let mut lower = item.lower();
    lower.work_limit = store.work() + MAX_WORK;
    lower.show_parameters();
    if !item.tree().symbols().is_empty() {
        return None;
    } else if lower.is_term(&store, expr) {
        return Some(term(item, expr));
    }
    let formula = lower.member(&mut store, expr).ok()?;
    if store.has_context(formula) {
        return Some("A context variable: any formulas on the left, or at most one on the right.".into());
    }
    let notation = item.notation();
    let mut classes = Classes::default();
    let (is, is_not): (Vec<Class>, Vec<Class>) =
        Class::ALL.into_iter().partition(|&class| classes.is(&store, formula, class));
    let mut parts = vec![code(notation.formula(&store, formula, BYTES))];
    let model = item.tree().refutation().and_then(|_| elaborate_at_once(item, control).trace.model);
    parts.extend(model.and_then(|model| forced_at(&store, &model, formula)));
    if !is.is_empty() {
        parts.push(sentence(&list(is.iter().map(|class| class.name()))));
    }
    for class in is_not {
        let reason = because(&notation, &store, &classes.faults(&store, formula, class));
        parts.push(format!("Not {}, {reason}.", class.name()));
    }
    Some(parts.join("\n\n"))
}

fn goals(item: &Item, step: StepId, control: &Control) -> Option<String> {
    let Elaboration { proofs, trace, .. } = elaborate_at_once(item, control);
    let StepState { before, after } = trace.state(step)?;
    let goal = trace.goal_of(step).filter(|goal| goal.step == Some(step))?;
    let notation = item.notation();
    let show = |goal: &Subgoal| notation.sequent(&proofs.store, &goal.sequent, BYTES);
    let new_goals = (trace.open_goals(after).count() + 1).saturating_sub(trace.open_goals(before).count());
    let mut parts = vec!["Goal before:".into(), code(show(goal))];
    match trace.refutation_of(step).and_then(|ground| ground.model()) {
        Some(model) => {
            parts.push("It fails at w0 of this countermodel:".into());
            parts.push(fenced("text", describe_model_in(model, item.calculus().rules())));
        }
        None if matches!(goal.by, By::Nothing) => {}
        None if new_goals == 0 => parts.push("After it, the goal is closed.".into()),
        None => {
            parts.push(format!("After it, {}:", count(new_goals, "goal")));
            parts.push(fenced("harrop", trace.open_goals(after).take(new_goals.min(ROWS)).map(show)));
        }
    }
    Some(parts.join("\n\n"))
}
