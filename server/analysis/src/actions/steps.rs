//! Proving by choice: the steps that act on a part of an open goal, and the edit that takes one.

use super::comments::keep_comments;
use super::context::{Context, Unchecked};
use crate::queries::cursor::{Cursor, elaborate_at_once};
use crate::queries::fitting::{Candidate, Fitter, Focus, Way};
use crate::queries::holes::hole_after;
use crate::queries::open_goals::{Gap, OpenGoal, open_goals};
use harrop_check::notation::{Line, Neighbours};
use harrop_check::proofs::{By, Trace};
use harrop_check::source::{Control, Edit, SHOWN, Severity, indent_at, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{StepId, StepKind};
use harrop_grammar::{Span, Token, symbols, tokens};
use harrop_kernel::{Formula, Proofs, Sequent, Side, Store};
use serde::{Deserialize, Serialize};

const NOT_OPEN: &str = "no goal is open here; write `?` where a step is missing";

/// An open goal of the declaration at an offset.
#[derive(Clone, Copy, Debug)]
pub struct Aim {
    pub offset: u32,
    /// Its [`id`](crate::features::OpenGoal::id). Without one, it is the first open goal at the offset.
    pub goal: Option<usize>,
}

/// A formula of a goal, by its side and its position there.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Left(usize),
    Right(usize),
}

#[derive(Clone, PartialEq, Eq, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Step {
    /// As it is written, apart from its `with`. A step that keeps its formula starts with a contraction and a `;`.
    pub text: String,
    /// What a menu calls such a step.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub title: Option<String>,
    /// What its rule's book prints, such as `L∨`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub label: Option<String>,
    /// The letters for which a formula or a term has to be supplied.
    pub asks: Vec<String>,
    /// Those of them that take a term.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub terms: Option<Vec<String>>,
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
    let all = steps_with_keeping(module, aim, part, control)?;
    Ok(all.into_iter().filter(|step| step.title.is_none()).collect())
}

/// The same, and for each rule that uses up a hypothesis, a step that first keeps a copy of it.
pub fn steps_with_keeping(
    module: &Module,
    aim: Aim,
    part: Option<Part>,
    control: &Control,
) -> Result<Vec<Step>, String> {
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
    let focus = focus.ok_or("the goal has no such formula")?;
    let fitting = |proofs: &mut Proofs, goal: &Sequent| {
        Fitter::new(&item, &trace, goal, span.start).acting_on(proofs, focus, control)
    };
    let notation = item.notation();
    let step = |store: &Store, (candidate, way): (&Candidate, &Way)| {
        let goals = way.goals.iter().map(|goal| notation.sequent(store, goal, SHOWN)).collect();
        let text = candidate.step(way, &notation, store)?;
        let terms = Some(candidate.terms.clone()).filter(|terms| !terms.is_empty());
        Some(Step {
            text,
            title: None,
            label: candidate.book_label.clone(),
            asks: candidate.asks.clone(),
            terms,
            goals,
        })
    };
    let candidates = fitting(&mut proofs, &goal.sequent);
    let (special, general) = candidates.split_at(candidates.partition_point(|candidate| !candidate.is_general));
    let mut steps: Vec<Step> = ways(special).filter_map(|way| step(&proofs.store, way)).collect();
    if let Focus::On(Side::Left, formula) = focus
        && let Some(copying) = ways(general).find(|(_, way)| copies(&goal.sequent, formula, &way.goals))
        && let Some(copy) = step(&proofs.store, copying)
    {
        let count = |goal: &Sequent| goal.left.iter().filter(|&&member| member == formula).count();
        let uses_the_copy = |(candidate, way): &(&Candidate, &Way)| {
            !candidate.is_general && way.goals.iter().any(|left| count(left) == count(&goal.sequent))
        };
        let after = fitting(&mut proofs, &copying.1.goals[0]);
        steps.extend(ways(&after).filter(uses_the_copy).filter_map(|way| step(&proofs.store, way)).map(|then| Step {
            text: format!("{}; {}", copy.text, then.text),
            title: Some(format!("keep it, then {}", then.text)),
            ..then
        }));
    }
    steps.extend(ways(general).filter_map(|way| step(&proofs.store, way)));
    Ok(steps)
}

fn ways(candidates: &[Candidate]) -> impl Iterator<Item = (&Candidate, &Way)> {
    candidates.iter().flat_map(|candidate| candidate.ways.iter().map(move |way| (candidate, way)))
}

/// Whether a step that leaves these goals is a contraction of that hypothesis, under whatever name.
fn copies(goal: &Sequent, formula: Formula, left: &[Sequent]) -> bool {
    let mut doubled = goal.clone();
    doubled.left.push(formula);
    matches!(left, [only] if only.same(&doubled))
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
    let Written { module: revised, focus, .. } = match step.split_once(';') {
        None => write(module, aim, &whole_step(step, with)?, control)?,
        Some((first, then)) => match write(module, aim, first.trim(), control)? {
            Written { module, focus, goals: 1 } => {
                write(&module, Aim { offset: focus.start, goal: None }, &whole_step(then.trim(), with)?, control)?
            }
            _ => return Err(format!("{} does not leave one goal for the step after it", quote(first))),
        },
    };
    Ok(Taken { edit: Edit::between(module.source(), revised.source()), focus })
}

/// A file with a new step.
struct Written {
    module: Module,
    /// The place to go on from.
    focus: Span,
    /// How many goals the step leaves.
    goals: usize,
}

fn write(module: &Module, aim: Aim, step: &str, control: &Control) -> Result<Written, String> {
    let (item, offset) = module.item_at(aim.offset);
    let context = Context { module, item, neighbours: &Neighbours::default(), control };
    let Elaboration { trace, .. } = elaborate_at_once(&item, control);
    let open = open_goals(item.tree(), &trace);
    let at = position(&item, &trace, &open, Aim { offset, ..aim })?;
    match open[at].gap {
        Gap::Hole(hole) => fill(&context, hole, step),
        Gap::After(last) => {
            let count = open.iter().filter(|other| other.gap == open[at].gap).count();
            let revised = context.revised(&[add_holes(&context, last, count)]);
            let item = revised.item(item.at);
            let Elaboration { trace, .. } = elaborate_at_once(&item, control);
            let gap = open_goals(item.tree(), &trace).get(at).map(|open| open.gap);
            let Some(Gap::Hole(hole)) = gap else { return Err(NOT_OPEN.into()) };
            fill(&Context { module: &revised, item, ..context }, hole, step)
        }
    }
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
            return Err(format!("{} needs one formula or term", quote(letter)));
        }
        Ok(if with.len() == 1 && !letter.contains('(') && !step.contains(" with ") {
            formula
        } else {
            format!("{letter} := {formula}")
        })
    };
    let bindings = with.iter().map(binding).collect::<Result<Vec<_>, _>>()?;
    let joint = if step.contains(" with ") { "," } else { " with" };
    Ok(if bindings.is_empty() { step.into() } else { format!("{step}{joint} {}", bindings.join(", ")) })
}

/// Puts a step in place of a hole.
fn fill(context: &Context, hole: StepId, step: &str) -> Result<Written, String> {
    let span = context.absolute(context.item.tree()[hole].span);
    let goals = try_out(context, span, step)?;
    let edits = keep_comments(context.source(), vec![context.splice(span, &with_holes(step, goals))], Span::default());
    let module = context.checked(&edits).map_err(Unchecked::into_message)?;
    let end = Span::new(0, span.start as usize + step.len()).at_end();
    Ok(Written { module, focus: hole_after(&context.item, &edits).unwrap_or(end), goals })
}

/// How many goals a text leaves in place of a hole, if it is one step and that checks.
fn try_out(context: &Context, hole: Span, step: &str) -> Result<usize, String> {
    let revised = context.revised(&[Edit::new(hole, step)]);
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
        _ if context.control.cancel.is_set() => Err(Unchecked::Interrupted.into_message()),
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
