//! The holes that cannot be filled, and the steps that are to blame.

use crate::drawing::countermodel::Countermodel;
use crate::queries::prospects::{Cause, Prospects};
use harrop_check::calculi::why_unprovable;
use harrop_check::proofs::Subgoal;
use harrop_check::source::{Control, Diagnostic, SHOWN, Severity, line_number, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::Span;
use harrop_grammar::ast::{StepId, StepKind};
use harrop_theory::work::Stuck;
use std::cell::LazyCell;

/// How many holes of a file are examined, and how many goals of a proof for the panel, which must not wait.
const MAX_HOLES: usize = 500;
const MAX_NEAR: usize = 8;

/// A warning for each hole whose goal is unprovable. It searches, so it is no part of the module's own diagnostics.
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
        let Some(ground) = prospects.refutation(&proofs, hole)? else { continue };
        let (since, related) = word(item, &prospects.cause(&mut proofs, &parents, at)?);
        let has_facts = prospects.assumptions(&proofs, hole).is_some_and(|facts| !facts.is_empty());
        let message = format!(
            "dead end{since}: {} is not provable in {}{}: {}",
            item.notation().quote_sequent(&proofs.store, &hole.sequent),
            quote(&item.calculus().name),
            if has_facts { " from the facts in scope" } else { "" },
            why_unprovable(&ground, item.calculus().rules())
        );
        let mut warning = Diagnostic::new(Severity::Warning, "dead-end", span_of(item, hole), message);
        warning.related.extend(related);
        found.push(warning);
    }
    Ok(())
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

/// A hole or a failed `auto` whose goal is unprovable, as the goal panel shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeadEnd {
    /// That of the hole or the `auto`.
    pub span: Span,
    pub sequent: String,
    /// It has no worlds if the answer rests on a complete search.
    pub countermodel: Countermodel,
    /// Where the proof went wrong, in a sentence.
    pub reason: String,
    /// The step to take back.
    pub blamed: Option<Span>,
}

/// Those of one declaration, starting with the step at the cursor. The first search that is put off ends the list.
pub(super) fn near(item: &Item, elaboration: &mut Elaboration, cursor: Option<StepId>) -> Vec<DeadEnd> {
    let Elaboration { proofs, trace, earlier } = elaboration;
    let may_be_one =
        |step: StepId| matches!(item.tree()[step].kind, StepKind::Hole) || trace.refutation_of(step).is_some();
    let mut suspects: Vec<usize> =
        (0..trace.goals.len()).filter(|&at| trace.goals[at].step.is_some_and(may_be_one)).collect();
    suspects.sort_by_key(|&at| (trace.goals[at].step != cursor, span_of(item, &trace.goals[at])));
    let (prospects, parents) = (Prospects::new(item, trace, earlier), LazyCell::new(|| trace.parents()));
    let mut found = Vec::new();
    for at in suspects.into_iter().take(MAX_NEAR) {
        let goal = &trace.goals[at];
        let own = goal.step.and_then(|step| trace.refutation_of(step));
        let searched = match prospects.as_ref().map_or(Ok(None), |prospects| prospects.refutation(proofs, goal)) {
            Err(_) if own.is_none() => break,
            result => result.ok().flatten(),
        };
        let Some(ground) = own.or(searched.as_ref()) else { continue };
        let cause = searched.as_ref().and(prospects.as_ref()).and_then(|it| it.cause(proofs, &parents, at).ok());
        let ((mut reason, blamed), rules) = (reason(item, cause), item.calculus().rules());
        if ground.model().is_none() {
            let why = why_unprovable(ground, rules);
            reason += &format!(" {}{}.", why[..1].to_uppercase(), &why[1..]);
        }
        found.push(DeadEnd {
            span: span_of(item, goal),
            sequent: item.notation().sequent(&proofs.store, &goal.sequent, SHOWN),
            countermodel: ground.model().map_or_else(Countermodel::none, |model| Countermodel::new(model, rules)),
            reason,
            blamed,
        });
    }
    found
}

fn reason(item: &Item, cause: Option<Cause>) -> (String, Option<Span>) {
    match cause {
        None | Some(Cause::Itself) => ("This goal is not provable.".into(), None),
        Some(Cause::Statement) => {
            ("This goal is not provable, and neither is the statement that it comes from.".into(), None)
        }
        Some(Cause::Step { goal, was_provable }) => {
            let span = span_of(item, goal);
            let step = quote(span.of(item.module.source()));
            let since = match was_provable {
                true => format!("The proof went wrong at {step}, before which the goal was provable."),
                false => format!("The proof went wrong at {step}, or earlier."),
            };
            (format!("This goal is not provable. {since}"), Some(span))
        }
    }
}
