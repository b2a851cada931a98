//! Runs the generated parser.

use crate::ast::{Declaration, ExprId};
use crate::builder::{Builder, name_after};
use crate::errors;
use crate::groups::Groups;
use crate::layout::Layout;
use crate::{Span, Token, Tree, harrop::DeclarationParser};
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
