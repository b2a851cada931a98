//! Actions at a hole or an `auto`: apply a rule that fits, or write out the steps that search finds.

use super::action::{Action, Effect};
use super::comments::keep_comments;
use super::context::Context;
use super::steps::with_holes;
use crate::queries::fitting::{Candidate, Fitter, Way};
use crate::queries::occurrences::is_used;
use harrop_check::notation::{Line, Writer, abbreviate};
use harrop_check::proofs::{By, MAX_FACTS, Sought, Subgoal, Trace, seek_permitted};
use harrop_check::source::{SHOWN, clip, quote};
use harrop_check::statements::Scope;
use harrop_check::workspace::{EarlierProofs, Elaboration};
use harrop_grammar::ast::{Declaration, Step, StepId, StepKind};
use harrop_grammar::{Span, names};
use harrop_kernel::{Proof, Proofs};
use harrop_theory::build::Builder;
use rustc_hash::FxHashSet;
use std::cell::LazyCell;
use std::sync::Arc;

const MAX_RULES: usize = 24;

/// Found proofs with more steps than this are better left as `auto`.
const MAX_STEPS: usize = 20_000;

/// A hole or an `auto`, with its goal.
struct Gap<'a> {
    context: &'a Context<'a>,
    trace: &'a Trace,
    goal: &'a Subgoal,
    span: Span,
    is_hole: bool,
}

pub(super) fn actions(context: &Context, offset: u32) -> Vec<Action> {
    let tree = context.item.tree();
    let is_here = |step: &Step| matches!(step.kind, StepKind::Hole | StepKind::Auto) && step.span.touches(offset);
    let Some(step) = tree.steps.iter().position(is_here).map(|at| StepId(at as u32)) else { return Vec::new() };
    let Elaboration { mut proofs, trace, earlier } = context.item.elaborate(context.control);
    let Some(goal) = trace.goal_of(step).filter(|goal| goal.step == Some(step)) else { return Vec::new() };
    let is_hole = matches!(tree[step].kind, StepKind::Hole);
    let gap = Gap { context, trace: &trace, goal, span: context.absolute(tree[step].span), is_hole };
    let mut actions = if is_hole { gap.apply_rules(&mut proofs, offset) } else { Vec::new() };
    actions.extend(gap.write_search(&mut proofs, &earlier, offset));
    actions
}

impl Gap<'_> {
    /// An action for each way in which a rule or a fact fits.
    fn apply_rules(&self, proofs: &mut Proofs, offset: u32) -> Vec<Action> {
        let item = &self.context.item;
        let candidates = Fitter::new(item, self.trace, &self.goal.sequent, offset).fitting(proofs);
        let notation = item.notation();
        // A step that fits its hole can go wrong only for what reads this proof, which may lack a rule that it rests on,
        // in a derived rule, where the calculus may not be able to weaken beside `Δ`, or if a silent step is forbidden.
        let has_visser = || item.tree().steps.iter().any(|step| matches!(step.kind, StepKind::Visser(_)));
        let is_rule = matches!(item.tree().declaration, Declaration::Rule { .. });
        let may_go_wrong = LazyCell::new(|| is_rule || item.prohibition().is_some() || is_used(item) || has_visser());
        let action = |(candidate, way): (&Candidate, &Way)| {
            let step = candidate.step(way, &notation, &proofs.store)?;
            let verb = if way.goals.is_empty() { "Close the goal with" } else { "Apply" };
            let title = format!("{verb} {}", quote(&clip(&step, SHOWN / 3)));
            let edits = vec![self.context.splice(self.span, &with_holes(&step, way.goals.len()))];
            if *may_go_wrong {
                return self.context.offer(title, edits);
            }
            Some(Action::new(title, Effect::Edits(keep_comments(self.context.source(), edits, Span::default()))))
        };
        let ways = candidates.iter().flat_map(|candidate| candidate.ways.iter().map(move |way| (candidate, way)));
        ways.take(MAX_RULES).filter_map(action).collect()
    }

    /// The action that writes out what `auto` found here, or would find.
    fn write_search(&self, proofs: &mut Proofs, earlier: &EarlierProofs, offset: u32) -> Option<Action> {
        let context = self.context;
        let rules = Arc::new(context.item.rules());
        let mut seen = FxHashSet::default();
        let in_scope = self.trace.facts_at(offset).map(|fact| (fact.proof, fact.name.of(context.item.text())));
        let named = in_scope.filter(|(_, name)| seen.insert(names::normal(name))).take(MAX_FACTS);
        let facts: Vec<(Proof, String)> = named.filter_map(|(proof, name)| Some((proof?, name.into()))).collect();
        let proof = match self.goal.by {
            By::Proof(proof) => proof,
            _ if self.is_hole && !context.item.forbids_auto() => {
                let (goal, given) = (&self.goal.sequent, Vec::from_iter(facts.iter().map(|fact| fact.0)));
                let Ok((Sought::Proof(proof), _)) =
                    seek_permitted(earlier, proofs, &rules, goal, &[], || given.clone())
                else {
                    return None;
                };
                context
                    .item
                    .notation()
                    .name_found_variables(&mut Builder::new(proofs, &rules), proof, goal, &given)
                    .ok()?
            }
            _ => return None,
        };
        if proofs.steps_of(proof).len() > MAX_STEPS {
            return None;
        }
        let mut writer = Writer::new(&*context.item, proofs, &rules);
        writer.locals.extend(self.trace.facts.iter().map(|fact| fact.name.of(context.item.text()).to_string()));
        writer.named.extend(facts);
        let lines = writer.write(proof, &self.goal.sequent);
        let mut notation = context.item.notation();
        let definitions = abbreviate(&mut notation, &proofs.store, &Line::formulas(&lines), &mut context.fresh_names());
        let printer = context.printer(&notation, &proofs.store);
        let mut edits = Vec::new();
        if !definitions.is_empty() {
            edits.push(context.insert_before(printer.definitions(&definitions, context.indent())));
        }
        edits.push(printer.splice(context.source(), context.item.span().start, self.span, &lines));
        let title = match self.is_hole {
            true => "Fill the hole with the steps that `auto` finds",
            false => "Write out the steps that `auto` found",
        };
        context.offer(title.into(), edits)
    }
}
