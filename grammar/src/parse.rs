//! Runs the generated parser and builds the tree.

use crate::ast::{Declaration, Expr, ExprId, ExprKind, Exprs, Step, StepId, StepKind};
use crate::errors::{self, ParseError};
use crate::groups::Groups;
use crate::layout::Layout;
use crate::{Span, SyntaxError, Token, Tree, harrop::DeclarationParser, tokens};
use std::cell::RefCell;
use std::sync::Arc;

/// Parses one piece of [`crate::split`].
pub fn parse(text: &str) -> Tree {
    let tree = Parser::default().parse(text);
    Arc::unwrap_or_clone(tree)
}

/// Parses pieces of one text. It gives the same trees as [`parse`], sooner where formulas recur.
#[derive(Default)]
pub struct Parser<'text> {
    groups: RefCell<Groups<'text>>,
    /// The arenas grow here, and each tree gets a copy of the right size.
    draft: Tree,
    members: Vec<ExprId>,
}

impl<'text> Parser<'text> {
    pub fn parse(&mut self, text: &'text str) -> Arc<Tree> {
        // The words of an error must not depend on what happened to be remembered.
        match self.run(text, true) {
            (tree, true) if !tree.errors.is_empty() => self.run(text, false).0,
            (tree, _) => tree,
        }
    }

    /// The tree, and whether a remembered formula went into it.
    fn run(&mut self, text: &'text str, may_group: bool) -> (Arc<Tree>, bool) {
        let mut layout = Layout::new(text, may_group.then_some(&self.groups));
        let Some(first) = layout.first() else { return (Arc::default(), false) };
        self.members.clear();
        let mut builder = Builder { text, tree: &mut self.draft, members: &mut self.members, groups: &self.groups };
        let parsed = DeclarationParser::new().parse(&mut builder, layout.by_ref().map(Ok));
        let Tree { exprs, steps, lists, errors, .. } = &mut self.draft;
        let mut tree = Tree {
            exprs: taken(exprs),
            steps: taken(steps),
            lists: taken(lists),
            errors: taken(errors),
            ..Tree::default()
        };
        tree.declaration = parsed.unwrap_or_else(|error| {
            tree.errors.push(errors::explain(text, error));
            let keyword = Some(first.0).filter(|token| token.starts_declaration());
            let name = name_after(text, first.1.start).filter(|_| !matches!(keyword, Some(Token::Use | Token::Import)));
            Declaration::Broken { keyword, name }
        });
        let has_grouped = layout.has_grouped;
        let end = layout.finish(&mut tree.errors, &mut tree.stray_names);
        tree.span = Span { start: first.1.start, end };
        let tree = Arc::new(tree);
        self.groups.get_mut().finish(tree.clone());
        (tree, has_grouped)
    }
}

/// Empties a vector into one without spare room. A small one keeps its own room for the next use.
fn taken<T>(items: &mut Vec<T>) -> Vec<T> {
    if items.len() < 1 << 12 {
        return items.split_off(0);
    }
    items.shrink_to_fit();
    std::mem::take(items)
}

/// The second token from `start`, if it is a name.
fn name_after(text: &str, start: u32) -> Option<Span> {
    let (token, span) = tokens(&text[start as usize..]).nth(1)?;
    (token == Token::Name).then(|| span.shifted(start))
}

/// What the grammar's actions write to.
pub(crate) struct Builder<'parser, 'text> {
    text: &'text str,
    pub tree: &'parser mut Tree,
    members: &'parser mut Vec<ExprId>,
    groups: &'parser RefCell<Groups<'text>>,
}

impl Builder<'_, '_> {
    #[inline]
    pub fn expr(&mut self, start: u32, end: u32, kind: ExprKind) -> ExprId {
        self.tree.exprs.push(Expr { span: Span { start, end }, kind });
        ExprId(self.tree.exprs.len() as u32 - 1)
    }

    /// A formula with its parentheses.
    pub fn group(&mut self, span: Span, root: ExprId) -> ExprId {
        self.groups.borrow_mut().add(self.text, span, self.tree);
        root
    }

    pub fn known_group(&mut self, span: Span) -> ExprId {
        self.groups.borrow().copy(span.start, &mut self.tree.exprs);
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
