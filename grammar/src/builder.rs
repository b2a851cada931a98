//! Builds the tree, as the grammar's actions ask.

use crate::ast::{Addition, Declaration, Expr, ExprId, ExprKind, Exprs, Infix, Step, StepId, StepKind};
use crate::errors::{self, ParseError};
use crate::signs::Sign;
use crate::{Span, SyntaxError, Token, Tree, recovery, tokens};
use std::cell::OnceCell;

/// The second token from `start`, if it is a name.
pub(crate) fn name_after(text: &str, start: u32) -> Option<Span> {
    let (token, span) = tokens(&text[start as usize..]).nth(1)?;
    (token == Token::Name).then(|| span.shifted(start))
}

/// What the grammar's actions write to.
pub(crate) struct Builder<'a> {
    pub text: &'a str,
    pub tree: &'a mut Tree,
    pub members: &'a mut Vec<ExprId>,
    pub may_recover: OnceCell<bool>,
}

impl Builder<'_> {
    #[inline]
    pub fn expr(&mut self, start: u32, end: u32, kind: ExprKind) -> ExprId {
        self.tree.exprs.push(Expr { span: Span { start, end }, kind });
        ExprId(self.tree.exprs.len() as u32 - 1)
    }

    pub fn signed(&mut self, start: u32, end: u32, sign: Sign, left: ExprId, right: ExprId) -> ExprId {
        self.expr(start, end, ExprKind::Infix(Infix::Spare(sign.number()), left, right))
    }

    /// One binder for each variable. All but the first start at their variable.
    pub fn bound(&mut self, start: u32, end: u32, sign: Sign, variables: &[ExprId], body: ExprId) -> ExprId {
        variables.iter().enumerate().rev().fold(body, |body, (at, &variable)| {
            self.signed(if at == 0 { start } else { self.tree[variable].span.start }, end, sign, variable, body)
        })
    }

    pub fn step(&mut self, start: u32, end: u32, kind: StepKind) -> StepId {
        self.tree.steps.push(Step { span: Span { start, end }, kind });
        StepId(self.tree.steps.len() as u32 - 1)
    }

    pub fn add(&mut self, addition: Addition) -> Declaration {
        self.tree.addition = Some(Box::new(addition));
        Declaration::Empty
    }

    /// The parser asks this at each error.
    pub fn may_recover(&self) -> bool {
        *self.may_recover.get_or_init(|| recovery::is_affordable(self.text))
    }

    pub fn broken(&mut self, start: u32, end: u32, error: ParseError) -> StepId {
        self.report(errors::explain(self.text, error));
        let is_have = tokens(&self.text[start as usize..]).next().is_some_and(|first| first.0 == Token::Have);
        self.step(start, end.max(start), StepKind::Broken(name_after(self.text, start).filter(|_| is_have)))
    }

    /// Keeps one error for each line: a second is most often an echo of the first.
    fn report(&mut self, error: SyntaxError) {
        let between = self.tree.errors.last().map(|last| self.text.get(last.span.to(error.span).range()));
        if between.is_none_or(|text| text.is_some_and(|text| text.contains(['\n', '\r']))) {
            self.tree.errors.push(error);
        }
    }

    /// The `n` of `^n`. One too large to hold is left for the checker to refuse.
    pub fn power(&self, power: Option<Span>) -> u32 {
        power.map_or(1, |span| span.of(self.text)[1..].trim_start().parse().unwrap_or(u32::MAX))
    }

    /// The number by which the tree knows a spare connective.
    pub fn spare_number(&self, span: Span) -> u8 {
        let written = span.of(self.text);
        let whole = tokens(written).next().filter(|(_, own)| own.range() == (0..written.len()));
        whole.and_then(|(token, _)| token.spare_number()).unwrap_or(u8::MAX)
    }

    pub fn list(&mut self, members: &[ExprId]) -> Exprs {
        let start = self.tree.lists.len() as u32;
        self.tree.lists.extend(members);
        Exprs { start, end: self.tree.lists.len() as u32 }
    }

    pub fn push_member(&mut self, member: ExprId) -> usize {
        self.members.push(member);
        self.members.len() - 1
    }

    pub fn finish_list(&mut self, first: usize) -> Exprs {
        let start = self.tree.lists.len() as u32;
        self.tree.lists.extend(self.members.drain(first..));
        Exprs { start, end: self.tree.lists.len() as u32 }
    }
}
