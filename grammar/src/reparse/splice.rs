//! Copies stretches of one tree into another.

use crate::ast::*;
use std::ops::Range;

/// Where each arena and the text stand at the start of a step.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub text: u32,
    pub exprs: u32,
    pub lists: u32,
    pub steps: u32,
}

/// How far a stretch has moved in the text and in each arena. A move backward wraps around.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    text: u32,
    exprs: u32,
    lists: u32,
    steps: u32,
}

impl Tree {
    /// The mark at the start of `step`, which comes straight after `previous`.
    pub(super) fn mark(&self, previous: StepId, step: StepId) -> Mark {
        let text = self[step].span.start;
        let exprs = self.exprs.partition_point(|expr| expr.span.start < text) as u32;
        Mark { text, exprs, lists: self.lists.partition_point(|member| member.0 < exprs) as u32, steps: previous.0 + 1 }
    }

    pub(super) fn end(&self) -> Mark {
        Mark {
            text: self.span.end,
            exprs: self.exprs.len() as u32,
            lists: self.lists.len() as u32,
            steps: self.steps.len() as u32,
        }
    }

    /// Copies a stretch of another tree, whose text has moved by `text`.
    pub(super) fn append(&mut self, other: &Tree, Range { start, end }: Range<Mark>, text: u32) -> Shift {
        let here = self.end();
        let by = Shift {
            text,
            exprs: here.exprs.wrapping_sub(start.exprs),
            lists: here.lists.wrapping_sub(start.lists),
            steps: here.steps.wrapping_sub(start.steps),
        };
        self.lists.extend(other.lists[start.lists as usize..end.lists as usize].iter().map(|&member| by.expr(member)));
        self.exprs
            .extend(other.exprs[start.exprs as usize..end.exprs as usize].iter().map(|&expr| by.whole_expr(expr)));
        self.steps.extend(
            other.steps[start.steps as usize..end.steps as usize]
                .iter()
                .map(|step| Step { span: by.span(step.span), kind: by.step_kind(&step.kind) }),
        );
        by
    }
}

impl Shift {
    pub fn span(self, span: Span) -> Span {
        Span { start: span.start.wrapping_add(self.text), end: span.end.wrapping_add(self.text) }
    }

    fn expr(self, id: ExprId) -> ExprId {
        ExprId(id.0.wrapping_add(self.exprs))
    }

    pub fn step(self, id: StepId) -> StepId {
        StepId(id.0.wrapping_add(self.steps))
    }

    fn list(self, list: Exprs) -> Exprs {
        if list.is_empty() {
            list
        } else {
            Exprs { start: list.start.wrapping_add(self.lists), end: list.end.wrapping_add(self.lists) }
        }
    }

    fn whole_expr(self, expr: Expr) -> Expr {
        let kind = match expr.kind {
            ExprKind::Name(end, arguments) => ExprKind::Name(end.wrapping_add(self.text), self.list(arguments)),
            ExprKind::Prefix(operator, power, part) => ExprKind::Prefix(operator, power, self.expr(part)),
            ExprKind::Infix(operator, left, right) => ExprKind::Infix(operator, self.expr(left), self.expr(right)),
            ExprKind::Top | ExprKind::Bot => expr.kind,
        };
        Expr { span: self.span(expr.span), kind }
    }

    fn sequent(self, sequent: Sequent) -> Sequent {
        let span = self.span(sequent.span);
        let right_span = self.span(sequent.right_span);
        Sequent { span, left: self.list(sequent.left), right: self.list(sequent.right), right_span, ..sequent }
    }

    fn reference(self, reference: &Reference) -> Reference {
        let indices = reference.indices.iter().map(|&index| self.span(index)).collect();
        Reference { span: self.span(reference.span), name: self.span(reference.name), indices }
    }

    fn step_kind(self, kind: &StepKind) -> StepKind {
        match kind {
            StepKind::Apply(step) => StepKind::Apply(Application {
                rule: self.reference(&step.rule),
                on: self.list(step.on),
                on_right: step.on_right.map(|right| self.list(right)),
                with: step
                    .with
                    .iter()
                    .map(|with| Binding {
                        letter: with.letter.map(|span| self.span(span)),
                        value: self.expr(with.value),
                    })
                    .collect(),
                from: step.from.iter().map(|reference| self.reference(reference)).collect(),
            }),
            StepKind::Block(steps) => StepKind::Block(steps.iter().map(|&step| self.step(step)).collect()),
            StepKind::Have { name, sequent, proof } => {
                StepKind::Have { name: self.span(*name), sequent: self.sequent(*sequent), proof: self.step(*proof) }
            }
            StepKind::Show(sequent) => StepKind::Show(self.sequent(*sequent)),
            StepKind::Visser(reference) => StepKind::Visser(self.reference(reference)),
            StepKind::Broken(name) => StepKind::Broken(name.map(|name| self.span(name))),
            StepKind::Hole | StepKind::Auto => kind.clone(),
        }
    }
}
