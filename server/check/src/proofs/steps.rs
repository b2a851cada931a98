//! Runs steps in order. Blocks, `have`, `show` and holes are dealt with here, and each other kind has a file.

use super::elaborator::{Elaborator, Flaws};
use super::trace::{By, Fact, GoalList, ListCell, Stated, StepState};
use crate::source::{Diagnostic, Severity, count};
use crate::statements::Failed;
use harrop_grammar::Span;
use harrop_grammar::ast::{self, StepId, StepKind};
use harrop_kernel::{Proof, Sequent};
use harrop_theory::work::deep;

/// After this many errors, the rest of a proof is not checked. They are counted only now and then.
const MAX_ERRORS: usize = 1000;
const COUNT_EVERY: usize = 64;

/// A `have` in its block.
#[derive(Clone, Copy)]
pub(super) struct HaveStep<'a> {
    pub id: StepId,
    pub name: Span,
    /// Its statement and its proof, unless it has a syntax error.
    pub content: Option<(&'a ast::Sequent, StepId)>,
    /// From its end to that of the block.
    pub scope: Span,
}

/// Deals with each `have` that is in no other.
pub(super) type RunHave<'r, 'a> = dyn FnMut(&mut Elaborator<'a>, HaveStep<'a>) + 'r;

/// The state of one block.
struct Block<'b, 'r, 'a> {
    open: GoalList,
    /// A step has failed, and with it the count of the goals.
    is_lost: bool,
    span: Span,
    run_have: &'b mut RunHave<'r, 'a>,
}

impl<'a> Elaborator<'a> {
    /// Runs the proof of a theorem or a `have`, and makes its kernel proof. Gives the position of its goal.
    pub(super) fn prove(
        &mut self,
        goal: Option<Sequent>,
        proof: StepId,
        run_have: &mut RunHave<'_, 'a>,
    ) -> Option<u32> {
        let first = self.trace.goals.len();
        let root = goal.map(|sequent| self.new_goal(sequent));
        self.flaws.own += usize::from(root.is_none());
        self.close(root, proof, run_have);
        self.build_goals(first, proof);
        root
    }

    /// Runs a block, or the single step after `by`, which must close `goal`.
    fn close(&mut self, goal: Option<u32>, id: StepId, run_have: &mut RunHave<'_, 'a>) {
        let step = &self.lower.tree[id];
        let locals = self.locals.count();
        let open = goal.map_or(GoalList::default(), |goal| self.trace.prepend(goal, GoalList::default()));
        let mut block = Block { open, is_lost: goal.is_none(), span: step.span, run_have };
        let mut end = block.span;
        if let StepKind::Block(steps) = &step.kind {
            deep(|| steps.iter().for_each(|&inner| self.step(&mut block, inner)));
            self.trace.ends.extend(goal.map(|_| (id, block.open)));
            end.start = end.end - u32::from(end.of(self.lower.text).ends_with('}'));
        } else {
            self.step(&mut block, id);
        }
        self.locals.truncate(locals);
        self.require_closed(&block, end);
    }

    fn require_closed(&mut self, block: &Block, end: Span) {
        let Some(first) = self.trace.open_goals(block.open).next() else { return };
        let left = self.trace.open_goals(block.open).count();
        self.flaws.own += left;
        if block.is_lost || !self.lower.tree.errors.is_empty() {
            return;
        }
        let shown = self.shown_sequent(&first.sequent);
        let which = match left {
            1 => format!("the goal {shown} is"),
            _ => format!("{}, starting with {shown}, are", count(left, "goal")),
        };
        let advice = if end == block.span {
            "use a block `{ … }`, or name the premises with `from`"
        } else {
            "add steps, or `?` to leave a hole"
        };
        self.lower.diagnostics.push(Diagnostic::error("unsolved", end, format!("{which} still open; {advice}")));
    }

    fn step(&mut self, block: &mut Block<'_, '_, 'a>, id: StepId) {
        let step = &self.lower.tree[id];
        if self.gives_up(step.span) {
            block.is_lost = true;
            self.flaws.own += 1;
            return;
        }
        let before = block.open;
        let scope = step.span.at_end().to(block.span);
        match &step.kind {
            StepKind::Have { name, sequent, proof } => {
                (block.run_have)(self, HaveStep { id, name: *name, content: Some((sequent, *proof)), scope });
            }
            StepKind::Broken(Some(name)) => self.have(HaveStep { id, name: *name, content: None, scope }),
            StepKind::Broken(None) => block.is_lost = true,
            _ => self.work_on_goal(block, id),
        }
        let is_known = before != GoalList::default() || !block.is_lost;
        self.trace.states[id.0 as usize] = is_known.then_some(StepState { before, after: block.open });
    }

    /// Whether the rest of the proof goes unchecked: it was cancelled, or has passed a limit.
    fn gives_up(&mut self, span: Span) -> bool {
        let is_spent = self.width_left == 0 || self.proofs.store.work() > self.lower.work_limit;
        let diagnostics = &mut self.lower.diagnostics;
        if is_spent && !self.is_abandoned && diagnostics.last().is_none_or(|last| last.code != "limit") {
            let message =
                "this proof passes the limit on the formulas and goals of one declaration; split it into lemmas";
            diagnostics.push(Diagnostic::error("limit", span, message));
        }
        let has_many_errors = self.flaws.count() > MAX_ERRORS
            && diagnostics.len().is_multiple_of(COUNT_EVERY)
            && diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count() > MAX_ERRORS;
        self.is_abandoned |= is_spent || has_many_errors || self.control.cancel.is_set();
        self.is_abandoned
    }

    fn work_on_goal(&mut self, block: &mut Block<'_, '_, 'a>, id: StepId) {
        let Some(ListCell { goal, rest }) = self.trace.first(block.open).filter(|_| !block.is_lost) else {
            return self.pass_over(block, id);
        };
        let step = &self.lower.tree[id];
        self.trace.goals[goal as usize].step = Some(id);
        let first_new = self.trace.goals.len() as u32;
        let sequent = self.trace.goals[goal as usize].sequent.clone();
        let by = match &step.kind {
            StepKind::Apply(application) => self.apply(application, &sequent, step.span),
            StepKind::Show(written) => self.show(written, &sequent),
            StepKind::Auto => self.auto(id, &sequent),
            StepKind::Visser(reference) => self.visser(reference, &sequent, step.span),
            StepKind::Hole => self.hole(&sequent, step.span),
            StepKind::Block(_) | StepKind::Have { .. } | StepKind::Broken(_) => {
                block.open = rest;
                return self.close(Some(goal), id, block.run_have);
            }
        };
        self.flaws.own += usize::from(by.is_err());
        match by {
            Ok(by) => {
                self.trace.goals[goal as usize].by = by;
                let new_goals = first_new..self.trace.goals.len() as u32;
                block.open = new_goals.rev().fold(rest, |open, new| self.trace.prepend(new, open));
            }
            Err(Failed) if self.would_close(&step.kind) => block.open = rest,
            Err(Failed) => block.is_lost = true,
        }
    }

    /// Deals with a step that has no goal. A block's `have`s are still checked.
    fn pass_over(&mut self, block: &mut Block<'_, '_, 'a>, id: StepId) {
        let tree = self.lower.tree;
        if !block.is_lost {
            block.is_lost = true;
            self.flaws.own += 1;
            let message = "no goal is left for this step; remove it, or move it into the block that it was meant for";
            if tree.errors.is_empty() {
                self.lower.diagnostics.push(Diagnostic::error("no-goal", tree[id].span, message));
            }
        }
        if let StepKind::Block(_) = tree[id].kind {
            self.close(None, id, block.run_have);
        }
    }

    /// Whether a step that has failed was sure to leave no goal in place of its own.
    fn would_close(&self, kind: &StepKind) -> bool {
        match kind {
            StepKind::Apply(step) => {
                !step.from.is_empty() || self.locals.get(&self.lower.name(step.rule.name)).is_some()
            }
            StepKind::Show(_) => false,
            _ => true,
        }
    }

    pub(super) fn have(&mut self, step: HaveStep<'a>) {
        let flaws = self.flaws;
        let goal = step.content.and_then(|(written, proof)| {
            let sequent = self.sequent(written).ok();
            self.prove(sequent, proof, &mut Elaborator::have)
        });
        let proof = goal.and_then(|goal| self.trace.goals[goal as usize].proof);
        let stated = proof.and(goal).map(|goal| Stated { step: step.id, goal });
        self.name_have(step, proof, stated, flaws);
    }

    /// Brings a `have` into scope. `flaws` are those from before its proof.
    pub(super) fn name_have(&mut self, step: HaveStep, proof: Option<Proof>, have: Option<Stated>, flaws: Flaws) {
        self.flaws.own += usize::from(proof.is_none());
        self.name_fact(Fact {
            name: step.name,
            scope: step.scope,
            proof,
            have,
            is_sound: self.flaws == flaws,
            uses: 0,
        });
    }

    fn show(&mut self, written: &ast::Sequent, goal: &Sequent) -> Result<By, Failed> {
        let mut sequent = self.sequent(written)?;
        if !written.has_arrow {
            sequent.left = goal.left.clone();
        }
        self.require_fit(&sequent, goal, written.span, None)?;
        Ok(By::Restated(self.new_goal(sequent)))
    }

    fn hole(&mut self, goal: &Sequent, span: Span) -> Result<By, Failed> {
        let message = format!("hole: {}", self.shown_sequent(goal));
        self.lower.report(Diagnostic::new(Severity::Warning, "hole", span, message))
    }
}
