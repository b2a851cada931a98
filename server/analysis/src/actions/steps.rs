//! Proving by choice: the steps that act on a part of an open goal, and the edit that takes one.

use super::comments::keep_comments;
use super::context::{Context, Unchecked};
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::fitting::{Fitter, Focus};
use crate::queries::holes::hole_after;
use crate::queries::open_goals::{Gap, OpenGoal, open_goals};
use harrop_check::notation::{Line, Neighbours};
use harrop_check::proofs::{By, Trace};
use harrop_check::source::{Control, Edit, SHOWN, Severity, apply, indent_at, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{StepId, StepKind};
use harrop_grammar::{Span, Token, symbols, tokens};
use harrop_kernel::Side;
use serde::{Deserialize, Serialize};

const NOT_OPEN: &str = "no goal is open here; write `?` where a step is missing";
const INTERRUPTED: &str = "the check of the step was interrupted";

/// An open goal of the declaration at an offset.
#[derive(Clone, Copy, Debug)]
pub struct Aim {
    pub offset: u32,
    /// Its [`id`](crate::features::OpenGoal::id). Without one, it is the first open goal at the offset.
    pub goal: Option<usize>,
}

/// A formula of a goal, by its side and its position there.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Left(usize),
    Right(usize),
}

#[derive(Clone, PartialEq, Eq, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// As it is written, apart from its `with`.
    pub text: String,
    /// The letters for which a formula has to be supplied.
    pub asks: Vec<String>,
    /// The goals that it leaves. In them such a letter `p` stands as `?p`.
    pub goals: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Taken {
    pub edit: Edit,
    /// In the new text: the first new hole, or else the next one of the declaration, or else the end of the step.
    pub focus: Span,
}

/// The steps that act on a part of a goal, or without one on any. The error says why there is no such goal.
pub fn steps(module: &Module, aim: Aim, part: Option<Part>, control: &Control) -> Result<Vec<Step>, String> {
    let (item, offset) = module.item_at(aim.offset);
    let Elaboration { mut proofs, trace, .. } = elaborate_at_once(&item, control);
    let open = open_goals(item.tree(), &trace);
    let OpenGoal { goal, span, .. } = &open[position(&item, &trace, &open, Aim { offset, ..aim })?];
    let on = |side, at: usize| goal.sequent[side].get(at).map(|&formula| Focus::On(side, formula));
    let focus = match part {
        None => Some(Focus::Anything),
        Some(Part::Left(at)) => on(Side::Left, at),
        Some(Part::Right(at)) => on(Side::Right, at),
    };
    let fitter = Fitter::new(&item, &trace, &goal.sequent, span.start);
    let candidates = fitter.acting_on(&mut proofs, focus.ok_or("the goal has no such formula")?, control);
    let (notation, store) = (item.notation(), &proofs.store);
    let ways = candidates.iter().flat_map(|candidate| candidate.ways.iter().map(move |way| (candidate, way)));
    let steps = ways.filter_map(|(candidate, way)| {
        let goals = way.goals.iter().map(|goal| notation.sequent(store, goal, SHOWN)).collect();
        Some(Step { text: candidate.step(way, &notation, store)?, asks: candidate.asks.clone(), goals })
    });
    Ok(steps.collect())
}

/// Writes a step for a goal, with a hole for each goal that it leaves. `with` has a formula for each letter that it asks
/// for, in which `\to` and the like may stand. The error says why the step does not check.
pub fn take_step(
    module: &Module,
    aim: Aim,
    step: &str,
    with: &[(String, String)],
    control: &Control,
) -> Result<Taken, String> {
    let step = whole_step(step, with)?;
    // A step does not wait for the searches that the file's own check has put off.
    let control = &Control::new(&control.cancel, control.is_impatient || module.has_pending_proofs());
    let (item, offset) = module.item_at(aim.offset);
    let context = Context { module, item, neighbours: &Neighbours::default(), control };
    let Elaboration { trace, .. } = elaborate_at_once(&item, control);
    let open = open_goals(item.tree(), &trace);
    let at = position(&item, &trace, &open, Aim { offset, ..aim })?;
    let (text, focus) = match open[at].gap {
        Gap::Hole(hole) => fill(&context, hole, &step)?,
        Gap::After(last) => {
            let count = open.iter().filter(|other| other.gap == open[at].gap).count();
            let revised = module.revise(&apply(module.source(), &[add_holes(&context, last, count)]), control);
            let item = revised.item(item.at);
            let Elaboration { trace, .. } = elaborate_at_once(&item, control);
            let gap = open_goals(item.tree(), &trace).get(at).map(|open| open.gap);
            let Some(Gap::Hole(hole)) = gap else { return Err(NOT_OPEN.into()) };
            fill(&Context { module: &revised, item, ..context }, hole, &step)?
        }
    };
    Ok(Taken { edit: Edit::between(module.source(), &text), focus })
}

/// A step, and a hole for each of its goals.
pub(super) fn with_holes(step: &str, goals: usize) -> Vec<Line> {
    std::iter::once(Line::word(step)).chain(holes(goals)).collect()
}

fn holes(count: usize) -> impl Iterator<Item = Line> {
    (0..count).map(move |_| if count == 1 { Line::word("?") } else { Line::Block(vec![Line::word("?")]) })
}

/// The position of a goal among the open ones. The aim's offset is relative to the declaration.
fn position(item: &Item, trace: &Trace, open: &[OpenGoal], aim: Aim) -> Result<usize, String> {
    let is_open = |goal| open.iter().position(|open| open.is(goal));
    let found = aim.goal.or_else(|| Cursor::at(item.tree(), trace, aim.offset).open_goals(trace).find_map(is_open));
    found.filter(|&at| at < open.len()).ok_or_else(|| NOT_OPEN.into())
}

fn whole_step(step: &str, with: &[(String, String)]) -> Result<String, String> {
    let binding = |(letter, typed): &(String, String)| {
        let formula = symbols::expand_abbreviations(typed.trim());
        if formula.is_empty() || tokens(&formula).any(|(token, _)| token.is_keyword() || token == Token::Assign) {
            return Err(format!("{} needs one formula", quote(letter)));
        }
        Ok(if with.len() == 1 { formula } else { format!("{letter} := {formula}") })
    };
    let bindings = with.iter().map(binding).collect::<Result<Vec<_>, _>>()?;
    Ok(if bindings.is_empty() { step.into() } else { format!("{step} with {}", bindings.join(", ")) })
}

/// The file with a step in place of a hole, and the place to go on from.
fn fill(context: &Context, hole: StepId, step: &str) -> Result<(String, Span), String> {
    let span = context.absolute(context.item.tree()[hole].span);
    let edit = context.splice(span, &with_holes(step, try_out(context, span, step)?));
    let edits = keep_comments(context.source(), vec![edit], Span::default());
    let revised = context.checked(&edits).map_err(|unchecked| match unchecked {
        Unchecked::Interrupted => INTERRUPTED.into(),
        Unchecked::Error(error) => error.message,
    })?;
    let end = Span::new(0, span.start as usize + step.len()).at_end();
    Ok((revised.source().to_string(), hole_after(&context.item, &edits).unwrap_or(end)))
}

/// How many goals a text leaves in place of a hole, if it is one step and that checks.
fn try_out(context: &Context, hole: Span, step: &str) -> Result<usize, String> {
    let revised = context.module.revise(&apply(context.source(), &[Edit::new(hole, step)]), context.control);
    let (item, span) = (revised.item(context.item.at), Span::new(0, step.len()).shifted(hole.start));
    let mut errors = item.diagnostics().into_iter().filter(|found| found.severity == Severity::Error);
    if let Some(error) = errors.find(|error| error.code != "unsolved" && error.span.meets(span)) {
        return Err(error.message);
    }
    let Elaboration { trace, .. } = elaborate_at_once(&item, context.control);
    let is_this = |id: StepId| item.tree()[id].span.shifted(item.span().start) == span;
    match trace.goals.iter().find(|goal| goal.step.is_some_and(is_this)).map(|goal| &goal.by) {
        Some(By::Rule(rule, ..)) => Ok(rule.premises().len()),
        Some(By::Restated(_)) => Ok(1),
        Some(By::Proof(_)) => Ok(0),
        _ if context.control.cancel.is_set() => Err(INTERRUPTED.into()),
        Some(By::Nothing) | None => Err(format!("{} is not one whole step", quote(step))),
    }
}

/// Gives a hole to each goal that a block, or the single step of a `by`, leaves open.
fn add_holes(context: &Context, last: StepId, count: usize) -> Edit {
    let (source, step) = (context.source(), &context.item.tree()[last]);
    let span = context.absolute(step.span);
    let StepKind::Block(steps) = &step.kind else {
        return context.splice(span, &with_holes(span.of(source), count));
    };
    let brace = span.end - 1;
    let blanks = Span::new(source[..brace as usize].trim_end().len(), brace as usize);
    let hole = if count == 1 { "?" } else { "{ ? }" };
    let text = if blanks.of(source).contains(['\n', '\r']) {
        let (style, indent) = (context.style(), indent_at(source, brace));
        [style.newline, indent, style.unit, hole].concat().repeat(count) + style.newline + indent
    } else {
        let needs_separator = !steps.is_empty() && !source[..blanks.start as usize].ends_with(';');
        format!("{} {} ", if needs_separator { ";" } else { "" }, vec![hole; count].join("; "))
    };
    Edit::new(blanks, text)
}
