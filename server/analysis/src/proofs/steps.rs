//! Blocks, `have`, `show` and holes: the steps that manage goals.

use super::{By, Elaborator, Fact, GoalList};
use crate::source::{Diagnostic, Fix, Severity, count, quote};
use crate::statements::{Failed, language_of};
use harrop_grammar::ast::{self, StepId, StepKind};
use harrop_grammar::{Span, Token};
use harrop_kernel::{Formula, Sequent};
use harrop_theory::deep;

/// After this many errors, the rest of a proof is not checked.
const MAX_ERRORS: usize = 1000;

/// The state of one block.
struct Block {
    open: GoalList,
    /// A step has failed, and with it the count of the goals.
    is_lost: bool,
    span: Span,
}

impl Elaborator<'_, '_> {
    /// Runs a block, or the single step after `by`, which must close `goal`.
    pub(super) fn close(&mut self, goal: Option<u32>, step: StepId) {
        let (tree, known) = (self.lower.tree, self.shadowed.len());
        let start = goal.map_or(GoalList::default(), |goal| self.push(goal, GoalList::default()));
        let mut block = Block { open: start, is_lost: goal.is_none(), span: tree[step].span };
        let mut end = block.span;
        if let StepKind::Block(steps) = &tree[step].kind {
            deep(|| steps.iter().for_each(|&inner| self.step(&mut block, inner)));
            self.trace.ends.extend(goal.map(|_| (step, block.open)));
            end.start = end.end - u32::from(end.of(self.lower.text).ends_with('}'));
        } else {
            self.step(&mut block, step);
        }
        for (name, old) in self.shadowed.drain(known..).rev() {
            _ = match old {
                Some(fact) => self.locals.insert(name, fact),
                None => self.locals.remove(&name),
            };
        }
        let left = self.trace.open_goals(block.open).count();
        self.flaws += left;
        if let Some(first) =
            self.trace.open_goals(block.open).next().filter(|_| !block.is_lost && tree.errors.is_empty())
        {
            let shown = self.notation().quote_sequent(&self.proofs.store, &first.sequent);
            let which = if left == 1 {
                format!("the goal {shown} is")
            } else {
                format!("{}, starting with {shown}, are", count(left, "goal"))
            };
            let advice = if end == block.span {
                "use a block `{ … }`, or name the premises with `from`"
            } else {
                "add steps, or `?` to leave a hole"
            };
            self.lower.diagnostics.push(Diagnostic::error("unsolved", end, format!("{which} still open; {advice}")));
        }
    }

    fn step(&mut self, block: &mut Block, id: StepId) {
        let step = &self.lower.tree[id];
        if self.gives_up(step.span) {
            block.is_lost = true;
            return self.flaws += 1;
        }
        let before = block.open;
        match &step.kind {
            StepKind::Have { name, sequent, proof } => {
                self.have_or_recall(id, *name, block.span, |this| {
                    this.have(id, *name, Some((sequent, *proof)), block.span)
                });
            }
            StepKind::Broken(Some(name)) => self.have(id, *name, None, block.span),
            StepKind::Broken(None) => block.is_lost = true,
            _ => self.work_on_goal(block, id),
        }
        self.trace.states[id.0 as usize] =
            Some((before, block.open)).filter(|_| before != GoalList::default() || !block.is_lost);
    }

    /// Whether the rest of the proof goes unchecked: it was cancelled, or has passed a limit.
    fn gives_up(&mut self, span: Span) -> bool {
        let is_spent = self.width_left == 0 || self.proofs.store.work() > self.lower.work_limit;
        if is_spent && !self.is_abandoned && self.lower.diagnostics.last().is_none_or(|last| last.code != "limit") {
            let message =
                "this proof passes the limit on the formulas and goals of one declaration; split it into lemmas";
            self.lower.diagnostics.push(Diagnostic::error("limit", span, message));
        }
        let has_many_errors = self.flaws > MAX_ERRORS && self.lower.diagnostics.len().is_multiple_of(64) && {
            self.lower.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
                > MAX_ERRORS
        };
        self.is_abandoned |= is_spent || has_many_errors || self.opener.control.cancel.is_set();
        self.is_abandoned
    }

    fn work_on_goal(&mut self, block: &mut Block, id: StepId) {
        let step = &self.lower.tree[id];
        let first = block.open.0.map(|cell| self.trace.cells[cell as usize]).filter(|_| !block.is_lost);
        if first.is_none() && !std::mem::replace(&mut block.is_lost, true) {
            self.flaws += 1;
            let message = "no goal is left for this step; remove it, or move it into the block that it was meant for";
            self.lower
                .diagnostics
                .extend(self.lower.tree.errors.is_empty().then(|| Diagnostic::error("no-goal", step.span, message)));
        }
        let Some((goal, rest)) = first else {
            if let StepKind::Block(_) = step.kind {
                self.close(None, id);
            }
            return;
        };
        self.trace.goals[goal as usize].step = Some(id);
        let made = self.trace.goals.len() as u32;
        let sequent = self.trace.goals[goal as usize].sequent.clone();
        let by = match &step.kind {
            StepKind::Apply(application) => self.apply(application, &sequent, step.span),
            StepKind::Show(written) => self.show(written, &sequent),
            StepKind::Auto => self.auto(id, &sequent),
            StepKind::Visser(reference) => self.visser(reference, &sequent, step.span),
            StepKind::Hole => {
                let message = format!("hole: {}", self.notation().quote_sequent(&self.proofs.store, &sequent));
                self.lower.report(Diagnostic::new(Severity::Warning, "hole", step.span, message))
            }
            _ => {
                block.open = rest;
                return self.close(Some(goal), id);
            }
        };
        match by {
            Ok(by) => {
                self.trace.goals[goal as usize].by = by;
                block.open = (made..self.trace.goals.len() as u32).rev().fold(rest, |open, new| self.push(new, open));
            }
            Err(Failed) => {
                self.flaws += 1;
                block.is_lost = !self.would_close(&step.kind);
                block.open = if block.is_lost { block.open } else { rest };
            }
        }
    }

    /// Whether a step that has failed was sure to leave no goal in place of its own.
    fn would_close(&mut self, kind: &StepKind) -> bool {
        let StepKind::Apply(application) = kind else { return !matches!(kind, StepKind::Show(_)) };
        !application.from.is_empty() || self.locals.contains_key(&self.lower.name(application.rule.name))
    }

    fn have(&mut self, id: StepId, name: Span, content: Option<(&ast::Sequent, StepId)>, block: Span) {
        let flaws = self.flaws;
        let proved = content.and_then(|(written, proof)| {
            let sequent = self.sequent(written).ok();
            self.prove(sequent, proof)
        });
        self.flaws += usize::from(proved.is_none());
        let (scope, source) = (self.lower.tree[id].span.at_end().to(block), proved.map(|proved| (id, proved.0)));
        self.name_fact(Fact {
            name,
            scope,
            proof: proved.map(|proved| proved.1),
            source,
            is_sound: self.flaws == flaws,
            uses: 0,
        });
    }

    fn show(&mut self, written: &ast::Sequent, goal: &Sequent) -> Result<By, Failed> {
        let mut sequent = self.sequent(written)?;
        if !written.has_arrow {
            sequent.left = goal.left.clone();
        }
        self.require_fit(&sequent, goal, written.span, "this")?;
        Ok(By::Restated(self.new_goal(sequent)))
    }

    fn sequent(&mut self, written: &ast::Sequent) -> Result<Sequent, Failed> {
        let sequent = self.lower.sequent(&mut self.proofs.store, written)?;
        self.require_language(sequent.formulas(), written.span)?;
        Ok(sequent)
    }

    /// Refuses a modality that no rule of the calculus mentions.
    pub(super) fn require_language(
        &mut self,
        formulas: impl Iterator<Item = Formula>,
        span: Span,
    ) -> Result<(), Failed> {
        let (calculus, used) = (self.env.calculus(), language_of(&self.proofs.store, formulas));
        let (lacks_box, lacks_dia) =
            (used.has_box && !calculus.language.has_box, used.has_dia && !calculus.language.has_dia);
        if !lacks_box && !lacks_dia || calculus.is_broken {
            return Ok(());
        }
        let token = if lacks_box { Token::Box } else { Token::Dia };
        let written = harrop_grammar::tokens(span.of(self.lower.text))
            .find(|next| next.0 == token)
            .map(|next| next.1.shifted(span.start));
        let symbol = written.map_or(self.notation().symbol(token), |at| at.of(self.lower.text));
        let message = format!(
            "`{symbol}` is not in the language of {}, none of whose rules mentions it; try `use CK`",
            quote(&calculus.name)
        );
        self.lower
            .report(Diagnostic::error("language", written.unwrap_or(span), message).with_fix(Fix::Use("CK".into())))
    }
}
