//! The holes that cannot be filled, and the steps that are to blame.

use crate::queries::prospects::Prospects;
use harrop_check::calculi::model_summary_in;
use harrop_check::proofs::Subgoal;
use harrop_check::source::{Control, Diagnostic, Severity, line_number, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::StepKind;
use harrop_kernel::Proofs;
use harrop_theory::Stuck;

/// How many holes of a file are examined.
const MAX_HOLES: usize = 500;

/// A warning for each hole whose goal has a countermodel. It searches, so it is no part of the module's own diagnostics.
/// `None` if `control` cuts it short.
pub fn dead_ends(module: &Module, control: &Control) -> Option<Vec<Diagnostic>> {
    let (mut warnings, mut holes_left) = (Vec::new(), MAX_HOLES);
    for item in module.items().filter(has_hole) {
        if holes_left > 0 && examine(&item, control, &mut holes_left, &mut warnings) == Err(Stuck::Interrupted) {
            return None;
        }
    }
    (!control.cancel.is_set()).then_some(warnings)
}

fn has_hole(item: &Item) -> bool {
    item.outcome().is_some_and(|outcome| outcome.diagnostics().iter().any(|diagnostic| diagnostic.code == "hole"))
}

fn examine(item: &Item, control: &Control, holes_left: &mut usize, found: &mut Vec<Diagnostic>) -> Result<(), Stuck> {
    let Elaboration { mut proofs, trace, earlier } = item.elaborate(control);
    let Some(prospects) = Prospects::new(item, &trace, &earlier) else { return Ok(()) };
    let (tree, parents) = (item.tree(), trace.parents());
    let is_hole = |&at: &usize| trace.goals[at].step.is_some_and(|step| matches!(tree[step].kind, StepKind::Hole));
    for at in (0..trace.goals.len()).filter(is_hole).take(*holes_left) {
        *holes_left -= 1;
        let hole = &trace.goals[at];
        let Some(model) = prospects.countermodel(&proofs, hole)? else { continue };
        let upward = std::iter::successors(Some(at as u32), |&at| parents[at as usize]);
        let path: Vec<&Subgoal> = upward.map(|at| &trace.goals[at as usize]).collect();
        let (since, related) = word(item, &cause(&prospects, &mut proofs, &path)?);
        let has_facts = prospects.assumptions(&proofs, hole).is_some_and(|facts| !facts.is_empty());
        let message = format!(
            "dead end{since}: {} is not provable in {}{}: {}",
            item.notation().quote_sequent(&proofs.store, &hole.sequent),
            quote(&item.calculus().name),
            if has_facts { " from the facts in scope" } else { "" },
            model_summary_in(&model, item.calculus().kit())
        );
        let mut warning = Diagnostic::new(Severity::Warning, "dead-end", span_of(item, hole), message);
        warning.related.extend(related);
        found.push(warning);
    }
    Ok(())
}

/// Why a hole cannot be filled.
enum Cause<'a> {
    /// Its goal is that of the theorem or `have`.
    Itself,
    Statement,
    /// The step at this goal, which has no known countermodel, leaves a goal that has one.
    Step {
        goal: &'a Subgoal,
        was_provable: bool,
    },
}

/// `path` leads from the hole to its statement. Bisection keeps the searches few, however long it is.
fn cause<'a>(prospects: &Prospects, proofs: &mut Proofs, path: &[&'a Subgoal]) -> Result<Cause<'a>, Stuck> {
    let (mut refuted, mut open) = (0, path.len() - 1);
    if prospects.countermodel(proofs, path[open])?.is_some() {
        return Ok(if open == 0 { Cause::Itself } else { Cause::Statement });
    }
    while open - refuted > 1 {
        let middle = refuted.midpoint(open);
        match prospects.countermodel(proofs, path[middle])? {
            Some(_) => refuted = middle,
            None => open = middle,
        }
    }
    Ok(Cause::Step { goal: path[open], was_provable: prospects.is_provable(proofs, path[open])? })
}

/// The cause as a part of the message, and its place.
fn word(item: &Item, cause: &Cause) -> (String, Option<(Span, String)>) {
    let (goal, was_provable) = match *cause {
        Cause::Itself => return (String::new(), None),
        Cause::Statement => return (" from the start, since the statement is unprovable too".into(), None),
        Cause::Step { goal, was_provable } => (goal, was_provable),
    };
    let (source, span) = (item.module.source(), span_of(item, goal));
    let (before, note) = match was_provable {
        true => (", before which the goal was provable", "the goal was provable until this step"),
        false => (" at the latest", "this step leaves a goal that is not provable"),
    };
    let since = format!(" since {} on line {}{before}", quote(span.of(source)), line_number(source, span.start));
    (since, Some((span, note.into())))
}

/// That of the goal's step, in the file.
fn span_of(item: &Item, goal: &Subgoal) -> Span {
    goal.step.map_or(item.span(), |step| item.tree()[step].span.shifted(item.span().start))
}
