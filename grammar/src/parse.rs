//! Runs the generated parser and builds the tree.

use crate::ast::{Declaration, Expr, ExprId, ExprKind, Exprs, Step, StepId, StepKind};
use crate::errors::{self, ParseError};
use crate::layout::Layout;
use crate::{Span, SyntaxError, Token, Tree, harrop::DeclarationParser, tokens};

/// Parses one piece of [`crate::split`].
pub fn parse(text: &str) -> Tree {
    let mut layout = Layout::new(text);
    let Some(first) = layout.first() else { return Tree::default() };
    let mut builder = Builder { text, tree: Tree::default(), members: Vec::with_capacity(8) };
    // These guesses suit ordinary proofs, and spare the arenas their growing.
    builder.tree.exprs.reserve(text.len() / 8);
    builder.tree.steps.reserve(text.len() / 40);
    builder.tree.lists.reserve(text.len() / 32);
    let parsed = DeclarationParser::new().parse(&mut builder, layout.by_ref().map(Ok));
    let mut tree = builder.tree;
    tree.declaration = parsed.unwrap_or_else(|error| {
        tree.errors.push(errors::explain(text, error));
        let keyword = Some(first.0).filter(|token| token.starts_declaration());
        let name = name_after(text, first.1.start).filter(|_| !matches!(keyword, Some(Token::Use | Token::Import)));
        Declaration::Broken { keyword, name }
    });
    let end = layout.finish(&mut tree.errors, &mut tree.stray_names);
    tree.span = Span { start: first.1.start, end };
    tree.exprs.shrink_to_fit();
    tree.steps.shrink_to_fit();
    tree.lists.shrink_to_fit();
    tree
}

/// The second token from `start`, if it is a name.
fn name_after(text: &str, start: u32) -> Option<Span> {
    let (token, span) = tokens(&text[start as usize..]).nth(1)?;
    (token == Token::Name).then(|| span.shifted(start))
}

/// What the grammar's actions write to.
pub(crate) struct Builder<'text> {
    text: &'text str,
    pub tree: Tree,
    members: Vec<ExprId>,
}

impl Builder<'_> {
    pub fn expr(&mut self, start: u32, end: u32, kind: ExprKind) -> ExprId {
        self.tree.exprs.push(Expr { span: Span { start, end }, kind });
        ExprId(self.tree.exprs.len() as u32 - 1)
    }

    pub fn step(&mut self, start: u32, end: u32, kind: StepKind) -> StepId {
        self.tree.steps.push(Step { span: Span { start, end }, kind });
        StepId(self.tree.steps.len() as u32 - 1)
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
