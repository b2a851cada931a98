//! Actions at a hole or an `auto`: apply a rule that fits, or write out the steps that search finds.

use super::{Action, Context};
use crate::queries::fitting::{Candidate, fitting};
use crate::queries::occurrences::is_used;
use harrop_check::notation::{Fresh, Line, Piece, Printer, Writer, abbreviate};
use harrop_check::proofs::By;
use harrop_check::source::{SHOWN, clip, quote};
use harrop_check::workspace::Elaboration;
use harrop_grammar::ast::{StepId, StepKind};
use std::cell::LazyCell;
use std::sync::Arc;

const MAX_RULES: usize = 24;

/// Found proofs with more steps than this are better left as `auto`.
const MAX_STEPS: usize = 20_000;

/// The longest principal formula that an action writes out, in bytes.
const MAX_PRINCIPAL: usize = 20_000;

pub(super) fn actions(context: &Context, offset: u32) -> Vec<Action> {
    let (item, tree, mut actions) = (context.item, context.item.tree(), Vec::new());
    let is_here = |step: &harrop_grammar::ast::Step| {
        matches!(step.kind, StepKind::Hole | StepKind::Auto) && step.span.touches(offset)
    };
    let Some(step) = tree.steps.iter().position(is_here).map(|at| StepId(at as u32)) else { return actions };
    let Elaboration { mut proofs, trace, earlier } = item.elaborate(context.control);
    let Some(goal) = trace.goal_of(step).filter(|goal| goal.step == Some(step)) else { return actions };
    let (span, is_hole, kit) =
        (context.absolute(tree[step].span), matches!(tree[step].kind, StepKind::Hole), Arc::new(item.kit()));
    let (mut notation, start) = (item.notation(), item.span().start);

    let candidates = if is_hole { fitting(&item, &mut proofs, &trace, &goal.sequent, offset) } else { Vec::new() };
    let printer = Printer { notation: &notation, store: &proofs.store, style: context.style() };
    // A step that fits its hole can go wrong only for what reads this proof: it may rest on a rule that they lack.
    let has_readers =
        LazyCell::new(|| is_used(&item) || tree.steps.iter().any(|step| matches!(step.kind, StepKind::Visser(_))));
    let uses = candidates
        .iter()
        .flat_map(|Candidate { name, matches }| matches.iter().map(move |found| (name, found, matches.len() > 1)));
    for (name, (principals, premises), is_ambiguous) in uses.take(MAX_RULES) {
        let on: Vec<String> = principals
            .iter()
            .filter(|_| is_ambiguous)
            .map(|&f| notation.formula(&proofs.store, f, MAX_PRINCIPAL))
            .collect();
        let words = if on.is_empty() { name.clone() } else { format!("{name} on {}", on.join(", ")) };
        let hole = || if *premises == 1 { Line::word("?") } else { Line::Block(vec![Line::word("?")]) };
        let lines: Vec<Line> = std::iter::once(Line::Step(vec![Piece::Text(words.clone())]))
            .chain((0..*premises).map(|_| hole()))
            .collect();
        let title = format!(
            "{} {}",
            if *premises == 0 { "Close the goal with" } else { "Apply" },
            quote(&clip(&words, SHOWN / 3))
        );
        let edits = vec![printer.splice(context.source(), start, span, &lines)];
        if !words.contains('…') {
            actions.extend(if *has_readers { context.offer(title, edits) } else { Some(Action::edits(title, edits)) });
        }
    }

    let found = match goal.by {
        By::Proof(proof) => Some(proof),
        _ if !is_hole => None,
        _ => earlier.find_proof(&mut proofs, &kit, &goal.sequent),
    };
    if let Some(proof) = found.filter(|&proof| proofs.steps_of(proof).len() <= MAX_STEPS) {
        let mut writer = Writer::new(&*item, &mut proofs, &kit);
        writer.locals.extend(trace.facts.iter().map(|fact| fact.name.of(item.text()).to_string()));
        let (lines, mut formulas, mut fresh) =
            (writer.write(proof, &goal.sequent), Vec::new(), Fresh::new(item.outline, context.neighbours));
        Line::formulas(&lines, &mut formulas);
        let definitions = abbreviate(&mut notation, &proofs.store, &formulas, || fresh.def());
        let printer = Printer { notation: &notation, store: &proofs.store, style: context.style() };
        let prelude = Some(printer.definitions(&definitions, context.indent())).filter(|text| !text.is_empty());
        let edits = prelude.map(|text| context.insert_before(text)).into_iter().chain([printer.splice(
            context.source(),
            start,
            span,
            &lines,
        )]);
        let title = if is_hole {
            "Fill the hole with the steps that `auto` finds"
        } else {
            "Write out the steps that `auto` found"
        };
        actions.extend(context.offer(title.into(), edits.collect()));
    }
    actions
}
